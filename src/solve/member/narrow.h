/* Pruning by the comparisons that must hold: a node that every run uses rules out the nodes that
 * would break one of them together with it. Every run that meets the constraint is kept. */
#ifndef TABG_SOLVE_MEMBER_NARROW_H
#define TABG_SOLVE_MEMBER_NARROW_H

#include "solve/member/chart.h"

/* Returns false, with the reason appended to `why`, if no run is left. */
bool chart_narrow(Chart *chart, Text *why);

/* By node: at how many positions every run uses it at least, up to 2. The caller frees the array.
 */
uint8_t *chart_sure_uses(const Chart *chart);

#endif
