/* How the classes of a typed state, of its shapes and of its children bound each other. */
#include "encode/counting/cardinality.h"
#include "encode/counting/relaxation.h"

static bool at_most_one(mpz_srcptr limit) {
    return is_limited(limit) && mpz_cmp_ui(limit, 1) <= 0;
}

/* A number of different things at `positions` positions, of which there are at most `limit`. */
static Expr different_among(Formula *formula, Expr positions, mpz_srcptr limit, const char *what,
                            const char *name) {
    Expr occurs = expr_positive(formula, positions);
    if (positions == EXPR_ZERO || mpz_sgn(limit) == 0) {
        formula_assert(formula, expr_not(formula, occurs));
        return EXPR_ZERO;
    }
    if (at_most_one(limit))
        return expr_indicator(formula, occurs);
    Expr number = expr_natural(formula, "%s %s", what, name);
    formula_assert(formula, expr_le(formula, number, positions));
    formula_imply(formula, occurs, expr_positive(formula, number));
    if (is_limited(limit))
        formula_assert(formula, expr_le(formula, number, expr_number(formula, limit)));
    return number;
}

static const char *name_of(const Refinement *refinement, uint32_t typed) {
    return state_name(refinement->instance, refinement->state_of.at[typed]);
}

static void declare_tuples(Relaxation *relaxation) {
    const Refinement *refinement = relaxation->refinement;
    mpz_t limit;
    mpz_init(limit);
    formula_comment(relaxation->formula,
                    "The different tuples of children with which each rule is used.");
    for (uint32_t r = 0; r < refinement->grammar.rules.len; r++) {
        uint32_t shape = refinement->shape_of.at[r],
                 target = refinement->grammar.rules.at[r].target;
        relaxation->tuples[r] = relaxation->flow.uses[r];
        if (shape == NONE || refinement->grammar.rules.at[r].arity == 0)
            continue;
        rule_limit(refinement, r, limit);
        relaxation->tuples[r] = different_among(relaxation->formula, relaxation->flow.uses[r],
                                                limit, "tuples under", name_of(refinement, target));
        groups_add(&relaxation->rules_of_kind, table_add(&relaxation->kinds, KEY(target, shape)),
                   r);
    }
    groups_close(&relaxation->rules_of_kind, table_size(&relaxation->kinds));
    mpz_clear(limit);
}

/* Each class of a kind is spelt by some tuple, and by at most `spellings` tuples of one rule. */
static Expr classes_of_kind(Relaxation *relaxation, uint32_t kind) {
    const Refinement *refinement = relaxation->refinement;
    Formula *formula = relaxation->formula;
    Span key = table_key(&relaxation->kinds, kind),
         rules = groups_get(&relaxation->rules_of_kind, kind);
    uint32_t spellings = refinement->typing.shapes.at[key.at[1]].spellings;
    if (rules.len == 1 && spellings == 1)
        return relaxation->tuples[rules.at[0]];
    Expr classes = different_among(formula, expr_sum_over(formula, relaxation->tuples, rules),
                                   refinement->shape_limit + key.at[1], "classes of a shape in",
                                   name_of(refinement, key.at[0]));
    for (uint32_t i = 0; spellings > 0 && i < rules.len; i++)
        formula_assert(formula,
                       expr_le(formula, relaxation->tuples[rules.at[i]],
                               expr_product(formula, expr_small(formula, spellings), classes)));
    return classes;
}

/* The constants of a state are counted together, since there may be thousands and nothing here
 * tells them apart. Each shape of constants is one class. */
static Expr constant_classes(const Relaxation *relaxation, uint32_t state) {
    const Refinement *refinement = relaxation->refinement;
    Span rules = groups_get(&relaxation->flow.into, state);
    Ids uses = {0}, shapes = {0};
    for (uint32_t i = 0; i < rules.len; i++) {
        if (refinement->grammar.rules.at[rules.at[i]].arity == 0) {
            VEC_PUSH(uses, relaxation->flow.uses[rules.at[i]]);
            VEC_PUSH(shapes, refinement->shape_of.at[rules.at[i]]);
        }
    }
    ids_make_set(&shapes);
    mpz_t limit;
    mpz_init_set_ui(limit, shapes.len);
    Expr classes =
        different_among(relaxation->formula, expr_sum(relaxation->formula, ids_span(&uses)), limit,
                        "constants in", name_of(refinement, state));
    mpz_clear(limit);
    VEC_FREE(uses);
    VEC_FREE(shapes);
    return classes;
}

static void declare_classes(Relaxation *relaxation) {
    const Refinement *refinement = relaxation->refinement;
    Formula *formula = relaxation->formula;
    uint32_t states = automaton_states(&refinement->grammar);
    Groups kinds_of = {0};
    formula_comment(formula, "Classes of different shapes differ, and a type has only so many.");
    for (uint32_t kind = 0; kind < table_size(&relaxation->kinds); kind++) {
        VEC_PUSH(relaxation->kind_classes, classes_of_kind(relaxation, kind));
        groups_add(&kinds_of, table_key(&relaxation->kinds, kind).at[0], kind);
    }
    groups_close(&kinds_of, states);
    for (uint32_t s = 0; s < states; s++) {
        if (refinement->type_of.at[s] == NONE)
            continue;
        Expr constants = constant_classes(relaxation, s);
        Expr others = expr_sum_over(formula, relaxation->kind_classes.at, groups_get(&kinds_of, s));
        relaxation->classes[s] = expr_sum(formula, KEY(constants, others));
        formula_imply(formula, flow_occurs(&relaxation->flow, s),
                      expr_positive(formula, relaxation->classes[s]));
        if (is_limited(refinement->state_limit + s))
            formula_assert(formula, expr_le(formula, relaxation->classes[s],
                                            expr_number(formula, refinement->state_limit + s)));
    }
    groups_free(&kinds_of);
}

static void declare_classes_alone(Relaxation *relaxation) {
    const Refinement *refinement = relaxation->refinement;
    for (uint32_t s = 0; s < automaton_states(&refinement->grammar); s++)
        relaxation->classes[s] =
            refinement->type_of.at[s] == NONE
                ? EXPR_ZERO
                : different_among(relaxation->formula, relaxation->flow.count[s],
                                  refinement->state_limit + s, "classes of",
                                  name_of(refinement, s));
}

static bool repeats_a_child(const Rule *rule, uint32_t child) {
    for (uint32_t t = 0; t < rule->test_count; t++) {
        BrotherTest test = rule->tests[t];
        if (test.equal && test.left != test.right && MAX(test.left, test.right) == child &&
            rule->children[test.left] == rule->children[test.right])
            return true;
    }
    return false;
}

/* Each class of a typed state stands in some tuple of a parent, or under an untyped position. */
static void bound_by_parents(Relaxation *relaxation) {
    const Refinement *refinement = relaxation->refinement;
    const Automaton *grammar = &refinement->grammar;
    Groups places = {0};
    for (uint32_t r = 0; r < grammar->rules.len; r++)
        for (uint32_t i = 0; i < grammar->rules.at[r].arity; i++)
            if (!repeats_a_child(&grammar->rules.at[r], i))
                groups_add(&places, grammar->rules.at[r].children[i], r);
    groups_close(&places, automaton_states(grammar));
    formula_comment(relaxation->formula, "Each class is a child in some tuple.");
    for (uint32_t s = 0; s < automaton_states(grammar); s++)
        if (refinement->type_of.at[s] != NONE && !at_most_one(refinement->state_limit + s))
            formula_assert(relaxation->formula,
                           expr_le(relaxation->formula, relaxation->classes[s],
                                   expr_sum_over(relaxation->formula, relaxation->tuples,
                                                 groups_get(&places, s))));
    groups_free(&places);
}

/* A rule's tuples are at most the product of its children's classes. That is linear in one child
 * when the others have a limit, or have one class each. Lemmas add more of it. */
static void bound_by_children(Relaxation *relaxation, uint32_t r) {
    enum { WIDEST = 16 };
    const Refinement *refinement = relaxation->refinement;
    const Rule *rule = &refinement->grammar.rules.at[r];
    Formula *formula = relaxation->formula;
    if (expr_op(formula, relaxation->tuples[r]) != OP_INT || rule->arity > WIDEST)
        return;
    mpz_t others;
    mpz_init(others);
    Ids single = {0};
    for (uint32_t i = 0; i < rule->arity; i++) {
        Expr own = relaxation->classes[rule->children[i]];
        mpz_set_ui(others, 1);
        single.len = 0;
        for (uint32_t j = 0; j < rule->arity; j++) {
            mpz_srcptr limit = refinement->state_limit + rule->children[j];
            if (j == i || at_most_one(limit))
                continue;
            VEC_PUSH(single, expr_le(formula, relaxation->classes[rule->children[j]], EXPR_ONE));
            if (is_limited(limit) && is_limited(others))
                mpz_mul(others, others, limit);
            else
                mpz_set_si(others, -1);
        }
        formula_imply(formula, expr_and(formula, ids_span(&single)),
                      expr_le(formula, relaxation->tuples[r], own));
        if (single.len && is_limited(others))
            formula_assert(formula, expr_le(formula, relaxation->tuples[r],
                                            expr_scaled(formula, others, own)));
    }
    VEC_FREE(single);
    mpz_clear(others);
}

/* Brothers that differ make two classes. Equal ones share a class, and leave the rule no more
 * tuples than either has classes if they are its only children. */
static void bound_by_tests(Relaxation *relaxation, uint32_t r) {
    const Rule *rule = &relaxation->refinement->grammar.rules.at[r];
    Formula *formula = relaxation->formula;
    for (uint32_t t = 0; t < rule->test_count; t++) {
        uint32_t a = rule->children[rule->tests[t].left], b = rule->children[rule->tests[t].right];
        if (rule->tests[t].left == rule->tests[t].right)
            continue;
        Expr both = classes_of_union(
            relaxation, (Span){(const uint32_t[]){MIN(a, b), MAX(a, b)}, a == b ? 1 : 2});
        Expr sum = expr_sum(formula, KEY(relaxation->classes[a], relaxation->classes[b]));
        Expr applies = flow_applies(&relaxation->flow, r);
        if (!rule->tests[t].equal)
            formula_imply(formula, applies, expr_lt(formula, EXPR_ONE, both));
        else if (rule->arity == 2)
            formula_assert(
                formula,
                expr_le(formula, expr_sum(formula, KEY(both, relaxation->tuples[r])), sum));
        else if (a != b)
            formula_imply(formula, applies, expr_lt(formula, both, sum));
    }
}

void relax_classes(Relaxation *relaxation) {
    const Refinement *refinement = relaxation->refinement;
    relaxation->classes = NEW(Expr, automaton_states(&refinement->grammar));
    relaxation->tuples = NEW(Expr, refinement->grammar.rules.len);
    if (relaxation->detail == DETAIL_STATES) {
        declare_classes_alone(relaxation);
        return;
    }
    declare_tuples(relaxation);
    declare_classes(relaxation);
    bound_by_parents(relaxation);
    formula_comment(
        relaxation->formula,
        "A rule makes at most the product of its children's classes, within its tests.");
    for (uint32_t r = 0; r < refinement->grammar.rules.len; r++) {
        if (refinement->shape_of.at[r] != NONE && refinement->grammar.rules.at[r].arity > 0) {
            bound_by_children(relaxation, r);
            bound_by_tests(relaxation, r);
        }
    }
}
