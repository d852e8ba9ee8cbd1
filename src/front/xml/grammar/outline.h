/* Which items can stand in which, and what the smallest instance of each costs. Values are left
 * aside, but for surcharges that steer samples away from references and from what looks odd.
 *
 * The nodes of its graph are the items and then the models: an element leads to its content, and a
 * model to its parts. So the graph is no larger than the grammar. */
#ifndef TABG_FRONT_XML_GRAMMAR_OUTLINE_H
#define TABG_FRONT_XML_GRAMMAR_OUTLINE_H

#include "front/xml/grammar/grammar.h"

#define COST_IMPOSSIBLE UINT64_MAX

typedef struct {
    const Grammar *grammar;
    uint32_t nodes;
    uint64_t *cost;      /* by node; an attribute has none */
    uint32_t *pick;      /* by node of a choice: its cheapest part */
    bool *occurs;        /* by node: whether some finite tree under the root has it */
    Groups below, above; /* among the nodes that occur */
    uint32_t *visit, visits;
} Outline;

static inline uint32_t model_node(const Grammar *grammar, uint32_t model) {
    return grammar->items.len + model;
}

static inline uint64_t model_cost(const Outline *outline, uint32_t model) {
    return outline->cost[model_node(outline->grammar, model)];
}

/* The grammar must outlive the result. `surcharges` is by item, or NULL; COST_IMPOSSIBLE rules one
 * out. */
Outline outline_of(const Grammar *grammar, const uint64_t *surcharges);
void outline_free(Outline *outline);

/* Appends the elements that can stand directly in a node. */
void outline_children(Outline *outline, uint32_t node, Ids *children);

/* Whether every instance of a model has one of some sorted items at its top. */
bool model_needs_one_of(const Outline *outline, uint32_t model, Span items);

/* Cheapest ways through the graph. Stop 2n is the node n, and stop 2n + 1 is n on a way that has
 * passed a repetition, so that there can be several of it. */
typedef struct {
    uint64_t *length;
    uint32_t *before;
} Ways;

Ways ways_from(const Outline *outline, Span nodes, bool downwards);
void ways_free(Ways *ways);

static inline uint64_t way_length(const Ways *ways, uint32_t node) {
    return MIN(ways->length[(size_t)node * 2], ways->length[(size_t)node * 2 + 1]);
}

#endif
