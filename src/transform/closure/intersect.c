/* The pairs that some term reaches are found bottom-up, with no rule stored. The rules are then
 * made top-down from the final pairs, so a useless one never takes room. */
#include "transform/closure/intersect.h"

#include "automata/trim.h"
#include "transform/closure/common_ground.h"
#include "transform/curry/curry.h"
#include "transform/curry/uncurry.h"

/* A place of a state in a rule. Two rules combine there when the keys are equal. */
typedef struct {
    uint64_t key; /* the common symbol, and the child if the state is one */
    uint32_t state, rule;
} Place;

/* Places sorted by state and key. */
typedef struct {
    VEC(Place) all;
    uint32_t *start; /* by state, and one past the last */
} Places;

typedef struct {
    const Instance *instance;
    const uint32_t *symbols;
    Places as_child, as_target;
    Groups images;
} Factor;

typedef struct {
    Factor side[2];
    SizeLimit *limit;
    Table reached; /* pairs of states */
    Instance *made;
    uint32_t *state_of; /* by reached pair, or NONE */
    Ids pair_of;        /* by state that is made */
    uint64_t size;
    Ids children;
    VEC(BrotherTest) tests;
    Text name;
} Product;

typedef void Combine(Product *product, const Rule *left, const Rule *right);

static int compare_places(const void *a, const void *b) {
    const Place *x = a, *y = b;
    if (x->state != y->state)
        return x->state < y->state ? -1 : 1;
    if (x->key != y->key)
        return x->key < y->key ? -1 : 1;
    return (x->rule > y->rule) - (x->rule < y->rule);
}

static void close_places(Places *places, uint32_t states) {
    VEC_RESERVE(places->all, 1);
    qsort(places->all.at, places->all.len, sizeof(Place), compare_places);
    places->start = NEW(uint32_t, (size_t)states + 1);
    for (uint32_t i = 0; i < places->all.len; i++)
        places->start[places->all.at[i].state + 1]++;
    for (uint32_t q = 0; q < states; q++)
        places->start[q + 1] += places->start[q];
}

/* The constants are filed as children of an extra state, after the last. */
static Factor factor_of(const Instance *instance, const uint32_t *symbols) {
    Factor factor = {.instance = instance, .symbols = symbols};
    uint32_t states = instance_states(instance);
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++) {
        const Rule *rule = &instance->automaton.rules.at[r];
        uint64_t key = (uint64_t)symbols[rule->symbol] << 32;
        VEC_PUSH(factor.as_target.all, (Place){key, rule->target, r});
        for (uint32_t i = 0; i < MAX(rule->arity, 1U); i++)
            VEC_PUSH(factor.as_child.all,
                     (Place){key | i, rule->arity ? rule->children[i] : states, r});
    }
    close_places(&factor.as_child, states + 1);
    close_places(&factor.as_target, states);
    return factor;
}

static void factor_free(Factor *factor) {
    VEC_FREE(factor->as_child.all);
    VEC_FREE(factor->as_target.all);
    free(factor->as_child.start);
    free(factor->as_target.start);
    groups_free(&factor->images);
}

/* Combines every two rules in which the states of a pair have the same place. */
static void join(Product *product, const Places *left, const Places *right, Span pair,
                 Combine *combine) {
    const Rule *left_rules = product->side[0].instance->automaton.rules.at;
    const Rule *right_rules = product->side[1].instance->automaton.rules.at;
    uint32_t first = right->start[pair.at[1]], end = right->start[pair.at[1] + 1];
    for (uint32_t i = left->start[pair.at[0]]; i < left->start[pair.at[0] + 1]; i++) {
        Place place = left->all.at[i];
        while (first < end && right->all.at[first].key < place.key)
            first++;
        for (uint32_t j = first; j < end && right->all.at[j].key == place.key; j++)
            combine(product, &left_rules[place.rule], &right_rules[right->all.at[j].rule]);
        if (!size_allowed(product->limit, MAX(product->size, table_size(&product->reached))))
            return;
    }
}

/* Whether each pair of children is reached. If so, they are left in `children`. */
static bool children_reached(Product *product, const Rule *left, const Rule *right) {
    product->children.len = 0;
    for (uint32_t i = 0; i < left->arity; i++) {
        uint32_t pair = table_find(&product->reached, KEY(left->children[i], right->children[i]));
        if (pair == NONE)
            return false;
        VEC_PUSH(product->children, pair);
    }
    return true;
}

static void reach_target(Product *product, const Rule *left, const Rule *right) {
    Span target = KEY(left->target, right->target);
    if (table_find(&product->reached, target) == NONE && children_reached(product, left, right))
        table_add(&product->reached, target);
}

static uint32_t state_for(Product *product, uint32_t pair) {
    if (product->state_of[pair] != NONE)
        return product->state_of[pair];
    const uint32_t *parts = table_key(&product->reached, pair).at;
    text_clear(&product->name);
    text_format(&product->name, "[%s|%s]", state_name(product->side[0].instance, parts[0]),
                state_name(product->side[1].instance, parts[1]));
    uint32_t state = instance_fresh_state(product->made, text_string(&product->name));
    for (int s = 0; s < 2; s++)
        groups_add(&product->side[s].images, parts[s], state);
    VEC_PUSH(product->pair_of, pair);
    return product->state_of[pair] = state;
}

static void conjoin_tests(Product *product, const Rule *left, const Rule *right) {
    product->tests.len = 0;
    for (uint32_t t = 0; t < left->test_count; t++)
        VEC_PUSH(product->tests, left->tests[t]);
    for (uint32_t t = 0; t < right->test_count; t++) {
        BrotherTest test = right->tests[t];
        bool known = false;
        for (uint32_t k = 0; !known && k < left->test_count; k++)
            known = left->tests[k].left == test.left && left->tests[k].right == test.right &&
                    left->tests[k].equal == test.equal;
        if (!known)
            VEC_PUSH(product->tests, test);
    }
}

static void add_rule(Product *product, const Rule *left, const Rule *right) {
    if (!children_reached(product, left, right))
        return;
    for (uint32_t i = 0; i < left->arity; i++)
        product->children.at[i] = state_for(product, product->children.at[i]);
    conjoin_tests(product, left, right);
    uint32_t target = table_find(&product->reached, KEY(left->target, right->target));
    automaton_add_rule(&product->made->automaton,
                       (Rule){product->side[0].symbols[left->symbol], product->state_of[target],
                              left->arity, product->tests.len, product->children.at,
                              product->tests.at});
    product->size += (uint64_t)left->arity + 1;
}

static void build(Product *product) {
    const Factor *a = &product->side[0], *b = &product->side[1];
    Table *reached = &product->reached;
    join(product, &a->as_child, &b->as_child,
         KEY(instance_states(a->instance), instance_states(b->instance)), reach_target);
    for (uint32_t pair = 0; pair < table_size(reached) && size_allowed(product->limit, 0); pair++)
        join(product, &a->as_child, &b->as_child, table_key(reached, pair), reach_target);
    product->state_of = mem_nones(table_size(reached));
    for (uint32_t pair = 0; pair < table_size(reached); pair++) {
        const uint32_t *parts = table_key(reached, pair).at;
        if (a->instance->automaton.final.at[parts[0]] &&
            b->instance->automaton.final.at[parts[1]]) {
            state_for(product, pair);
            VEC_LAST(product->made->automaton.final) = true;
        }
    }
    for (uint32_t q = 0; q < product->pair_of.len && size_allowed(product->limit, 0); q++)
        join(product, &a->as_target, &b->as_target, table_key(reached, product->pair_of.at[q]),
             add_rule);
}

static void constrain(Product *product) {
    Constraint constraint = {0};
    uint32_t roots[2];
    for (int s = 0; s < 2; s++) {
        Factor *factor = &product->side[s];
        const Constraint *own = &factor->instance->constraint;
        groups_close(&factor->images, instance_states(factor->instance));
        roots[s] = constraint_import(&constraint, own, constraint_root(own), &factor->images);
    }
    instance_constrain(product->made, &constraint, cond_and(&constraint, (Span){roots, 2}));
}

/* Tests that contradict each other, or the constraint, may leave more states useless. */
static Instance *without_ruled_out(Instance *made) {
    if (!automaton_has_tests(&made->automaton) && made->constraint.conds.at[0].kind == COND_TRUE)
        return made;
    Instance *trimmed = instance_trimmed(made);
    instance_free(made);
    Instance *compact = instance_compacted(trimmed);
    instance_free(trimmed);
    return compact;
}

static Instance *multiplied(CommonGround *ground, const Instance *a, const Instance *b,
                            SizeLimit *limit, Error *error) {
    Instance *useful[] = {instance_trimmed(a), instance_trimmed(b)};
    Product product = {.side = {factor_of(useful[0], ground->symbols[0].at),
                                factor_of(useful[1], ground->symbols[1].at)},
                       .limit = limit,
                       .made = ground->instance};
    build(&product);
    bool fine = size_allowed(limit, product.size) || size_error(limit, "the product", error);
    if (fine)
        constrain(&product);
    for (int s = 0; s < 2; s++) {
        factor_free(&product.side[s]);
        instance_free(useful[s]);
    }
    table_free(&product.reached);
    free(product.state_of);
    VEC_FREE(product.pair_of);
    VEC_FREE(product.children);
    VEC_FREE(product.tests);
    text_free(&product.name);
    return fine ? without_ruled_out(common_ground_take(ground)) : NULL;
}

/* A useful pair of the curried forms is finished on both sides or on neither. */
static Instance *hedge_intersection(const Instance *a, const Instance *b, SizeLimit *limit,
                                    Error *error) {
    Curried left = {0}, right = {0};
    Instance *ranked = NULL, *hedge = NULL;
    if (curry(&left, a, limit->budget) && curry(&right, b, limit->budget))
        ranked = instance_intersection(left.ranked, right.ranked, limit, error);
    else
        budget_error(limit->budget, error);
    if (ranked)
        hedge = instance_uncurried(ranked, left.apply, limit, error);
    instance_free(ranked);
    curried_free(&left);
    curried_free(&right);
    return hedge;
}

Instance *instance_intersection(const Instance *a, const Instance *b, SizeLimit *limit,
                                Error *error) {
    if (a->unranked && b->unranked)
        return hedge_intersection(a, b, limit, error);
    CommonGround ground;
    Instance *product = common_ground(&ground, a, b, "and", limit->budget, error)
                            ? multiplied(&ground, a, b, limit, error)
                            : NULL;
    common_ground_free(&ground);
    return product;
}
