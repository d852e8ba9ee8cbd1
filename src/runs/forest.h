/* A store of subruns for the searches that build and edit runs. A node is a rule over nodes in the
 * rule's child states. It never changes, and it may fail the rule's tests. */
#ifndef TABG_RUNS_FOREST_H
#define TABG_RUNS_FOREST_H

#include "base/rng.h"
#include "model/derivation.h"
#include "model/instance.h"

typedef struct {
    uint64_t size; /* positions, saturated */
    uint32_t class_id;
    bool broken; /* its own tests fail */
} NodeFacts;

typedef struct {
    const Instance *instance;
    Groups into;
    Classes classes;
    Derivation nodes;
    VEC(NodeFacts) facts;
    Ids below;
    Ids unread_at, unread; /* by class: 0, or past the start of its bits for the states that are
                              known to have no node on it */
} Forest;

/* The instance and the budget must outlive the result. */
Forest forest_start(const Instance *instance, Budget *budget);
void forest_free(Forest *forest);

uint32_t forest_node(Forest *forest, uint32_t rule, Span children);

/* The node with one child replaced. */
uint32_t forest_with_child(Forest *forest, uint32_t node, uint32_t slot, uint32_t child);

static inline uint32_t node_state(const Forest *forest, uint32_t node) {
    return derivation_state(&forest->nodes, node);
}

static inline uint32_t node_class(const Forest *forest, uint32_t node) {
    return forest->facts.at[node].class_id;
}

static inline uint64_t node_size(const Forest *forest, uint32_t node) {
    return forest->facts.at[node].size;
}

static inline Span node_children(const Forest *forest, uint32_t node) {
    return derivation_children(&forest->nodes, node);
}

static inline const Rule *node_rule(const Forest *forest, uint32_t node) {
    return &forest->instance->automaton.rules.at[derivation_rule(&forest->nodes, node)];
}

/* The finished run below a node. */
Run forest_run(const Forest *forest, uint32_t root);

/* Adds a finished run and returns its root, or NONE if it uses a rule that the instance lacks. */
uint32_t forest_import(Forest *forest, const Run *run);

/* For each state a node with the fewest positions, tests ignored, or NONE. The caller frees it. */
uint32_t *forest_smallest(Forest *forest);

/* Some node of that state and that class which passes all tests, or NONE if there is none. */
uint32_t forest_run_on_class(Forest *forest, uint32_t state, uint32_t class_id, Rng *rng);

#endif
