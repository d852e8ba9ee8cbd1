/* Counters in the states (the end of section 4.2 of the paper). A new state is an old one with the
 * value, on the subrun below it, of each sum that the constraint bounds. A sum stops where larger
 * values make no difference. The runs of the two instances correspond one to one. */
#ifndef TABG_TRANSFORM_REDUCE_COUNTERS_H
#define TABG_TRANSFORM_REDUCE_COUNTERS_H

#include "automata/size_limit.h"
#include "model/instance.h"

typedef struct {
    Instance *instance;
    Ids origin; /* the old state of each new one, as run_extract takes it */
} Counted;

/* Moves into the final states each conjunct of a ranked instance's constraint that is a Boolean
 * combination of natural inequalities over |S|. The other conjuncts stay, over the new states.
 * Only states that some term reaches are made, and none whose sums already break the constraint;
 * the result is not trimmed from the top. Returns false, with nothing to free, when the limit is
 * passed or its budget is spent: see size_error. */
bool counters_into_states(const Instance *instance, SizeLimit *limit, Counted *counted);

void counted_free(Counted *counted);

#endif
