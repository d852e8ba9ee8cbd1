#include "model/conjuncts.h"

#include "base/numbers.h"

Ids constraint_conjuncts(const Constraint *constraint) {
    bool *outer = NEW(bool, constraint->conds.len);
    outer[constraint_root(constraint)] = true;
    for (uint32_t c = constraint->conds.len; c-- > 0;) {
        const Cond *cond = &constraint->conds.at[c];
        for (uint32_t i = 0; outer[c] && cond->kind == COND_AND && i < cond->parts.len; i++)
            outer[cond->parts.at[i]] = true;
    }
    Ids conjuncts = {0};
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        CondKind kind = constraint->conds.at[c].kind;
        if (outer[c] && kind != COND_AND && kind != COND_TRUE)
            VEC_PUSH(conjuncts, c);
    }
    free(outer);
    return conjuncts;
}

bool *constraint_named_states(const Constraint *constraint, uint32_t states) {
    bool *named = NEW(bool, states);
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++)
        constraint_mark_set(constraint, set, named);
    return named;
}

void constraint_mark_set(const Constraint *constraint, uint32_t set, bool *marked) {
    Span states = constraint_states(constraint, set);
    for (uint32_t i = 0; i < states.len; i++)
        marked[states.at[i]] = true;
}

void constraint_mark_compared(const Constraint *constraint, bool *compared) {
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond->kind == COND_EQUAL || cond->kind == COND_DIFFERENT) {
            constraint_mark_set(constraint, cond->left, compared);
            constraint_mark_set(constraint, cond->right, compared);
        }
        for (uint32_t i = 0; i < cond->sum.len; i++)
            if (cond->sum.at[i].distinct)
                constraint_mark_set(constraint, cond->sum.at[i].set, compared);
    }
}

void cond_weigh(const Constraint *constraint, const Cond *cond, uint32_t most, uint32_t *weights) {
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        Span states = constraint_states(constraint, cond->sum.at[i].set);
        uint64_t weight =
            cond->sum.at[i].distinct ? 0 : number_clamped(cond->sum.at[i].coefficient);
        for (uint32_t j = 0; j < states.len; j++)
            weights[states.at[j]] =
                (uint32_t)MIN(saturated_sum(weights[states.at[j]], weight), most);
    }
}
