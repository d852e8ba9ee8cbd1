#include "engine/pumping/proposer.h"

#include "encode/counting/cardinality.h"
#include "encode/counting/refine.h"
#include "encode/parikh/arithmetic.h"

/* What cardinalities may cost. The search is complete without them. */
enum { SPARE_TYPED_RULES = 1500 };
static const double TYPING_SECONDS = 0.1;

static Span states_of(const Proposer *proposer, uint32_t set) {
    return table_key(&proposer->needs.sets, set);
}

/* A state has no more classes than its typed states, and a set no more than their types. */
static void bound_by_cardinality(Proposer *proposer, Span states, Expr distinct) {
    const Refinement *refinement = proposer->refinement;
    Ids parts = {0};
    bool limited = true;
    for (uint32_t i = 0; limited && i < states.len; i++) {
        Span typed = groups_get(&refinement->refined, states.at[i]);
        limited = refinement->visible[states.at[i]];
        for (uint32_t t = 0; t < typed.len; t++)
            VEC_PUSH(parts, states.len == 1 ? typed.at[t] : refinement->type_of.at[typed.at[t]]);
    }
    ids_make_set(&parts);
    mpz_t total;
    mpz_init(total);
    for (uint32_t i = 0; limited && i < parts.len; i++) {
        mpz_srcptr limit =
            (states.len == 1 ? refinement->state_limit : refinement->type_limit) + parts.at[i];
        limited = is_limited(limit);
        mpz_add(total, total, limit);
    }
    Formula *formula = &proposer->formula;
    if (limited)
        formula_assert(formula, expr_le(formula, distinct, expr_number(formula, total)));
    mpz_clear(total);
    VEC_FREE(parts);
}

static Expr new_distinct(Proposer *proposer, uint32_t set) {
    Formula *formula = &proposer->formula;
    Span states = states_of(proposer, set);
    Expr positions = proposer_measure(proposer, set, false);
    Expr distinct = expr_natural(formula, "classes");
    formula_assert(formula, expr_le(formula, distinct, positions));
    formula_imply(formula, expr_positive(formula, positions), expr_positive(formula, distinct));
    if (proposer->refinement)
        bound_by_cardinality(proposer, states, distinct);
    /* The classes of a set are at least those of each state, and at most those of all. */
    Ids parts = {0};
    for (uint32_t i = 0; states.len != 1 && i < states.len; i++) {
        uint32_t single = table_add(&proposer->needs.sets, KEY(states.at[i]));
        VEC_PUSH(parts, proposer_measure(proposer, single, true));
        formula_assert(formula, expr_le(formula, VEC_LAST(parts), distinct));
    }
    if (states.len != 1)
        formula_assert(formula, expr_le(formula, distinct, expr_sum(formula, ids_span(&parts))));
    VEC_FREE(parts);
    return distinct;
}

Expr proposer_measure(Proposer *proposer, uint32_t set, bool distinct) {
    Ids *known = distinct ? &proposer->distinct : &proposer->positions;
    while (known->len <= set)
        VEC_PUSH(*known, NONE);
    if (known->at[set] == NONE) {
        Expr made = distinct ? new_distinct(proposer, set)
                             : flow_positions(&proposer->flow, states_of(proposer, set));
        known->at[set] = made;
    }
    return known->at[set];
}

static uint32_t set_of(Proposer *proposer, Ids *states) {
    ids_make_set(states);
    uint32_t set = table_add(&proposer->needs.sets, ids_span(states));
    VEC_FREE(*states);
    return set;
}

uint32_t proposer_union(Proposer *proposer, uint32_t left, uint32_t right) {
    Ids states = {0};
    ids_append(&states, states_of(proposer, left));
    ids_append(&states, states_of(proposer, right));
    return set_of(proposer, &states);
}

static uint32_t intersection(Proposer *proposer, uint32_t left, uint32_t right) {
    Ids states = {0};
    Span from = states_of(proposer, left);
    for (uint32_t i = 0; i < from.len; i++)
        if (span_contains(states_of(proposer, right), from.at[i]))
            VEC_PUSH(states, from.at[i]);
    return set_of(proposer, &states);
}

static Expr both_occur(Proposer *proposer, const Cond *cond) {
    Formula *formula = &proposer->formula;
    Expr left = expr_positive(formula, proposer_measure(proposer, cond->left, false));
    Expr right = expr_positive(formula, proposer_measure(proposer, cond->right, false));
    return expr_and(formula, KEY(left, right));
}

static Expr encode_equal(Proposer *proposer, const Cond *cond) {
    Expr classes =
        proposer_measure(proposer, proposer_union(proposer, cond->left, cond->right), true);
    return expr_implies(&proposer->formula, both_occur(proposer, cond),
                        expr_le(&proposer->formula, classes, EXPR_ONE));
}

/* If S !~ T holds, a class that S and T share is one position in both. If not, there are two
 * positions in one class. */
static Expr encode_different(Proposer *proposer, const Cond *cond) {
    Formula *formula = &proposer->formula;
    uint32_t all = proposer_union(proposer, cond->left, cond->right);
    uint32_t shared = intersection(proposer, cond->left, cond->right);
    Expr holds = expr_bool(formula, "different"), classes = proposer_measure(proposer, all, true);
    Expr keys = proposer_measure(proposer, shared, false);
    Expr left = proposer_measure(proposer, cond->left, true);
    Expr right = proposer_measure(proposer, cond->right, true);
    formula_imply(formula, holds, expr_eq(formula, keys, proposer_measure(proposer, shared, true)));
    formula_imply(formula, holds,
                  expr_eq(formula, expr_sum(formula, KEY(classes, keys)),
                          expr_sum(formula, KEY(left, right))));
    formula_imply(formula, expr_not(formula, holds), both_occur(proposer, cond));
    formula_imply(formula, expr_not(formula, holds),
                  expr_lt(formula, classes, proposer_measure(proposer, all, false)));
    return holds;
}

static Expr encode_atom(Proposer *proposer, const Cond *cond) {
    if (cond->kind != COND_LINEAR)
        return (cond->kind == COND_EQUAL ? encode_equal : encode_different)(proposer, cond);
    for (uint32_t i = 0; i < cond->sum.len; i++)
        proposer_measure(proposer, cond->sum.at[i].set, cond->sum.at[i].distinct);
    return encode_inequality(&proposer->formula, cond, proposer->positions.at,
                             proposer->distinct.at);
}

Proposer *proposer_new(const Instance *instance, Budget *budget) {
    const Constraint *constraint = &instance->constraint;
    Proposer *proposer = NEW(Proposer, 1);
    *proposer = (Proposer){.instance = instance,
                           .budget = budget,
                           .bound_limit = NEED_BOUND_LIMIT,
                           .formula = formula_new(),
                           .smt = smt_new(),
                           .needs.sets = table_copy(&constraint->sets),
                           .conds = NEW(Expr, constraint->conds.len)};
    Formula *formula = &proposer->formula;
    proposer->typing_budget = budget_slice(budget, TYPING_SECONDS);
    proposer->refinement =
        refine(instance, (Precision){.by_states = true},
               SPARE_TYPED_RULES + 2 * instance->automaton.rules.len, &proposer->typing_budget);
    proposer->flow = flow_encode(formula, &instance->automaton, NULL, EXPR_TRUE, ENCODING_CUTS);
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (cond_is_atom(&constraint->conds.at[c]))
            proposer->conds[c] = encode_atom(proposer, &constraint->conds.at[c]);
    formula_assert(formula, encode_connectives(formula, constraint, proposer->conds));
    proposer->unproposed = expr_bool(formula, "unproposed");
    smt_load(proposer->smt, formula, SMT_SIMPLEX, 0);
    return proposer;
}

void proposer_free(Proposer *proposer) {
    smt_free(proposer->smt);
    refinement_free(proposer->refinement);
    flow_free(&proposer->flow);
    formula_free(&proposer->formula);
    table_free(&proposer->needs.sets);
    table_free(&proposer->needs.table);
    VEC_FREE(proposer->positions);
    VEC_FREE(proposer->distinct);
    VEC_FREE(proposer->need_holds);
    free(proposer->conds);
    free(proposer);
}

static Ids conditions_of(const Proposer *proposer, Span chosen) {
    Ids conditions = {0};
    ids_mapped(&conditions, chosen, proposer->need_holds.at);
    return conditions;
}

void proposer_learn(Proposer *proposer, Span chosen, Expr consequence) {
    Ids conditions = conditions_of(proposer, chosen);
    formula_imply(&proposer->formula, expr_and(&proposer->formula, ids_span(&conditions)),
                  consequence);
    VEC_FREE(conditions);
}

static void read_case(Proposer *proposer, Ids *chosen) {
    Literals literals =
        model_implicant(proposer->smt, &proposer->instance->constraint, proposer->conds);
    for (uint32_t i = 0; i < literals.len; i++)
        literal_needs(proposer, literals.at[i], chosen);
    ids_make_set(chosen);
    VEC_FREE(literals);
}

/* A solver that was interrupted is not asked again. Z3's two solvers for arithmetic get lost on
 * different problems, so the other one takes over. */
static SmtResult check_for(Proposer *proposer, double seconds, Span assumptions) {
    Budget slice = budget_slice(proposer->budget, seconds);
    SmtResult result = flow_check(&proposer->flow, proposer->smt, assumptions, &slice);
    if (result == SMT_UNKNOWN) {
        proposer->restarts++;
        smt_load(proposer->smt, &proposer->formula, proposer->restarts % 2 ? SMT_LRA : SMT_SIMPLEX,
                 proposer->restarts);
    }
    return result;
}

SmtResult proposer_next(Proposer *proposer, double seconds, Ids *chosen) {
    SmtResult result = check_for(proposer, seconds, KEY(proposer->unproposed));
    if (result == SMT_SAT) {
        read_case(proposer, chosen);
        proposer_learn(proposer, ids_span(chosen),
                       expr_not(&proposer->formula, proposer->unproposed));
    }
    return result;
}

bool proposer_refutes(Proposer *proposer, double seconds, Ids *chosen) {
    Ids conditions = conditions_of(proposer, ids_span(chosen)), core = {0};
    bool refuted = check_for(proposer, seconds, ids_span(&conditions)) == SMT_UNSAT;
    if (refuted) {
        smt_core(proposer->smt, ids_span(&conditions), &core);
        ids_make_set(&core);
        chosen->len = 0;
        for (uint32_t i = 0; i < conditions.len; i++)
            if (span_contains(ids_span(&core), conditions.at[i]))
                chosen->at[chosen->len++] = chosen->at[i];
    }
    VEC_FREE(conditions);
    VEC_FREE(core);
    return refuted;
}
