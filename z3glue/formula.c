#include "z3glue/formula.h"

static Expr make(Formula *formula, Op op, uint32_t datum, Span parts) {
    return table_add_joined(&formula->nodes, KEY(op, datum), parts);
}

Formula formula_new(void) {
    Formula formula = {0};
    make(&formula, OP_FALSE, 0, (Span){0});
    make(&formula, OP_TRUE, 0, (Span){0});
    expr_small(&formula, 0);
    expr_small(&formula, 1);
    return formula;
}

void formula_free(Formula *formula) {
    table_free(&formula->nodes);
    names_free(&formula->names);
    names_free(&formula->numerals);
    VEC_FREE(formula->assertions);
}

void formula_assert(Formula *formula, Expr expr) {
    INVARIANT(expr < formula_size(formula));
    if (expr == EXPR_TRUE)
        return;
    VEC_PUSH(formula->assertions, (Assertion){expr, formula->pending_comment});
    formula->pending_comment = NULL;
}

void formula_imply(Formula *formula, Expr premise, Expr conclusion) {
    formula_assert(formula, expr_implies(formula, premise, conclusion));
}

Expr expr_variable(Formula *formula, Sort sort, const char *format, ...) {
    Text name = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&name, format, arguments);
    va_end(arguments);
    Expr expr = make(formula, sort == SORT_BOOL ? OP_BOOL : OP_INT,
                     names_add_fresh(&formula->names, text_string(&name)), (Span){0});
    text_free(&name);
    if (sort == SORT_NATURAL)
        formula_assert(formula, expr_le(formula, EXPR_ZERO, expr));
    return expr;
}

Expr expr_number(Formula *formula, mpz_srcptr value) {
    Text digits = {0};
    text_add_number(&digits, value);
    Expr expr =
        make(formula, OP_NUMBER, names_add(&formula->numerals, text_string(&digits)), (Span){0});
    text_free(&digits);
    return expr;
}

Expr expr_small(Formula *formula, long value) {
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%ld", value);
    return make(formula, OP_NUMBER, names_add(&formula->numerals, digits), (Span){0});
}

static bool is_number(const Formula *formula, Expr expr) {
    return expr_op(formula, expr) == OP_NUMBER;
}

static void init_value(const Formula *formula, Expr number, mpz_ptr value) {
    mpz_init_set_str(value, names_get(&formula->numerals, expr_datum(formula, number)), 10);
}

static Expr truth(bool value) {
    return value ? EXPR_TRUE : EXPR_FALSE;
}

Expr expr_not(Formula *formula, Expr a) {
    if (a <= EXPR_TRUE)
        return truth(a == EXPR_FALSE);
    return expr_op(formula, a) == OP_NOT ? expr_parts(formula, a).at[0]
                                         : make(formula, OP_NOT, 0, KEY(a));
}

/* An associative operation, without the parts that are `neutral`. */
static Expr gathered(Formula *formula, Op op, Expr neutral, Span parts) {
    Ids kept = {0};
    for (uint32_t i = 0; i < parts.len; i++)
        if (parts.at[i] != neutral)
            VEC_PUSH(kept, parts.at[i]);
    Expr expr = kept.len == 0   ? neutral
                : kept.len == 1 ? kept.at[0]
                                : make(formula, op, 0, ids_span(&kept));
    VEC_FREE(kept);
    return expr;
}

static bool has_part(Span parts, Expr expr) {
    for (uint32_t i = 0; i < parts.len; i++)
        if (parts.at[i] == expr)
            return true;
    return false;
}

Expr expr_and(Formula *formula, Span parts) {
    return has_part(parts, EXPR_FALSE) ? EXPR_FALSE : gathered(formula, OP_AND, EXPR_TRUE, parts);
}

Expr expr_or(Formula *formula, Span parts) {
    return has_part(parts, EXPR_TRUE) ? EXPR_TRUE : gathered(formula, OP_OR, EXPR_FALSE, parts);
}

Expr expr_sum(Formula *formula, Span parts) {
    return gathered(formula, OP_SUM, EXPR_ZERO, parts);
}

Expr expr_implies(Formula *formula, Expr a, Expr b) {
    return a == b ? EXPR_TRUE : expr_or(formula, KEY(expr_not(formula, a), b));
}

Expr expr_ite(Formula *formula, Expr condition, Expr a, Expr b) {
    if (condition == EXPR_TRUE || a == b)
        return a;
    return condition == EXPR_FALSE ? b : make(formula, OP_ITE, 0, KEY(condition, a, b));
}

Expr expr_at_most(Formula *formula, Span parts, uint32_t most) {
    Ids open = {0};
    uint32_t holding = 0;
    for (uint32_t i = 0; i < parts.len; i++) {
        holding += parts.at[i] == EXPR_TRUE;
        if (parts.at[i] > EXPR_TRUE)
            VEC_PUSH(open, parts.at[i]);
    }
    Expr expr = holding > most               ? EXPR_FALSE
                : open.len <= most - holding ? EXPR_TRUE
                : holding == most            ? expr_not(formula, expr_or(formula, ids_span(&open)))
                                  : make(formula, OP_AT_MOST, most - holding, ids_span(&open));
    VEC_FREE(open);
    return expr;
}

Expr expr_eq(Formula *formula, Expr a, Expr b) {
    if (a == b || (is_number(formula, a) && is_number(formula, b)))
        return truth(a == b);
    if (MIN(a, b) <= EXPR_TRUE)
        return MIN(a, b) == EXPR_TRUE ? MAX(a, b) : expr_not(formula, MAX(a, b));
    return make(formula, OP_EQ, 0, KEY(a, b));
}

Expr expr_le(Formula *formula, Expr a, Expr b) {
    if (!is_number(formula, a) || !is_number(formula, b))
        return a == b ? EXPR_TRUE : make(formula, OP_LE, 0, KEY(a, b));
    mpz_t left, right;
    init_value(formula, a, left);
    init_value(formula, b, right);
    Expr expr = truth(mpz_cmp(left, right) <= 0);
    mpz_clears(left, right, NULL);
    return expr;
}

Expr expr_product(Formula *formula, Expr a, Expr b) {
    if (a == EXPR_ZERO || b == EXPR_ONE)
        return a;
    if (b == EXPR_ZERO || a == EXPR_ONE)
        return b;
    if (!is_number(formula, b)) {
        formula->nonlinear |= !is_number(formula, a);
        return make(formula, OP_PRODUCT, 0, KEY(a, b));
    }
    if (!is_number(formula, a))
        return make(formula, OP_PRODUCT, 0, KEY(b, a));
    mpz_t left, right;
    init_value(formula, a, left);
    init_value(formula, b, right);
    mpz_mul(left, left, right);
    Expr expr = expr_number(formula, left);
    mpz_clears(left, right, NULL);
    return expr;
}

Expr expr_sum_over(Formula *formula, const Expr *values, Span indexes) {
    Ids parts = {0};
    Expr sum = expr_sum(formula, ids_mapped(&parts, indexes, values));
    VEC_FREE(parts);
    return sum;
}
