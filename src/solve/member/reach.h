/* The bottom-up pass: the rules that can be used at each subterm, with their brother tests and
 * without the constraint. It is a subset construction made on demand, so a large term costs little
 * more than one look-up for each subterm. */
#ifndef TABG_SOLVE_MEMBER_REACH_H
#define TABG_SOLVE_MEMBER_REACH_H

#include "solve/member/query.h"

typedef struct {
    Groups into; /* the rules by target; a rule's index among all the members is its rank */
    Table fits;  /* sorted ranks */
    Table sets;  /* sorted states */
    Ids targets; /* by fit: the set of its rules' targets */
    Ids fit_of;  /* by term, up to the root unless the budget ended */
} Reach;

Reach reach_of(const Query *query);

static inline Span reach_states(const Reach *reach, uint32_t term) {
    return table_key(&reach->sets, reach->targets.at[reach->fit_of.at[term]]);
}

/* Appends the rules into a state that can be used at a term. */
void reach_rules(const Reach *reach, uint32_t term, uint32_t state, Ids *rules);

void reach_free(Reach *reach);

#endif
