/* Proofs about problems. A proof speaks of a ranked instance: that of the file, or what a formula
 * compiles to, a hedge automaton is curried to, or string constraints are translated to. In all of
 * these `b` is NULL for emptiness, and else the problem that `a` is included in. */
#ifndef TABG_FRONT_PROOFS_H
#define TABG_FRONT_PROOFS_H

#include "check/proof/proof.h"
#include "front/problem.h"

/* If the answer is `empty`, gives it a proof or says in `unproved` why there is none. */
void problem_prove(Problem *a, Problem *b, const SolveOptions *options, Budget *budget,
                   Answer *answer);

/* Reads a proof and checks it, with `scripts` as check_proof has them. If it is not valid, either
 * the reason is appended to `why`, or the error is set: it is malformed, or the budget ended. */
bool problem_check_proof(Problem *a, Problem *b, const Source *source, Scripts *scripts,
                         Budget *budget, Text *why, Error *error);

#endif
