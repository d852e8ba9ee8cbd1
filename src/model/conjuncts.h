/* Taking a constraint apart: the conditions that must all hold, and the states that they name. */
#ifndef TABG_MODEL_CONJUNCTS_H
#define TABG_MODEL_CONJUNCTS_H

#include "model/constraint.h"

/* The parts of a finished constraint's outer conjunctions, each once and in order. None is a
 * conjunction or `true`. The caller frees them. */
Ids constraint_conjuncts(const Constraint *constraint);

/* Makes a constraint the conjunction of some of its conditions, and finishes it. */
static inline void constraint_conjoin(Constraint *constraint, const Ids *conjuncts) {
    constraint_finish(constraint, cond_and(constraint, ids_span(conjuncts)));
}

/* By state, of which there are `states`: whether the constraint names it. The caller frees it. */
bool *constraint_named_states(const Constraint *constraint, uint32_t states);

/* Adds to each state's weight the coefficients that its positions have in a natural inequality, as
 * far as that stays within `most`. */
void cond_weigh(const Constraint *constraint, const Cond *cond, uint32_t most, uint32_t *weights);

/* Marks the states of one set, or of all the sets whose subterms an atom compares. */
void constraint_mark_set(const Constraint *constraint, uint32_t set, bool *marked);
void constraint_mark_compared(const Constraint *constraint, bool *compared);

#endif
