#include "encode/parikh/connectivity.h"

static bool in_cycle(const Flow *flow, uint32_t q) {
    return flow->components.cyclic[flow->components.of[q]];
}

static bool together(const Flow *flow, uint32_t p, uint32_t q) {
    return flow->components.of[p] == flow->components.of[q];
}

static const char *label(const Instance *named, uint32_t q) {
    return named ? state_name(named, q) : "state";
}

/* Whether the run enters q's component at q. */
static Expr entered_at(const Flow *flow, uint32_t q) {
    Ids ways = {0};
    VEC_PUSH(ways, flow->root[q]);
    Span rules = groups_get(&flow->using, q);
    for (uint32_t i = 0; i < rules.len; i++)
        if (!together(flow, flow->automaton->rules.at[rules.at[i]].target, q))
            VEC_PUSH(ways, flow_applies(flow, rules.at[i]));
    Expr entered = expr_or(flow->formula, ids_span(&ways));
    VEC_FREE(ways);
    return entered;
}

/* The rules with q as a child whose target is another state of its component, by that target. */
typedef struct {
    Table parents;
    Groups applies; /* expressions */
} Parents;

static Parents parents_of(const Flow *flow, uint32_t q) {
    Parents found = {0};
    Span rules = groups_get(&flow->using, q);
    for (uint32_t i = 0; i < rules.len; i++) {
        uint32_t parent = flow->automaton->rules.at[rules.at[i]].target;
        if (parent != q && together(flow, parent, q))
            groups_add(&found.applies, table_add(&found.parents, KEY(parent)),
                       flow_applies(flow, rules.at[i]));
    }
    groups_close(&found.applies, table_size(&found.parents));
    return found;
}

static void parents_free(Parents *parents) {
    table_free(&parents->parents);
    groups_free(&parents->applies);
}

void connect_by_depth(const Flow *flow, const Instance *named) {
    Formula *formula = flow->formula;
    uint32_t states = automaton_states(flow->automaton);
    Expr *depth = NEW(Expr, states);
    for (uint32_t q = 0; q < states; q++)
        if (groups_get(&flow->components.states, flow->components.of[q]).len > 1)
            depth[q] = expr_int(formula, "depth %s", label(named, q));
    formula_comment(
        formula, "A used state on a cycle is entered from outside, or from a state of less depth.");
    Ids ways = {0};
    for (uint32_t q = 0; q < states; q++) {
        if (!in_cycle(flow, q))
            continue;
        Parents parents = parents_of(flow, q);
        ways.len = 0;
        VEC_PUSH(ways, entered_at(flow, q));
        for (uint32_t i = 0; i < table_size(&parents.parents); i++) {
            Expr above = expr_lt(formula, depth[table_key(&parents.parents, i).at[0]], depth[q]);
            VEC_PUSH(ways, expr_and(formula,
                                    KEY(expr_or(formula, groups_get(&parents.applies, i)), above)));
        }
        formula_imply(formula, flow_occurs(flow, q), expr_or(formula, ids_span(&ways)));
        parents_free(&parents);
    }
    VEC_FREE(ways);
    free(depth);
}

void connect_by_flow(const Flow *flow, const Instance *named) {
    Formula *formula = flow->formula;
    uint32_t states = automaton_states(flow->automaton);
    Groups in = {0}, out = {0};
    formula_comment(formula, "A supply moves down used rules on cycles.");
    for (uint32_t q = 0; q < states; q++) {
        Parents parents = parents_of(flow, q);
        for (uint32_t i = 0; i < table_size(&parents.parents); i++) {
            uint32_t parent = table_key(&parents.parents, i).at[0];
            Expr carried = expr_natural(formula, "supply from %s to %s", label(named, parent),
                                        label(named, q));
            formula_imply(formula, expr_positive(formula, carried),
                          expr_or(formula, groups_get(&parents.applies, i)));
            groups_add(&in, q, carried);
            groups_add(&out, parent, carried);
        }
        parents_free(&parents);
    }
    groups_close(&in, states);
    groups_close(&out, states);
    formula_comment(
        formula, "The supply starts where the run enters a cycle, and each used state keeps some.");
    for (uint32_t q = 0; q < states; q++) {
        if (!in_cycle(flow, q))
            continue;
        Expr keeps = expr_lt(formula, expr_sum(formula, groups_get(&out, q)),
                             expr_sum(formula, groups_get(&in, q)));
        formula_imply(formula, flow_occurs(flow, q),
                      expr_or(formula, KEY(entered_at(flow, q), keeps)));
    }
    groups_free(&in);
    groups_free(&out);
}

/* If a run uses some of these states, a topmost of them is the root or has a parent elsewhere. */
static void add_cut(const Flow *flow, Span sorted_states) {
    COSTLY_INVARIANT(span_is_set(sorted_states));
    Formula *formula = flow->formula;
    Ids entries = {0}, roots = {0};
    for (uint32_t i = 0; i < sorted_states.len; i++) {
        Span rules = groups_get(&flow->using, sorted_states.at[i]);
        VEC_PUSH(roots, flow->root[sorted_states.at[i]]);
        for (uint32_t j = 0; j < rules.len; j++)
            if (!span_contains(sorted_states, flow->automaton->rules.at[rules.at[j]].target))
                VEC_PUSH(entries, flow->uses[rules.at[j]]);
    }
    ids_make_set(&entries);
    VEC_PUSH(roots, expr_positive(formula, expr_sum(formula, ids_span(&entries))));
    formula_imply(formula, expr_positive(formula, flow_positions(flow, sorted_states)),
                  expr_or(formula, ids_span(&roots)));
    VEC_FREE(entries);
    VEC_FREE(roots);
}

void connect_by_first_cuts(const Flow *flow) {
    formula_comment(flow->formula, "A cycle is used only if the run enters it.");
    for (uint32_t c = 0; c < flow->components.count; c++)
        if (flow->components.cyclic[c])
            add_cut(flow, groups_get(&flow->components.states, c));
}

bool flow_cut(const Flow *flow, Smt *smt) {
    if (!flow->lazy)
        return false;
    const Automaton *automaton = flow->automaton;
    RuleCounts counts = flow_model(flow, smt);
    bool *used = NEW(bool, automaton->rules.len), *reached = NEW(bool, automaton_states(automaton));
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        used[r] = mpz_sgn(counts.uses + r) > 0;
    if (counts.root != NONE)
        reached[counts.root] = true;
    mark_below(automaton, used, reached);
    /* A topmost component of what is not reached is cyclic, and the model breaks its cut. */
    Components islands = components_of(automaton, used);
    bool cut = false;
    for (uint32_t c = 0; c < islands.count; c++) {
        Span states = groups_get(&islands.states, c);
        if (islands.cyclic[c] && !reached[states.at[0]]) {
            add_cut(flow, states);
            cut = true;
        }
    }
    components_free(&islands);
    free(used);
    free(reached);
    rule_counts_free(&counts);
    return cut;
}
