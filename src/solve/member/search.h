/* The choices that pruning leaves, put to Z3. */
#ifndef TABG_SOLVE_MEMBER_SEARCH_H
#define TABG_SOLVE_MEMBER_SEARCH_H

#include "solve/member/chart.h"

/* Gives a run of the chart that meets the constraint and is yet to be checked, `empty` if there is
 * none, or `unknown`. */
void chart_search(const Chart *chart, Answer *answer);

#endif
