#include "engine/construct/supply.h"

#include "automata/graph.h"
#include "base/heap.h"
#include "encode/counting/cardinality.h"

enum { MOST_NODES = 6000000, SPARE_BREADTH = 256, STEPS_PER_OFFER = 8, SPARE_STEPS = 2000 };

Supply supply_start(Forest *forest, const Automaton *grammar, const bool *usable,
                    const uint32_t *most, Budget *budget) {
    return (Supply){.forest = forest,
                    .grammar = grammar,
                    .usable = usable,
                    .most = most,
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

/* One bottom-up pass in order of size, in which each state takes a limited number of subruns. */
typedef struct {
    Supply *supply;
    uint32_t *room;   /* by state: how many more it takes; 0 outside the pass */
    uint32_t *offers; /* by state: how many more may be offered to it */
    Ids *taken;
    Table offered; /* (state, class) */
    Ids nodes;     /* by offer */
    Heap heap;
    Ids choice, children, classes;
} Pass;

static void offer(Pass *pass, uint32_t r) {
    Supply *supply = pass->supply;
    const Rule *rule = &supply->grammar->rules.at[r];
    uint32_t own = supply->grammar == &supply->forest->instance->automaton ? r : rule->symbol;
    uint32_t node = own == NONE ? pass->children.at[0]
                                : forest_node(supply->forest, own, ids_span(&pass->children));
    uint32_t id = table_add(&pass->offered, KEY(rule->target, node_class(supply->forest, node)));
    if (id < pass->nodes.len)
        return;
    VEC_PUSH(pass->nodes, node);
    heap_push(&pass->heap, node_size(supply->forest, node), id);
    pass->offers[rule->target]--;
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
    VEC_RESIZE(pass->children, rule->arity);
    VEC_RESIZE(pass->classes, rule->arity);
    uint64_t steps =
        ((uint64_t)pass->offers[rule->target] * STEPS_PER_OFFER + SPARE_STEPS) * rule->arity;
    uint32_t at = 0;
    pass->choice.at[0] = 0;
    for (; steps > 0 && pass->offers[rule->target] > 0 && !budget_spent(pass->supply->budget);
         steps--) {
        const Ids *taken = &pass->taken[rule->children[at]];
        uint32_t choices =
            at == place ? 1
                        : taken->len - (at < place && rule->children[at] == rule->children[place]);
        if (choices == 0 || (pass->choice.at[at] == choices && at == 0))
            return;
        if (pass->choice.at[at] == choices) {
            at--;
            continue;
        }
        uint32_t index = pass->choice.at[at]++;
        pass->children.at[at] = taken->at[at == place ? taken->len - 1 : index];
        pass->classes.at[at] = node_class(pass->supply->forest, pass->children.at[at]);
        if (!passes_so_far(rule, pass->classes.at, at))
            continue;
        if (at + 1 == rule->arity)
            offer(pass, r);
        else
            pass->choice.at[++at] = 0;
    }
}

static void take(Pass *pass, uint32_t id) {
    Supply *supply = pass->supply;
    Span key = table_key(&pass->offered, id);
    uint32_t state = key.at[0], fresh = table_size(&supply->stocked);
    if (pass->room[state] == 0)
        return;
    if (--pass->room[state] == 0)
        pass->offers[state] = 0;
    VEC_PUSH(pass->taken[state], pass->nodes.at[id]);
    if (table_add(&supply->stocked, key) == fresh)
        VEC_PUSH(supply->stocks[state].nodes, pass->nodes.at[id]);
    Span rules = groups_get(&supply->using, state);
    for (uint32_t i = 0; i < rules.len; i++) {
        const Rule *rule = &supply->grammar->rules.at[rules.at[i]];
        if (!supply->usable[rules.at[i]] || (i > 0 && rules.at[i] == rules.at[i - 1]) ||
            !enough_to_differ(pass, rule))
            continue;
        for (uint32_t place = 0; place < rule->arity && pass->offers[rule->target] > 0; place++)
            if (rule->children[place] == state)
                combine(pass, rules.at[i], place);
    }
}

/* Returns whether a greater breadth could give more. */
static bool run_pass(Supply *supply, uint32_t wanted, uint32_t count, uint32_t breadth) {
    const Automaton *grammar = supply->grammar;
    uint32_t states = automaton_states(grammar);
    Pass pass = {.supply = supply,
                 .room = NEW(uint32_t, states),
                 .offers = NEW(uint32_t, states),
                 .taken = NEW(Ids, states)};
    bool *in_scope = NEW(bool, states), narrow = false;
    in_scope[wanted] = true;
    mark_below(grammar, supply->usable, in_scope);
    for (uint32_t s = 0; s < states; s++) {
        pass.room[s] = in_scope[s] ? MIN(s == wanted ? count : breadth, supply->most[s]) : 0;
        pass.offers[s] = pass.room[s] ? pass.room[s] + pass.room[s] / 2 + 8 : 0;
    }
    for (uint32_t r = 0; r < grammar->rules.len; r++)
        if (supply->usable[r] && grammar->rules.at[r].arity == 0 &&
            pass.offers[grammar->rules.at[r].target])
            offer(&pass, r);
    while (pass.heap.len && pass.room[wanted] &&
           derivation_size(&supply->forest->nodes) < MOST_NODES && !budget_spent(supply->budget))
        take(&pass, heap_pop(&pass.heap).id);
    for (uint32_t s = 0; s < states; s++) {
        narrow |= s != wanted && pass.taken[s].len == breadth && breadth < supply->most[s];
        VEC_FREE(pass.taken[s]);
    }
    free(in_scope);
    free(pass.room);
    free(pass.offers);
    free(pass.taken);
    table_free(&pass.offered);
    VEC_FREE(pass.nodes);
    VEC_FREE(pass.heap);
    VEC_FREE(pass.choice);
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
