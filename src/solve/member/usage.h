/* How often a run uses each node and each option of a chart, as a formula. The chart has no
 * cycle, so any numbers that add up are those of a run. A choice at a subterm that stands at one
 * position is Boolean; one at a shared subterm takes integers. */
#ifndef TABG_SOLVE_MEMBER_USAGE_H
#define TABG_SOLVE_MEMBER_USAGE_H

#include "solve/member/chart.h"
#include "z3glue/formula.h"

typedef struct {
    Expr some, many; /* at least 1; at least 2 */
    Expr value;      /* only where `many` is not false */
} Uses;

typedef struct {
    Uses uses;
    uint32_t next; /* of the same node, or NONE */
} Inflow;

typedef struct {
    const Chart *chart;
    Formula formula;
    Uses *of_node;
    VEC(Inflow) inflows;    /* from the options that have the node as a child */
    uint32_t *first_inflow; /* by node; NONE where they exclude each other */
    uint32_t *first_choice; /* by node with several options: its variables in `choices` */
    Ids choices;
    bool integers; /* whether an assertion may have any */
} Usage;

/* It is incomplete if the budget ends. */
Usage usage_of(const Chart *chart);

/* Whether at least one, and at least two, of the positions of these nodes are there. */
Expr usage_some(Usage *usage, Span nodes);
Expr usage_many(Usage *usage, Span nodes);

Expr usage_value(Usage *usage, Uses uses);

/* Asserts the instance's constraint. */
void usage_constrain(Usage *usage);

void usage_free(Usage *usage);

#endif
