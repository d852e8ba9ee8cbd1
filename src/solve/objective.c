#include "solve/objective.h"

void objective_start(Objective *objective) {
    *objective = (Objective){0};
    mpz_init(objective->constant);
}

void objective_add_positions(Objective *objective, Span states) {
    sum_add(&objective->sum, objective->constant, constraint_set(&objective->sets, states), false);
    mpz_set_ui(VEC_LAST(objective->sum).coefficient, 1);
}

void objective_negate(Objective *objective) {
    for (uint32_t i = 0; i < objective->sum.len; i++)
        mpz_neg(objective->sum.at[i].coefficient, objective->sum.at[i].coefficient);
    mpz_neg(objective->constant, objective->constant);
}

void objective_free(Objective *objective) {
    constraint_free(&objective->sets);
    sum_free(&objective->sum);
    mpz_clear(objective->constant);
}

bool objective_counts_classes(const Objective *objective) {
    return cond_compares_terms(&(Cond){.kind = COND_LINEAR, .sum = objective->sum});
}

bool objective_can_grow(const Objective *objective) {
    for (uint32_t i = 0; i < objective->sum.len; i++)
        if (mpz_sgn(objective->sum.at[i].coefficient) > 0)
            return true;
    return false;
}

uint32_t objective_reaches(const Objective *objective, mpz_srcptr least, Constraint *constraint) {
    Sum sum = {0};
    for (uint32_t i = 0; i < objective->sum.len; i++) {
        const Summand *summand = &objective->sum.at[i];
        sum_add(&sum, summand->coefficient,
                constraint_set(constraint, constraint_states(&objective->sets, summand->set)),
                summand->distinct);
    }
    mpz_t bound;
    mpz_init(bound);
    mpz_sub(bound, least, objective->constant);
    uint32_t cond = cond_linear(constraint, &sum, REL_GE, bound);
    mpz_clear(bound);
    return cond;
}

bool objective_value(const Objective *objective, const Theory *theory, const Witness *witness,
                     const Table *marks, Budget *budget, mpz_ptr value) {
    const Run *run = &witness->run;
    bool counted = witness_is_counts(witness);
    /* A counted rule and a node both have their state second. */
    const Table *entries = counted ? &witness->rules : &run->nodes;
    mpz_ptr times = counted ? witness->times.at : run_occurrences(run);
    Classes classes = classes_start(theory, budget);
    uint32_t *class_of = objective_counts_classes(objective) ? run_classes(run, &classes) : NULL;
    uint32_t *seen_by = mem_nones(classes_size(&classes));
    mpz_set(value, objective->constant);
    for (uint32_t i = 0; i < objective->sum.len; i++) {
        const Summand *summand = &objective->sum.at[i];
        Span states = constraint_states(&objective->sets, summand->set);
        for (uint32_t e = 0; e < table_size(entries) && budget->stop == STOP_NONE; e++) {
            uint32_t state = table_key(entries, e).at[1];
            if (marks ? !span_meets(states, table_key(marks, state))
                      : !span_contains(states, state))
                continue;
            if (class_of == NULL || !summand->distinct) {
                mpz_addmul(value, summand->coefficient, times + e);
            } else if (seen_by[class_of[e]] != i) {
                seen_by[class_of[e]] = i;
                mpz_add(value, value, summand->coefficient);
            }
        }
    }
    free(seen_by);
    free(class_of);
    classes_free(&classes);
    if (!counted)
        numbers_free(times, run_size(run));
    return budget->stop == STOP_NONE;
}
