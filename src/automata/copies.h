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

#endif
