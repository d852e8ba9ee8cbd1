/* How many different nodes of each state a witness can need. Every bound holds, all at once, for
 * any accepting run that meets the constraint, once its opaque subruns count as leaves. */
#ifndef TABG_ENCODE_BOUNDED_CAPACITY_H
#define TABG_ENCODE_BOUNDED_CAPACITY_H

#include "automata/graph.h"
#include "automata/smallest.h"
#include "model/instance.h"

#define UNBOUNDED UINT64_MAX

/* One node of `parent` has at most `times` children in some state. */
typedef struct {
    uint32_t parent, times;
} Demand;

typedef struct {
    const Instance *instance;
    Groups into;
    Components components;
    Smallest smallest;
    VEC(Demand) demands;
    Groups demands_on; /* by state, into `demands` */
    /* The rest is by state. No constraint or test can see a subrun in an opaque state, so the
     * smallest one does as well as any. */
    bool *opaque;
    uint64_t *runs;    /* into the state, with tests ignored */
    uint64_t *nodes;   /* in one witness */
    uint64_t *classes; /* at its positions in one witness */
    uint32_t *wanted;  /* a guess, from the constraint, at the fewest that a witness has */
} Capacity;

/* The instance is trimmed and must outlive the result. No state is opaque unless `hide` is set. */
Capacity capacity_of(const Instance *instance, bool hide);
void capacity_free(Capacity *capacity);

/* Lets the bounds on nodes lower each other. */
void capacity_tighten(Capacity *capacity);

/* How many children in `state` there can be under nodes[p] nodes of each state p, and at the root.
 */
uint64_t capacity_demand(const Capacity *capacity, uint32_t state, const uint64_t *nodes);

static inline bool capacity_is_cyclic(const Capacity *capacity, uint32_t state) {
    return capacity->components.cyclic[capacity->components.of[state]];
}

/* The states with children before parents, as far as cycles allow. */
static inline Span capacity_order(const Capacity *capacity) {
    return (Span){capacity->components.states.members, instance_states(capacity->instance)};
}

#endif
