/* How many different nodes a witness is likely to need, as a default for the bounded export. */
#ifndef TABG_SOLVE_NODE_ESTIMATE_H
#define TABG_SOLVE_NODE_ESTIMATE_H

#include "base/budget.h"
#include "model/instance.h"

/* Taken from the smallest model of the counting relaxation of a trimmed ranked instance. It is 0 if
 * no model is found quickly. Where no subterms are compared, some witness has that many or fewer.
 */
uint64_t estimated_nodes(const Instance *trimmed, Budget *budget);

#endif
