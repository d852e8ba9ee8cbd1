#include "z3glue/valuation.h"

static uint32_t count_true(mpz_srcptr values, Span parts) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < parts.len; i++)
        count += mpz_sgn(values + parts.at[i]) != 0;
    return count;
}

static bool holds(const Formula *formula, mpz_srcptr values, Expr expr) {
    Span parts = expr_parts(formula, expr);
    switch (expr_op(formula, expr)) {
    case OP_NOT:
        return count_true(values, parts) == 0;
    case OP_AND:
        return count_true(values, parts) == parts.len;
    case OP_OR:
        return count_true(values, parts) > 0;
    case OP_AT_MOST:
        return count_true(values, parts) <= expr_datum(formula, expr);
    case OP_EQ:
        return mpz_cmp(values + parts.at[0], values + parts.at[1]) == 0;
    case OP_LE:
        return mpz_cmp(values + parts.at[0], values + parts.at[1]) <= 0;
    default:
        return expr == EXPR_TRUE;
    }
}

static void evaluate(const Formula *formula, mpz_ptr values, Expr expr) {
    Op op = expr_op(formula, expr);
    Span parts = expr_parts(formula, expr);
    mpz_ptr value = values + expr;
    if (op == OP_NUMBER) {
        mpz_set_str(value, names_get(&formula->numerals, expr_datum(formula, expr)), 10);
    } else if (op == OP_ITE) {
        mpz_set(value, values + parts.at[mpz_sgn(values + parts.at[0]) ? 1 : 2]);
    } else if (op == OP_PRODUCT) {
        mpz_mul(value, values + parts.at[0], values + parts.at[1]);
    } else if (op == OP_SUM) {
        mpz_set_ui(value, 0);
        for (uint32_t i = 0; i < parts.len; i++)
            mpz_add(value, value, values + parts.at[i]);
    } else if (op != OP_BOOL && op != OP_INT) {
        mpz_set_ui(value, holds(formula, values, expr));
    }
}

bool formula_evaluate(const Formula *formula, mpz_ptr values, Budget *budget) {
    for (Expr expr = 0; expr < formula_size(formula); expr++) {
        if (budget_spent(budget))
            return false;
        evaluate(formula, values, expr);
    }
    for (uint32_t i = 0; i < formula->assertions.len; i++)
        if (mpz_sgn(values + formula->assertions.at[i].expr) == 0)
            return false;
    return true;
}
