#include "encode/bounded/atoms.h"

#include "encode/parikh/arithmetic.h"

/* The links into a private slot are those of one parent under different rules. */
static bool *find_single(const Shape *shape) {
    bool *single = NEW(bool, shape->slots.len);
    for (uint32_t slot = shape->slots.len; slot-- > 0;) {
        Span incoming = groups_get(&shape->incoming, slot);
        bool private = shape->layout->kind[shape->slots.at[slot].state] == SLOTS_PRIVATE;
        single[slot] = incoming.len == 0 || ((incoming.len == 2 || private) &&
                                             (incoming.at[0] == NONE || single[incoming.at[0]]));
    }
    return single;
}

Expr slot_repeated(Atoms *atoms, uint32_t slot) {
    if (slot == NONE || atoms->single[slot])
        return EXPR_FALSE;
    if (atoms->repeated[slot] == NONE) {
        atoms->repeated[slot] = expr_bool(atoms->shape->circuit->formula, "repeated %s#%u",
                                          SLOT_NAME(atoms->shape, slot));
        VEC_PUSH(atoms->undefined, slot);
    }
    return atoms->repeated[slot];
}

/* A slot stands for as many positions as the parents that link to it do together. */
static void define_repeated(Atoms *atoms, uint32_t slot) {
    Circuit *circuit = atoms->shape->circuit;
    Span incoming = groups_get(&atoms->shape->incoming, slot);
    Unaries terms = {0};
    for (uint32_t i = 0; i < incoming.len; i += 2) {
        Expr link = incoming.at[i + 1];
        Expr twice = expr_and(circuit->formula, KEY(link, slot_repeated(atoms, incoming.at[i])));
        VEC_PUSH(terms, unary_scaled(circuit, KEY(link, twice), 1, 2));
    }
    Expr repeated = unary_at_least(unary_sum(circuit, &terms, 2), 2);
    formula_assert(circuit->formula, expr_eq(circuit->formula, atoms->repeated[slot], repeated));
    VEC_FREE(terms);
}

/* Whether no position of one slot breaks the comparison with another position of the other. */
static Expr pair_complies(Atoms *atoms, CondKind kind, uint32_t a, uint32_t b) {
    const Shape *shape = atoms->shape;
    Formula *formula = shape->circuit->formula;
    if (a == b)
        return kind == COND_EQUAL ? EXPR_TRUE : expr_not(formula, slot_repeated(atoms, a));
    Expr equal = slots_equal(atoms->equality, a, b);
    return expr_or(formula, KEY(expr_not(formula, shape->slots.at[MIN(a, b)].used),
                                expr_not(formula, shape->slots.at[MAX(a, b)].used),
                                kind == COND_EQUAL ? equal : expr_not(formula, equal)));
}

static bool holds_only_constants(const Shape *shape, Span slots) {
    for (uint32_t i = 0; i < slots.len; i++)
        if (shape->slots.at[slots.at[i]].arity > 0)
            return false;
    return true;
}

/* A key over slots that hold constants, by value and not by pairs: no value is in two. That as many
 * used slots as values have all the values follows, and is what a SAT solver cannot learn. */
static Expr encode_key_of_constants(Atoms *atoms, Span slots) {
    const Equality *equality = atoms->equality;
    Formula *formula = atoms->shape->circuit->formula;
    Table values = {0};
    Groups holders = {0};
    Ids parts = {0}, used = {0}, present = {0};
    for (uint32_t i = 0; i < slots.len; i++) {
        uint32_t slot = slots.at[i];
        for (uint32_t h = equality->first_head[slot]; h < equality->first_head[slot + 1]; h++)
            groups_add(&holders, table_add(&values, table_tail(&equality->heads.keys, h, 1)),
                       equality->heads.exprs.at[h]);
        VEC_PUSH(parts, expr_not(formula, slot_repeated(atoms, slot)));
        VEC_PUSH(used, atoms->shape->slots.at[slot].used);
    }
    groups_close(&holders, table_size(&values));
    for (uint32_t v = 0; v < table_size(&values); v++) {
        VEC_PUSH(parts, expr_at_most(formula, groups_get(&holders, v), 1));
        VEC_PUSH(present, expr_or(formula, groups_get(&holders, v)));
    }
    Expr full = expr_and(formula, ids_span(&used));
    for (uint32_t v = 0; slots.len >= present.len && v < present.len; v++)
        VEC_PUSH(parts, expr_implies(formula, full, present.at[v]));
    Expr holds = expr_and(formula, ids_span(&parts));
    table_free(&values);
    groups_free(&holders);
    VEC_FREE(parts);
    VEC_FREE(used);
    VEC_FREE(present);
    return holds;
}

static Expr encode_comparison(Atoms *atoms, const Cond *cond) {
    const Shape *shape = atoms->shape;
    const Constraint *constraint = &shape->capacity->instance->constraint;
    Ids left = {0}, right = {0}, parts = {0};
    shape_slots_in(shape, constraint_states(constraint, cond->left), &left);
    shape_slots_in(shape, constraint_states(constraint, cond->right), &right);
    bool by_values = cond->kind == COND_DIFFERENT && cond->left == cond->right && left.len > 2 &&
                     holds_only_constants(shape, ids_span(&left));
    if (by_values)
        VEC_PUSH(parts, encode_key_of_constants(atoms, ids_span(&left)));
    for (uint32_t i = 0; !by_values && i < left.len; i++) {
        uint32_t end = cond->left == cond->right ? i + 1 : right.len;
        for (uint32_t j = 0; j < end && !circuit_is_full(shape->circuit); j++) {
            Expr complies = pair_complies(atoms, cond->kind, left.at[i], right.at[j]);
            if (complies != EXPR_TRUE)
                VEC_PUSH(parts, complies);
        }
    }
    Expr expr = expr_and(shape->circuit->formula, ids_span(&parts));
    VEC_FREE(left);
    VEC_FREE(right);
    VEC_FREE(parts);
    return expr;
}

bool atoms_assert_constraint(const Shape *shape, Equality *equality) {
    const Constraint *constraint = &shape->capacity->instance->constraint;
    Formula *formula = shape->circuit->formula;
    Atoms atoms = {.shape = shape,
                   .equality = equality,
                   .repeated = mem_nones(shape->slots.len),
                   .single = find_single(shape)};
    Expr *conds = NEW(Expr, constraint->conds.len);
    formula_comment(formula, "The sums of the constraint.");
    for (uint32_t c = 0; c < constraint->conds.len && !circuit_is_full(shape->circuit); c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond_is_atom(cond))
            conds[c] = cond->kind == COND_LINEAR ? encode_slot_sum(&atoms, cond)
                                                 : encode_comparison(&atoms, cond);
    }
    formula_comment(formula, "The constraint.");
    formula_assert(formula, encode_connectives(formula, constraint, conds));
    formula_comment(formula, "When a node stands for more than one position.");
    while (atoms.undefined.len && !circuit_is_full(shape->circuit))
        define_repeated(&atoms, VEC_POP(atoms.undefined));
    free(conds);
    free(atoms.repeated);
    free(atoms.single);
    VEC_FREE(atoms.undefined);
    return atoms.integers;
}
