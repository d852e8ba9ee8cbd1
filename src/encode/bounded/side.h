/* The summands of one sign in an inequality, as a natural number over a shape. Those with |S| give
 * each state a weight, and their value is the weight of the whole run: that of a slot's state plus
 * those of the subruns below it. */
#ifndef TABG_ENCODE_BOUNDED_SIDE_H
#define TABG_ENCODE_BOUNDED_SIDE_H

#include "encode/bounded/atoms.h"

/* A slot counts `factor` if `first` holds: it is the first used slot of a set with its term. */
typedef struct {
    Expr first;
    mpz_t factor;
} Novelty;

typedef struct {
    Atoms *atoms;
    const Shape *shape;
    mpz_ptr weight; /* by state */
    bool *weighty;  /* by state: some state with a weight can occur at or below it */
    Ids slots;      /* of those states; children first, but for cycles through several states */
    bool flat;      /* no slot with a weight is repeated, so the used ones can just be added up */
    VEC(Novelty) novelties; /* the summands with ||S|| */
    uint64_t *most_below;   /* by slot: a bound on the weight of its subrun, or UNBOUNDED */
    uint64_t most;          /* the same for the whole side */
} Side;

/* `sign` is 1 or -1. */
Side side_of_sum(Atoms *atoms, const Sum *sum, int sign);
void side_free(Side *side);

/* Whether a slot may link to one that comes after it in `slots`. */
bool slot_is_tangled(const Shape *shape, uint32_t slot);

static inline mpz_srcptr side_weight(const Side *side, uint32_t slot) {
    return side->weight + side->shape->slots.at[slot].state;
}

#endif
