/* The bound B(a,n) of section 5.2 of the paper, taken as the length of a longest sequence of pairs
 * (T, T-check) of multisets of n-tuples in which
 *   no tuple is zero;
 *   the first pair has sums 1 and 0;
 *   the size of a pair, sum(T) + sum(T-check), is at most the allowance a sum(T) + sum(T-check) of
 *   the pair before it;
 *   no pair is below a later one.
 * A run that is higher than that can be pumped. */
#ifndef TABG_TRANSFORM_PUMP_BOUND_H
#define TABG_TRANSFORM_PUMP_BOUND_H

#include "automata/size_limit.h"
#include "transform/pump/multiset.h"

enum { USUAL_PAIR_LIMIT = 1000000, MOST_BOUND_STATES = 1000000 };

typedef struct {
    Table tuples; /* as in transform/pump/multiset.h */
    Table pairs;  /* (how many tuples T has, those of T..., those of T-check...) */
    Ids sequence; /* of pairs; its length is B(a,n), or a lower bound */
    bool exact;
} Bound;

/* There is at least one state. The limit is on the pairs that are looked at. When it is passed or
 * its budget is spent, the result is the longest sequence found until then. The caller frees it. */
Bound bound_of(uint32_t arity, uint32_t states, SizeLimit *limit);

/* T of a pair, or with `checked` its T-check. */
static inline Span bound_multiset(const Bound *bound, uint32_t pair, bool checked) {
    Span key = table_key(&bound->pairs, pair);
    return checked ? table_tail(&bound->pairs, pair, 1 + key.at[0]) : (Span){key.at + 1, key.at[0]};
}

void bound_free(Bound *bound);

#endif
