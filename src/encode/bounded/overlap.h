/* Whether two states may hold equal terms, worked out on demand. It errs only towards yes: tests
 * and the conditions of variants are ignored. */
#ifndef TABG_ENCODE_BOUNDED_OVERLAP_H
#define TABG_ENCODE_BOUNDED_OVERLAP_H

#include "encode/bounded/capacity.h"
#include "encode/bounded/variants.h"

typedef struct {
    const Capacity *capacity;
    const Variants *variants;
    Budget *budget;
    Table heads;  /* (state, head) */
    Groups rules; /* by those */
    Table pairs;  /* of states, the lower first */
    VEC(bool) meet;
} Overlap;

/* The arguments must outlive the result. No answer is to be trusted once the budget is spent. */
Overlap overlap_start(const Capacity *capacity, const Variants *variants, Budget *budget);
bool states_may_overlap(Overlap *overlap, uint32_t p, uint32_t q);
void overlap_free(Overlap *overlap);

#endif
