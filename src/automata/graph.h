/* The graph of an automaton, with an edge from each rule's target to each of its children. Tests
 * are ignored. `keep` marks the rules that count, and NULL means all. The caller frees each array.
 */
#ifndef TABG_AUTOMATA_GRAPH_H
#define TABG_AUTOMATA_GRAPH_H

#include "model/automaton.h"

/* Adds to `marked` every state that can occur below a marked one. */
void mark_below(const Automaton *automaton, const bool *keep, bool *marked);

/* Adds to `marked` every state that can occur above a marked one. */
void mark_above(const Automaton *automaton, const bool *keep, bool *marked);

/* Strongly connected components, numbered so that a child's is never above its parent's. */
typedef struct {
    uint32_t count;
    uint32_t *of; /* by state */
    bool *cyclic; /* by component: whether its states can occur below themselves */
    Groups states;
} Components;

Components components_of(const Automaton *automaton, const bool *keep);
void components_free(Components *components);

/* How many children of a rule can lead back to its target. */
static inline uint32_t rule_growth(const Components *components, const Rule *rule) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < rule->arity; i++)
        count += components->of[rule->children[i]] == components->of[rule->target];
    return count;
}

/* By component: the most that the weights of the rules add up to in a run into it, or UINT64_MAX if
 * that may be unbounded. `into` has the rules that count, by target. */
uint64_t *heaviest_runs(const Automaton *automaton, const Groups *into,
                        const Components *components, const uint32_t *weights);

/* By state: the first with the same rules into it. Such twins have the same terms. */
uint32_t *automaton_twins(const Automaton *automaton);

#endif
