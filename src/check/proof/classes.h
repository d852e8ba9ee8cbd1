/* How many classes the typed states have, alone and together, and the constraint in those terms. */
#ifndef TABG_CHECK_PROOF_CLASSES_H
#define TABG_CHECK_PROOF_CLASSES_H

#include "check/proof/typed.h"

ProofRule rule_classes, rule_nested, rule_disjoint;

/* The typed grammar, or NULL after a fault if the step `classes` is still to come. */
Typed *classes_declared(Argument *argument);

/* How many different things there are at some positions, if at most `limit` can be. */
Expr different_things(Formula *formula, Expr positions, mpz_srcptr limit);

/* The classes at the positions of some typed states of one type, given sorted. */
Expr union_classes(Argument *argument, Span states);

/* The same for any states of the instance, or NONE if one may occur and is not visible. */
Expr state_classes(Argument *argument, Span states);

/* The positions of some states of the instance. */
Expr state_positions(Argument *argument, Span states);

#endif
