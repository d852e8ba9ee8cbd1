#include "model/conjuncts.h"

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
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++) {
        Span members = constraint_states(constraint, set);
        for (uint32_t i = 0; i < members.len; i++)
            named[members.at[i]] = true;
    }
    return named;
}
