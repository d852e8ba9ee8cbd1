/* The top-down pass: the runs on a term, shared. A node is a subterm with a state, and each of its
 * options gives a node to each child. Whatever option is taken at each position, the result is a
 * run that passes the tests. Of the options that the constraint cannot tell apart one is kept. */
#ifndef TABG_SOLVE_MEMBER_CHART_H
#define TABG_SOLVE_MEMBER_CHART_H

#include "solve/member/reach.h"

/* The node above the root: it has no term and no state, and an option for each final state. */
enum { CHART_TOP };

typedef struct {
    uint32_t term, state, arity;
    uint32_t first;   /* of its options in `children` */
    uint32_t options; /* 0 once no run can use the node */
} ChartNode;

typedef struct {
    const Query *query;
    VEC(ChartNode) nodes;
    Ids children;
    Ids order;   /* the nodes that a run can use, parents first; empty when there is no run */
    bool *named; /* by state: whether the constraint names it */
} Chart;

/* It is incomplete if the budget ends. */
Chart chart_of(const Query *query, const Reach *reach);

static inline uint32_t *chart_option(const Chart *chart, uint32_t node, uint32_t option) {
    const ChartNode *at = &chart->nodes.at[node];
    return chart->children.at + at->first + (size_t)option * at->arity;
}

static inline uint32_t chart_class(const Chart *chart, uint32_t node) {
    return chart->query->class_of[chart->nodes.at[node].term];
}

/* Restores `order` and the options after some nodes have lost all theirs. */
void chart_sweep(Chart *chart);

/* How many nodes have more than one option. */
uint32_t chart_choices(const Chart *chart);

/* The nodes in the states that the constraint names, by state. */
Groups chart_named_nodes(const Chart *chart);

/* The nodes of `by_state` in a set of the constraint. The caller frees them. */
Ids chart_nodes_in(const Chart *chart, const Groups *by_state, uint32_t set);

/* The finished run that takes at each node the option which `plan` has for it. */
Run chart_run(const Chart *chart, const uint32_t *plan);

/* A copy in which each node has only its option in `plan`, or all if that is NONE. */
Chart chart_restricted(const Chart *chart, const uint32_t *plan);

void chart_free(Chart *chart);

#endif
