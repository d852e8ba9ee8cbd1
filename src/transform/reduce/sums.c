#include "transform/reduce/sums.h"

#include "model/conjuncts.h"

enum { MAY_HOLD = 1, MAY_FAIL = 2 };

/* The conjuncts that counters can decide, or the others. */
static Constraint conjuncts_where(const Constraint *whole, bool countable) {
    Constraint part = constraint_copy(whole, NULL);
    bool *counts = NEW(bool, part.conds.len);
    for (uint32_t c = 0; c < part.conds.len; c++) {
        const Cond *cond = &part.conds.at[c];
        counts[c] = !cond_compares_terms(cond) && cond_is_natural(cond);
        for (uint32_t i = 0; i < cond->parts.len; i++)
            counts[c] &= counts[cond->parts.at[i]];
    }
    Ids all = constraint_conjuncts(&part), chosen = {0};
    for (uint32_t i = 0; i < all.len; i++)
        if (counts[all.at[i]] == countable)
            VEC_PUSH(chosen, all.at[i]);
    constraint_conjoin(&part, &chosen);
    VEC_FREE(all);
    VEC_FREE(chosen);
    free(counts);
    return part;
}

static uint32_t narrowed(uint64_t value) {
    return (uint32_t)MIN(value, (uint64_t)SUM_OVERFLOW);
}

/* Inequalities share a sum when they give each state the same weight. A sum's key is its pairs of
 * a state and a weight. */
static SumAtom atom_of(const Constraint *constraint, const Cond *cond, uint32_t *weight,
                       Table *keys) {
    mpz_t factor, number;
    mpz_inits(factor, number, NULL);
    for (uint32_t i = 0; i < cond->sum.len; i++)
        mpz_gcd(factor, factor, cond->sum.at[i].coefficient);
    Ids states = {0}, key = {0};
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        Span set = constraint_states(constraint, cond->sum.at[i].set);
        mpz_divexact(number, cond->sum.at[i].coefficient, factor);
        for (uint32_t j = 0; j < set.len; j++)
            weight[set.at[j]] = narrowed(saturated_sum(weight[set.at[j]], number_clamped(number)));
        ids_append(&states, set);
    }
    ids_make_set(&states);
    for (uint32_t i = 0; i < states.len; i++) {
        ids_append(&key, KEY(states.at[i], weight[states.at[i]]));
        weight[states.at[i]] = 0;
    }
    mpz_fdiv_q(number, cond->bound, factor);
    SumAtom atom = {table_add(keys, ids_span(&key)), number_clamped(number),
                    !mpz_divisible_p(cond->bound, factor)};
    mpz_clears(factor, number, NULL);
    VEC_FREE(states);
    VEC_FREE(key);
    return atom;
}

Sums sums_of(const Instance *instance) {
    Sums sums = {.counted = conjuncts_where(&instance->constraint, true),
                 .rest = conjuncts_where(&instance->constraint, false)};
    sums.atoms = NEW(SumAtom, sums.counted.conds.len);
    sums.truths = NEW(uint8_t, sums.counted.conds.len);
    uint32_t *weight = NEW(uint32_t, instance_states(instance));
    Table keys = {0};
    for (uint32_t c = 0; c < sums.counted.conds.len; c++) {
        const Cond *cond = &sums.counted.conds.at[c];
        if (cond->kind != COND_LINEAR)
            continue;
        SumAtom atom = sums.atoms[c] = atom_of(&sums.counted, cond, weight, &keys);
        uint32_t settled =
            narrowed(saturated_sum(atom.bound, cond->relation != REL_GE || atom.rounded));
        VEC_RESIZE(sums.cap, table_size(&keys));
        sums.cap.at[atom.sum] = MAX(sums.cap.at[atom.sum], settled);
    }
    for (uint32_t sum = 0; sum < table_size(&keys); sum++) {
        Span key = table_key(&keys, sum);
        for (uint32_t i = 0; i < key.len; i += 2) {
            groups_add(&sums.weights, key.at[i], sum);
            groups_add(&sums.weights, key.at[i], key.at[i + 1]);
        }
    }
    groups_close(&sums.weights, instance_states(instance));
    table_free(&keys);
    free(weight);
    return sums;
}

static uint8_t atom_truth(const Cond *cond, SumAtom atom, uint32_t value, bool growing) {
    int order = value > atom.bound ? 1 : value == atom.bound && !atom.rounded ? 0 : -1;
    uint8_t truth = 0;
    for (int last = growing ? 1 : order; order <= last; order++)
        truth |= relation_holds(cond->relation, order) ? MAY_HOLD : MAY_FAIL;
    return truth;
}

static uint8_t connective_truth(const Cond *cond, const uint8_t *truths) {
    uint8_t all = MAY_HOLD | MAY_FAIL, some = 0;
    for (uint32_t i = 0; i < cond->parts.len; i++) {
        all &= truths[cond->parts.at[i]];
        some |= truths[cond->parts.at[i]];
    }
    switch (cond->kind) {
    case COND_NOT:
        return (uint8_t)((all & MAY_HOLD ? MAY_FAIL : 0) | (all & MAY_FAIL ? MAY_HOLD : 0));
    case COND_IFF:
        return (uint8_t)((all ? MAY_HOLD : 0) | (some == (MAY_HOLD | MAY_FAIL) ? MAY_FAIL : 0));
    case COND_AND:
    case COND_TRUE:
        return (uint8_t)((all & MAY_HOLD) | (some & MAY_FAIL));
    default:
        return (uint8_t)((some & MAY_HOLD) | (all & MAY_FAIL));
    }
}

bool sums_allow(Sums *sums, const uint32_t *values, bool growing) {
    for (uint32_t c = 0; c < sums->counted.conds.len; c++) {
        const Cond *cond = &sums->counted.conds.at[c];
        sums->truths[c] =
            cond->kind == COND_LINEAR
                ? atom_truth(cond, sums->atoms[c], values[sums->atoms[c].sum], growing)
                : connective_truth(cond, sums->truths);
    }
    return sums->truths[constraint_root(&sums->counted)] & MAY_HOLD;
}

void sums_free(Sums *sums) {
    constraint_free(&sums->counted);
    constraint_free(&sums->rest);
    VEC_FREE(sums->cap);
    groups_free(&sums->weights);
    free(sums->atoms);
    free(sums->truths);
}
