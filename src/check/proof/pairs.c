#include "check/proof/pairs.h"

#include "base/groups.h"

typedef struct {
    Step *step;
    const Instance *a, *b;
    Instance *rest;
    bool rejects; /* some pair is final; if none is, the rest needs no rules */
    Groups pairs; /* by state of A */
    Ids set_of;   /* by pair */
    Table sets;   /* sorted states of B */
    Table starts; /* (symbol, first child or NONE) in B */
    Groups rules; /* by start */
    Table asked;  /* (symbol of B, sets...) */
    Ids answers;
} Pairs;

static void read_pairs(Pairs *pairs) {
    Step *step = pairs->step;
    Span states = step_states(step, 0, &pairs->a->states);
    Ids set = {0};
    for (uint32_t pair = 0; pair < states.len; pair++) {
        set.len = 0;
        ids_append(&set, step_states(step, pair + 1, &pairs->b->states));
        ids_make_set(&set);
        VEC_PUSH(pairs->set_of, table_add(&pairs->sets, ids_span(&set)));
        groups_add(&pairs->pairs, states.at[pair], pair);
        bool final = pairs->a->automaton.final.at[states.at[pair]];
        for (uint32_t i = 0; i < set.len; i++)
            final &= !pairs->b->automaton.final.at[set.at[i]];
        char name[16];
        (void)snprintf(name, sizeof name, "%u", pair);
        instance_state(pairs->rest, name);
        pairs->rest->automaton.final.at[pair] = final;
        pairs->rejects |= final;
    }
    groups_close(&pairs->pairs, instance_states(pairs->a));
    VEC_FREE(set);
}

/* The states of B that a symbol leads to from some sets of them. */
static Span states_after(Pairs *pairs, uint32_t symbol, Span sets) {
    uint32_t question = table_add_joined(&pairs->asked, KEY(symbol), sets);
    if (question < pairs->answers.len)
        return table_key(&pairs->sets, pairs->answers.at[question]);
    Span none = KEY(NONE), firsts = sets.len ? table_key(&pairs->sets, sets.at[0]) : none;
    Ids reached = {0};
    for (uint32_t f = 0; f < firsts.len; f++) {
        uint32_t start = table_find(&pairs->starts, KEY(symbol, firsts.at[f]));
        Span rules = start != NONE ? groups_get(&pairs->rules, start) : (Span){0};
        for (uint32_t r = 0; r < rules.len; r++) {
            const Rule *rule = &pairs->b->automaton.rules.at[rules.at[r]];
            bool fits = true;
            for (uint32_t i = 1; fits && i < sets.len; i++)
                fits = span_contains(table_key(&pairs->sets, sets.at[i]), rule->children[i]);
            if (fits)
                VEC_PUSH(reached, rule->target);
        }
    }
    ids_make_set(&reached);
    VEC_PUSH(pairs->answers, table_add(&pairs->sets, ids_span(&reached)));
    VEC_FREE(reached);
    return table_key(&pairs->sets, VEC_LAST(pairs->answers));
}

/* The largest listed pair of a state that has only states of B in `reached`, or NONE. */
static uint32_t pair_within(const Pairs *pairs, uint32_t state, Span reached) {
    Span listed = groups_get(&pairs->pairs, state);
    uint32_t best = NONE, least = 0;
    for (uint32_t i = 0; i < listed.len; i++) {
        Span set = table_key(&pairs->sets, pairs->set_of.at[listed.at[i]]);
        if (set.len >= least && set.len <= reached.len && span_within(set, reached)) {
            best = listed.at[i];
            least = set.len + 1;
        }
    }
    return best;
}

static void lift_rule(Pairs *pairs, Rule rule) {
    Step *step = pairs->step;
    const char *name = symbol_name(&pairs->a->signature, rule.symbol);
    uint32_t n = rule.arity, target = rule.target;
    uint32_t symbol = signature_find(&pairs->b->signature, name, n);
    Span *choices = BRIEF(step, Span, n);
    uint32_t *places = BRIEF(step, uint32_t, 3 * (size_t)n), *children = places + n,
             *sets = children + n;
    bool more = true;
    for (uint32_t i = 0; i < n; i++) {
        choices[i] = groups_get(&pairs->pairs, rule.children[i]);
        more &= choices[i].len > 0;
    }
    for (rule.children = children; more && step_fine(step);
         more = next_choice(choices, n, places)) {
        for (uint32_t i = 0; i < n; i++) {
            children[i] = choices[i].at[places[i]];
            sets[i] = pairs->set_of.at[children[i]];
        }
        rule.target = pair_within(pairs, target, states_after(pairs, symbol, (Span){sets, n}));
        if (rule.target == NONE)
            step_fault(step,
                       "with `%s` at its root, a term of `%s` need not reach all the states "
                       "of any of its pairs",
                       name, state_name(pairs->a, target));
        else if (pairs->rejects)
            automaton_add_rule(&pairs->rest->automaton, rule);
    }
}

/* `pairs STATES OF A, SET, SET...`. A pair is a state of A with a set of states of B. Each rule of
 * A over pairs leads to a pair whose whole set B can reach from the sets of the children. So, from
 * the leaves up, each position of a run of A has a pair whose set its term reaches. If B rejects
 * the term, the root's set has no final state. */
Instance *rule_pairs(Step *step, const Instance *a, const Instance *b) {
    Pairs pairs = {step, a, b, .rest = instance_new(a->name)};
    pairs.rest->signature = signature_copy(&a->signature);
    pairs.rest->theory = theory_copy(&a->theory);
    (void)require(step,
                  !automaton_has_tests(&b->automaton) &&
                      b->constraint.conds.at[constraint_root(&b->constraint)].kind == COND_TRUE,
                  "B has a constraint or a test");
    for (uint32_t r = 0; r < b->automaton.rules.len; r++) {
        const Rule *rule = &b->automaton.rules.at[r];
        groups_add(
            &pairs.rules,
            table_add(&pairs.starts, KEY(rule->symbol, rule->arity ? rule->children[0] : NONE)), r);
    }
    groups_close(&pairs.rules, table_size(&pairs.starts));
    read_pairs(&pairs);
    for (uint32_t r = 0; r < a->automaton.rules.len; r++)
        lift_rule(&pairs, a->automaton.rules.at[r]);
    constraint_free(&pairs.rest->constraint);
    pairs.rest->constraint = constraint_copy(&a->constraint, &pairs.pairs);
    groups_free(&pairs.pairs);
    groups_free(&pairs.rules);
    table_free(&pairs.sets);
    table_free(&pairs.starts);
    table_free(&pairs.asked);
    VEC_FREE(pairs.set_of);
    VEC_FREE(pairs.answers);
    return pairs.rest;
}
