/* The value of every expression of a formula, computed without a solver from those of its
 * variables. */
#ifndef TABG_Z3GLUE_VALUATION_H
#define TABG_Z3GLUE_VALUATION_H

#include "base/budget.h"
#include "z3glue/formula.h"

/* `values` has a number for each expression, and 0 or 1 for a Boolean one. Fills in all but the
 * variables', and returns whether every assertion holds; false too if the budget ends. */
bool formula_evaluate(const Formula *formula, mpz_ptr values, Budget *budget);

#endif
