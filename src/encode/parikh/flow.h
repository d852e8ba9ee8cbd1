/* The Parikh image of an automaton as a formula: a variable for the uses of each rule, a flow
 * equation for each state, and connectivity. Counts are those of an accepting run exactly when they
 * meet the equations and each used state is reachable from the root through used rules. Tests are
 * ignored, and symbols mean nothing here. */
#ifndef TABG_ENCODE_PARIKH_FLOW_H
#define TABG_ENCODE_PARIKH_FLOW_H

#include "automata/graph.h"
#include "model/derivation.h"
#include "model/task.h"
#include "z3glue/smt.h"

typedef struct {
    Formula *formula;
    const Automaton *automaton;
    Groups into, using; /* as automaton_rules_into and automaton_rules_using */
    Components components;
    bool lazy;   /* connectivity is left to flow_cut */
    Expr *uses;  /* by rule */
    Expr *count; /* by state: its positions */
    Expr *root;  /* by state: whether it is at the root */
    /* If set, flow_check asks again when this adds something that a connected model breaks. */
    bool (*refine)(void *context, Smt *smt);
    void *context;
} Flow;

/* Asserts the equations alone. flow_encode, in image.h, adds connectivity. */
Flow flow_equations(Formula *formula, const Automaton *automaton, const Instance *named,
                    Expr active);
void flow_free(Flow *flow);

/* Adds clauses on which rules and states are used. The equations imply them, but with them Z3 can
 * reason about the shape of a run without arithmetic. */
void flow_add_support(const Flow *flow);

/* The positions in some states, and in all. */
Expr flow_positions(const Flow *flow, Span states);
Expr flow_size(const Flow *flow);

static inline Expr flow_occurs(const Flow *flow, uint32_t state) {
    return expr_positive(flow->formula, flow->count[state]);
}

static inline Expr flow_applies(const Flow *flow, uint32_t rule) {
    return expr_positive(flow->formula, flow->uses[rule]);
}

/* The last model's counts. Their root is NONE if the flow is not active. */
RuleCounts flow_model(const Flow *flow, Smt *smt);

#endif
