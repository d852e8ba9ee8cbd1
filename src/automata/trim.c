#include "automata/trim.h"

#include "automata/graph.h"

#include <string.h>

void keep_productive(const Automaton *automaton, bool *keep) {
    Groups using = automaton_rules_using(automaton);
    uint32_t *ready = NEW(uint32_t, automaton->rules.len);
    bool *productive = NEW(bool, automaton_states(automaton));
    Ids fired = {0};
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        if (keep[r] && automaton->rules.at[r].arity == 0)
            VEC_PUSH(fired, r);
    while (fired.len) {
        uint32_t q = automaton->rules.at[VEC_POP(fired)].target;
        Span rules = groups_get(&using, q);
        for (uint32_t i = 0; !productive[q] && i < rules.len; i++)
            if (++ready[rules.at[i]] == automaton->rules.at[rules.at[i]].arity && keep[rules.at[i]])
                VEC_PUSH(fired, rules.at[i]);
        productive[q] = true;
    }
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        keep[r] = keep[r] && ready[r] == automaton->rules.at[r].arity;
    VEC_FREE(fired);
    free(productive);
    free(ready);
    groups_free(&using);
}

void trim_rules(const Automaton *automaton, bool *keep) {
    keep_productive(automaton, keep);
    bool *reached = mem_copy(automaton->final.at, automaton_states(automaton), sizeof(bool));
    mark_below(automaton, keep, reached);
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        keep[r] = keep[r] && reached[automaton->rules.at[r].target];
    free(reached);
}

/* A rule adds nothing to one with the same states and no tests. */
static void keep_needed(const Automaton *automaton, bool *keep) {
    Table free_rules = {0};
    for (int with_tests = 0; with_tests < 2; with_tests++) {
        for (uint32_t r = 0; r < automaton->rules.len; r++) {
            const Rule *rule = &automaton->rules.at[r];
            Span head = KEY(rule->symbol, rule->target);
            uint32_t fresh = table_size(&free_rules);
            if (!with_tests && rule->test_count == 0)
                keep[r] = table_add_joined(&free_rules, head, rule_children(rule)) == fresh;
            else if (with_tests && rule->test_count > 0)
                keep[r] = table_find_joined(&free_rules, head, rule_children(rule)) == NONE &&
                          rule_tests_can_pass(rule);
        }
    }
    table_free(&free_rules);
}

/* Whether one position in a state of the summand already breaks a natural literal. */
static bool rules_out(const Cond *cond, bool value, const Summand *summand) {
    if (value ? cond->relation == REL_LE || cond->relation == REL_EQ : cond->relation == REL_NE)
        return mpz_cmp(summand->coefficient, cond->bound) > 0;
    return !value && cond->relation == REL_GE && mpz_cmp(summand->coefficient, cond->bound) >= 0;
}

bool *states_ruled_out(const Constraint *constraint, uint32_t count) {
    Literals forced = {0};
    constraint_forced(constraint, &forced);
    bool *absent = NEW(bool, count);
    for (uint32_t l = 0; l < forced.len; l++) {
        const Cond *cond = &constraint->conds.at[forced.at[l].cond];
        bool natural = cond_is_natural(cond);
        for (uint32_t i = 0; natural && i < cond->sum.len; i++) {
            Span states = constraint_states(constraint, cond->sum.at[i].set);
            for (uint32_t j = 0;
                 j < states.len && rules_out(cond, forced.at[l].value, &cond->sum.at[i]); j++)
                absent[states.at[j]] = true;
        }
    }
    VEC_FREE(forced);
    return absent;
}

/* Returns whether a rule was dropped. */
static bool drop_ruled_out(const Automaton *automaton, const Constraint *constraint, bool *keep) {
    bool *absent = states_ruled_out(constraint, automaton_states(automaton));
    bool nothing = constraint->conds.at[constraint_root(constraint)].kind == COND_FALSE,
         dropped = false;
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        bool drop = keep[r] && (nothing || absent[automaton->rules.at[r].target]);
        dropped |= drop;
        keep[r] = keep[r] && !drop;
    }
    free(absent);
    return dropped;
}

bool *states_with_rules(const Automaton *automaton, const bool *keep) {
    bool *live = NEW(bool, automaton_states(automaton));
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        live[automaton->rules.at[r].target] |= keep == NULL || keep[r];
    return live;
}

Constraint constraint_restricted(const Instance *instance, const bool *keep) {
    bool *live = states_with_rules(&instance->automaton, keep);
    Groups images = {0};
    for (uint32_t q = 0; q < instance_states(instance); q++)
        if (live[q])
            groups_add(&images, q, q);
    groups_close(&images, instance_states(instance));
    Constraint constraint = constraint_copy(&instance->constraint, &images);
    groups_free(&images);
    free(live);
    return constraint;
}

bool *useful_rules(const Automaton *automaton) {
    bool *keep = memset(NEW(bool, automaton->rules.len), true, automaton->rules.len);
    trim_rules(automaton, keep);
    return keep;
}

/* Whether each final state has a rule, and each rule is in an accepting run. */
static bool is_trimmed(const Automaton *automaton) {
    uint32_t rules = automaton->rules.len;
    bool *keep = useful_rules(automaton);
    bool *live = states_with_rules(automaton, keep), fine = memchr(keep, 0, rules) == NULL;
    for (uint32_t q = 0; q < automaton_states(automaton); q++)
        fine = fine && (live[q] || !automaton->final.at[q]);
    free(live);
    free(keep);
    return fine;
}

Instance *instance_trimmed(const Instance *instance) {
    const Automaton *automaton = &instance->automaton;
    bool *keep = NEW(bool, automaton->rules.len);
    keep_needed(automaton, keep);
    Constraint constraint = {0};
    int rounds = 0;
    do {
        trim_rules(automaton, keep);
        constraint_free(&constraint);
        constraint = constraint_restricted(instance, keep);
    } while (++rounds < TRIMMING_ROUNDS && drop_ruled_out(automaton, &constraint, keep));
    Instance *trimmed = instance_copy(instance, keep);
    instance_constrain(trimmed, &constraint, constraint_root(&constraint));
    bool *live = states_with_rules(automaton, keep);
    for (uint32_t q = 0; q < instance_states(instance); q++)
        trimmed->automaton.final.at[q] &= live[q];
    free(live);
    free(keep);
    COSTLY_INVARIANT(is_trimmed(&trimmed->automaton));
    return trimmed;
}

Instance *instance_compacted(const Instance *instance) {
    Instance *compact = instance_new(instance->name);
    compact->signature = signature_copy(&instance->signature);
    compact->theory = theory_copy(&instance->theory);
    bool *live = states_with_rules(&instance->automaton, NULL);
    Groups images = {0};
    for (uint32_t q = 0; q < instance_states(instance); q++) {
        if (!live[q])
            continue;
        groups_add(&images, q, instance_state(compact, state_name(instance, q)));
        VEC_LAST(compact->automaton.final) = instance->automaton.final.at[q];
    }
    groups_close(&images, instance_states(instance));
    Ids children = {0};
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++) {
        Rule rule = instance->automaton.rules.at[r];
        children.len = 0;
        for (uint32_t i = 0; i < rule.arity; i++)
            ids_append(&children, groups_get(&images, rule.children[i]));
        rule.children = children.at;
        rule.target = groups_get(&images, rule.target).at[0];
        if (children.len == rule.arity)
            automaton_add_rule(&compact->automaton, rule);
    }
    constraint_free(&compact->constraint);
    compact->constraint = constraint_copy(&instance->constraint, &images);
    VEC_FREE(children);
    groups_free(&images);
    free(live);
    return compact;
}
