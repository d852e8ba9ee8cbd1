#include "encode/parikh/flow.h"

#include "syntax/write_instance.h"

static void declare_rules(Flow *flow, const Instance *named) {
    Text name = {0};
    formula_comment(flow->formula, "How often the run uses each rule.");
    for (uint32_t r = 0; r < flow->automaton->rules.len; r++) {
        text_clear(&name);
        if (named)
            write_rule(&name, named, &flow->automaton->rules.at[r]);
        else
            text_format(&name, "rule %u", r);
        flow->uses[r] = expr_natural(flow->formula, "uses %s", text_string(&name));
    }
    text_free(&name);
}

static void choose_root(Flow *flow, const Instance *named, Expr active) {
    Formula *formula = flow->formula;
    Ids finals = {0}, roots = {0};
    for (uint32_t q = 0; q < automaton_states(flow->automaton); q++)
        if (flow->automaton->final.at[q])
            VEC_PUSH(finals, q);
    for (uint32_t i = 0; i < finals.len; i++) {
        uint32_t q = finals.at[i];
        flow->root[q] = finals.len == 1
                            ? active
                            : expr_bool(formula, "root %s", named ? state_name(named, q) : "state");
        VEC_PUSH(roots, flow->root[q]);
    }
    formula_comment(formula, "One final state is at the root.");
    formula_assert(formula, expr_eq(formula, active, expr_or(formula, ids_span(&roots))));
    formula_assert(formula, expr_at_most(formula, ids_span(&roots), 1));
    VEC_FREE(finals);
    VEC_FREE(roots);
}

static Expr uses_of(const Flow *flow, Span rules, Expr extra) {
    Ids parts = {0};
    ids_mapped(&parts, rules, flow->uses);
    VEC_PUSH(parts, extra);
    Expr sum = expr_sum(flow->formula, ids_span(&parts));
    VEC_FREE(parts);
    return sum;
}

Flow flow_equations(Formula *formula, const Automaton *automaton, const Instance *named,
                    Expr active) {
    uint32_t states = automaton_states(automaton);
    Flow flow = {.formula = formula,
                 .automaton = automaton,
                 .into = automaton_rules_into(automaton),
                 .using = automaton_rules_using(automaton),
                 .components = components_of(automaton, NULL),

                 .uses = NEW(Expr, automaton->rules.len),
                 .count = NEW(Expr, states),
                 .root = NEW(Expr, states)};
    declare_rules(&flow, named);
    choose_root(&flow, named, active);
    formula_comment(formula, "Each state is made by rules as often as it is a child or the root.");
    for (uint32_t q = 0; q < states; q++) {
        flow.count[q] = uses_of(&flow, groups_get(&flow.into, q), EXPR_ZERO);
        Expr needed =
            uses_of(&flow, groups_get(&flow.using, q), expr_indicator(formula, flow.root[q]));
        formula_assert(formula, expr_eq(formula, flow.count[q], needed));
    }
    return flow;
}

void flow_free(Flow *flow) {
    groups_free(&flow->into);
    groups_free(&flow->using);
    components_free(&flow->components);
    free(flow->uses);
    free(flow->count);
    free(flow->root);
}

static void support_state(const Flow *flow, uint32_t q, Span rules, Expr otherwise) {
    Ids ways = {0};
    for (uint32_t i = 0; i < rules.len; i++) {
        VEC_PUSH(ways, flow_applies(flow, rules.at[i]));
        formula_imply(flow->formula, VEC_LAST(ways), flow_occurs(flow, q));
    }
    VEC_PUSH(ways, otherwise);
    formula_imply(flow->formula, flow_occurs(flow, q), expr_or(flow->formula, ids_span(&ways)));
    VEC_FREE(ways);
}

void flow_add_support(const Flow *flow) {
    formula_comment(flow->formula,
                    "A state is used when a rule into it is, and when it is a child or the root.");
    for (uint32_t q = 0; q < automaton_states(flow->automaton); q++) {
        support_state(flow, q, groups_get(&flow->into, q), EXPR_FALSE);
        support_state(flow, q, groups_get(&flow->using, q), flow->root[q]);
    }
}

Expr flow_positions(const Flow *flow, Span states) {
    return expr_sum_over(flow->formula, flow->count, states);
}

Expr flow_size(const Flow *flow) {
    return expr_sum(flow->formula, (Span){flow->uses, flow->automaton->rules.len});
}

RuleCounts flow_model(const Flow *flow, Smt *smt) {
    uint32_t rules = flow->automaton->rules.len;
    RuleCounts counts = {numbers_new(rules), rules, NONE};
    for (uint32_t r = 0; r < rules; r++)
        smt_value(smt, flow->uses[r], counts.uses + r);
    for (uint32_t q = 0; q < automaton_states(flow->automaton); q++)
        if (smt_holds(smt, flow->root[q]))
            counts.root = q;
    INVARIANT(counts.root == NONE || flow->automaton->final.at[counts.root]);
    return counts;
}
