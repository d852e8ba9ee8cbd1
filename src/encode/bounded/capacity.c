#include "encode/bounded/capacity.h"

#include "model/conjuncts.h"

enum { TIGHTENING_PASSES = 4, MOST_WANTED = 1000 };

static void mark_compared(const Instance *instance, bool *compared) {
    constraint_mark_compared(&instance->constraint, compared);
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++) {
        const Rule *rule = &instance->automaton.rules.at[r];
        for (uint32_t t = 0; t < rule->test_count; t++)
            compared[rule->children[rule->tests[t].left]] =
                compared[rule->children[rule->tests[t].right]] = true;
    }
}

/* A subrun can be swapped for any other if it is inside no compared term, and can hold no test and
 * no state of the constraint. */
static void find_opaque(const Instance *instance, bool *opaque) {
    uint32_t states = instance_states(instance);
    bool *inside = NEW(bool, states), *holding = NEW(bool, states);
    mark_compared(instance, inside);
    memcpy(holding, inside, states * sizeof *inside);
    for (uint32_t set = 0; set < table_size(&instance->constraint.sets); set++)
        constraint_mark_set(&instance->constraint, set, holding);
    mark_below(&instance->automaton, NULL, inside);
    mark_above(&instance->automaton, NULL, holding);
    for (uint32_t q = 0; q < states; q++)
        opaque[q] = !inside[q] && !holding[q];
    free(inside);
    free(holding);
}

static void find_demands(Capacity *capacity) {
    const Automaton *automaton = &capacity->instance->automaton;
    uint32_t *seen = NEW(uint32_t, automaton_states(automaton));
    Table pairs = {0};
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        const Rule *rule = &automaton->rules.at[r];
        for (uint32_t i = 0; i < rule->arity && !capacity->opaque[rule->target]; i++) {
            uint32_t child = rule->children[i], id = table_add(&pairs, KEY(rule->target, child));
            if (id == capacity->demands.len) {
                VEC_PUSH(capacity->demands, (Demand){rule->target, 0});
                groups_add(&capacity->demands_on, child, id);
            }
            seen[child]++;
            capacity->demands.at[id].times = MAX(capacity->demands.at[id].times, seen[child]);
        }
        for (uint32_t i = 0; i < rule->arity; i++)
            seen[rule->children[i]] = 0;
    }
    groups_close(&capacity->demands_on, automaton_states(automaton));
    table_free(&pairs);
    free(seen);
}

uint64_t capacity_demand(const Capacity *capacity, uint32_t state, const uint64_t *nodes) {
    Span ids = groups_get(&capacity->demands_on, state);
    uint64_t total = capacity->instance->automaton.final.at[state];
    for (uint32_t i = 0; i < ids.len; i++) {
        Demand demand = capacity->demands.at[ids.at[i]];
        total = saturated_sum(total, saturated_product(nodes[demand.parent], demand.times));
    }
    return total;
}

/* How many different nodes of `state` can be built over nodes[p] nodes of each state p. */
static uint64_t supply(const Capacity *capacity, uint32_t state, const uint64_t *nodes) {
    Span rules = groups_get(&capacity->into, state);
    if (capacity->opaque[state])
        return rules.len > 0;
    uint64_t total = 0;
    for (uint32_t r = 0; r < rules.len; r++) {
        const Rule *rule = &capacity->instance->automaton.rules.at[rules.at[r]];
        uint64_t ways = 1;
        for (uint32_t i = 0; i < rule->arity; i++)
            ways = saturated_product(ways, nodes[rule->children[i]]);
        total = saturated_sum(total, ways);
    }
    return total;
}

/* A natural sum that is at most b has each summand at most b, and a node is at least a position. */
static void apply_inequality(Capacity *capacity, const Cond *cond, bool value) {
    bool exact = cond->relation == (value ? REL_EQ : REL_NE);
    bool upper = exact || cond->relation == (value ? REL_LE : REL_GE);
    bool lower = exact || cond->relation == (value ? REL_GE : REL_LE);
    mpz_t share;
    mpz_init(share);
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        Span states = constraint_states(&capacity->instance->constraint, summand->set);
        mpz_fdiv_q(share, cond->bound, summand->coefficient);
        uint64_t bound = number_clamped(share);
        for (uint32_t s = 0; s < states.len; s++) {
            uint32_t q = states.at[s];
            uint64_t *most = (summand->distinct ? capacity->classes : capacity->nodes) + q;
            if (upper)
                *most = MIN(*most, bound);
            if (lower && summand->distinct && cond->sum.len == 1)
                capacity->wanted[q] =
                    MAX(capacity->wanted[q], (uint32_t)MIN(bound / states.len, MOST_WANTED));
        }
    }
    mpz_clear(share);
}

/* All positions of a state on both sides of ~ hold one class. */
static void apply_equality(Capacity *capacity, const Cond *cond) {
    Span left = constraint_states(&capacity->instance->constraint, cond->left);
    Span right = constraint_states(&capacity->instance->constraint, cond->right);
    for (uint32_t i = 0; i < left.len; i++)
        if (span_contains(right, left.at[i]))
            capacity->classes[left.at[i]] = MIN(capacity->classes[left.at[i]], 1);
}

static void apply_constraint(Capacity *capacity) {
    const Constraint *constraint = &capacity->instance->constraint;
    Literals forced = {0};
    constraint_forced(constraint, &forced);
    for (uint32_t i = 0; i < forced.len; i++) {
        const Cond *cond = &constraint->conds.at[forced.at[i].cond];
        if (cond->kind == COND_LINEAR && cond_is_natural(cond))
            apply_inequality(capacity, cond, forced.at[i].value);
        if (cond->kind == COND_EQUAL && forced.at[i].value)
            apply_equality(capacity, cond);
    }
    VEC_FREE(forced);
}

/* Each step derives a true bound from true bounds, so it is sound to stop at any time. */
void capacity_tighten(Capacity *capacity) {
    Span order = capacity_order(capacity);
    uint64_t *nodes = capacity->nodes;
    for (uint32_t pass = 0; pass < TIGHTENING_PASSES; pass++) {
        for (uint32_t i = 0; i < order.len; i++) {
            uint64_t most = supply(capacity, order.at[i], nodes);
            nodes[order.at[i]] = MIN(nodes[order.at[i]], most);
        }
        for (uint32_t i = order.len; i-- > 0;) {
            uint64_t most = capacity_demand(capacity, order.at[i], nodes);
            nodes[order.at[i]] = MIN(nodes[order.at[i]], most);
        }
    }
}

Capacity capacity_of(const Instance *instance, bool hide) {
    uint32_t states = instance_states(instance);
    Capacity capacity = {.instance = instance,
                         .into = automaton_rules_into(&instance->automaton),
                         .components = components_of(&instance->automaton, NULL),
                         .smallest = smallest_runs(&instance->automaton, NULL),
                         .opaque = NEW(bool, states),
                         .runs = NEW(uint64_t, states),
                         .nodes = NEW(uint64_t, states),
                         .classes = NEW(uint64_t, states),
                         .wanted = NEW(uint32_t, states)};
    if (hide)
        find_opaque(instance, capacity.opaque);
    find_demands(&capacity);
    for (uint32_t q = 0; q < states; q++)
        capacity.runs[q] = capacity.nodes[q] = capacity.classes[q] = UNBOUNDED;
    Span order = capacity_order(&capacity);
    for (uint32_t i = 0; i < order.len; i++)
        capacity.runs[order.at[i]] = supply(&capacity, order.at[i], capacity.runs);
    apply_constraint(&capacity);
    capacity_tighten(&capacity);
    return capacity;
}

void capacity_free(Capacity *capacity) {
    groups_free(&capacity->into);
    components_free(&capacity->components);
    smallest_free(&capacity->smallest);
    VEC_FREE(capacity->demands);
    groups_free(&capacity->demands_on);
    free(capacity->opaque);
    free(capacity->runs);
    free(capacity->nodes);
    free(capacity->classes);
    free(capacity->wanted);
}
