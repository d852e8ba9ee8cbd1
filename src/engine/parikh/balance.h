/* Counts whose run can be written in few nodes. A comb and a balanced tree may have the same
 * positions, but the comb needs a node for each, and the tree shares its subtrees. */
#ifndef TABG_ENGINE_PARIKH_BALANCE_H
#define TABG_ENGINE_PARIKH_BALANCE_H

#include "encode/parikh/image.h"

/* If the run of these counts would be tall, looks for a model with no more positions whose run
 * branches, for at most `seconds`. Returns whether the last model is now such a one. */
bool flow_balance(const Flow *flow, Smt *smt, const RuleCounts *counts, Budget *budget,
                  double seconds);

#endif
