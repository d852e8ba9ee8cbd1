#include "encode/bounded/circuit.h"

enum { MOST_PAIRWISE = 6 };

Expr circuit_gate(Circuit *circuit, const char *role) {
    return expr_bool(circuit->formula, "%s %u", role, circuit->gates++);
}

void circuit_imply(Circuit *circuit, Expr a, Expr b, Expr c) {
    Formula *formula = circuit->formula;
    if (a != EXPR_FALSE && b != EXPR_FALSE && c != EXPR_TRUE)
        formula_assert(formula,
                       expr_or(formula, KEY(expr_not(formula, a), expr_not(formula, b), c)));
}

/* Pairwise within a short group, which is then replaced by one variable that any member implies. */
void circuit_at_most_one(Circuit *circuit, Span parts) {
    Ids group = {0};
    for (uint32_t i = 0; i < parts.len; i++) {
        if (group.len + 2 >= MOST_PAIRWISE && i + 2 < parts.len) {
            Expr earlier = circuit_gate(circuit, "earlier");
            while (group.len)
                formula_imply(circuit->formula, VEC_POP(group), earlier);
            VEC_PUSH(group, earlier);
        }
        for (uint32_t j = 0; j < group.len; j++)
            circuit_imply(circuit, group.at[j], parts.at[i], EXPR_FALSE);
        VEC_PUSH(group, parts.at[i]);
    }
    VEC_FREE(group);
}

Expr circuit_select(Circuit *circuit, Span guards, Span values) {
    Formula *formula = circuit->formula;
    Ids live = {0};
    Expr common = EXPR_FALSE;
    for (uint32_t i = 0; i < guards.len; i++) {
        if (values.at[i] == EXPR_FALSE)
            continue;
        common = live.len == 0 || common == values.at[i] ? values.at[i] : NONE;
        VEC_PUSH(live, guards.at[i]);
    }
    Expr any = expr_or(formula, ids_span(&live));
    VEC_FREE(live);
    if (common != NONE)
        return expr_and(formula, KEY(any, common));
    Expr chosen = circuit_gate(circuit, "chosen");
    formula_imply(formula, chosen, any);
    for (uint32_t i = 0; i < guards.len; i++) {
        if (values.at[i] == EXPR_FALSE)
            continue;
        circuit_imply(circuit, guards.at[i], values.at[i], chosen);
        circuit_imply(circuit, guards.at[i], chosen, values.at[i]);
    }
    return chosen;
}

void circuit_imply_less(Circuit *circuit, Expr premise, Span a, Span b) {
    for (uint32_t i = a.len; i-- > 0;) {
        Expr rest = i ? circuit_gate(circuit, "less") : EXPR_FALSE;
        circuit_imply(circuit, premise, a.at[i], b.at[i]);
        circuit_imply(circuit, premise, a.at[i], rest);
        circuit_imply(circuit, premise, expr_not(circuit->formula, b.at[i]), rest);
        premise = rest;
    }
}

Unary unary_scaled(Circuit *circuit, Span digits, uint64_t factor, uint32_t cap) {
    while (digits.len > 0 && digits.at[digits.len - 1] == EXPR_FALSE)
        digits.len--;
    uint32_t length = (uint32_t)MIN(saturated_product(digits.len, factor), cap);
    Expr *scaled = arena_alloc(&circuit->arena, length * sizeof(Expr));
    for (uint32_t i = 0; i < length; i++)
        scaled[i] = digits.at[i / factor];
    return (Unary){scaled, length};
}

/* Whether a + b is at least `least`, as in a totalizer. */
static Expr sum_digit(Circuit *circuit, Unary a, Unary b, uint32_t least) {
    Formula *formula = circuit->formula;
    Expr digit = circuit_gate(circuit, "sum");
    for (uint32_t i = least > b.len + 1 ? least - b.len - 1 : 0; i <= MIN(least, a.len); i++) {
        circuit_imply(circuit, unary_at_least(a, i), unary_at_least(b, least - i), digit);
        if (i < least)
            circuit_imply(circuit, digit, expr_not(formula, unary_at_least(a, i + 1)),
                          unary_at_least(b, least - i));
    }
    return digit;
}

/* Takes off the digits that are always true, and returns how many they are. */
static uint32_t take_certain(Unary *number) {
    uint32_t certain = 0;
    for (; number->len > 0 && number->at[0] == EXPR_TRUE; certain++)
        *number = (Unary){number->at + 1, number->len - 1};
    return certain;
}

static Unary unary_add(Circuit *circuit, Unary a, Unary b, uint32_t cap) {
    uint32_t length = MIN(a.len + b.len, cap), certain = take_certain(&a) + take_certain(&b);
    Expr *digits = arena_alloc(&circuit->arena, length * sizeof(Expr));
    for (uint32_t i = 0; i < length && !circuit_is_full(circuit); i++)
        digits[i] = i < certain  ? EXPR_TRUE
                    : a.len == 0 ? b.at[i - certain]
                    : b.len == 0 ? a.at[i - certain]
                                 : sum_digit(circuit, a, b, i - certain + 1);
    return (Unary){digits, length};
}

Unary unary_sum(Circuit *circuit, Unaries *terms, uint32_t cap) {
    while (terms->len > 1 && !circuit_is_full(circuit)) {
        uint32_t kept = 0;
        for (uint32_t i = 0; i < terms->len; i += 2)
            terms->at[kept++] = i + 1 < terms->len
                                    ? unary_add(circuit, terms->at[i], terms->at[i + 1], cap)
                                    : terms->at[i];
        terms->len = kept;
    }
    Unary sum = terms->len ? terms->at[0] : (Unary){0};
    terms->len = 0;
    return sum;
}
