/* The normal form of section 4.2 of the paper: a disjunction of conjunctions of literals, in which
 * an inequality is never negated and never has !=. */
#ifndef TABG_TRANSFORM_REDUCE_NORMALISE_H
#define TABG_TRANSFORM_REDUCE_NORMALISE_H

#include "automata/size_limit.h"
#include "model/constraint.h"

typedef struct {
    Constraint literals; /* not finished; has each literal once */
    Table conjunctions;  /* sorted conditions of `literals`; with none, the constraint is false */
} NormalForm;

/* No conjunction has a comparison beside its negation. The limit is on the literals of all the
 * conjunctions. Fails when it is passed or its budget is spent. Call normal_form_free whatever the
 * result. */
bool normal_form(NormalForm *form, const Constraint *constraint, SizeLimit *limit);

/* One conjunction, or with NONE the disjunction of all, as a finished constraint. */
Constraint normal_form_constraint(NormalForm *form, uint32_t conjunction);

void normal_form_free(NormalForm *form);

/* Builds an inequality with a copy of the summands, whose sets are those of `constraint`. */
uint32_t cond_with_bound(Constraint *constraint, const Sum *summands, Relation relation,
                         mpz_srcptr bound);

#endif
