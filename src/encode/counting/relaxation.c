/* The constraint, rewritten as arithmetic over positions and classes. */
#include "encode/counting/relaxation.h"

#include "encode/counting/refine.h"
#include "encode/parikh/arithmetic.h"

enum { EXPORTED_RULES = 20000 };

static Ids refined_states(const Relaxation *relaxation, Span states) {
    Ids refined = groups_gather(&relaxation->refinement->refined, states);
    ids_make_set(&refined);
    return refined;
}

Expr positions_of(const Relaxation *relaxation, Span states) {
    Ids refined = refined_states(relaxation, states);
    Expr positions = flow_positions(&relaxation->flow, ids_span(&refined));
    VEC_FREE(refined);
    return positions;
}

static Expr some_occurs(const Relaxation *relaxation, Span states) {
    Ids occurs = refined_states(relaxation, states);
    for (uint32_t i = 0; i < occurs.len; i++)
        occurs.at[i] = flow_occurs(&relaxation->flow, occurs.at[i]);
    Expr some = expr_or(relaxation->formula, ids_span(&occurs));
    VEC_FREE(occurs);
    return some;
}

Expr state_occurs(const Relaxation *relaxation, uint32_t state) {
    return some_occurs(relaxation, KEY(state));
}

/* The typed states of some states, filed by type. Returns the number of types. */
static uint32_t by_type(const Relaxation *relaxation, Span states, Groups *typed) {
    Ids refined = refined_states(relaxation, states);
    Table types = {0};
    for (uint32_t i = 0; i < refined.len; i++)
        groups_add(typed, table_add(&types, KEY(relaxation->refinement->type_of.at[refined.at[i]])),
                   refined.at[i]);
    uint32_t count = table_size(&types);
    groups_close(typed, count);
    table_free(&types);
    VEC_FREE(refined);
    return count;
}

Expr classes_of_states(Relaxation *relaxation, Span states) {
    Groups typed = {0};
    Ids parts = {0};
    for (uint32_t t = 0, types = by_type(relaxation, states, &typed); t < types; t++)
        VEC_PUSH(parts, classes_of_union(relaxation, groups_get(&typed, t)));
    Expr sum = expr_sum(relaxation->formula, ids_span(&parts));
    VEC_FREE(parts);
    groups_free(&typed);
    return sum;
}

/* S ~ T: one side has no position, or there is one class on both. */
static Expr encode_equal(Relaxation *relaxation, Span left, Span right, Span both) {
    Formula *formula = relaxation->formula;
    Expr present =
        expr_and(formula, KEY(some_occurs(relaxation, left), some_occurs(relaxation, right)));
    return expr_implies(formula, present,
                        expr_le(formula, classes_of_states(relaxation, both), EXPR_ONE));
}

/* S !~ T within one type: no class is twice in both sets, or in two of the three parts of their
 * union. The other direction of each inequality always holds. */
static Expr encode_different_in(Relaxation *relaxation, Span left, Span right, Span typed) {
    Formula *formula = relaxation->formula;
    Ids part[3] = {{0}}; /* on the left only, on the right only, on both */
    for (uint32_t i = 0; i < typed.len; i++) {
        uint32_t state = relaxation->refinement->state_of.at[typed.at[i]];
        VEC_PUSH(part[!span_contains(right, state)  ? 0
                      : !span_contains(left, state) ? 1
                                                    : 2],
                 typed.at[i]);
    }
    Expr holds = EXPR_TRUE;
    if (part[2].len || (part[0].len && part[1].len)) {
        Expr classes[3];
        for (int p = 0; p < 3; p++)
            classes[p] = classes_of_union(relaxation, ids_span(&part[p]));
        Expr positions = flow_positions(&relaxation->flow, ids_span(&part[2]));
        Expr keyed = expr_le(formula, positions, classes[2]);
        Expr apart = expr_le(formula, expr_sum(formula, (Span){classes, 3}),
                             classes_of_union(relaxation, typed));
        mpz_srcptr limit =
            relaxation->refinement->type_limit + relaxation->refinement->type_of.at[typed.at[0]];
        /* This follows, and lets the simplex see a matching where the classes are only truths. */
        Expr within = mpz_cmp_ui(limit, 1) == 0 ? expr_le(formula, positions, EXPR_ONE) : EXPR_TRUE;
        holds = expr_and(formula, KEY(keyed, apart, within));
    }
    for (int p = 0; p < 3; p++)
        VEC_FREE(part[p]);
    return holds;
}

static Expr encode_different(Relaxation *relaxation, Span left, Span right, Span both) {
    Groups typed = {0};
    Ids parts = {0};
    for (uint32_t t = 0, types = by_type(relaxation, both, &typed); t < types; t++)
        VEC_PUSH(parts, encode_different_in(relaxation, left, right, groups_get(&typed, t)));
    Expr holds = expr_and(relaxation->formula, ids_span(&parts));
    VEC_FREE(parts);
    groups_free(&typed);
    return holds;
}

static Expr encode_atom(Relaxation *relaxation, const Constraint *constraint, const Cond *cond) {
    if (cond->kind == COND_LINEAR) {
        for (uint32_t i = 0; i < cond->sum.len; i++) {
            uint32_t set = cond->sum.at[i].set;
            if (cond->sum.at[i].distinct)
                relaxation->distinct[set] =
                    classes_of_states(relaxation, constraint_states(constraint, set));
        }
        return encode_inequality(relaxation->formula, cond, relaxation->positions,
                                 relaxation->distinct);
    }
    Span left = constraint_states(constraint, cond->left),
         right = constraint_states(constraint, cond->right);
    Ids both = {0};
    ids_append(&both, left);
    ids_append(&both, right);
    Expr holds = (cond->kind == COND_EQUAL ? encode_equal : encode_different)(
        relaxation, left, right, ids_span(&both));
    VEC_FREE(both);
    return holds;
}

static void encode_constraint(Relaxation *relaxation) {
    const Constraint *constraint = &relaxation->refinement->instance->constraint;
    uint32_t sets = table_size(&constraint->sets);
    relaxation->positions = NEW(Expr, sets);
    relaxation->distinct = mem_nones(sets);
    relaxation->conds = NEW(Expr, constraint->conds.len);
    for (uint32_t set = 0; set < sets; set++)
        relaxation->positions[set] = positions_of(relaxation, constraint_states(constraint, set));
    formula_comment(relaxation->formula,
                    "The classes of a union lie between those of each part and their sum.");
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (cond_is_atom(&constraint->conds.at[c]))
            relaxation->conds[c] = encode_atom(relaxation, constraint, &constraint->conds.at[c]);
    formula_comment(relaxation->formula, "The constraint.");
    formula_assert(relaxation->formula,
                   encode_connectives(relaxation->formula, constraint, relaxation->conds));
}

Relaxation *relax(Formula *formula, const Refinement *refinement, Encoding encoding,
                  Detail detail) {
    Relaxation *relaxation = NEW(Relaxation, 1);
    relaxation->detail = detail;
    relaxation->refinement = refinement;
    relaxation->formula = formula;
    relaxation->flow = flow_encode(formula, &refinement->grammar, NULL, EXPR_TRUE, encoding);
    flow_add_support(&relaxation->flow);
    relaxation->flow.refine = add_product_lemmas;
    relaxation->flow.context = relaxation;
    relax_classes(relaxation);
    encode_constraint(relaxation);
    if (detail == DETAIL_ORDER)
        relax_order(relaxation);
    relax_cheapest(relaxation);
    relax_tallest(relaxation);
    relax_unions(relaxation);
    return relaxation;
}

void relaxation_free(Relaxation *relaxation) {
    flow_free(&relaxation->flow);
    free(relaxation->classes);
    free(relaxation->tuples);
    table_free(&relaxation->kinds);
    groups_free(&relaxation->rules_of_kind);
    VEC_FREE(relaxation->kind_classes);
    table_free(&relaxation->unions);
    VEC_FREE(relaxation->union_classes);
    free(relaxation->positions);
    free(relaxation->distinct);
    free(relaxation->conds);
    free(relaxation);
}

bool counting_encode(Formula *formula, const Instance *trimmed, Budget *budget) {
    Refinement *refinement =
        refine(trimmed, (Precision){.by_states = true}, EXPORTED_RULES, budget);
    if (refinement == NULL)
        refinement = refine(trimmed, (Precision){0}, NONE, budget);
    if (refinement == NULL)
        return false;
    relaxation_free(relax(formula, refinement, ENCODING_DEPTH, DETAIL_ORDER));
    refinement_free(refinement);
    return true;
}
