/* The classes of unions of typed states. */
#include "encode/counting/cardinality.h"
#include "encode/counting/relaxation.h"

enum { MOST_NESTED_PAIRS = 200000, MOST_CLIQUE_STATES = 400 };

static Expr sum_of_classes(const Relaxation *relaxation, Span typed, Span except) {
    Ids parts = {0};
    for (uint32_t i = 0; i < typed.len; i++)
        if (!span_contains(except, typed.at[i]))
            VEC_PUSH(parts, relaxation->classes[typed.at[i]]);
    Expr sum = expr_sum(relaxation->formula, ids_span(&parts));
    VEC_FREE(parts);
    return sum;
}

static Expr new_union(Relaxation *relaxation, Span typed) {
    const Refinement *refinement = relaxation->refinement;
    Formula *formula = relaxation->formula;
    mpz_srcptr limit = refinement->type_limit + refinement->type_of.at[typed.at[0]];
    if (mpz_cmp_ui(limit, 1) == 0) {
        Ids occurs = {0};
        for (uint32_t i = 0; i < typed.len; i++)
            VEC_PUSH(occurs, flow_occurs(&relaxation->flow, typed.at[i]));
        Expr some = expr_or(formula, ids_span(&occurs));
        VEC_FREE(occurs);
        return expr_indicator(formula, some);
    }
    Expr classes = expr_int(formula, "classes of %s and others",
                            state_name(refinement->instance, refinement->state_of.at[typed.at[0]]));
    for (uint32_t i = 0; i < typed.len; i++)
        formula_assert(formula, expr_le(formula, relaxation->classes[typed.at[i]], classes));
    formula_assert(formula,
                   expr_le(formula, classes, sum_of_classes(relaxation, typed, (Span){0})));
    if (is_limited(limit))
        formula_assert(formula, expr_le(formula, classes, expr_number(formula, limit)));
    return classes;
}

Expr classes_of_union(Relaxation *relaxation, Span typed) {
    COSTLY_INVARIANT(span_is_set(typed));
    if (typed.len <= 1)
        return typed.len ? relaxation->classes[typed.at[0]] : EXPR_ZERO;
    uint32_t id = table_add(&relaxation->unions, typed);
    if (id == relaxation->union_classes.len)
        VEC_PUSH(relaxation->union_classes, new_union(relaxation, typed));
    return relaxation->union_classes.at[id];
}

/* A union has the classes of any part of it, and at most those of the other states besides. */
static void relate_nested_unions(Relaxation *relaxation) {
    Formula *formula = relaxation->formula;
    uint32_t count = table_size(&relaxation->unions), pairs = 0;
    Groups holding = {0};
    for (uint32_t u = 0; u < count; u++)
        for (uint32_t i = 0; i < table_key(&relaxation->unions, u).len; i++)
            groups_add(&holding, table_key(&relaxation->unions, u).at[i], u);
    groups_close(&holding, automaton_states(&relaxation->refinement->grammar));
    for (uint32_t u = 0; u < count && pairs < MOST_NESTED_PAIRS; u++) {
        Span part = table_key(&relaxation->unions, u), others = groups_get(&holding, part.at[0]);
        Expr few = relaxation->union_classes.at[u];
        for (uint32_t i = 0; i < others.len && expr_op(formula, few) == OP_INT; i++, pairs++) {
            Span whole = table_key(&relaxation->unions, others.at[i]);
            Expr many = relaxation->union_classes.at[others.at[i]];
            if (whole.len <= part.len || !span_within(part, whole))
                continue;
            formula_assert(formula, expr_le(formula, few, many));
            formula_assert(
                formula,
                expr_le(formula, many,
                        expr_sum(formula, KEY(few, sum_of_classes(relaxation, whole, part)))));
        }
    }
    groups_free(&holding);
}

/* The pairs of different states that the constraint forces never to share a class. */
static Table states_kept_apart(const Constraint *constraint, Ids *states) {
    Table apart = {0};
    Literals forced = {0};
    constraint_forced(constraint, &forced);
    for (uint32_t l = 0; l < forced.len; l++) {
        const Cond *cond = &constraint->conds.at[forced.at[l].cond];
        if (cond->kind != COND_DIFFERENT || !forced.at[l].value)
            continue;
        Span left = constraint_states(constraint, cond->left),
             right = constraint_states(constraint, cond->right);
        if (left.len + right.len > MOST_CLIQUE_STATES)
            continue;
        for (uint32_t i = 0; i < left.len; i++)
            for (uint32_t j = 0; j < right.len; j++)
                if (left.at[i] != right.at[j])
                    table_add(&apart,
                              KEY(MIN(left.at[i], right.at[j]), MAX(left.at[i], right.at[j])));
        ids_append(states, left);
        ids_append(states, right);
    }
    ids_make_set(states);
    VEC_FREE(forced);
    return apart;
}

/* States that are pairwise apart share out the classes of each type. */
static void share_out(Relaxation *relaxation, Span clique) {
    const Refinement *refinement = relaxation->refinement;
    Groups by_type = {0};
    for (uint32_t i = 0; i < clique.len; i++) {
        Span typed = groups_get(&refinement->refined, clique.at[i]);
        for (uint32_t j = 0; j < typed.len; j++)
            groups_add(&by_type, refinement->type_of.at[typed.at[j]],
                       relaxation->classes[typed.at[j]]);
    }
    groups_close(&by_type, table_size(&refinement->typing.types));
    for (uint32_t type = 0; type < table_size(&refinement->typing.types); type++) {
        Span classes = groups_get(&by_type, type);
        if (classes.len > 2 && mpz_cmp_ui(refinement->type_limit + type, 1) > 0)
            formula_assert(
                relaxation->formula,
                expr_le(relaxation->formula, expr_sum(relaxation->formula, classes),
                        expr_number(relaxation->formula, refinement->type_limit + type)));
    }
    groups_free(&by_type);
}

Table apart_cliques(const Constraint *constraint) {
    Ids states = {0}, clique = {0};
    Table apart = states_kept_apart(constraint, &states), cliques = {0};
    for (uint32_t first = 0; first < states.len && states.len <= MOST_CLIQUE_STATES; first++) {
        clique.len = 0;
        for (uint32_t i = 0; i < states.len; i++) {
            uint32_t q = states.at[(first + i) % states.len], joined = 0;
            while (joined < clique.len &&
                   table_find(&apart, KEY(MIN(q, clique.at[joined]), MAX(q, clique.at[joined]))) !=
                       NONE)
                joined++;
            if (joined == clique.len)
                VEC_PUSH(clique, q);
        }
        ids_sort(&clique);
        if (clique.len > 2)
            table_add(&cliques, ids_span(&clique));
    }
    table_free(&apart);
    VEC_FREE(states);
    VEC_FREE(clique);
    return cliques;
}

void relax_unions(Relaxation *relaxation) {
    formula_comment(relaxation->formula,
                    "Unions that hold each other, and states that are pairwise apart.");
    relate_nested_unions(relaxation);
    Table cliques = apart_cliques(&relaxation->refinement->instance->constraint);
    for (uint32_t c = 0; c < table_size(&cliques); c++)
        share_out(relaxation, table_key(&cliques, c));
    table_free(&cliques);
}
