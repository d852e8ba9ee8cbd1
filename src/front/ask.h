/* Asking more of a problem than its verdict: why it is empty, what other witnesses it has, and
 * which is the best. */
#ifndef TABG_FRONT_ASK_H
#define TABG_FRONT_ASK_H

#include "front/asking.h"

/* As problem_solve, and fills zeroed findings too. It also fails for a bad sum. */
bool problem_ask(Problem *problem, const Asking *asking, const SolveOptions *options,
                 Budget *budget, Answer *answer, Findings *findings, Error *error);

#endif
