/* Formulas of integer arithmetic in a form that belongs to no solver. One is built once, and both
 * Z3 and the SMT-LIB printer take it. Expressions are hash-consed, and one's number is above those
 * of its parts. The builders fold constants, so a conjunction, a disjunction and a sum always have
 * two parts or more. */
#ifndef TABG_Z3GLUE_FORMULA_H
#define TABG_Z3GLUE_FORMULA_H

#include "base/names.h"
#include "base/text.h"

typedef uint32_t Expr;

/* Every formula has these. */
enum { EXPR_FALSE, EXPR_TRUE, EXPR_ZERO, EXPR_ONE };

typedef enum {
    OP_FALSE,
    OP_TRUE,
    OP_BOOL,   /* a variable; its datum is its name in `names` */
    OP_INT,    /* the same */
    OP_NUMBER, /* its datum is its decimal spelling in `numerals`, perhaps with a minus */
    OP_NOT,
    OP_AND,
    OP_OR,
    OP_EQ, /* of two integers or two Booleans */
    OP_LE,
    OP_ITE,
    OP_SUM,
    OP_PRODUCT, /* of two parts; linear when the first is a number */
    OP_AT_MOST, /* at most `datum` of the parts hold */
} Op;

typedef struct {
    Expr expr;
    const char *comment; /* a literal that heads this and the following assertions, or NULL */
} Assertion;

typedef struct {
    Table nodes; /* (op, datum, parts...) */
    Names names, numerals;
    VEC(Assertion) assertions;
    const char *pending_comment;
    bool nonlinear;
} Formula;

Formula formula_new(void);
void formula_free(Formula *formula);

/* Says what the next assertions are for. `comment` is a literal. */
static inline void formula_comment(Formula *formula, const char *comment) {
    formula->pending_comment = comment;
}

void formula_assert(Formula *formula, Expr expr);

/* Asserts that `premise` implies `conclusion`. */
void formula_imply(Formula *formula, Expr premise, Expr conclusion);

static inline uint32_t formula_size(const Formula *formula) {
    return table_size(&formula->nodes);
}

static inline Op expr_op(const Formula *formula, Expr expr) {
    return (Op)table_key(&formula->nodes, expr).at[0];
}

static inline uint32_t expr_datum(const Formula *formula, Expr expr) {
    return table_key(&formula->nodes, expr).at[1];
}

static inline Span expr_parts(const Formula *formula, Expr expr) {
    return table_tail(&formula->nodes, expr, 2);
}

/* A new variable. Its name may be any text, and is made unique if it is taken. A natural one is
 * asserted to be at least 0. */
typedef enum { SORT_BOOL, SORT_INT, SORT_NATURAL } Sort;
Expr expr_variable(Formula *formula, Sort sort, const char *format, ...) PRINTF_LIKE(3);
#define expr_bool(formula, ...) expr_variable(formula, SORT_BOOL, __VA_ARGS__)
#define expr_int(formula, ...) expr_variable(formula, SORT_INT, __VA_ARGS__)
#define expr_natural(formula, ...) expr_variable(formula, SORT_NATURAL, __VA_ARGS__)

Expr expr_number(Formula *formula, mpz_srcptr value);
Expr expr_small(Formula *formula, long value);

Expr expr_not(Formula *formula, Expr a);
Expr expr_and(Formula *formula, Span parts);
Expr expr_or(Formula *formula, Span parts);
Expr expr_implies(Formula *formula, Expr a, Expr b);
Expr expr_ite(Formula *formula, Expr condition, Expr a, Expr b);
Expr expr_at_most(Formula *formula, Span parts, uint32_t most);

Expr expr_eq(Formula *formula, Expr a, Expr b);
Expr expr_le(Formula *formula, Expr a, Expr b);
Expr expr_sum(Formula *formula, Span parts);
/* The sum of the values at some indexes. */
Expr expr_sum_over(Formula *formula, const Expr *values, Span indexes);
Expr expr_product(Formula *formula, Expr a, Expr b);

static inline Expr expr_lt(Formula *formula, Expr a, Expr b) {
    return expr_not(formula, expr_le(formula, b, a));
}

static inline Expr expr_positive(Formula *formula, Expr a) {
    return expr_lt(formula, EXPR_ZERO, a);
}

static inline Expr expr_scaled(Formula *formula, mpz_srcptr factor, Expr a) {
    return expr_product(formula, expr_number(formula, factor), a);
}

/* 1 if the condition holds, else 0. */
static inline Expr expr_indicator(Formula *formula, Expr condition) {
    return expr_ite(formula, condition, EXPR_ONE, EXPR_ZERO);
}

#endif
