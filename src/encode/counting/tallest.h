/* What few classes allow. The positions of one path have different heights, and so different
 * classes. So if ||S|| <= k, no path has more than k positions in S, and that bounds a count which
 * only cycles through S can raise. */
#ifndef TABG_ENCODE_COUNTING_TALLEST_H
#define TABG_ENCODE_COUNTING_TALLEST_H

#include "model/instance.h"
#include "model/run.h"

typedef struct {
    uint32_t set, counted; /* of the constraint: S, and the T of a |T| */
    uint32_t layers;       /* k + 1 */
    /* By layer j, then by state: one more than the most positions in T of a run that has at most j
     * in S on each path, or 0 if there is none; and the rule at the root of such a run. */
    mpz_ptr most;
    uint32_t *rule;
} Tallest;

typedef VEC(Tallest) TallestTables;

/* One for each such pair of sets, where the bound on ||S|| must hold. */
TallestTables tallest_tables(const Instance *instance);
void tallest_tables_free(TallestTables *tables, const Instance *instance);

/* The accepting run of a layer with the most positions in T. It has a node for each state and
 * layer at most, and none if there is no run. */
Run tallest_run(const Instance *instance, const Tallest *table, uint32_t layer);

#endif
