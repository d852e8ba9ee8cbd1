/* Boolean building blocks, written as clauses so that a SAT solver propagates through them. */
#ifndef TABG_ENCODE_BOUNDED_CIRCUIT_H
#define TABG_ENCODE_BOUNDED_CIRCUIT_H

#include "base/budget.h"
#include "z3glue/formula.h"

typedef struct {
    Formula *formula;
    Budget *budget;
    uint32_t most_size; /* of the formula */
    uint32_t gates;
    Arena arena; /* holds the unary numbers */
} Circuit;

/* Whether to stop building. The formula is then unfinished and means nothing. */
static inline bool circuit_is_full(Circuit *circuit) {
    return formula_size(circuit->formula) > circuit->most_size || budget_spent(circuit->budget);
}

/* A new variable with no meaning of its own. `role` is a literal. */
Expr circuit_gate(Circuit *circuit, const char *role);

/* Asserts that `a` and `b` together imply `c`. */
void circuit_imply(Circuit *circuit, Expr a, Expr b, Expr c);

void circuit_at_most_one(Circuit *circuit, Span parts);

/* The value whose guard holds, or false if none does. At most one guard may hold. */
Expr circuit_select(Circuit *circuit, Span guards, Span values);

/* Asserts that if `premise` holds, one binary number is below another. Low bits come first. */
void circuit_imply_less(Circuit *circuit, Expr premise, Span a, Span b);

/* A number whose digit i says that it is above i. Digits past the end are false, but a number that
 * was cut at a cap may be larger than it shows. */
typedef Span Unary;
typedef VEC(Unary) Unaries;

static inline Expr unary_at_least(Unary number, uint32_t least) {
    return least == 0 ? EXPR_TRUE : least <= number.len ? number.at[least - 1] : EXPR_FALSE;
}

/* The number with these digits, times a factor, and cut at `cap`. */
Unary unary_scaled(Circuit *circuit, Span digits, uint64_t factor, uint32_t cap);

/* The sum, cut at `cap`. Leaves the list empty. */
Unary unary_sum(Circuit *circuit, Unaries *terms, uint32_t cap);

#endif
