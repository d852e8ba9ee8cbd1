/* Choosing the children of a rule while copies of its states are made, one after another. */
#ifndef TABG_AUTOMATA_COPIES_H
#define TABG_AUTOMATA_COPIES_H

#include "model/automaton.h"

/* What may stand at a child when the newest copy of the state at `first` stands there and at no
 * earlier child. So each choice of children is met once. `copies` is by state, the newest last. */
static inline Span child_choices(const Ids *copies, const Rule *rule, uint32_t first,
                                 uint32_t child) {
    Span all = ids_span(&copies[rule->children[child]]);
    if (child == first)
        return (Span){all.at + all.len - 1, 1};
    all.len -= child < first && rule->children[child] == rule->children[first];
    return all;
}

/* Goes on to the next choice of children, or to the first if `choice` is empty. Returns false, and
 * leaves it empty, when there is none. */
static inline bool next_children(const Ids *copies, const Rule *rule, uint32_t first, Ids *choice,
                                 Ids *children) {
    uint32_t turned = 0;
    while (turned < choice->len &&
           ++choice->at[turned] == child_choices(copies, rule, first, turned).len)
        choice->at[turned++] = 0;
    bool more = turned < rule->arity;
    VEC_RESIZE(*choice, rule->arity);
    VEC_RESIZE(*children, rule->arity);
    for (uint32_t i = 0; more && i < rule->arity; i++) {
        Span possible = child_choices(copies, rule, first, i);
        more = possible.len > 0;
        children->at[i] = more ? possible.at[choice->at[i]] : NONE;
    }
    choice->len = more ? rule->arity : 0;
    return more;
}

/* Goes through the rules above the newest copy of a state, with each such choice of children. */
typedef struct {
    const Automaton *automaton;
    Groups using;
    Ids *copies;
    Ids choice, children;
    uint32_t state, at, place; /* `at` is among the rules that use the state */
} Copier;

static inline Copier copier_start(const Automaton *automaton) {
    return (Copier){automaton, automaton_rules_using(automaton),
                    .copies = NEW(Ids, automaton_states(automaton))};
}

/* Adds a copy of a state, and starts on the rules above it. */
static inline void copier_add(Copier *copier, uint32_t state, uint32_t copy) {
    VEC_PUSH(copier->copies[state], copy);
    copier->state = state;
    copier->at = copier->place = copier->choice.len = 0;
}

/* The next rule, whose children are then in `children`; or NONE. */
static inline uint32_t copier_next(Copier *copier) {
    Span rules = groups_get(&copier->using, copier->state);
    for (; copier->at < rules.len; copier->at++, copier->place = 0) {
        uint32_t r = rules.at[copier->at];
        const Rule *rule = &copier->automaton->rules.at[r];
        bool again = copier->at > 0 && rules.at[copier->at - 1] == r;
        for (; !again && copier->place < rule->arity; copier->place++)
            if (rule->children[copier->place] == copier->state &&
                next_children(copier->copies, rule, copier->place, &copier->choice,
                              &copier->children))
                return r;
    }
    return NONE;
}

static inline void copier_free(Copier *copier) {
    groups_free(&copier->using);
    lists_free(copier->copies, automaton_states(copier->automaton));
    VEC_FREE(copier->choice);
    VEC_FREE(copier->children);
}

#endif
