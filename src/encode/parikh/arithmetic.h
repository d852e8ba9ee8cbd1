/* A constraint as a formula, once the caller has an expression for each count and comparison. */
#ifndef TABG_ENCODE_PARIKH_ARITHMETIC_H
#define TABG_ENCODE_PARIKH_ARITHMETIC_H

#include "encode/parikh/image.h"

/* An inequality, with |S| and ||S|| given by the number of the set. `distinct` may be NULL if the
 * inequality has no ||S||. */
Expr encode_inequality(Formula *formula, const Cond *cond, const Expr *positions,
                       const Expr *distinct);

/* Fills in the connectives of `conds`, one entry for each condition, from its atoms. Returns the
 * root. */
Expr encode_connectives(Formula *formula, const Constraint *constraint, Expr *conds);

/* The exact formula of an instance that compares no subterms: its models are the rule counts of
 * the accepting runs that meet the constraint. */
Flow parikh_encode(Formula *formula, const Instance *instance, Encoding encoding);

/* Literals on atoms that hold in the last model and together imply the constraint, whose conditions
 * have the expressions `conds`. The caller frees them. */
Literals model_implicant(Smt *smt, const Constraint *constraint, const Expr *conds);

#endif
