/* A hedge automaton as a ranked one, by section 6 of the paper: a(t1,...,tn) is written
 * @(...@(@(a,t1),t2)...,tn). That is a bijection, so it keeps subterms equal or different.
 *
 * The ranked instance keeps the numbers of the hedge automaton's symbols, now constants, and of its
 * states, and has the same constraint. It adds the symbol @ and the unfinished states. A position
 * in one of the hedge automaton's states is a finished node. The left child of an @ is a node that
 * still lacks children; it is always in an unfinished state, which no constraint names. */
#ifndef TABG_TRANSFORM_CURRY_CURRY_H
#define TABG_TRANSFORM_CURRY_CURRY_H

#include "automata/words/hedge_words.h"
#include "model/instance.h"

typedef struct {
    const Instance *hedge;
    Instance *ranked;
    uint32_t apply; /* the symbol @ */
    HedgeWords words;
    uint32_t *unfinished; /* the ranked state of each word state, or NONE if it has no move */
} Curried;

/* The hedge automaton must outlive the result. Fails only when the budget ends. Call curried_free
 * whatever the result. */
bool curry(Curried *curried, const Instance *hedge, Budget *budget);
void curried_free(Curried *curried);

static inline bool curried_is_finished(const Curried *curried, uint32_t state) {
    return state < instance_states(curried->hedge);
}

/* Adds the ranked form of a term, and of those before it, to another store, and returns it. */
uint32_t curry_term(const Curried *curried, const Terms *unranked, uint32_t term, Terms *ranked);

/* The unranked form of a finished ranked run whose root is a finished node. It has no nodes if the
 * budget ends, or if its nodes would list over UNCURRIED_CHILDREN_LIMIT children in all. */
Run uncurry_run(const Curried *curried, const Run *ranked, Budget *budget);

enum { UNCURRIED_CHILDREN_LIMIT = 200000000 };

/* The ranked instance alone, which the caller owns. It is an input error if there is no hedge. */
Instance *instance_curried(const Instance *hedge, Budget *budget, Error *error);

#endif
