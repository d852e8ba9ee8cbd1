/* Deciding emptiness of an instance: curry it if it is unranked, trim, try the cheap exact cases,
 * then let the engines share the time. A `nonempty` from here has passed the checker. */
#ifndef TABG_SOLVE_SOLVE_H
#define TABG_SOLVE_SOLVE_H

#include "solve/options.h"

/* Fills a zeroed answer. The budget's memory limit is for this process and its workers together. */
void solve(const Instance *instance, const SolveOptions *options, Budget *budget, Answer *answer);

#endif
