#include "engine/construct/supply.h"

#include "automata/graph.h"
#include "base/heap.h"
#include "encode/counting/cardinality.h"

enum {
    MOST_NODES = 40000000,
    SPARE_BREADTH = 256,
    STEPS_PER_OFFER = 8,
    SPARE_STEPS = 2000,
    WIDEST_IN_ORDER = 8,
    SIZES_PER_WEIGHT = 1024
};

Supply supply_start(Forest *forest, const Automaton *grammar, const bool *usable,
                    const uint32_t *most, const uint32_t *weights, Budget *budget) {
    return (Supply){.forest = forest,
                    .grammar = grammar,
                    .usable = usable,
                    .most = most,
                    .weights = weights,
                    .budget = budget,
                    .using = automaton_rules_using(grammar),
                    .stocks = NEW(Stock, automaton_states(grammar))};
}

void supply_free(Supply *supply) {
    for (uint32_t s = 0; s < automaton_states(supply->grammar); s++)
        VEC_FREE(supply->stocks[s].nodes);
    free(supply->stocks);
    groups_free(&supply->using);
    table_free(&supply->stocked);
}

/* A rule over subruns that are taken, or may be later. */
typedef struct {
    uint32_t rule;
    uint32_t places; /* where its children's places among those taken start, in `places` */
} Offer;

typedef struct {
    uint32_t node;
    uint64_t cost;
} Taken;

/* One bottom-up pass in order of cost, in which each state takes a limited number of subruns. */
typedef struct {
    Supply *supply;
    uint32_t wanted;
    uint32_t *room;  /* by state: how many more it takes; 0 outside the pass */
    uint32_t *quota; /* by state: how many more may be offered to it out of order */
    VEC(Taken) * taken;
    Ids *waiting; /* by state: the offers that need its next subrun */
    Table seen;   /* (state, class) that were taken, or offered out of order */
    VEC(Offer) offers;
    Ids places;
    Heap heap;
    Ids choice, chosen, children, classes;
} Pass;

/* The rule of the instance, or NONE for one that makes no position. */
static uint32_t instance_rule(const Supply *supply, uint32_t r) {
    return supply->grammar == &supply->forest->instance->automaton
               ? r
               : supply->grammar->rules.at[r].symbol;
}

static uint32_t weight_of(const Supply *supply, uint32_t r) {
    uint32_t own = instance_rule(supply, r);
    return own == NONE ? 0
                       : supply->weights[supply->forest->instance->automaton.rules.at[own].target];
}

static bool is_in_order(const Rule *rule) {
    return rule->test_count == 0 && rule->arity <= WIDEST_IN_ORDER;
}

/* Puts an offer on the heap, or makes it wait for the first child that is not taken yet. */
static void schedule(Pass *pass, uint32_t id) {
    Offer offer = pass->offers.at[id];
    const Rule *rule = &pass->supply->grammar->rules.at[offer.rule];
    uint64_t cost = (instance_rule(pass->supply, offer.rule) != NONE) +
                    (uint64_t)weight_of(pass->supply, offer.rule) * SIZES_PER_WEIGHT;
    for (uint32_t i = 0; i < rule->arity; i++) {
        uint32_t child = rule->children[i], place = pass->places.at[offer.places + i];
        if (place == pass->taken[child].len) {
            if (pass->room[child] > 0)
                VEC_PUSH(pass->waiting[child], id);
            return;
        }
        cost = saturated_sum(cost, pass->taken[child].at[place].cost);
    }
    heap_push(&pass->heap, cost, id);
}

/* Offers a rule over the places in `chosen`. */
static void offer_chosen(Pass *pass, uint32_t r) {
    VEC_PUSH(pass->offers, (Offer){r, pass->places.len});
    ids_append(&pass->places, (Span){pass->chosen.at, pass->supply->grammar->rules.at[r].arity});
    schedule(pass, pass->offers.len - 1);
}

static uint32_t node_of(Pass *pass, uint32_t r, const uint32_t *places) {
    const Rule *rule = &pass->supply->grammar->rules.at[r];
    VEC_RESIZE(pass->children, rule->arity);
    for (uint32_t i = 0; i < rule->arity; i++)
        pass->children.at[i] = pass->taken[rule->children[i]].at[places[i]].node;
    uint32_t own = instance_rule(pass->supply, r);
    return own == NONE ? pass->children.at[0]
                       : forest_node(pass->supply->forest, own, ids_span(&pass->children));
}

static bool is_unseen(Pass *pass, uint32_t state, uint32_t node, bool offered) {
    uint32_t fresh = table_size(&pass->seen), class_id = node_class(pass->supply->forest, node);
    return table_add(&pass->seen, offered ? KEY(state, class_id, 0) : KEY(state, class_id)) ==
           fresh;
}

/* A tuple of places follows the one whose last place above 0 is one lower, and costs no less. So
 * each is offered once, and before its turn. */
static void offer_successors(Pass *pass, Offer after) {
    uint32_t arity = pass->supply->grammar->rules.at[after.rule].arity;
    pass->chosen.len = 0;
    ids_append(&pass->chosen, (Span){pass->places.at + after.places, arity});
    for (uint32_t i = arity; i-- > 0;) {
        pass->chosen.at[i]++;
        offer_chosen(pass, after.rule);
        if (--pass->chosen.at[i] > 0)
            break;
    }
}

/* Whether the tests between child `last` and those before it pass. */
static bool passes_so_far(const Rule *rule, const uint32_t *classes, uint32_t last) {
    for (uint32_t t = 0; t < rule->test_count; t++) {
        BrotherTest test = rule->tests[t];
        if (MAX(test.left, test.right) == last &&
            (classes[test.left] == classes[test.right]) != test.equal)
            return false;
    }
    return true;
}

/* Trying tuples would take exponential time to find that n brothers cannot differ among fewer
 * subruns. */
static bool enough_to_differ(const Pass *pass, const Rule *rule) {
    if (rule->test_count <= rule->arity)
        return true;
    Table states = {0};
    uint32_t *pools = NEW(uint32_t, rule->arity);
    mpz_ptr sizes = numbers_new((size_t)rule->arity + 1), tuples = sizes + rule->arity;
    for (uint32_t i = 0; i < rule->arity; i++) {
        pools[i] = table_add(&states, KEY(rule->children[i]));
        mpz_set_ui(sizes + pools[i], pass->taken[rule->children[i]].len);
    }
    count_tuples(rule, pools, sizes, tuples);
    bool enough = mpz_sgn(tuples) > 0;
    numbers_free(sizes, (size_t)rule->arity + 1);
    free(pools);
    table_free(&states);
    return enough;
}

/* Offers the rule over the tuples in which the newest subrun of child `place` stands first there.
 */
static void combine(Pass *pass, uint32_t r, uint32_t place) {
    const Rule *rule = &pass->supply->grammar->rules.at[r];
    VEC_RESIZE(pass->choice, rule->arity);
    VEC_RESIZE(pass->chosen, rule->arity);
    VEC_RESIZE(pass->classes, rule->arity);
    uint64_t steps =
        ((uint64_t)pass->quota[rule->target] * STEPS_PER_OFFER + SPARE_STEPS) * rule->arity;
    uint32_t at = 0;
    pass->choice.at[0] = 0;
    for (; steps > 0 && pass->quota[rule->target] > 0 && !budget_spent(pass->supply->budget);
         steps--) {
        uint32_t taken = pass->taken[rule->children[at]].len;
        uint32_t choices =
            at == place ? 1 : taken - (at < place && rule->children[at] == rule->children[place]);
        if (choices == 0 || (pass->choice.at[at] == choices && at == 0))
            return;
        if (pass->choice.at[at] == choices) {
            at--;
            continue;
        }
        uint32_t index = pass->choice.at[at]++;
        pass->chosen.at[at] = at == place ? taken - 1 : index;
        pass->classes.at[at] = node_class(
            pass->supply->forest, pass->taken[rule->children[at]].at[pass->chosen.at[at]].node);
        if (!passes_so_far(rule, pass->classes.at, at))
            continue;
        if (at + 1 < rule->arity) {
            pass->choice.at[++at] = 0;
        } else if (is_unseen(pass, rule->target, node_of(pass, r, pass->chosen.at), true)) {
            pass->quota[rule->target]--;
            offer_chosen(pass, r);
        }
    }
}

/* Makes the offers that the newest subrun of a state allows. */
static void offer_above(Pass *pass, uint32_t state) {
    Supply *supply = pass->supply;
    Ids waiting = pass->waiting[state];
    pass->waiting[state] = (Ids){0};
    for (uint32_t i = 0; i < waiting.len; i++)
        schedule(pass, waiting.at[i]);
    VEC_FREE(waiting);
    Span rules = groups_get(&supply->using, state);
    for (uint32_t i = 0; i < rules.len; i++) {
        const Rule *rule = &supply->grammar->rules.at[rules.at[i]];
        if (is_in_order(rule) || !supply->usable[rules.at[i]] ||
            (i > 0 && rules.at[i] == rules.at[i - 1]) || !enough_to_differ(pass, rule))
            continue;
        for (uint32_t place = 0; place < rule->arity && pass->quota[rule->target] > 0; place++)
            if (rule->children[place] == state)
                combine(pass, rules.at[i], place);
    }
}

static void take(Pass *pass, HeapEntry entry) {
    Supply *supply = pass->supply;
    Offer offer = pass->offers.at[entry.id];
    const Rule *rule = &supply->grammar->rules.at[offer.rule];
    uint32_t state = rule->target;
    if (pass->room[state] == 0)
        return;
    uint32_t node = node_of(pass, offer.rule, pass->places.at + offer.places);
    if (is_in_order(rule))
        offer_successors(pass, offer);
    if (!is_unseen(pass, state, node, false))
        return;
    if (--pass->room[state] == 0)
        pass->quota[state] = 0;
    VEC_PUSH(pass->taken[state], (Taken){node, entry.weight});
    uint32_t fresh = table_size(&supply->stocked);
    if (state == pass->wanted &&
        table_add(&supply->stocked, KEY(state, node_class(supply->forest, node))) == fresh)
        VEC_PUSH(supply->stocks[state].nodes, node);
    offer_above(pass, state);
}

/* Whether a subrun into the state can have weight below its root. The order then matters, so no
 * state below may be cut short. */
static bool has_weight_below(const Supply *supply, const bool *in_scope, uint32_t wanted) {
    for (uint32_t r = 0; r < supply->grammar->rules.len; r++) {
        uint32_t target = supply->grammar->rules.at[r].target;
        if (in_scope[target] && target != wanted && weight_of(supply, r) > 0)
            return true;
    }
    return false;
}

/* Returns whether a greater breadth could give more. */
static bool run_pass(Supply *supply, uint32_t wanted, uint32_t count, uint32_t breadth) {
    const Automaton *grammar = supply->grammar;
    uint32_t states = automaton_states(grammar);
    Pass pass = {.supply = supply,
                 .wanted = wanted,
                 .room = NEW(uint32_t, states),
                 .quota = NEW(uint32_t, states),
                 .taken = mem_zeroed(states, sizeof *pass.taken),
                 .waiting = NEW(Ids, states)};
    bool *in_scope = NEW(bool, states), narrow = false;
    in_scope[wanted] = true;
    mark_below(grammar, supply->usable, in_scope);
    breadth = has_weight_below(supply, in_scope, wanted) ? MAX(breadth, count) : breadth;
    for (uint32_t s = 0; s < states; s++) {
        pass.room[s] = in_scope[s] ? MIN(s == wanted ? count : breadth, supply->most[s]) : 0;
        pass.quota[s] = pass.room[s] ? pass.room[s] + pass.room[s] / 2 + 8 : 0;
    }
    VEC_RESIZE(pass.chosen, WIDEST_IN_ORDER);
    for (uint32_t r = 0; r < grammar->rules.len; r++)
        if (supply->usable[r] && is_in_order(&grammar->rules.at[r]) &&
            pass.room[grammar->rules.at[r].target])
            offer_chosen(&pass, r);
    while (pass.heap.len && pass.room[wanted] && pass.offers.len < MOST_NODES &&
           !budget_spent(supply->budget))
        take(&pass, heap_pop(&pass.heap));
    for (uint32_t s = 0; s < states; s++) {
        narrow |= s != wanted && pass.taken[s].len == breadth && breadth < supply->most[s];
        VEC_FREE(pass.taken[s]);
    }
    free(in_scope);
    free(pass.room);
    free(pass.quota);
    free(pass.taken);
    lists_free(pass.waiting, states);
    table_free(&pass.seen);
    VEC_FREE(pass.offers);
    VEC_FREE(pass.places);
    VEC_FREE(pass.heap);
    VEC_FREE(pass.choice);
    VEC_FREE(pass.chosen);
    VEC_FREE(pass.children);
    VEC_FREE(pass.classes);
    return narrow;
}

uint32_t supply_get(Supply *supply, uint32_t state, uint32_t index) {
    Stock *stock = &supply->stocks[state];
    uint32_t count = MIN(index, (uint32_t)MOST_NODES) * 2 + 2;
    stock->breadth = MAX(stock->breadth, 2);
    while (index >= stock->nodes.len && !stock->exhausted) {
        bool narrow = run_pass(supply, state, count, stock->breadth);
        if (index < stock->nodes.len)
            break;
        stock->exhausted =
            !narrow || stock->breadth > count + SPARE_BREADTH || budget_check(supply->budget);
        stock->breadth *= 4;
    }
    return index < stock->nodes.len ? stock->nodes.at[index] : NONE;
}
