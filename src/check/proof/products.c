#include "check/proof/products.h"

#include "check/proof/grammars.h"

static Grammar *reader_named(Argument *argument, uint32_t word) {
    Grammar *grammar = grammar_named(argument, word);
    return grammar && require(&argument->step, grammar->members.len > 0 && grammar->exact,
                              "`%s` is not an exact part, or made of those",
                              step_word(&argument->step, 0, word))
               ? grammar
               : NULL;
}

static Span origins_of(const Grammar *grammar, uint32_t rule) {
    return (Span){grammar->origins.at + (size_t)rule * grammar->members.len, grammar->members.len};
}

static void finish_reader(Argument *argument, Grammar *grammar, Expr active, Expr term) {
    grammar->active = active;
    grammar->term = term;
    grammar->exact = true;
    grammar_finish(argument, grammar, expr_indicator(&argument->formula, active));
}

/* `within G H, STATES`. If the run of H has no other states, it is a run of H without them. */
void rule_within(Argument *argument) {
    Formula *formula = &argument->formula;
    Grammar *whole = reader_named(argument, 1), *grammar = whole ? grammar_new(argument) : NULL;
    if (grammar == NULL)
        return;
    grammar_flow(argument, whole);
    const bool *listed = grammar_marks(argument, whole, 1);
    bool *keep = BRIEF(&argument->step, bool, whole->automaton.rules.len);
    Ids others = {0};
    for (uint32_t r = 0; r < whole->automaton.rules.len; r++) {
        keep[r] = whole->live[r] && listed[whole->automaton.rules.at[r].target];
        if (keep[r])
            ids_append(&grammar->origins, origins_of(whole, r));
        else
            VEC_PUSH(others, expr_le(formula, whole->uses[r], EXPR_ZERO));
    }
    grammar->automaton = automaton_copy(&whole->automaton, keep);
    ids_append(&grammar->members, ids_span(&whole->members));
    finish_reader(argument, grammar,
                  expr_both(formula, whole->active, expr_and(formula, ids_span(&others))),
                  whole->term);
    VEC_FREE(others);
}

typedef struct {
    Argument *argument;
    const Grammar *left, *right;
    Grammar *product;
    Table pairs;
    Ids children;
} Pairing;

/* If two rules read one symbol over listed pairs, their targets must be a listed pair. */
static void pair_rules(Pairing *pairing, uint32_t l, uint32_t r) {
    const Rule *a = &pairing->left->automaton.rules.at[l],
               *b = &pairing->right->automaton.rules.at[r];
    Letters *letters = &pairing->argument->split.letters;
    if (a->arity != b->arity || !(letters->masks.at[a->symbol] & letters->masks.at[b->symbol]))
        return;
    VEC_RESIZE(pairing->children, a->arity);
    for (uint32_t i = a->arity; i-- > 0;) {
        pairing->children.at[i] = table_find(&pairing->pairs, KEY(a->children[i], b->children[i]));
        if (pairing->children.at[i] == NONE)
            return;
    }
    uint32_t common = letters_common(letters, a->symbol, b->symbol),
             target = table_find(&pairing->pairs, KEY(a->target, b->target));
    if (common == NONE ||
        !require(&pairing->argument->step, target != NONE,
                 "one term reaches the states %u and %u, and that pair is not listed", a->target,
                 b->target))
        return;
    automaton_add_rule(&pairing->product->automaton,
                       (Rule){common, target, a->arity, 0, pairing->children.at, NULL});
    ids_append(&pairing->product->origins, origins_of(pairing->left, l));
    ids_append(&pairing->product->origins, origins_of(pairing->right, r));
}

/* The live rules by their first child. The constants come after the last state. */
static Groups by_first_child(const Grammar *grammar) {
    Groups rules = {0};
    uint32_t states = automaton_states(&grammar->automaton);
    for (uint32_t r = 0; r < grammar->automaton.rules.len; r++) {
        const Rule *rule = &grammar->automaton.rules.at[r];
        if (grammar->live[r])
            groups_add(&rules, rule->arity ? rule->children[0] : states, r);
    }
    groups_close(&rules, states + 1);
    return rules;
}

static void pair_all_rules(Pairing *pairing) {
    Groups left = by_first_child(pairing->left), right = by_first_child(pairing->right);
    Span constants = KEY(automaton_states(&pairing->left->automaton),
                         automaton_states(&pairing->right->automaton));
    for (uint32_t p = 0; p <= table_size(&pairing->pairs); p++) {
        Span pair = p < table_size(&pairing->pairs) ? table_key(&pairing->pairs, p) : constants;
        Span ls = groups_get(&left, pair.at[0]), rs = groups_get(&right, pair.at[1]);
        for (uint32_t i = 0; i < ls.len && step_fine(&pairing->argument->step); i++)
            for (uint32_t j = 0; j < rs.len; j++)
                pair_rules(pairing, ls.at[i], rs.at[j]);
    }
    groups_free(&left);
    groups_free(&right);
}

/* `product G A B, STATES OF A, STATES OF B`. The two lists, side by side, are the pairs. If A and B
 * have runs on one term, then, from the leaves up, the two states of each position are a listed
 * pair. No part is in both, so different members stand at different positions. */
void rule_product(Argument *argument) {
    Step *step = &argument->step;
    Formula *formula = &argument->formula;
    const Grammar *left = reader_named(argument, 1), *right = reader_named(argument, 2);
    Grammar *product = left && right ? grammar_new(argument) : NULL;
    if (product == NULL)
        return;
    ids_append(&product->members, ids_span(&left->members));
    ids_append(&product->members, ids_span(&right->members));
    bool *is_member = BRIEF(step, bool, argument->grammars.len);
    for (uint32_t m = 0; m < product->members.len; m++) {
        (void)require(step, !is_member[product->members.at[m]], "both have the same part");
        is_member[product->members.at[m]] = true;
    }
    Pairing pairing = {argument, left, right, .product = product};
    Span ps = grammar_states(argument, left, 1), qs = grammar_states(argument, right, 2);
    for (uint32_t i = 0;
         require(step, ps.len == qs.len, "its lists differ in length") && i < ps.len; i++) {
        (void)require(step, table_add(&pairing.pairs, KEY(ps.at[i], qs.at[i])) == i,
                      "a pair is listed twice");
        VEC_PUSH(product->automaton.final,
                 left->automaton.final.at[ps.at[i]] && right->automaton.final.at[qs.at[i]]);
    }
    pair_all_rules(&pairing);
    finish_reader(argument, product,
                  expr_and(formula, KEY(left->active, right->active,
                                        expr_eq(formula, left->term, right->term))),
                  left->term);
    table_free(&pairing.pairs);
    VEC_FREE(pairing.children);
}

/* `bound G PART, STATES, POTENTIALS`. Weigh a rule of G by the children that the member PART has
 * there in these states of the instance. No rule's weight and its children's potentials come to
 * more than its target's potential. So no run weighs more than the potential of its root. */
void rule_bound(Argument *argument) {
    Step *step = &argument->step;
    Formula *formula = &argument->formula;
    const Grammar *grammar = reader_named(argument, 0);
    Grammar *part = reader_named(argument, 1);
    if (grammar == NULL || part == NULL)
        return;
    uint32_t m = 0, most = 0;
    while (m < grammar->members.len && argument->grammars.at[grammar->members.at[m]] != part)
        m++;
    const bool *weighs = grammar_marks(argument, own_grammar(argument), 1);
    Span potentials = step_numbers(step, 2, NONE);
    if (!require(step, m < grammar->members.len, "the part is not a member") ||
        !require(step, potentials.len == automaton_states(&grammar->automaton),
                 "it needs a potential for each state"))
        return;
    grammar_flow(argument, part);
    uint32_t *weights = BRIEF(step, uint32_t, part->automaton.rules.len);
    Ids weight = {0};
    for (uint32_t r = 0; r < part->automaton.rules.len; r++) {
        Span children = table_tail(&part->edges, r, 1);
        for (uint32_t i = 0; i < children.len; i++) {
            weights[r] += weighs[children.at[i]];
            VEC_PUSH(weight, weighs[children.at[i]] ? part->uses[r] : EXPR_ZERO);
        }
    }
    for (uint32_t r = 0; r < grammar->automaton.rules.len; r++) {
        const Rule *rule = &grammar->automaton.rules.at[r];
        uint64_t sum = weights[origins_of(grammar, r).at[m]];
        for (uint32_t i = 0; i < rule->arity; i++)
            sum += potentials.at[rule->children[i]];
        if (grammar->live[r] && sum > potentials.at[rule->target])
            step_fault(step, "the potential of state %u is too low", rule->target);
        if (grammar->automaton.final.at[rule->target])
            most = MAX(most, potentials.at[rule->target]);
    }
    formula_imply(
        formula, grammar->active,
        expr_le(formula, expr_sum(formula, ids_span(&weight)), expr_small(formula, most)));
    VEC_FREE(weight);
}

/* Whether two members of a rule have the two sides of an atom at one child. */
static bool clashes(const Argument *argument, const Grammar *product, uint32_t r,
                    const Cond *cond) {
    const Constraint *constraint = &argument->instance->constraint;
    for (uint32_t i = 0; i < product->automaton.rules.at[r].arity; i++) {
        bool on_left = false, on_right = false; /* of the earlier members */
        for (uint32_t m = 0; m < product->members.len; m++) {
            const Grammar *part = argument->grammars.at[product->members.at[m]];
            uint32_t q = table_key(&part->edges, origins_of(product, r).at[m]).at[1 + i];
            bool left = span_contains(constraint_states(constraint, cond->left), q),
                 right = span_contains(constraint_states(constraint, cond->right), q);
            if ((left && on_right) || (right && on_left))
                return true;
            on_left |= left;
            on_right |= right;
        }
    }
    return false;
}

/* `apart G`. Where a rule of a product is used, its members have equal terms at different
 * positions. So no S !~ T holds of their states. */
void rule_apart(Argument *argument) {
    Formula *formula = &argument->formula;
    const Constraint *constraint = &argument->instance->constraint;
    Grammar *product = reader_named(argument, 0);
    if (product == NULL)
        return;
    grammar_flow(argument, product);
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        for (uint32_t r = 0; constraint->conds.at[c].kind == COND_DIFFERENT &&
                             r < product->automaton.rules.len && step_fine(&argument->step);
             r++)
            if (clashes(argument, product, r, &constraint->conds.at[c]))
                formula_imply(formula, argument->conds[c],
                              expr_le(formula, product->uses[r], EXPR_ZERO));
}
