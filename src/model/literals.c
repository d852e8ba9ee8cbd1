/* The Boolean structure of a finished constraint: polarities, forced literals, implicants. */
#include "base/numbers.h"
#include "model/constraint.h"

bool cond_compares_terms(const Cond *cond) {
    for (uint32_t i = 0; i < cond->sum.len; i++)
        if (cond->sum.at[i].distinct)
            return true;
    return cond->kind == COND_EQUAL || cond->kind == COND_DIFFERENT;
}

bool cond_is_natural(const Cond *cond) {
    for (uint32_t i = 0; i < cond->sum.len; i++)
        if (mpz_sgn(cond->sum.at[i].coefficient) < 0)
            return false;
    return true;
}

uint8_t *constraint_polarities(const Constraint *constraint) {
    uint8_t *polarity = NEW(uint8_t, constraint->conds.len);
    polarity[constraint_root(constraint)] = POLARITY_POSITIVE;
    for (uint32_t c = constraint->conds.len; c-- > 0;) {
        const Cond *cond = &constraint->conds.at[c];
        uint8_t below = cond->kind == COND_NOT ? polarity_flipped(polarity[c]) : polarity[c];
        if (cond->kind == COND_IFF)
            below = POLARITY_POSITIVE | POLARITY_NEGATIVE;
        for (uint32_t i = 0; i < cond->parts.len; i++)
            polarity[cond->parts.at[i]] |= below;
    }
    return polarity;
}

bool constraint_forced(const Constraint *constraint, Literals *forced) {
    uint8_t *must = NEW(uint8_t, constraint->conds.len);
    bool whole = true;
    must[constraint_root(constraint)] = POLARITY_POSITIVE;
    for (uint32_t c = constraint->conds.len; c-- > 0;) {
        const Cond *cond = &constraint->conds.at[c];
        uint8_t below = cond->kind == COND_NOT   ? polarity_flipped(must[c])
                        : cond->kind == COND_AND ? must[c] & POLARITY_POSITIVE
                        : cond->kind == COND_OR  ? must[c] & POLARITY_NEGATIVE
                                                 : 0;
        if (!cond_is_atom(cond) && cond->kind != COND_NOT && cond->kind != COND_TRUE)
            whole = whole && below == must[c];
        for (uint32_t i = 0; i < cond->parts.len; i++)
            must[cond->parts.at[i]] |= below;
    }
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        if (cond_is_atom(&constraint->conds.at[c]) && (must[c] & POLARITY_POSITIVE))
            VEC_PUSH(*forced, (Literal){c, true});
        if (cond_is_atom(&constraint->conds.at[c]) && (must[c] & POLARITY_NEGATIVE))
            VEC_PUSH(*forced, (Literal){c, false});
    }
    free(must);
    return whole;
}

bool constraint_evaluate(const Constraint *constraint, bool *values) {
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        uint32_t holding = 0;
        for (uint32_t i = 0; i < cond->parts.len; i++)
            holding += values[cond->parts.at[i]];
        if (cond->kind == COND_AND || cond->kind == COND_TRUE)
            values[c] = holding == cond->parts.len;
        else if (cond->kind == COND_OR || cond->kind == COND_FALSE)
            values[c] = holding > 0;
        else if (cond->kind == COND_NOT || cond->kind == COND_IFF)
            values[c] = holding != 1;
    }
    return values[constraint_root(constraint)];
}

void constraint_implicant(const Constraint *constraint, const bool *values, Literals *needed) {
    bool *relevant = NEW(bool, constraint->conds.len);
    relevant[constraint_root(constraint)] = true;
    for (uint32_t c = constraint->conds.len; c-- > 0;) {
        const Cond *cond = &constraint->conds.at[c];
        bool one_suffices = cond->kind == (values[c] ? COND_OR : COND_AND);
        for (uint32_t i = 0; relevant[c] && i < cond->parts.len; i++) {
            uint32_t part = cond->parts.at[i];
            if (one_suffices && values[part] != values[c])
                continue;
            relevant[part] = true;
            if (one_suffices)
                break;
        }
    }
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (relevant[c] && cond_is_atom(&constraint->conds.at[c]))
            VEC_PUSH(*needed, (Literal){c, values[c]});
    free(relevant);
}

bool literal_caps(const Cond *cond, bool value) {
    return cond_is_natural(cond) && (value ? cond->relation == REL_LE || cond->relation == REL_EQ
                                           : cond->relation == REL_GE || cond->relation == REL_NE);
}

uint64_t summand_most(const Cond *cond, bool value, const Summand *summand) {
    bool strict = !value && cond->relation == REL_GE;
    if (!literal_caps(cond, value))
        return UINT64_MAX;
    mpz_t most;
    mpz_init(most);
    mpz_sub_ui(most, cond->bound, strict);
    mpz_fdiv_q(most, most, summand->coefficient);
    uint64_t result = number_clamped(most);
    mpz_clear(most);
    return result;
}
