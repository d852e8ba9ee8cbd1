/* Proving that an objective has no largest value, by a part that can be added to a witness again
 * and again. */
#ifndef TABG_SOLVE_UNBOUNDED_H
#define TABG_SOLVE_UNBOUNDED_H

#include "solve/objective.h"
#include "solve/solve.h"

/* The witness is one of the ranked instance. False says nothing. */
bool proved_unbounded(const Instance *instance, const Objective *objective, const Witness *witness,
                      const SolveOptions *options, Budget *budget);

#endif
