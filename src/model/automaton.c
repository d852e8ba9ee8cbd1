#include "model/automaton.h"

#include "base/union_find.h"

uint32_t automaton_add_state(Automaton *automaton) {
    VEC_PUSH(automaton->final, false);
    return automaton->final.len - 1;
}

uint32_t automaton_add_rule(Automaton *automaton, Rule rule) {
    for (uint32_t t = 0; t < rule.test_count; t++)
        INVARIANT(rule.tests[t].left < rule.arity && rule.tests[t].right < rule.arity);
    rule.children = arena_copy(&automaton->arena, rule.children, rule.arity * sizeof(uint32_t));
    if (rule.test_count)
        rule.tests =
            arena_copy(&automaton->arena, rule.tests, rule.test_count * sizeof(BrotherTest));
    else
        rule.tests = NULL;
    VEC_PUSH(automaton->rules, rule);
    return automaton->rules.len - 1;
}

bool rule_tests_pass(const Rule *rule, const uint32_t *classes) {
    for (uint32_t t = 0; t < rule->test_count; t++) {
        BrotherTest test = rule->tests[t];
        if ((classes[test.left] == classes[test.right]) != test.equal)
            return false;
    }
    return true;
}

bool automaton_has_tests(const Automaton *automaton) {
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        if (automaton->rules.at[r].test_count)
            return true;
    return false;
}

Groups automaton_rules_into(const Automaton *automaton) {
    Groups groups = {0};
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        groups_add(&groups, automaton->rules.at[r].target, r);
    groups_close(&groups, automaton_states(automaton));
    return groups;
}

Groups automaton_rules_using(const Automaton *automaton) {
    Groups groups = {0};
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        for (uint32_t i = 0; i < automaton->rules.at[r].arity; i++)
            groups_add(&groups, automaton->rules.at[r].children[i], r);
    groups_close(&groups, automaton_states(automaton));
    return groups;
}

Automaton automaton_copy(const Automaton *automaton, const bool *keep) {
    Automaton copy = {0};
    for (uint32_t q = 0; q < automaton_states(automaton); q++)
        VEC_PUSH(copy.final, automaton->final.at[q]);
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        if (keep == NULL || keep[r])
            automaton_add_rule(&copy, automaton->rules.at[r]);
    return copy;
}

void automaton_free(Automaton *automaton) {
    VEC_FREE(automaton->final);
    VEC_FREE(automaton->rules);
    arena_free(&automaton->arena);
}

bool rule_tests_can_pass(const Rule *rule) {
    if (rule->test_count == 0)
        return true;
    uint32_t *leader = NEW(uint32_t, rule->arity);
    for (uint32_t i = 0; i < rule->arity; i++)
        leader[i] = i;
    for (uint32_t t = 0; t < rule->test_count; t++) {
        uint32_t left = leader_of(leader, rule->tests[t].left);
        if (rule->tests[t].equal)
            leader[left] = leader_of(leader, rule->tests[t].right);
    }
    for (uint32_t i = 0; i < rule->arity; i++)
        leader[i] = leader_of(leader, i);
    bool possible = rule_tests_pass(rule, leader);
    free(leader);
    return possible;
}
