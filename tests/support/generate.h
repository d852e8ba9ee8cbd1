/* Seeded random instances over the symbols a, b, c, g/1, h/1, f/2 and t/3, numbered in that order.
 */
#ifndef TABG_TESTS_SUPPORT_GENERATE_H
#define TABG_TESTS_SUPPORT_GENERATE_H

#include "base/rng.h"
#include "model/instance.h"

typedef enum {
    WITH_TESTS = 1,
    WITH_EQUATIONS = 2,
    WITH_EQUAL = 4,
    WITH_DIFFERENT = 8,
    WITH_COUNTS = 16,    /* |S| */
    WITH_DISTINCT = 32,  /* ||S|| */
    WITH_BOOLEAN = 64,   /* not, or, <=> */
    WITH_INTEGERS = 128, /* negative coefficients */
    WITH_DECIDABLE = 127,
    WITH_EVERYTHING = 255,
} Feature;

/* An instance of 2 to `most_states` states that draws on the given features. */
Instance *random_instance(Rng *rng, uint32_t most_states, unsigned features);

/* The same with a constraint drawn so that a run of up to about `most_positions` only just meets
 * it. That run goes to `planted`, which the caller frees. */
Instance *planted_instance(Rng *rng, uint32_t most_states, uint32_t most_positions,
                           unsigned features, Run *planted);

/* A root over three to five constants from a few, which equations may join. Its constraint is that
 * they all differ, or else that they do not. */
Instance *random_matching(Rng *rng, bool differ);

/* The inequality on the sum of the weights of all positions. `weights` is by state. */
uint32_t cond_weighing(Constraint *constraint, Span weights, Relation relation, uint32_t bound);

#endif
