/* Products of classes are not linear, so they are added as models break them. Each lemma says: if
 * the pools that children are drawn from are no larger than this, there are no more than that. */
#include "encode/counting/cardinality.h"
#include "encode/counting/relaxation.h"

/* Lemmas may go on for ever, and a model that breaks one is still a model of a relaxation. */
enum { MOST_ROUNDS = 100, MOST_DOUBLINGS = 64 };

/* A count that depends on some pools of classes: the tuples of a rule or the classes of a kind. */
typedef struct {
    Relaxation *relaxation;
    uint32_t rule, shape; /* the one that does not apply is NONE */
    Expr count;
    Ids pools, pool_exprs; /* typed states for a rule, types for a shape */
    mpz_ptr sizes;         /* by typed state or by type */
} Product;

static void evaluate(const Product *product, mpz_ptr bound) {
    const Refinement *refinement = product->relaxation->refinement;
    if (product->rule == NONE) {
        count_classes(&refinement->typing, product->shape, product->sizes, bound);
    } else {
        const Rule *rule = &refinement->grammar.rules.at[product->rule];
        count_tuples(rule, rule->children, product->sizes, bound);
    }
}

/* Enlarges the pools by `step` if the count would still be too large for them. */
static bool widen(const Product *product, mpz_srcptr step, mpz_srcptr count, mpz_ptr bound) {
    for (uint32_t i = 0; i < product->pools.len; i++)
        mpz_add(product->sizes + product->pools.at[i], product->sizes + product->pools.at[i], step);
    evaluate(product, bound);
    bool still_broken = mpz_cmp(bound, count) < 0;
    for (uint32_t i = 0; !still_broken && i < product->pools.len; i++)
        mpz_sub(product->sizes + product->pools.at[i], product->sizes + product->pools.at[i], step);
    return still_broken;
}

/* That each pool but one, which may be NONE, is within its present size. */
static Expr pools_within(const Product *product, uint32_t except) {
    Formula *formula = product->relaxation->formula;
    Ids parts = {0};
    for (uint32_t i = 0; i < product->pools.len; i++)
        if (i != except)
            VEC_PUSH(parts, expr_le(formula, product->pool_exprs.at[i],
                                    expr_number(formula, product->sizes + product->pools.at[i])));
    Expr within = expr_and(formula, ids_span(&parts));
    VEC_FREE(parts);
    return within;
}

/* With the other pools held, the tuples are linear in a pool that only one child is drawn from. */
static void add_tangents(const Product *product, mpz_ptr factor) {
    Formula *formula = product->relaxation->formula;
    const Rule *rule = &product->relaxation->refinement->grammar.rules.at[product->rule];
    for (uint32_t p = 0; p < product->pools.len && product->pools.len > 1; p++) {
        uint32_t children = 0;
        mpz_set_ui(factor, 1);
        for (uint32_t i = 0; i < rule->arity; i++) {
            children += rule->children[i] == product->pools.at[p];
            if (rule->children[i] != product->pools.at[p])
                mpz_mul(factor, factor, product->sizes + rule->children[i]);
        }
        if (children == 1)
            formula_imply(formula, pools_within(product, p),
                          expr_le(formula, product->count,
                                  expr_scaled(formula, factor, product->pool_exprs.at[p])));
    }
}

static bool add_lemma(const Product *product, Smt *smt) {
    Formula *formula = product->relaxation->formula;
    mpz_t count, bound, step;
    mpz_inits(count, bound, step, NULL);
    smt_value(smt, product->count, count);
    for (uint32_t i = 0; i < product->pools.len; i++)
        smt_value(smt, product->pool_exprs.at[i], product->sizes + product->pools.at[i]);
    evaluate(product, bound);
    bool broken = mpz_cmp(bound, count) < 0;
    if (broken) {
        if (product->rule != NONE)
            add_tangents(product, step);
        mpz_set_ui(step, 1);
        for (int i = 0; i < MOST_DOUBLINGS && widen(product, step, count, bound); i++)
            mpz_mul_2exp(step, step, 1);
        for (; mpz_sgn(step) > 0; mpz_fdiv_q_2exp(step, step, 1))
            widen(product, step, count, bound);
        evaluate(product, bound);
        formula_imply(formula, pools_within(product, NONE),
                      expr_le(formula, product->count, expr_number(formula, bound)));
    }
    mpz_clears(count, bound, step, NULL);
    return broken;
}

static bool add_rule_lemma(Product *product, uint32_t r, Smt *smt) {
    const Relaxation *relaxation = product->relaxation;
    product->rule = r;
    product->count = relaxation->tuples[r];
    product->pools.len = product->pool_exprs.len = 0;
    ids_append(&product->pools, rule_children(&relaxation->refinement->grammar.rules.at[r]));
    ids_make_set(&product->pools);
    for (uint32_t i = 0; i < product->pools.len; i++)
        VEC_PUSH(product->pool_exprs, relaxation->classes[product->pools.at[i]]);
    return add_lemma(product, smt);
}

/* All members of a class have the same children, but for constants that are types of their own. So
 * the pool of a type is what the kind's rules have as children of that type. */
static bool add_kind_lemma(Product *product, uint32_t kind, Smt *smt) {
    Relaxation *relaxation = product->relaxation;
    const Refinement *refinement = relaxation->refinement;
    Span rules = groups_get(&relaxation->rules_of_kind, kind);
    Ids children = {0}, pool = {0};
    for (uint32_t i = 0; i < rules.len; i++)
        ids_append(&children, rule_children(&refinement->grammar.rules.at[rules.at[i]]));
    ids_make_set(&children);
    product->rule = NONE;
    product->shape = table_key(&relaxation->kinds, kind).at[1];
    product->count = relaxation->kind_classes.at[kind];
    product->pools.len = product->pool_exprs.len = 0;
    for (uint32_t i = 0; i < children.len; i++)
        VEC_PUSH(product->pools, refinement->type_of.at[children.at[i]]);
    ids_make_set(&product->pools);
    for (uint32_t p = 0; p < product->pools.len; p++) {
        pool.len = 0;
        for (uint32_t i = 0; i < children.len; i++)
            if (refinement->type_of.at[children.at[i]] == product->pools.at[p])
                VEC_PUSH(pool, relaxation->classes[children.at[i]]);
        VEC_PUSH(product->pool_exprs, expr_sum(relaxation->formula, ids_span(&pool)));
    }
    VEC_FREE(children);
    VEC_FREE(pool);
    return add_lemma(product, smt);
}

bool add_product_lemmas(void *relaxation, Smt *smt) {
    Relaxation *of = relaxation;
    const Refinement *refinement = of->refinement;
    if (of->lemma_rounds == MOST_ROUNDS)
        return false;
    uint32_t pools =
        MAX(automaton_states(&refinement->grammar), table_size(&refinement->typing.types));
    Product product = {.relaxation = of, .sizes = numbers_new(pools)};
    bool added = false;
    for (uint32_t kind = 0; kind < table_size(&of->kinds); kind++) {
        Span rules = groups_get(&of->rules_of_kind, kind);
        const Shape *shape = &refinement->typing.shapes.at[table_key(&of->kinds, kind).at[1]];
        if (smt_clamped(smt, of->kind_classes.at[kind]) == 0)
            continue;
        for (uint32_t i = 0; i < rules.len; i++)
            if (refinement->grammar.rules.at[rules.at[i]].arity > 1)
                added |= add_rule_lemma(&product, rules.at[i], smt);
        if (shape->patterned && shape->spellings > 1)
            added |= add_kind_lemma(&product, kind, smt);
    }
    of->lemma_rounds += added;
    numbers_free(product.sizes, pools);
    VEC_FREE(product.pools);
    VEC_FREE(product.pool_exprs);
    return added;
}
