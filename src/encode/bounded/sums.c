/* Inequalities over a shape, as `plus - minus` against a bound. They are in unary, and so purely
 * Boolean, where the values that matter are few; otherwise in integers. Both forms are exact. */
#include "encode/bounded/side.h"

#include <limits.h>

/* Roughly the clauses that one side may take in unary, and the longest number. */
enum { MOST_UNARY_COST = 30000, MOST_FLAT_COST = 100000, MOST_UNARY_CAP = 4096 };

static Unary unary_through(const Side *side, uint32_t port, const Unary *below) {
    Circuit *circuit = side->shape->circuit;
    Choice links = side->shape->ports.at[port];
    Ids digits = {0}, values = {0};
    VEC_RESIZE(values, links.ids.len);
    do {
        for (uint32_t i = 0; i < links.ids.len; i++)
            values.at[i] = unary_at_least(below[links.ids.at[i]], digits.len + 1);
        VEC_PUSH(digits, circuit_select(circuit, links.taken, ids_span(&values)));
    } while (VEC_LAST(digits) != EXPR_FALSE && !circuit_is_full(circuit));
    Unary number = unary_scaled(circuit, ids_span(&digits), 1, digits.len);
    VEC_FREE(digits);
    VEC_FREE(values);
    return number;
}

static Unary unary_unknown(Circuit *circuit, uint32_t cap) {
    Expr *digits = arena_alloc(&circuit->arena, cap * sizeof(Expr));
    for (uint32_t i = 0; i < cap; i++)
        digits[i] = circuit_gate(circuit, "weight");
    return (Unary){digits, cap};
}

/* Tangled slots get variables first. The links of a model form no cycle, so their equations have
 * one solution. */
static Unary unary_weight_of_run(const Side *side, uint32_t cap) {
    const Shape *shape = side->shape;
    Circuit *circuit = shape->circuit;
    Unary *below = NEW(Unary, shape->slots.len);
    Unaries terms = {0};
    for (uint32_t s = 0; s < side->slots.len; s++)
        if (slot_is_tangled(shape, side->slots.at[s]))
            below[side->slots.at[s]] = unary_unknown(circuit, cap);
    for (uint32_t s = 0; s < side->slots.len && !circuit_is_full(circuit); s++) {
        uint32_t slot = side->slots.at[s];
        const Slot *self = &shape->slots.at[slot];
        VEC_PUSH(terms, unary_scaled(circuit, KEY(EXPR_TRUE),
                                     number_clamped(side_weight(side, slot)), cap));
        for (uint32_t i = 0; i < self->arity; i++)
            VEC_PUSH(terms, unary_through(side, self->first_port + i, below));
        Unary sum = unary_sum(circuit, &terms, cap);
        for (uint32_t i = 0; i < below[slot].len; i++)
            formula_assert(circuit->formula, expr_eq(circuit->formula, below[slot].at[i],
                                                     unary_at_least(sum, i + 1)));
        if (!slot_is_tangled(shape, slot))
            below[slot] = sum;
    }
    Unary total = unary_through(side, shape->root_port, below);
    VEC_FREE(terms);
    free(below);
    return total;
}

/* Up to a cap of 2, it is enough to know whether each slot is repeated. */
static bool adds_up_directly(const Side *side, uint64_t cap) {
    return side->flat || cap <= 2;
}

static Unary unary_side(const Side *side, uint32_t cap) {
    Circuit *circuit = side->shape->circuit;
    Unaries terms = {0};
    if (!adds_up_directly(side, cap))
        VEC_PUSH(terms, unary_weight_of_run(side, cap));
    for (uint32_t s = 0; adds_up_directly(side, cap) && s < side->slots.len; s++) {
        uint32_t slot = side->slots.at[s];
        uint64_t weight = number_clamped(side_weight(side, slot));
        if (weight == 0)
            continue;
        Expr again = weight < cap ? slot_repeated(side->atoms, slot) : EXPR_FALSE;
        VEC_PUSH(terms,
                 unary_scaled(circuit, KEY(side->shape->slots.at[slot].used, again), weight, cap));
    }
    for (uint32_t i = 0; i < side->novelties.len; i++) {
        const Novelty *novelty = &side->novelties.at[i];
        VEC_PUSH(terms,
                 unary_scaled(circuit, KEY(novelty->first), number_clamped(novelty->factor), cap));
    }
    Unary sum = unary_sum(circuit, &terms, cap);
    VEC_FREE(terms);
    return sum;
}

static bool is_cheap_in_unary(const Side *side, uint64_t cap) {
    if (cap > MOST_UNARY_CAP)
        return false;
    uint64_t addends = side->novelties.len;
    for (uint32_t s = 0; side->flat && s < side->slots.len; s++)
        addends += mpz_sgn(side_weight(side, side->slots.at[s])) > 0;
    return cap <= 2 || (addends * cap <= MOST_FLAT_COST &&
                        (side->flat || side->slots.len * cap * cap <= MOST_UNARY_COST));
}

/* Whether plus >= minus + gap. */
static Expr unary_exceeds(Formula *formula, Unary plus, Unary minus, int64_t gap) {
    Ids parts = {0};
    for (uint32_t n = 0; n <= minus.len; n++) {
        uint32_t least = (uint32_t)MAX(n + gap, 0);
        VEC_PUSH(parts,
                 expr_implies(formula, unary_at_least(minus, n), unary_at_least(plus, least)));
    }
    Expr expr = expr_and(formula, ids_span(&parts));
    VEC_FREE(parts);
    return expr;
}

static Expr integer_through(const Side *side, uint32_t port, const Expr *below) {
    const Shape *shape = side->shape;
    Choice links = shape->ports.at[port];
    Expr value = EXPR_ZERO;
    for (uint32_t i = 0; i < links.ids.len; i++)
        if (side->weighty[shape->slots.at[links.ids.at[i]].state])
            value =
                expr_ite(shape->circuit->formula, links.taken.at[i], below[links.ids.at[i]], value);
    return value;
}

/* Z3 learns nothing of a weight until the links below it are chosen, so it is told the bounds. */
static Expr weight_variable(const Side *side, uint32_t slot) {
    Circuit *circuit = side->shape->circuit;
    Formula *formula = circuit->formula;
    Expr weight =
        expr_natural(formula, "sum %u under %s#%u", circuit->gates, SLOT_NAME(side->shape, slot));
    if (side->most_below[slot] <= LONG_MAX)
        formula_assert(formula,
                       expr_le(formula, weight, expr_small(formula, (long)side->most_below[slot])));
    return weight;
}

static Expr integer_weight_of_run(const Side *side) {
    const Shape *shape = side->shape;
    Formula *formula = shape->circuit->formula;
    Expr *below = NEW(Expr, shape->slots.len);
    Ids terms = {0};
    for (uint32_t s = 0; s < side->slots.len; s++)
        below[side->slots.at[s]] = weight_variable(side, side->slots.at[s]);
    shape->circuit->gates++;
    for (uint32_t s = 0; s < side->slots.len && !circuit_is_full(shape->circuit); s++) {
        uint32_t slot = side->slots.at[s];
        const Slot *self = &shape->slots.at[slot];
        terms.len = 0;
        VEC_PUSH(terms, expr_number(formula, side_weight(side, slot)));
        for (uint32_t i = 0; i < self->arity; i++)
            VEC_PUSH(terms, integer_through(side, self->first_port + i, below));
        formula_assert(formula, expr_eq(formula, below[slot], expr_sum(formula, ids_span(&terms))));
    }
    Expr total = integer_through(side, shape->root_port, below);
    VEC_FREE(terms);
    free(below);
    return total;
}

static Expr amount_if(Formula *formula, Expr condition, mpz_srcptr amount) {
    return expr_ite(formula, condition, expr_number(formula, amount), EXPR_ZERO);
}

static Expr integer_side(const Side *side) {
    Formula *formula = side->shape->circuit->formula;
    Ids terms = {0};
    if (!side->flat)
        VEC_PUSH(terms, integer_weight_of_run(side));
    for (uint32_t s = 0; side->flat && s < side->slots.len; s++)
        VEC_PUSH(terms, amount_if(formula, side->shape->slots.at[side->slots.at[s]].used,
                                  side_weight(side, side->slots.at[s])));
    for (uint32_t i = 0; i < side->novelties.len; i++)
        VEC_PUSH(terms,
                 amount_if(formula, side->novelties.at[i].first, side->novelties.at[i].factor));
    Expr sum = expr_sum(formula, ids_span(&terms));
    VEC_FREE(terms);
    return sum;
}

/* How the difference of the sides compares with the bound. */
typedef struct {
    Expr at_least, at_most;
} Standing;

static Standing standing_in_integers(const Side *plus, const Side *minus, mpz_srcptr bound) {
    Formula *formula = plus->shape->circuit->formula;
    Expr left = integer_side(plus), taken = integer_side(minus);
    Expr right = expr_sum(formula, KEY(taken, expr_number(formula, bound)));
    Standing standing = {.at_least = expr_le(formula, right, left)};
    standing.at_most = expr_le(formula, left, right);
    return standing;
}

/* The bound, or one as far beyond every unary number. */
static int64_t clamped_bound(mpz_srcptr bound) {
    enum { FAR = 4 * MOST_UNARY_CAP };
    return mpz_cmpabs_ui(bound, FAR) < 0 ? mpz_get_si(bound) : (long)mpz_sgn(bound) * FAR;
}

/* The minus side is counted in full. All values of the plus side that pass it by more than the
 * bound compare alike, so that side is cut there. */
static Standing standing_of(Atoms *atoms, const Cond *cond, const Side *plus, const Side *minus) {
    Formula *formula = atoms->shape->circuit->formula;
    int64_t bound = clamped_bound(cond->bound);
    int64_t reach = (int64_t)MIN(minus->most, MOST_UNARY_CAP) + bound + (cond->relation != REL_GE);
    uint64_t cap = MIN(plus->most, (uint64_t)MAX(reach, 0));
    if (!is_cheap_in_unary(plus, cap) || !is_cheap_in_unary(minus, minus->most)) {
        atoms->integers = true;
        return standing_in_integers(plus, minus, cond->bound);
    }
    Unary more = unary_side(plus, (uint32_t)cap), less = unary_side(minus, (uint32_t)minus->most);
    Standing standing = {.at_least = unary_exceeds(formula, more, less, bound)};
    standing.at_most = expr_not(formula, unary_exceeds(formula, more, less, bound + 1));
    return standing;
}

Expr encode_slot_sum(Atoms *atoms, const Cond *cond) {
    Formula *formula = atoms->shape->circuit->formula;
    Side plus = side_of_sum(atoms, &cond->sum, 1), minus = side_of_sum(atoms, &cond->sum, -1);
    Standing standing = standing_of(atoms, cond, &plus, &minus);
    side_free(&plus);
    side_free(&minus);
    Expr within = expr_and(formula, KEY(cond->relation == REL_LE ? EXPR_TRUE : standing.at_least,
                                        cond->relation == REL_GE ? EXPR_TRUE : standing.at_most));
    return cond->relation == REL_NE ? expr_not(formula, within) : within;
}
