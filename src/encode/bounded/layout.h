/* How many slots each state gets, where a slot holds one node of a run, and how they are filled.
 * The slots of a state are consecutive, and those of a lower component come first. */
#ifndef TABG_ENCODE_BOUNDED_LAYOUT_H
#define TABG_ENCODE_BOUNDED_LAYOUT_H

#include "encode/bounded/capacity.h"

typedef enum {
    SLOTS_POOLED,  /* any parent may take any of them; none is below a later one */
    SLOTS_PRIVATE, /* one for each place that may need one, as in a tree */
    SLOTS_LISTED,  /* one for each run into the state; its children are listed or opaque */
    SLOTS_OPAQUE,  /* one, with nothing below it, for the smallest run */
} SlotKind;

typedef struct {
    SlotKind *kind; /* by state, as are the next two */
    uint64_t *first, *count;
    uint64_t total;
    bool complete; /* if there is a witness, one fits */
} Layout;

/* Room for every run with at most `width` different nodes in each state. Slots are private only if
 * `unshared` is set, and a run may then need more slots than it has nodes. */
Layout layout_of(const Capacity *capacity, uint32_t width, bool unshared);
void layout_free(Layout *layout);

#endif
