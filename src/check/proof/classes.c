#include "check/proof/classes.h"

#include "check/proof/grammars.h"

enum { MOST_NESTED_PAIRS = 200000 };

Typed *classes_declared(Argument *argument) {
    Typed *typed = argument->types ? argument->types->typed : NULL;
    return require(&argument->step, typed && typed->classes, "it must follow `classes`") ? typed
                                                                                         : NULL;
}

Expr different_things(Formula *formula, Expr positions, mpz_srcptr limit) {
    Expr occurs = expr_positive(formula, positions);
    if (mpz_sgn(limit) == 0)
        formula_assert(formula, expr_not(formula, occurs));
    if (occurs == EXPR_FALSE || limit_at_most(limit, 1))
        return expr_indicator(formula, occurs);
    Expr number = expr_natural(formula, "different");
    assert_le(formula, number, positions);
    formula_imply(formula, occurs, expr_positive(formula, number));
    if (mpz_sgn(limit) > 0)
        assert_le(formula, number, expr_number(formula, limit));
    return number;
}

/* A union has the classes of each part, and no more than their sum or than its type has. */
static Expr new_union(Argument *argument, Span states) {
    Formula *formula = &argument->formula;
    const Typed *typed = argument->types->typed;
    mpz_srcptr limit = argument->types->limits + typed->type_of.at[states.at[0]];
    if (limit_at_most(limit, 1)) {
        Expr *occurs = BRIEF(&argument->step, Expr, states.len);
        for (uint32_t i = 0; i < states.len; i++)
            occurs[i] = expr_positive(formula, typed->grammar->count[states.at[i]]);
        return expr_indicator(formula, expr_or(formula, (Span){occurs, states.len}));
    }
    Expr classes = expr_int(formula, "union");
    for (uint32_t i = 0; i < states.len; i++)
        assert_le(formula, typed->classes[states.at[i]], classes);
    assert_le(formula, classes, TOTAL(argument, typed->classes, states));
    if (mpz_sgn(limit) > 0)
        assert_le(formula, classes, expr_number(formula, limit));
    return classes;
}

Expr union_classes(Argument *argument, Span states) {
    Typed *typed = argument->types->typed;
    if (states.len <= 1)
        return TOTAL(argument, typed->classes, states);
    uint32_t id = table_add(&typed->unions, states);
    if (id == typed->union_classes.len)
        VEC_PUSH(typed->union_classes, new_union(argument, states));
    return typed->union_classes.at[id];
}

/* The typed states that can occur, of some states of the instance: sorted, and filed by type. */
typedef struct {
    Groups states;
    uint32_t count;
    bool whole; /* no other position has one of those states */
} ByType;

static ByType by_type(const Typed *typed, Span states) {
    ByType found = {.whole = true};
    for (uint32_t i = 0; i < states.len; i++)
        found.whole &= typed->visible[states.at[i]] || typed->image[states.at[i]] == NONE;
    Ids all = groups_gather(&typed->typed_states, states);
    ids_make_set(&all);
    Table types = {0};
    for (uint32_t i = 0; i < all.len; i++)
        if (typed->grammar->count[all.at[i]] != EXPR_ZERO)
            groups_add(&found.states, table_add(&types, KEY(typed->type_of.at[all.at[i]])),
                       all.at[i]);
    found.count = table_size(&types);
    groups_close(&found.states, found.count);
    table_free(&types);
    VEC_FREE(all);
    return found;
}

/* Classes of different types differ. */
Expr state_classes(Argument *argument, Span states) {
    ByType types = by_type(argument->types->typed, states);
    Expr *parts = BRIEF(&argument->step, Expr, types.count);
    for (uint32_t t = 0; t < types.count; t++)
        parts[t] = union_classes(argument, groups_get(&types.states, t));
    groups_free(&types.states);
    return types.whole ? expr_sum(&argument->formula, (Span){parts, types.count}) : NONE;
}

Expr state_positions(Argument *argument, Span states) {
    const Typed *typed = argument->types->typed;
    Ids counted = groups_gather(&typed->typed_states, states);
    for (uint32_t i = 0; i < states.len; i++)
        if (!typed->visible[states.at[i]] && typed->image[states.at[i]] != NONE)
            VEC_PUSH(counted, typed->image[states.at[i]]);
    Expr positions = TOTAL(argument, typed->grammar->count, ids_span(&counted));
    VEC_FREE(counted);
    return positions;
}

/* S !~ T holds within one type just when no class is twice in both sets, or in two of the three
 * parts of their union. */
static Expr differ_within(Argument *argument, Span left, Span right, Span states) {
    Formula *formula = &argument->formula;
    const Typed *typed = argument->types->typed;
    Ids part[3] = {{0}}; /* on the left only, on the right only, on both */
    for (uint32_t i = 0; i < states.len; i++) {
        uint32_t q = typed->state_of.at[states.at[i]];
        VEC_PUSH(part[!span_contains(right, q)  ? 0
                      : !span_contains(left, q) ? 1
                                                : 2],
                 states.at[i]);
    }
    Expr classes[3];
    for (int p = 0; p < 3; p++)
        classes[p] = union_classes(argument, ids_span(&part[p]));
    Expr positions = TOTAL(argument, typed->grammar->count, ids_span(&part[2]));
    Expr keyed = expr_le(formula, positions, classes[2]);
    if (limit_at_most(argument->types->limits + typed->type_of.at[states.at[0]], 1))
        keyed =
            expr_both(formula, keyed, expr_le(formula, positions, EXPR_ONE)); /* which follows */
    Expr apart =
        expr_le(formula, expr_sum(formula, (Span){classes, 3}), union_classes(argument, states));
    for (int p = 0; p < 3; p++)
        VEC_FREE(part[p]);
    return expr_both(formula, keyed, apart);
}

/* Whether a comparison holds, or NONE if some of its states are not visible. S ~ T holds just when
 * a side has no position, or there is one class on both. */
static Expr comparison_holds(Argument *argument, const Cond *cond) {
    Formula *formula = &argument->formula;
    Span left = constraint_states(&argument->instance->constraint, cond->left),
         right = constraint_states(&argument->instance->constraint, cond->right);
    Ids both = {0}, parts = {0};
    ids_append(&both, left);
    ids_append(&both, right);
    ByType types = by_type(argument->types->typed, ids_span(&both));
    for (uint32_t t = 0; types.whole && cond->kind == COND_DIFFERENT && t < types.count; t++)
        VEC_PUSH(parts, differ_within(argument, left, right, groups_get(&types.states, t)));
    if (types.whole && cond->kind == COND_EQUAL) {
        Expr present = expr_both(formula, expr_positive(formula, argument->positions[cond->left]),
                                 expr_positive(formula, argument->positions[cond->right]));
        Expr one = expr_le(formula, state_classes(argument, ids_span(&both)), EXPR_ONE);
        VEC_PUSH(parts, expr_implies(formula, present, one));
    }
    Expr holds = types.whole ? expr_and(formula, ids_span(&parts)) : NONE;
    groups_free(&types.states);
    VEC_FREE(both);
    VEC_FREE(parts);
    return holds;
}

static void assert_same(Formula *formula, Expr known, Expr found) {
    if (found != NONE)
        formula_assert(formula, expr_eq(formula, known, found));
}

/* `classes`. Declares the classes of each typed state, and says each count and each comparison of
 * the constraint by them. */
void rule_classes(Argument *argument) {
    Formula *formula = &argument->formula;
    const Constraint *constraint = &argument->instance->constraint;
    Typed *typed = argument->types ? argument->types->typed : NULL;
    if (!require(&argument->step, typed && typed->classes == NULL, "it must follow `typed`, once"))
        return;
    grammar_flow(argument, typed->grammar);
    typed->classes = KEPT(argument, Expr, typed->state_of.len);
    for (uint32_t s = 0; s < typed->state_of.len; s++)
        if (typed->type_of.at[s] != NONE)
            typed->classes[s] =
                different_things(formula, typed->grammar->count[s], typed->state_limits + s);
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++) {
        Span states = constraint_states(constraint, set);
        assert_same(formula, argument->positions[set], state_positions(argument, states));
        if (argument->distinct[set] != NONE)
            assert_same(formula, argument->distinct[set], state_classes(argument, states));
    }
    for (uint32_t c = 0; c < constraint->conds.len && step_fine(&argument->step); c++)
        if (constraint->conds.at[c].kind == COND_EQUAL ||
            constraint->conds.at[c].kind == COND_DIFFERENT)
            assert_same(formula, argument->conds[c],
                        comparison_holds(argument, &constraint->conds.at[c]));
}

/* A union has the classes of any part of it, and at most those of its other states besides. */
static void nest(Argument *argument, uint32_t small, uint32_t large) {
    Formula *formula = &argument->formula;
    const Typed *typed = argument->types->typed;
    Span part = table_key(&typed->unions, small), whole = table_key(&typed->unions, large);
    if (small == large || !span_within(part, whole))
        return;
    Ids most = {0};
    VEC_PUSH(most, typed->union_classes.at[small]);
    for (uint32_t i = 0; i < whole.len; i++)
        if (!span_contains(part, whole.at[i]))
            VEC_PUSH(most, typed->classes[whole.at[i]]);
    assert_le(formula, typed->union_classes.at[small], typed->union_classes.at[large]);
    assert_le(formula, typed->union_classes.at[large], expr_sum(formula, ids_span(&most)));
    VEC_FREE(most);
}

/* `nested`. Relates the unions so far, but for those of a type with one class. */
void rule_nested(Argument *argument) {
    const Typed *typed = classes_declared(argument);
    if (typed == NULL)
        return;
    Groups holding = {0};
    for (uint32_t u = 0; u < table_size(&typed->unions); u++)
        for (uint32_t i = 0; i < table_key(&typed->unions, u).len; i++)
            groups_add(&holding, table_key(&typed->unions, u).at[i], u);
    groups_close(&holding, typed->state_of.len);
    for (uint32_t u = 0, pairs = 0; u < table_size(&typed->unions) && pairs < MOST_NESTED_PAIRS;
         u++) {
        Span others = groups_get(&holding, table_key(&typed->unions, u).at[0]);
        bool open = expr_op(&argument->formula, typed->union_classes.at[u]) == OP_INT;
        for (uint32_t i = 0; open && i < others.len; i++, pairs++)
            nest(argument, u, others.at[i]);
    }
    groups_free(&holding);
}

/* That some !~ has the two states on its two sides, and holds. `atoms` has each under its left set.
 */
static Expr kept_apart(Argument *argument, const Groups *atoms, uint32_t p, uint32_t q) {
    const Constraint *constraint = &argument->instance->constraint;
    Ids ways = {0};
    for (int turn = 0; turn < 2; turn++) {
        Ids conds = groups_gather(atoms, groups_get(&argument->sets_of, turn ? q : p));
        for (uint32_t i = 0; i < conds.len; i++)
            if (span_contains(
                    constraint_states(constraint, constraint->conds.at[conds.at[i]].right),
                    turn ? p : q))
                VEC_PUSH(ways, argument->conds[conds.at[i]]);
        VEC_FREE(conds);
    }
    Expr apart = expr_or(&argument->formula, ids_span(&ways));
    VEC_FREE(ways);
    return apart;
}

/* `disjoint STATES`. If each two of them are kept apart, they share out the classes of each type.
 */
void rule_disjoint(Argument *argument) {
    Formula *formula = &argument->formula;
    const Constraint *constraint = &argument->instance->constraint;
    const Typed *typed = classes_declared(argument);
    if (typed == NULL)
        return;
    Span states = grammar_states(argument, own_grammar(argument), 0);
    Groups atoms = {0};
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (constraint->conds.at[c].kind == COND_DIFFERENT)
            groups_add(&atoms, constraint->conds.at[c].left, c);
    groups_close(&atoms, table_size(&constraint->sets));
    Ids pairs = {0};
    for (uint32_t i = 0; i < states.len && step_fine(&argument->step); i++)
        for (uint32_t j = 0; j < i; j++)
            VEC_PUSH(pairs, kept_apart(argument, &atoms, states.at[i], states.at[j]));
    ids_make_set(&pairs);
    Expr apart = expr_and(formula, ids_span(&pairs));
    ByType types = by_type(typed, states);
    for (uint32_t t = 0; t < types.count; t++) {
        Span sharing = groups_get(&types.states, t);
        mpz_srcptr limit = argument->types->limits + typed->type_of.at[sharing.at[0]];
        if (mpz_sgn(limit) >= 0)
            formula_imply(formula, apart,
                          expr_le(formula, TOTAL(argument, typed->classes, sharing),
                                  expr_number(formula, limit)));
    }
    groups_free(&types.states);
    groups_free(&atoms);
    VEC_FREE(pairs);
}
