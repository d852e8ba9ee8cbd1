/* Finding a proof for a verdict of `empty`. The argument of the engine that gave it is written down
 * if the checker has rules for it. If not, the engines for which it has get their turn. */
#ifndef TABG_SOLVE_PROVE_PROVE_H
#define TABG_SOLVE_PROVE_PROVE_H

#include "solve/options.h"

/* Gives the answer a proof, or else says in `unproved` why not. The instance is ranked, and the
 * answer is what `solve` said of it. */
void prove(const Instance *instance, const SolveOptions *options, Budget *budget, Answer *answer);

/* The same for `included`, as `include` said it of two ranked instances. */
void prove_inclusion(const Instance *a, const Instance *b, const SolveOptions *options,
                     Budget *budget, Answer *answer);

#endif
