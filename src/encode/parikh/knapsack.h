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

#endif
