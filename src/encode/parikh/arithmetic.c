#include "encode/parikh/arithmetic.h"

Expr encode_inequality(Formula *formula, const Cond *cond, const Expr *positions,
                       const Expr *distinct) {
    Ids parts = {0};
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        const Expr *measure = summand->distinct && distinct ? distinct : positions;
        VEC_PUSH(parts, expr_scaled(formula, summand->coefficient, measure[summand->set]));
    }
    Expr sum = expr_sum(formula, ids_span(&parts)), bound = expr_number(formula, cond->bound);
    VEC_FREE(parts);
    switch (cond->relation) {
    case REL_LE:
        return expr_le(formula, sum, bound);
    case REL_GE:
        return expr_le(formula, bound, sum);
    case REL_EQ:
        return expr_eq(formula, sum, bound);
    default:
        return expr_not(formula, expr_eq(formula, sum, bound));
    }
}

Expr encode_connectives(Formula *formula, const Constraint *constraint, Expr *conds) {
    Ids parts = {0};
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        VEC_RESIZE(parts, cond->parts.len);
        for (uint32_t i = 0; i < cond->parts.len; i++)
            parts.at[i] = conds[cond->parts.at[i]];
        if (cond->kind == COND_AND || cond->kind == COND_TRUE)
            conds[c] = expr_and(formula, ids_span(&parts));
        else if (cond->kind == COND_OR || cond->kind == COND_FALSE)
            conds[c] = expr_or(formula, ids_span(&parts));
        else if (cond->kind == COND_NOT)
            conds[c] = expr_not(formula, parts.at[0]);
        else if (cond->kind == COND_IFF)
            conds[c] = expr_eq(formula, parts.at[0], parts.at[1]);
    }
    VEC_FREE(parts);
    return conds[constraint_root(constraint)];
}

Flow parikh_encode(Formula *formula, const Instance *instance, Encoding encoding) {
    const Constraint *constraint = &instance->constraint;
    Flow flow = flow_encode(formula, &instance->automaton, instance, EXPR_TRUE, encoding);
    Expr *positions = NEW(Expr, table_size(&constraint->sets)),
         *conds = NEW(Expr, constraint->conds.len);
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++)
        positions[set] = flow_positions(&flow, constraint_states(constraint, set));
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (constraint->conds.at[c].kind == COND_LINEAR)
            conds[c] = encode_inequality(formula, &constraint->conds.at[c], positions, NULL);
    formula_comment(formula, "The constraint.");
    formula_assert(formula, encode_connectives(formula, constraint, conds));
    free(positions);
    free(conds);
    return flow;
}

Literals model_implicant(Smt *smt, const Constraint *constraint, const Expr *conds) {
    bool *values = NEW(bool, constraint->conds.len);
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        values[c] = cond_is_atom(&constraint->conds.at[c]) && smt_holds(smt, conds[c]);
    constraint_evaluate(constraint, values);
    Literals needed = {0};
    constraint_implicant(constraint, values, &needed);
    free(values);
    return needed;
}
