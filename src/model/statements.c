#include "model/statements.h"

Ids statements_parts(const Statements *statements, const Ids *chosen) {
    Ids parts = {0};
    for (uint32_t i = 0; i < (chosen ? chosen->len : statements->list.len); i++)
        VEC_PUSH(parts, statements->list.at[chosen ? chosen->at[i] : i].part);
    return parts;
}

Constraint statements_constraint(const Statements *statements, const Ids *chosen) {
    Ids parts = statements_parts(statements, chosen);
    /* A view with one more condition, so that one import does for all the parts. */
    Constraint view = {.sets = statements->conds.sets}, made = {0};
    for (uint32_t c = 0; c < statements->conds.conds.len; c++)
        VEC_PUSH(view.conds, statements->conds.conds.at[c]);
    VEC_PUSH(view.conds, (Cond){.kind = COND_AND, .parts = ids_span(&parts)});
    constraint_finish(&made, constraint_import(&made, &view, view.conds.len - 1, NULL));
    VEC_FREE(view.conds);
    VEC_FREE(parts);
    return made;
}

Statements statements_copy(const Statements *statements) {
    Statements copy = {0};
    for (uint32_t i = 0; i < statements->list.len; i++) {
        Statement own = statements->list.at[i];
        own.text = mem_string(own.text);
        own.part = constraint_import(&copy.conds, &statements->conds, own.part, NULL);
        VEC_PUSH(copy.list, own);
    }
    ids_append(&copy.merged, ids_span(&statements->merged));
    return copy;
}

void statements_free(Statements *statements) {
    for (uint32_t i = 0; i < statements->list.len; i++)
        free(statements->list.at[i].text);
    VEC_FREE(statements->list);
    VEC_FREE(statements->merged);
    constraint_free(&statements->conds);
}
