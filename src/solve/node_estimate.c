#include "solve/node_estimate.h"

#include "encode/bounded/capacity.h"
#include "encode/counting/refine.h"
#include "encode/counting/relaxation.h"
#include "runs/derive.h"

static const double MOST_SECONDS = 2;
enum { MOST_RULES = 20000, MOST_DERIVED_NODES = 100000 };

typedef struct {
    const Relaxation *relaxation;
    Smt *smt;
    Budget *budget;
    Capacity capacity;
    Expr *positions; /* by state */
    uint64_t nodes;
} Estimate;

/* Equal subruns may be shared freely only where nothing compares them. */
static uint64_t shared_nodes(const Estimate *estimate) {
    Profile profile = profile_of(estimate->capacity.instance);
    if (profile_compares_terms(&profile))
        return UINT64_MAX;
    const Flow *flow = &estimate->relaxation->flow;
    RuleCounts counts = flow_model(flow, estimate->smt);
    Derivation derivation = derive(flow->automaton, &counts, MOST_DERIVED_NODES, estimate->budget);
    uint32_t nodes = derivation_size(&derivation);
    derivation_free(&derivation);
    rule_counts_free(&counts);
    return nodes ? nodes : UINT64_MAX;
}

static void take_model(void *context) {
    Estimate *estimate = context;
    uint64_t nodes = 0, shared = shared_nodes(estimate);
    for (uint32_t q = 0; q < instance_states(estimate->capacity.instance); q++) {
        uint64_t positions = smt_clamped(estimate->smt, estimate->positions[q]);
        nodes = saturated_sum(nodes, MIN(positions, estimate->capacity.nodes[q]));
    }
    estimate->nodes = MIN(nodes, shared);
}

uint64_t estimated_nodes(const Instance *trimmed, Budget *budget) {
    Budget slice = budget_slice(budget, MOST_SECONDS);
    Refinement *refinement = refine(trimmed, (Precision){0}, MOST_RULES, &slice);
    if (refinement == NULL)
        return 0;
    uint32_t states = instance_states(trimmed);
    Formula formula = formula_new();
    Relaxation *relaxation = relax(&formula, refinement, ENCODING_CUTS, DETAIL_RULES);
    Estimate estimate = {relaxation,        smt_new(), budget, capacity_of(trimmed, false),
                         NEW(Expr, states), 0};
    for (uint32_t q = 0; q < states; q++)
        estimate.positions[q] =
            flow_positions(&relaxation->flow, groups_get(&refinement->refined, q));
    Expr size = expr_sum(&formula, (Span){estimate.positions, states});
    smt_load(estimate.smt, &formula, SMT_SIMPLEX, 0);
    if (flow_check(&relaxation->flow, estimate.smt, (Span){0}, &slice) == SMT_SAT) {
        take_model(&estimate);
        flow_minimise(&relaxation->flow, estimate.smt, size, &slice, MOST_SECONDS, take_model,
                      &estimate);
    }
    free(estimate.positions);
    capacity_free(&estimate.capacity);
    smt_free(estimate.smt);
    relaxation_free(relaxation);
    formula_free(&formula);
    refinement_free(refinement);
    return estimate.nodes;
}
