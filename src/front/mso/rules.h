/* The rules of a formula's instance, in two forms. Both keep the numbers of the marking's states
 * and of the formula's symbols, and are NULL when the limit or the budget ends. */
#ifndef TABG_FRONT_MSO_RULES_H
#define TABG_FRONT_MSO_RULES_H

#include "front/mso/marking.h"

/* For ranked terms as they are: a rule for each tuple of children's states. */
Instance *mso_ranked_instance(const Marking *marking, const Stepwise *automaton, SizeLimit *limit);

/* The size that it would have. */
uint64_t mso_ranked_size(const Marking *marking, const Stepwise *automaton);

/* For curried terms, as in transform/curry/curry.h, with @ for the next symbol. It serves ranked
 * terms too, and is not exponential in their arity. */
Instance *mso_curried_instance(const Marking *marking, const Stepwise *automaton, SizeLimit *limit);

/* Adds to either form the symbol `up` and its rules, if there are several storeys. Returns that
 * symbol, or NONE. */
uint32_t mso_add_stairs(const Marking *marking, Instance *instance);

#endif
