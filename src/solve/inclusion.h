/* Whether each term of A is one of B. If B has no constraints or tests, that is decided wherever
 * emptiness is for the class of A. Otherwise it is undecidable, and only some answers are found. */
#ifndef TABG_SOLVE_INCLUSION_H
#define TABG_SOLVE_INCLUSION_H

#include "solve/solve.h"

/* Both are ranked, or both are hedge automata. Fills a zeroed answer about the difference: `empty`
 * means included, and `nonempty` has a run of A, which the checker passed, on a term that `member`
 * rejects for B. */
void include(const Instance *a, const Instance *b, const SolveOptions *options, Budget *budget,
             Answer *answer);

/* Adds the term of a finished run to a store, with the symbols of another signature. Returns it, or
 * NONE if that lacks one. */
uint32_t run_term_over(const Run *run, const Signature *from, const Signature *to, Terms *terms);

#endif
