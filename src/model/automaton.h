/* A bottom-up tree automaton with tests between brothers, by numbers alone. Names, the theory
 * and the constraint belong to the instance. A zeroed automaton has no states. */
#ifndef TABG_MODEL_AUTOMATON_H
#define TABG_MODEL_AUTOMATON_H

#include "base/arena.h"
#include "base/groups.h"

/* Children `left` and `right`, counted from 0, must be equal, or must differ. */
typedef struct {
    uint32_t left, right;
    bool equal;
} BrotherTest;

typedef struct {
    uint32_t symbol, target;
    uint32_t arity, test_count;
    const uint32_t *children;
    const BrotherTest *tests;
} Rule;

typedef struct {
    VEC(bool) final; /* one entry for each state */
    VEC(Rule) rules;
    Arena arena;
} Automaton;

static inline uint32_t automaton_states(const Automaton *automaton) {
    return automaton->final.len;
}

static inline Span rule_children(const Rule *rule) {
    return (Span){rule->children, rule->arity};
}

uint32_t automaton_add_state(Automaton *automaton);

/* Copies the rule with its children and tests, and returns its number. */
uint32_t automaton_add_rule(Automaton *automaton, Rule rule);

/* Whether children of these classes pass the rule's tests. */
bool rule_tests_pass(const Rule *rule, const uint32_t *classes);

/* Whether its tests agree with each other: none parts two children that the others make equal. */
bool rule_tests_can_pass(const Rule *rule);

bool automaton_has_tests(const Automaton *automaton);

/* The rules filed by their target. */
Groups automaton_rules_into(const Automaton *automaton);

/* The rules filed by their children, a rule once for each child. */
Groups automaton_rules_using(const Automaton *automaton);

/* The same states with the rules that `keep` marks, or with all of them if it is NULL. */
Automaton automaton_copy(const Automaton *automaton, const bool *keep);
void automaton_free(Automaton *automaton);

#endif
