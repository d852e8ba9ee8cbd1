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

#endif
