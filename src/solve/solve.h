/* Deciding emptiness of an instance: curry it if it is unranked, trim, try the cheap exact cases,
 * then let the engines share the time. A `nonempty` from here has passed the checker. */
#ifndef TABG_SOLVE_SOLVE_H
#define TABG_SOLVE_SOLVE_H

#include "solve/options.h"
#include "transform/curry/curry.h"

/* Fills a zeroed answer. The budget's memory limit is for this process and its workers together. */
void solve(const Instance *instance, const SolveOptions *options, Budget *budget, Answer *answer);

/* Replaces the witness of the ranked instance by a checked one of the hedge automaton, or else
 * makes the answer `unknown`. */
void uncurry_witness(const Curried *curried, Budget *budget, Answer *answer);

/* Takes the run for the witness. If it has no nodes, the answer is `unknown`, and calls it `what`.
 */
void answer_listed(Answer *answer, const char *what, Run run, const Budget *budget);

#endif
