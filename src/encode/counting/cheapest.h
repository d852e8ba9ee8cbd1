/* What different terms cost under an upper bound on a sum of |S|. Each class of a set has a subrun
 * of its own, and only so many runs weigh little. So n classes weigh at least what the n lightest
 * runs do, which is convex in n, and each of its tangents is a linear inequality. */
#ifndef TABG_ENCODE_COUNTING_CHEAPEST_H
#define TABG_ENCODE_COUNTING_CHEAPEST_H

#include "model/instance.h"

/* No state of one of its sets is in another, or can be below one. */
typedef struct {
    Ids states;  /* those of the sets, and all below them, children first */
    Ids weights; /* of a position in each */
    Ids sets;    /* of each, from 1; or 0 */
    uint32_t set_count;
    Ids runs; /* by weight, then by state: how many runs have just that weight */
} Cheapest;

typedef VEC(Cheapest) CheapestTables;

/* One for each upper bound that must hold and that weighs on the terms of a key or of a ||S||. */
CheapestTables cheapest_tables(const Instance *instance);
void cheapest_tables_free(CheapestTables *tables);

#endif
