/* The witness with a type at each position of a visible state. The states of this grammar are those
 * of the instance, and typed ones. A visible state of the instance stands above any of its typed
 * states, through a rule of one child that makes no position. */
#ifndef TABG_CHECK_PROOF_TYPED_H
#define TABG_CHECK_PROOF_TYPED_H

#include "check/proof/types.h"

typedef struct Typed {
    /* A rule into a typed state has its shape for a symbol, and tests between children of one type.
     * All the constants of a typed state are one rule, with the symbol NONE. */
    Grammar *grammar;
    uint32_t *image;       /* by state of the instance: itself in the grammar, or NONE */
    bool *visible;         /* by state of the instance */
    Ids state_of, type_of; /* by state; the type of one of the instance is NONE */
    Groups typed_states;   /* by state of the instance */
    Ids rule_of;           /* by rule: one of the instance that it stands for, or NONE */
    mpz_ptr state_limits;  /* by typed state: the most classes at its positions */
    mpz_ptr rule_limits;   /* by rule into one: the most tuples of child classes, or constants */

    /* After `classes`, and else NULL. */
    Expr *classes; /* by typed state: the classes at its positions */
    Table unions;  /* sorted typed states of one type */
    Ids union_classes;

    /* After `tuples`, and else NULL. */
    Expr *tuples; /* by rule: the tuples or constants that it is used with; or else its uses */
    Table kinds;  /* (typed state, shape) */
    Groups rules_of_kind;
    Ids kind_classes; /* by kind: the classes of that shape at that state */
} Typed;

ProofRule rule_typed;

/* Accepts NULL. */
void typed_free(Typed *typed);

#endif
