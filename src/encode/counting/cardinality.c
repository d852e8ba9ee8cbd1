#include "encode/counting/cardinality.h"

#include "automata/graph.h"

enum {
    WIDEST_CLIQUE = 256, /* the tests of a wider rule are ignored, which only weakens its bound */
    CYCLE_ROUNDS = 12,   /* a cycle that still grows after this many is taken to be infinite */
    SPARE_BITS = 40,     /* a limit this far above each number of the constraint is of no use */
};

static void limit_add(mpz_ptr total, mpz_srcptr more) {
    if (is_limited(total) && is_limited(more))
        mpz_add(total, total, more);
    else
        mpz_set_si(total, -1);
}

static void limit_lower(mpz_ptr limit, mpz_srcptr other) {
    if (is_limited(other) && (!is_limited(limit) || mpz_cmp(other, limit) < 0))
        mpz_set(limit, other);
}

/* Multiplies by the choices among `size` classes of which `taken` are ruled out. */
static void limit_choose(mpz_ptr product, mpz_srcptr size, uint32_t taken) {
    if (mpz_sgn(product) == 0 || (is_limited(size) && mpz_cmp_ui(size, taken) <= 0)) {
        mpz_set_ui(product, 0);
    } else if (!is_limited(size) || !is_limited(product)) {
        mpz_set_si(product, -1);
    } else {
        mpz_t choices;
        mpz_init(choices);
        mpz_sub_ui(choices, size, taken);
        mpz_mul(product, product, choices);
        mpz_clear(choices);
    }
}

enum { UNRELATED, SAME, APART };

/* How many different classes of its own pool child i must avoid: a clique among the earlier
 * children that it must differ from. NONE if it equals an earlier child, and so has no choice. */
static uint32_t classes_to_avoid(const uint8_t *relation, uint32_t arity, const uint32_t *pools,
                                 uint32_t i, Ids *clique) {
    const uint8_t *row = relation + (size_t)i * arity;
    clique->len = 0;
    for (uint32_t j = 0; j < i; j++) {
        if (row[j] == SAME)
            return NONE;
        bool joins = row[j] == APART && pools[j] == pools[i];
        for (uint32_t k = 0; joins && k < clique->len; k++)
            joins = relation[(size_t)j * arity + clique->at[k]] == APART;
        if (joins)
            VEC_PUSH(*clique, j);
    }
    return clique->len;
}

void count_tuples(const Rule *rule, const uint32_t *pools, mpz_srcptr sizes, mpz_ptr count) {
    uint32_t arity = rule->arity;
    uint8_t *relation =
        rule->test_count && arity <= WIDEST_CLIQUE ? NEW(uint8_t, (size_t)arity * arity) : NULL;
    for (uint32_t t = 0; relation && t < rule->test_count; t++) {
        BrotherTest test = rule->tests[t];
        relation[(size_t)MAX(test.left, test.right) * arity + MIN(test.left, test.right)] =
            test.equal ? SAME : APART;
    }
    Ids clique = {0};
    mpz_set_ui(count, 1);
    for (uint32_t i = 0; i < arity; i++) {
        uint32_t taken = relation ? classes_to_avoid(relation, arity, pools, i, &clique) : 0;
        if (taken != NONE || mpz_sgn(sizes + pools[i]) == 0)
            limit_choose(count, sizes + pools[i], taken);
    }
    VEC_FREE(clique);
    free(relation);
}

static void count_fillings(const Typing *typing, uint32_t tuple, bool patterned, mpz_srcptr sizes,
                           mpz_ptr count) {
    mpz_set_ui(count, 1);
    for (uint32_t i = 0; i < tuple_arity(typing, tuple); i++) {
        Slot slot = tuple_slot(typing, tuple, i);
        bool chosen = type_is_single(typing, slot.type);
        for (uint32_t j = 0; patterned && !chosen && j < i; j++)
            chosen = tuple_slot(typing, tuple, j).type == slot.type &&
                     tuple_slot(typing, tuple, j).index == slot.index;
        if (!chosen)
            limit_choose(count, sizes + slot.type, slot.index);
    }
}

void count_classes(const Typing *typing, uint32_t shape, mpz_srcptr sizes, mpz_ptr count) {
    const Shape *of = &typing->shapes.at[shape];
    mpz_t part;
    mpz_init(part);
    mpz_set_ui(count, 0);
    /* Each class of a patterned shape fills its first tuple, in as many ways as it has spellings.
     */
    for (uint32_t t = 0; t < (of->patterned ? 1 : of->tuple_count); t++) {
        count_fillings(typing, of->first_tuple + t, of->patterned, sizes, part);
        limit_add(count, part);
    }
    if (of->patterned && is_limited(count))
        mpz_cdiv_q_ui(count, count, MAX(of->spellings, 1));
    mpz_clear(part);
}

void rule_limit(const Refinement *refinement, uint32_t rule, mpz_ptr limit) {
    const Rule *typed = &refinement->grammar.rules.at[rule];
    uint32_t *types = NEW(uint32_t, typed->arity);
    for (uint32_t i = 0; i < typed->arity; i++)
        types[i] = refinement->type_of.at[typed->children[i]];
    mpz_t by_types;
    mpz_init(by_types);
    count_tuples(typed, typed->children, refinement->state_limit, limit);
    count_tuples(typed, types, refinement->type_limit, by_types);
    limit_lower(limit, by_types);
    mpz_clear(by_types);
    free(types);
}

/* Limits that depend on each other as the states of `graph` do. */
typedef struct {
    Refinement *refinement;
    const Automaton *graph;
    Groups into;
    mpz_ptr limits;
    size_t most_bits;
} System;

typedef void Step(const System *system, uint32_t unknown, mpz_ptr value);

static bool iterate(const System *system, Span unknowns, Step *step, mpz_ptr value) {
    bool changed = false;
    for (uint32_t i = 0; i < unknowns.len; i++) {
        step(system, unknowns.at[i], value);
        if (mpz_sizeinbase(value, 2) > system->most_bits)
            mpz_set_si(value, -1);
        changed |= mpz_cmp(value, system->limits + unknowns.at[i]) != 0;
        mpz_set(system->limits + unknowns.at[i], value);
    }
    return changed;
}

/* Any fixed point of a step bounds the true numbers, by induction on the height. On a cycle one is
 * sought from below, and failing that the limits come down from infinity. */
static void solve_system(System *system, Step *step) {
    Components components = components_of(system->graph, NULL);
    system->into = automaton_rules_into(system->graph);
    mpz_t value;
    mpz_init(value);
    for (uint32_t c = 0; c < components.count; c++) {
        Span unknowns = groups_get(&components.states, c);
        bool growing = iterate(system, unknowns, step, value) && components.cyclic[c];
        for (int round = 0; growing && round < CYCLE_ROUNDS; round++)
            growing = iterate(system, unknowns, step, value);
        for (uint32_t i = 0; growing && i < unknowns.len; i++)
            mpz_set_si(system->limits + unknowns.at[i], -1);
        if (growing)
            iterate(system, unknowns, step, value);
    }
    mpz_clear(value);
    groups_free(&system->into);
    components_free(&components);
}

static void type_step(const System *system, uint32_t type, mpz_ptr value) {
    const Refinement *refinement = system->refinement;
    Span shapes = groups_get(&system->into, type);
    mpz_set_ui(value, 0);
    for (uint32_t i = 0; i < shapes.len; i++) {
        count_classes(&refinement->typing, shapes.at[i], system->limits,
                      refinement->shape_limit + shapes.at[i]);
        limit_add(value, refinement->shape_limit + shapes.at[i]);
    }
}

static void state_step(const System *system, uint32_t state, mpz_ptr value) {
    const Refinement *refinement = system->refinement;
    uint32_t type = refinement->type_of.at[state];
    Span rules = groups_get(&system->into, state);
    mpz_t part;
    mpz_init(part);
    mpz_set_si(value, type == NONE ? -1 : 0);
    for (uint32_t i = 0; i < rules.len && is_limited(value); i++) {
        rule_limit(refinement, rules.at[i], part);
        limit_lower(part, refinement->shape_limit + refinement->shape_of.at[rules.at[i]]);
        limit_add(value, part);
    }
    if (type != NONE)
        limit_lower(value, refinement->type_limit + type);
    mpz_clear(part);
}

/* A state for each type and a rule for each shape, with the same numbers. */
static Automaton graph_of_types(const Typing *typing) {
    Automaton graph = {0};
    Ids below = {0};
    VEC_RESIZE(graph.final, table_size(&typing->types));
    for (uint32_t s = 0; s < typing->shapes.len; s++) {
        const Shape *shape = &typing->shapes.at[s];
        below.len = 0;
        for (uint32_t t = shape->first_tuple; t < shape->first_tuple + shape->tuple_count; t++)
            for (uint32_t i = 0; i < tuple_arity(typing, t); i++)
                VEC_PUSH(below, tuple_slot(typing, t, i).type);
        automaton_add_rule(&graph,
                           (Rule){.target = shape->type, .arity = below.len, .children = below.at});
    }
    VEC_FREE(below);
    return graph;
}

void find_limits(Refinement *refinement) {
    const Constraint *constraint = &refinement->instance->constraint;
    size_t most_bits = 0;
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        most_bits = MAX(most_bits, mpz_sizeinbase(constraint->conds.at[c].bound, 2) + SPARE_BITS);
    refinement->type_limit = numbers_new(table_size(&refinement->typing.types));
    refinement->shape_limit = numbers_new(refinement->typing.shapes.len);
    refinement->state_limit = numbers_new(automaton_states(&refinement->grammar));
    Automaton types = graph_of_types(&refinement->typing);
    solve_system(&(System){.refinement = refinement,
                           .graph = &types,
                           .limits = refinement->type_limit,
                           .most_bits = most_bits},
                 type_step);
    automaton_free(&types);
    /* A step may have seen a cycle's limits before they settled. */
    for (uint32_t shape = 0; shape < refinement->typing.shapes.len; shape++) {
        mpz_ptr limit = refinement->shape_limit + shape;
        count_classes(&refinement->typing, shape, refinement->type_limit, limit);
        if (mpz_sizeinbase(limit, 2) > most_bits)
            mpz_set_si(limit, -1);
    }
    solve_system(&(System){.refinement = refinement,
                           .graph = &refinement->grammar,
                           .limits = refinement->state_limit,
                           .most_bits = most_bits},
                 state_step);
}
