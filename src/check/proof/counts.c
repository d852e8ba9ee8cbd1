#include "check/proof/counts.h"

enum { WIDEST_BASIS = 64 };

static Expr related(Formula *formula, const Cond *cond, Expr sum) {
    Expr bound = expr_number(formula, cond->bound);
    if (cond->relation == REL_LE || cond->relation == REL_GE)
        return cond->relation == REL_LE ? expr_le(formula, sum, bound)
                                        : expr_le(formula, bound, sum);
    Expr equal = expr_eq(formula, sum, bound);
    return cond->relation == REL_EQ ? equal : expr_not(formula, equal);
}

/* Positions have at least one class between them, and at most one each. */
static Expr distinct_of(Argument *argument, uint32_t set) {
    Formula *formula = &argument->formula;
    Expr positions = argument->positions[set], *distinct = &argument->distinct[set];
    if (*distinct == NONE) {
        *distinct = expr_natural(formula, "classes of set %u", set);
        assert_le(formula, *distinct, positions);
        formula_imply(formula, expr_positive(formula, positions),
                      expr_positive(formula, *distinct));
    }
    return *distinct;
}

static Expr inequality(Argument *argument, const Cond *cond) {
    Expr *parts = BRIEF(&argument->step, Expr, cond->sum.len);
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        Expr count = summand->distinct ? distinct_of(argument, summand->set)
                                       : argument->positions[summand->set];
        parts[i] = expr_scaled(&argument->formula, summand->coefficient, count);
    }
    return related(&argument->formula, cond,
                   expr_sum(&argument->formula, (Span){parts, cond->sum.len}));
}

/* A comparison holds if one side has no position. Later steps say more of it. */
static Expr comparison(Argument *argument, uint32_t c) {
    Formula *formula = &argument->formula;
    const Cond *cond = &argument->instance->constraint.conds.at[c];
    Expr holds = expr_bool(formula, "comparison %u", c);
    formula_imply(formula, expr_not(formula, holds),
                  expr_both(formula, expr_positive(formula, argument->positions[cond->left]),
                            expr_positive(formula, argument->positions[cond->right])));
    return holds;
}

static Expr condition(Argument *argument, uint32_t c) {
    Formula *formula = &argument->formula;
    const Cond *cond = &argument->instance->constraint.conds.at[c];
    Expr *parts = BRIEF(&argument->step, Expr, cond->parts.len);
    for (uint32_t i = 0; i < cond->parts.len; i++)
        parts[i] = argument->conds[cond->parts.at[i]];
    switch (cond->kind) {
    case COND_TRUE:
    case COND_AND:
        return expr_and(formula, (Span){parts, cond->parts.len});
    case COND_FALSE:
    case COND_OR:
        return expr_or(formula, (Span){parts, cond->parts.len});
    case COND_NOT:
        return expr_not(formula, parts[0]);
    case COND_IFF:
        return expr_eq(formula, parts[0], parts[1]);
    case COND_LINEAR:
        return inequality(argument, cond);
    default:
        return comparison(argument, c);
    }
}

void assert_constraint(Argument *argument) {
    const Constraint *constraint = &argument->instance->constraint;
    uint32_t sets = table_size(&constraint->sets);
    argument->positions = KEPT(argument, Expr, sets);
    argument->distinct = KEPT(argument, Expr, sets);
    argument->conds = KEPT(argument, Expr, constraint->conds.len);
    formula_comment(&argument->formula, "The constraint.");
    for (uint32_t set = 0; set < sets; set++) {
        Span states = constraint_states(constraint, set);
        for (uint32_t i = 0; i < states.len; i++)
            groups_add(&argument->sets_of, states.at[i], set);
        argument->positions[set] = expr_natural(&argument->formula, "positions of set %u", set);
        argument->distinct[set] = NONE;
    }
    groups_close(&argument->sets_of, instance_states(argument->instance));
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        argument->conds[c] = condition(argument, c);
    formula_assert(&argument->formula, argument->conds[constraint_root(constraint)]);
}

/* Whether a square matrix has the determinant 1 or -1, by Bareiss's elimination, in which each
 * division is exact. The matrix is overwritten. */
static bool is_unimodular(mpz_ptr matrix, size_t n, Step *step) {
    for (size_t k = 0; k < n; k++) {
        size_t pivot = k;
        while (pivot < n && mpz_sgn(matrix + pivot * n + k) == 0)
            pivot++;
        if (pivot == n)
            return false;
        for (size_t j = 0; j < n; j++)
            mpz_swap(matrix + pivot * n + j, matrix + k * n + j);
        for (size_t i = k + 1; i < n; i++) {
            for (size_t j = k + 1; j < n && step_affords(step, matrix + k * n + j); j++) {
                mpz_ptr entry = matrix + i * n + j;
                mpz_mul(entry, entry, matrix + k * n + k);
                mpz_submul(entry, matrix + i * n + k, matrix + k * n + j);
                if (k > 0)
                    mpz_divexact(entry, entry, matrix + (k - 1) * n + k - 1);
            }
        }
        if (!step_fine(step))
            return false;
    }
    return mpz_cmpabs_ui(matrix + n * n - 1, 1) == 0;
}

/* An inequality over the sets of a basis says the same with each |S| replaced by its row. */
static void restate(Argument *argument, uint32_t c, const Table *sets, mpz_srcptr matrix,
                    const Expr *times) {
    const Cond *cond = &argument->instance->constraint.conds.at[c];
    size_t n = table_size(sets);
    Expr parts[WIDEST_BASIS];
    mpz_ptr gains = numbers_new(n);
    bool within = cond->kind == COND_LINEAR;
    for (uint32_t i = 0; within && i < cond->sum.len; i++) {
        size_t row = table_find(sets, KEY(cond->sum.at[i].set));
        within = row != NONE && !cond->sum.at[i].distinct;
        for (size_t k = 0; within && k < n; k++)
            mpz_addmul(gains + k, cond->sum.at[i].coefficient, matrix + row * n + k);
    }
    Formula *formula = &argument->formula;
    for (size_t k = 0; within && k < n; k++)
        parts[k] = expr_scaled(formula, gains + k, times[k]);
    if (within) {
        Expr holds = related(formula, cond, expr_sum(formula, (Span){parts, (uint32_t)n}));
        formula_assert(formula, expr_eq(formula, argument->conds[c], holds));
    }
    numbers_free(gains, n);
}

/* `basis SET, ROW, SET, ROW...`. The rows make a matrix M with determinant 1 or -1, whose inverse
 * has whole entries. So the vector of the |S| is M t for some integers t, which are new variables.
 */
void rule_basis(Argument *argument) {
    Step *step = &argument->step;
    Formula *formula = &argument->formula;
    const Constraint *constraint = &argument->instance->constraint;
    uint32_t n = step->lists.len / 2;
    if (!require(step, n >= 1 && n <= WIDEST_BASIS, "it needs 1 to %d sets", WIDEST_BASIS))
        return;
    Table sets = {0};
    Expr times[WIDEST_BASIS] = {0}, parts[WIDEST_BASIS];
    mpz_ptr matrix = numbers_new((size_t)n * n);
    for (uint32_t k = 0; k < n; k++)
        times[k] = expr_int(formula, "coordinate");
    for (uint32_t row = 0; row < n; row++) {
        Ids states = {0};
        ids_append(&states, step_states(step, 2 * row, &argument->instance->states));
        ids_make_set(&states);
        uint32_t set = table_find(&constraint->sets, ids_span(&states));
        VEC_FREE(states);
        if (!require(step, set != NONE && table_add(&sets, KEY(set)) == row,
                     "its set %u is not a further set of the constraint", row + 1))
            break;
        for (uint32_t k = 0; k < n; k++) {
            step_integer(step, 2 * row + 1, k, matrix + (size_t)row * n + k);
            parts[k] = expr_scaled(formula, matrix + (size_t)row * n + k, times[k]);
        }
        formula_assert(formula, expr_eq(formula, argument->positions[set],
                                        expr_sum(formula, (Span){parts, n})));
    }
    for (uint32_t c = 0; c < constraint->conds.len && step_fine(step); c++)
        restate(argument, c, &sets, matrix, times);
    (void)require(step, is_unimodular(matrix, n, step), "its determinant is not 1 or -1");
    numbers_free(matrix, (size_t)n * n);
    table_free(&sets);
}

/* `contradiction`. The claim that all that has been said cannot be true. */
void rule_contradiction(Argument *argument) {
    VEC_PUSH(argument->claims, (Claim){argument->step.rule, argument->step.number,
                                       argument->formula.assertions.len, EXPR_TRUE});
    argument->concluded = true;
}
