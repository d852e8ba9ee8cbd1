#include "solve/tally.h"

static bool stays_broken(const Cond *cond, bool value) {
    return cond->kind == COND_LINEAR ? literal_caps(cond, value) : value;
}

Tally tally_start(const Instance *instance) {
    const Constraint *constraint = &instance->constraint;
    uint32_t sets = table_size(&constraint->sets);
    Tally tally = {constraint, .positions = NEW(uint32_t, sets), .classes = NEW(uint32_t, sets)};
    constraint_forced(constraint, &tally.literals);
    for (uint32_t l = 0; l < tally.literals.len; l++) {
        const Cond *cond = &constraint->conds.at[tally.literals.at[l].cond];
        if (!cond_is_atom(cond) || !stays_broken(cond, tally.literals.at[l].value))
            continue;
        for (uint32_t i = 0; i < cond->sum.len; i++)
            groups_add(&tally.literals_of, cond->sum.at[i].set, l);
        if (cond->kind != COND_LINEAR)
            groups_add(&tally.literals_of, cond->left, l);
        if (cond->kind != COND_LINEAR && cond->right != cond->left)
            groups_add(&tally.literals_of, cond->right, l);
    }
    groups_close(&tally.literals_of, sets);
    for (uint32_t set = 0; set < sets; set++) {
        Span states = constraint_states(constraint, set);
        for (uint32_t i = 0; groups_get(&tally.literals_of, set).len && i < states.len; i++)
            groups_add(&tally.sets_of, states.at[i], set);
    }
    groups_close(&tally.sets_of, instance_states(instance));
    return tally;
}

void tally_free(Tally *tally) {
    VEC_FREE(tally->literals);
    groups_free(&tally->sets_of);
    groups_free(&tally->literals_of);
    free(tally->positions);
    free(tally->classes);
    index_free(&tally->counts);
}

static uint32_t *count_of(Tally *tally, uint32_t set, uint32_t class_id) {
    return index_slot(&tally->counts, KEY(set, class_id), 0);
}

static bool within_bound(const Tally *tally, const Cond *cond) {
    uint64_t total = 0, bound = number_clamped(cond->bound);
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        uint32_t count = (summand->distinct ? tally->classes : tally->positions)[summand->set];
        total =
            saturated_sum(total, saturated_product(number_clamped(summand->coefficient), count));
    }
    return bound == UINT64_MAX || (cond->relation == REL_GE ? total < bound : total <= bound);
}

/* The newest position is in `set`, which the condition names. */
static bool still_holds(Tally *tally, const Cond *cond, uint32_t set, uint32_t state,
                        uint32_t class_id) {
    if (cond->kind == COND_LINEAR)
        return within_bound(tally, cond);
    uint32_t other = set == cond->left ? cond->right : cond->left;
    uint32_t alike = *count_of(tally, other, class_id);
    if (cond->kind == COND_DIFFERENT)
        return alike == span_contains(constraint_states(tally->constraint, other), state);
    return tally->positions[other] == 0 ||
           (alike == tally->positions[other] && tally->classes[set] == 1);
}

bool tally_add(Tally *tally, uint32_t state, uint32_t class_id) {
    Span sets = groups_get(&tally->sets_of, state);
    for (uint32_t i = 0; i < sets.len; i++) {
        tally->positions[sets.at[i]]++;
        tally->classes[sets.at[i]] += (*count_of(tally, sets.at[i], class_id))++ == 0;
    }
    for (uint32_t i = 0; i < sets.len; i++) {
        Span literals = groups_get(&tally->literals_of, sets.at[i]);
        for (uint32_t l = 0; l < literals.len; l++) {
            const Cond *cond =
                &tally->constraint->conds.at[tally->literals.at[literals.at[l]].cond];
            if (!still_holds(tally, cond, sets.at[i], state, class_id))
                return false;
        }
    }
    return true;
}

void tally_remove(Tally *tally, uint32_t state, uint32_t class_id) {
    Span sets = groups_get(&tally->sets_of, state);
    for (uint32_t i = 0; i < sets.len; i++) {
        tally->positions[sets.at[i]]--;
        tally->classes[sets.at[i]] -= --*count_of(tally, sets.at[i], class_id) == 0;
    }
}
