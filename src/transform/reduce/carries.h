/* Making large bounds on |S| small, exactly. Each state is copied to hold the low bits of the sum
 * over its subrun, and what its position carries out of them. The sum of a run is then its carries,
 * shifted, plus the low bits at its root, so an inequality need only count the carries. */
#ifndef TABG_TRANSFORM_REDUCE_CARRIES_H
#define TABG_TRANSFORM_REDUCE_CARRIES_H

#include "transform/reduce/counters.h"

/* An instance with the same runs, up to `origin`. `chosen` is a set of natural inequalities, by
 * their conditions. In the new ones the bound is less than `small` times each coefficient of a |S|,
 * unless S occurs only at the root. `small` is at least 2, which puts whole sums in the states.
 * Returns false, with nothing to free, if the limit is passed or its budget is spent. */
bool carries_into_states(const Instance *instance, Span chosen, uint32_t small, SizeLimit *limit,
                         Counted *counted);

#endif
