/* From literals to needs. Where a literal can hold in several ways, Z3's model picks one. */
#include "engine/pumping/proposer.h"

static Expr need_sum(Proposer *proposer, Need need) {
    Formula *formula = &proposer->formula;
    Ids terms = {0};
    for (uint32_t i = 0; i < need.part_count; i++) {
        NeedPart part = need_part(need, i);
        Expr measure = proposer_measure(proposer, part.set, part.distinct);
        VEC_PUSH(terms, expr_product(formula, expr_small(formula, part.coefficient), measure));
    }
    Expr sum = expr_sum(formula, ids_span(&terms));
    VEC_FREE(terms);
    return sum;
}

/* `holds` is the need as a formula, or NONE for an inequality, which speaks for itself. */
static void choose_need(Proposer *proposer, NeedKind kind, uint32_t bound, Span parts, Expr holds,
                        Ids *chosen) {
    uint32_t id = table_add_joined(&proposer->needs.table, KEY(kind, bound), parts);
    VEC_PUSH(*chosen, id);
    Formula *formula = &proposer->formula;
    if (id < proposer->need_holds.len) {
        /* The same atom may stand in the constraint twice, with a variable each time. */
        if (holds != NONE && holds != proposer->need_holds.at[id])
            formula_assert(formula, expr_eq(formula, holds, proposer->need_holds.at[id]));
        return;
    }
    if (holds == NONE) {
        Expr sum = need_sum(proposer, need_at(&proposer->needs, id));
        Expr number = expr_small(formula, bound);
        holds =
            kind == NEED_AT_MOST ? expr_le(formula, sum, number) : expr_le(formula, number, sum);
    }
    VEC_PUSH(proposer->need_holds, holds);
}

/* A bound that is too large is weakened, so the search may find a run that does not meet it. */
static void bound_measure(Proposer *proposer, const Summand *summand, bool below, mpz_srcptr value,
                          Ids *chosen) {
    uint32_t limit = summand->distinct ? NEED_BOUND_LIMIT : proposer->bound_limit;
    uint32_t bound = (uint32_t)MIN(number_clamped(value), limit);
    bool distinct = summand->distinct && bound > (below ? 1 : 0);
    NeedKind kind = !below ? NEED_AT_MOST : distinct ? NEED_CLASSES : NEED_POSITIONS;
    if (below ? bound > 0 : bound < limit)
        choose_need(proposer, kind, bound, KEY(summand->set, distinct, 1), NONE, chosen);
}

/* Bounds each measure by its value in the model, and hands out the slack. A natural inequality
 * has finitely many such boxes: lower bounds are minimal, and upper ones within its own. */
static void box_in(Proposer *proposer, const Cond *cond, bool at_least, mpz_srcptr bound,
                   Ids *chosen) {
    mpz_ptr values = numbers_new(cond->sum.len);
    mpz_t slack, weight, change;
    mpz_inits(slack, weight, change, NULL);
    mpz_neg(slack, bound);
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        smt_value(proposer->smt, proposer_measure(proposer, summand->set, summand->distinct),
                  values + i);
        mpz_addmul(slack, summand->coefficient, values + i);
    }
    mpz_abs(slack, slack);
    for (uint32_t turn = 0; turn < 2 * cond->sum.len; turn++) {
        uint32_t i = turn % cond->sum.len;
        bool below = (mpz_sgn(cond->sum.at[i].coefficient) > 0) == at_least;
        if (below != (turn < cond->sum.len))
            continue;
        mpz_abs(weight, cond->sum.at[i].coefficient);
        mpz_fdiv_q(change, slack, weight);
        if (below && mpz_cmp(change, values + i) > 0)
            mpz_set(change, values + i);
        mpz_submul(slack, change, weight);
        (below ? mpz_sub : mpz_add)(values + i, values + i, change);
        bound_measure(proposer, &cond->sum.at[i], below, values + i, chosen);
    }
    mpz_clears(slack, weight, change, NULL);
    numbers_free(values, cond->sum.len);
}

/* One side of an inequality, as a single need if it can be one. Returns whether it could. */
static bool whole_side(Proposer *proposer, const Cond *cond, bool at_least, mpz_srcptr bound,
                       Ids *chosen) {
    bool classes = at_least && cond_compares_terms(cond);
    if (!cond_is_natural(cond) || mpz_sgn(bound) < 0 ||
        mpz_cmp_ui(bound, proposer->bound_limit) >= 0 || (classes && cond->sum.len > 1))
        return false;
    if (at_least && mpz_sgn(bound) == 0)
        return true;
    if (cond->sum.len == 1) {
        mpz_t share;
        mpz_init(share);
        (at_least ? mpz_cdiv_q : mpz_fdiv_q)(share, bound, cond->sum.at[0].coefficient);
        bound_measure(proposer, &cond->sum.at[0], at_least, share, chosen);
        mpz_clear(share);
        return true;
    }
    uint32_t small = (uint32_t)mpz_get_ui(bound);
    Ids parts = {0};
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        /* Any coefficient past the bound decides the inequality as soon as its set occurs. */
        uint32_t coefficient = (uint32_t)MIN(number_clamped(summand->coefficient), small + 1);
        ids_append(&parts, KEY(summand->set, summand->distinct, coefficient));
    }
    choose_need(proposer, at_least ? NEED_POSITIONS : NEED_AT_MOST, small, ids_span(&parts), NONE,
                chosen);
    VEC_FREE(parts);
    return true;
}

static void side_needs(Proposer *proposer, const Cond *cond, bool at_least, bool strict, bool model,
                       Ids *chosen) {
    mpz_t bound;
    mpz_init(bound);
    (at_least ? mpz_add_ui : mpz_sub_ui)(bound, cond->bound, strict);
    if (!whole_side(proposer, cond, at_least, bound, chosen) && model)
        box_in(proposer, cond, at_least, bound, chosen);
    mpz_clear(bound);
}

static bool sum_exceeds_bound(Proposer *proposer, const Cond *cond) {
    mpz_t total, value;
    mpz_inits(total, value, NULL);
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        smt_value(proposer->smt, proposer_measure(proposer, summand->set, summand->distinct),
                  value);
        mpz_addmul(total, summand->coefficient, value);
    }
    bool exceeds = mpz_cmp(total, cond->bound) > 0;
    mpz_clears(total, value, NULL);
    return exceeds;
}

static void inequality_needs(Proposer *proposer, const Cond *cond, bool value, bool model,
                             Ids *chosen) {
    if (cond->relation == REL_LE || cond->relation == REL_GE) {
        side_needs(proposer, cond, (cond->relation == REL_GE) == value, !value, model, chosen);
    } else if ((cond->relation == REL_EQ) == value) {
        side_needs(proposer, cond, false, false, model, chosen);
        side_needs(proposer, cond, true, false, model, chosen);
    } else if (model) {
        side_needs(proposer, cond, sum_exceeds_bound(proposer, cond), true, model, chosen);
    }
}

/* S ~ T holds when S and T have one class between them, or when either does not occur. */
static void equal_needs(Proposer *proposer, const Cond *cond, bool model, Ids *chosen) {
    uint32_t all = proposer_union(proposer, cond->left, cond->right);
    if (cond->left == cond->right ||
        (model && smt_clamped(proposer->smt, proposer_measure(proposer, all, true)) <= 1)) {
        choose_need(proposer, NEED_AT_MOST, 1, KEY(all, true, 1), NONE, chosen);
    } else if (model) {
        bool left = smt_clamped(proposer->smt, proposer_measure(proposer, cond->left, false)) == 0;
        choose_need(proposer, NEED_AT_MOST, 0, KEY(left ? cond->left : cond->right, false, 1), NONE,
                    chosen);
    }
}

/* With no model, only the needs that follow from the literal. */
static void needs_of(Proposer *proposer, Literal literal, bool model, Ids *chosen) {
    const Cond *cond = &proposer->instance->constraint.conds.at[literal.cond];
    Expr holds = proposer->conds[literal.cond];
    if (cond->kind == COND_LINEAR) {
        inequality_needs(proposer, cond, literal.value, model, chosen);
    } else if (cond->kind == COND_EQUAL && literal.value) {
        equal_needs(proposer, cond, model, chosen);
    } else {
        NeedKind kind = literal.value              ? NEED_DIFFERENT
                        : cond->kind == COND_EQUAL ? NEED_APART
                                                   : NEED_TOGETHER;
        choose_need(proposer, kind, 1, KEY(cond->left, false, 1, cond->right, false, 1),
                    literal.value ? holds : expr_not(&proposer->formula, holds), chosen);
    }
}

void literal_needs(Proposer *proposer, Literal literal, Ids *chosen) {
    needs_of(proposer, literal, true, chosen);
}

void proposer_forced_needs(Proposer *proposer, Ids *chosen) {
    Literals forced = {0};
    constraint_forced(&proposer->instance->constraint, &forced);
    for (uint32_t i = 0; i < forced.len; i++)
        needs_of(proposer, forced.at[i], false, chosen);
    ids_make_set(chosen);
    VEC_FREE(forced);
}
