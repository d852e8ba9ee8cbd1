/* An automaton with each visible state split by the type of its subterm. A state is visible if it
 * is compared, is the target of a rule with tests, or can be below one that is.
 *
 * The result is a grammar. Its first states are those of the instance, and there a visible one
 * stands for any of its typed states, through rules of one child that make no position. Each
 * accepting run of the instance that passes its tests is a run of the grammar. */
#ifndef TABG_ENCODE_COUNTING_REFINEMENT_H
#define TABG_ENCODE_COUNTING_REFINEMENT_H

#include "encode/counting/typing.h"

typedef struct {
    const Instance *instance;
    bool *visible;
    Typing typing;
    /* A rule's symbol is the number of the instance's rule, or NONE if it makes no position. Its
     * tests say all that is known of which children of one type are equal. */
    Automaton grammar;
    Ids state_of, type_of; /* by state of the grammar; the type of an untyped one is NONE */
    Ids shape_of;          /* by rule of the grammar, or NONE */
    /* Bounds on the numbers of different classes, as in cardinality.h. */
    mpz_ptr type_limit, shape_limit, state_limit;
    Groups refined; /* by state of the instance: the states that its positions are counted in */
} Refinement;

#endif
