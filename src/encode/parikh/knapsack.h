/* Inequalities with large coefficients, in coordinates that suit them (Aardal, Hurkens and
 * Lenstra). The solutions of 571*|a| + 572*|b| + 654*|c| = n lie in a thin slanted slab, and to
 * branch on the counts is to try nearly every value. Along a reduced basis the slab is only a few
 * steps wide. */
#ifndef TABG_ENCODE_PARIKH_KNAPSACK_H
#define TABG_ENCODE_PARIKH_KNAPSACK_H

#include "encode/parikh/image.h"

/* Whether some inequality is of that kind. */
bool has_knapsack(const Constraint *constraint);

/* As parikh_encode, with the same models. The basis is as good as the budget allows. */
Flow knapsack_encode(Formula *formula, const Instance *instance, Encoding encoding, Budget *budget);

/* Inequalities that are linked by the sets they count, and get one basis. */
typedef struct {
    Ids conds;
    Table sets;
} KnapsackBlock;

/* `steps` has a vector for each set: what it adds to the count of each set, and then to each
 * inequality's sum, weighted. It may be overwritten. */
typedef void BasisUse(void *context, const KnapsackBlock *block, mpz_ptr steps);

/* Calls `use` with the reduced basis of each block. */
void knapsack_bases(const Constraint *constraint, Budget *budget, BasisUse *use, void *context);

#endif
