#include "check/proof/grammars.h"

/* A state that no live rule leads to has no position. If no final one has, there is no run. */
static void assert_absences(Argument *argument, const Grammar *grammar) {
    const Automaton *automaton = &grammar->automaton;
    const Constraint *constraint = &argument->instance->constraint;
    bool *made = BRIEF(&argument->step, bool, automaton_states(automaton)), accepts = false;
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        made[automaton->rules.at[r].target] |= grammar->live[r];
        accepts |= grammar->live[r] && automaton->final.at[automaton->rules.at[r].target];
    }
    if (!accepts)
        assert_le(&argument->formula, grammar->runs, EXPR_ZERO);
    uint32_t sets = grammar == own_grammar(argument) ? table_size(&constraint->sets) : 0;
    for (uint32_t set = 0; set < sets; set++) {
        Span states = constraint_states(constraint, set);
        bool occurs = false;
        for (uint32_t i = 0; i < states.len; i++)
            occurs |= made[states.at[i]];
        if (!occurs)
            assert_le(&argument->formula, argument->positions[set], EXPR_ZERO);
    }
}

/* No run uses a rule whose tests contradict each other. */
void start_own_grammar(Argument *argument) {
    Grammar *own = KEPT(argument, Grammar, 0);
    names_add(&argument->grammar_names, "instance");
    VEC_PUSH(argument->grammars, own);
    own->automaton = automaton_copy(&argument->instance->automaton, NULL);
    grammar_finish(argument, own, EXPR_ONE);
    for (uint32_t r = 0; r < own->automaton.rules.len; r++)
        own->live[r] = rule_tests_can_pass(&own->automaton.rules.at[r]);
    assert_absences(argument, own);
}

static void state_fault(Argument *argument, const Grammar *grammar, uint32_t state,
                        const char *what) {
    if (grammar == own_grammar(argument))
        step_fault(&argument->step, "`%s` %s", state_name(argument->instance, state), what);
    else
        step_fault(&argument->step, "state %u %s", state, what);
}

/* `productive G, STATES`. A rule over listed children has a listed target. So, from the leaves up,
 * each position has a listed state, and a rule with another child is never used. */
void rule_productive(Argument *argument) {
    Grammar *grammar = grammar_named(argument, 0);
    if (grammar == NULL)
        return;
    const bool *listed = grammar_marks(argument, grammar, 1);
    for (uint32_t r = 0; r < grammar->automaton.rules.len; r++) {
        const Rule *rule = &grammar->automaton.rules.at[r];
        for (uint32_t i = 0; i < rule->arity; i++)
            grammar->live[r] &= listed[rule->children[i]];
        if (grammar->live[r] && !listed[rule->target])
            state_fault(argument, grammar, rule->target, "has a term, and is not listed");
    }
    assert_absences(argument, grammar);
}

/* `reachable G, STATES`. Each final state that has a rule is listed, and a rule into a listed state
 * has listed children. So, from the root down, each position has a listed state. */
void rule_reachable(Argument *argument) {
    Grammar *grammar = grammar_named(argument, 0);
    if (grammar == NULL)
        return;
    const bool *listed = grammar_marks(argument, grammar, 1);
    for (uint32_t r = 0; r < grammar->automaton.rules.len; r++) {
        const Rule *rule = &grammar->automaton.rules.at[r];
        if (grammar->live[r] && grammar->automaton.final.at[rule->target] && !listed[rule->target])
            state_fault(argument, grammar, rule->target, "is final, and is not listed");
        grammar->live[r] &= listed[rule->target];
        for (uint32_t i = 0; grammar->live[r] && i < rule->arity; i++)
            if (!listed[rule->children[i]])
                state_fault(argument, grammar, rule->children[i],
                            "can be below a listed state, and is not listed");
    }
    assert_absences(argument, grammar);
}

/* `excluded STATES`. If a state occurs, each set that holds it has a position. The step claims that
 * this cannot be so for any of these states. */
void rule_excluded(Argument *argument) {
    Formula *formula = &argument->formula;
    Grammar *own = own_grammar(argument);
    Span states = grammar_states(argument, own, 0);
    Expr *occurs = BRIEF(&argument->step, Expr, states.len);
    for (uint32_t i = 0; i < states.len; i++) {
        Span sets = groups_get(&argument->sets_of, states.at[i]);
        Expr *each = BRIEF(&argument->step, Expr, sets.len);
        for (uint32_t j = 0; j < sets.len; j++)
            each[j] = expr_positive(formula, argument->positions[sets.at[j]]);
        occurs[i] = expr_and(formula, (Span){each, sets.len});
    }
    VEC_PUSH(argument->claims,
             (Claim){argument->step.rule, argument->step.number, formula->assertions.len,
                     expr_or(formula, (Span){occurs, states.len})});
    const bool *listed = grammar_marks(argument, own, 0);
    for (uint32_t r = 0; r < own->automaton.rules.len; r++)
        own->live[r] &= !listed[own->automaton.rules.at[r].target];
    assert_absences(argument, own);
}

static void declare_uses(Argument *argument, Grammar *grammar) {
    const Automaton *automaton = &grammar->automaton;
    grammar->uses = KEPT(argument, Expr, automaton->rules.len);
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        const Rule *rule = &automaton->rules.at[r];
        grammar->uses[r] = EXPR_ZERO;
        if (!grammar->live[r])
            continue;
        grammar->uses[r] = expr_natural(&argument->formula, "uses %u.%u", argument->step.number, r);
        groups_add(&grammar->into, rule->target, r);
        for (uint32_t i = 0; i < rule->arity; i++)
            groups_add(&grammar->using, rule->children[i], r);
    }
    groups_close(&grammar->into, automaton_states(automaton));
    groups_close(&grammar->using, automaton_states(automaton));
}

/* Each run has one root, in a final state. */
static void declare_roots(Argument *argument, Grammar *grammar) {
    Formula *formula = &argument->formula;
    uint32_t states = automaton_states(&grammar->automaton);
    Ids finals = {0};
    grammar->roots = KEPT(argument, Expr, states);
    for (uint32_t q = 0; q < states; q++) {
        grammar->roots[q] = EXPR_ZERO;
        if (grammar->automaton.final.at[q] && groups_get(&grammar->into, q).len)
            VEC_PUSH(finals, q);
    }
    for (uint32_t i = 0; i < finals.len; i++)
        grammar->roots[finals.at[i]] =
            finals.len == 1 ? grammar->runs
                            : expr_natural(formula, "roots %u.%u", argument->step.number, i);
    formula_assert(formula, expr_eq(formula, grammar->runs,
                                    TOTAL(argument, grammar->roots, ids_span(&finals))));
    VEC_FREE(finals);
}

/* Each position is made by one rule, and is a root or a child of one other position. */
void grammar_flow(Argument *argument, Grammar *grammar) {
    Formula *formula = &argument->formula;
    if (grammar->uses)
        return;
    declare_uses(argument, grammar);
    declare_roots(argument, grammar);
    grammar->count = KEPT(argument, Expr, automaton_states(&grammar->automaton));
    for (uint32_t q = 0; q < automaton_states(&grammar->automaton); q++) {
        grammar->count[q] = TOTAL(argument, grammar->uses, groups_get(&grammar->into, q));
        Expr children = TOTAL(argument, grammar->uses, groups_get(&grammar->using, q));
        formula_assert(formula, expr_eq(formula, grammar->count[q],
                                        expr_sum(formula, KEY(children, grammar->roots[q]))));
    }
}

/* When a product has a run, that is the runs of its members side by side. */
static void link_members(Argument *argument, const Grammar *product) {
    Formula *formula = &argument->formula;
    for (uint32_t m = 0; m < product->members.len; m++) {
        Grammar *part = argument->grammars.at[product->members.at[m]];
        grammar_flow(argument, part);
        Groups uses = {0};
        for (uint32_t r = 0; r < product->automaton.rules.len; r++)
            groups_add(&uses, product->origins.at[(size_t)r * product->members.len + m],
                       product->uses[r]);
        groups_close(&uses, part->automaton.rules.len);
        for (uint32_t r = 0; part != product && r < part->automaton.rules.len; r++)
            formula_imply(formula, product->active,
                          expr_eq(formula, part->uses[r], expr_sum(formula, groups_get(&uses, r))));
        groups_free(&uses);
    }
}

/* `flow G`. */
void rule_flow(Argument *argument) {
    Grammar *grammar = grammar_named(argument, 0);
    if (grammar == NULL)
        return;
    grammar_flow(argument, grammar);
    link_members(argument, grammar);
}

static void support(Argument *argument, const Grammar *grammar, uint32_t q, Span rules,
                    Expr otherwise) {
    Formula *formula = &argument->formula;
    Expr occurs = expr_positive(formula, grammar->count[q]);
    Expr *ways = BRIEF(&argument->step, Expr, rules.len + 1);
    for (uint32_t i = 0; i < rules.len; i++) {
        ways[i] = expr_positive(formula, grammar->uses[rules.at[i]]);
        formula_imply(formula, ways[i], occurs);
    }
    ways[rules.len] = otherwise;
    formula_imply(formula, occurs, expr_or(formula, (Span){ways, rules.len + 1}));
}

/* `support G`. A sum of naturals is positive just when one of them is. So the flow implies this,
 * but a solver can use it without arithmetic. */
void rule_support(Argument *argument) {
    Grammar *grammar = grammar_named(argument, 0);
    if (grammar == NULL)
        return;
    grammar_flow(argument, grammar);
    for (uint32_t q = 0; q < automaton_states(&grammar->automaton); q++) {
        support(argument, grammar, q, groups_get(&grammar->into, q), EXPR_FALSE);
        support(argument, grammar, q, groups_get(&grammar->using, q),
                expr_positive(&argument->formula, grammar->roots[q]));
    }
}

/* `cut G, STATES`. If some of the states occur, a topmost of their positions is a root or has a
 * parent in another state. */
void rule_cut(Argument *argument) {
    Formula *formula = &argument->formula;
    Grammar *grammar = grammar_named(argument, 0);
    if (grammar == NULL)
        return;
    grammar_flow(argument, grammar);
    Ids states = {0}, entries = {0};
    ids_append(&states, grammar_states(argument, grammar, 1));
    ids_make_set(&states);
    for (uint32_t i = 0; i < states.len; i++) {
        Span rules = groups_get(&grammar->using, states.at[i]);
        VEC_PUSH(entries, grammar->roots[states.at[i]]);
        for (uint32_t j = 0; j < rules.len; j++)
            if (!span_contains(ids_span(&states), grammar->automaton.rules.at[rules.at[j]].target))
                VEC_PUSH(entries, grammar->uses[rules.at[j]]);
    }
    ids_make_set(&entries);
    formula_imply(formula,
                  expr_positive(formula, TOTAL(argument, grammar->count, ids_span(&states))),
                  expr_positive(formula, expr_sum(formula, ids_span(&entries))));
    VEC_FREE(states);
    VEC_FREE(entries);
}
