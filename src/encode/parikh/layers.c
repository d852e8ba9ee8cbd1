#include "encode/parikh/layers.h"

/* A smaller component has few islands. */
enum { LEAST_COMPONENT = 4 };

/* A layer for each state, and for each layer but the first the rules of which a run uses one if it
 * has a state in that layer. */
typedef struct {
    uint32_t *of;
    Ids order; /* the states that have a layer, by layer */
    Groups crossing;
} Layers;

static void place(Layers *layers, uint32_t state, uint32_t layer) {
    if (layers->of[state] != NONE)
        return;
    layers->of[state] = layer;
    VEC_PUSH(layers->order, state);
}

/* By the least depth below a final state. A step down goes at most one layer on, so the branch to a
 * state of layer n has a step from layer n - 1 to layer n. */
static Layers by_depth(const Flow *flow) {
    const Automaton *automaton = flow->automaton;
    Layers layers = {.of = mem_nones(automaton_states(automaton))};
    for (uint32_t q = 0; q < automaton_states(automaton); q++)
        if (automaton->final.at[q])
            place(&layers, q, 0);
    for (uint32_t at = 0; at < layers.order.len; at++) {
        uint32_t next = layers.of[layers.order.at[at]] + 1;
        Span rules = groups_get(&flow->into, layers.order.at[at]);
        for (uint32_t i = 0; i < rules.len; i++) {
            const Rule *rule = &automaton->rules.at[rules.at[i]];
            bool crosses = false;
            for (uint32_t child = 0; child < rule->arity; child++) {
                place(&layers, rule->children[child], next);
                crosses |= layers.of[rule->children[child]] == next;
            }
            if (crosses)
                groups_add(&layers.crossing, next, flow->uses[rules.at[i]]);
        }
    }
    return layers;
}

/* By the least height of a subrun. Below a state of layer n, take a lowest position in layer n or
 * above. Its children are all in layers below n, so its state is in layer n, and its highest child
 * in layer n - 1. */
static Layers by_height(const Flow *flow) {
    const Automaton *automaton = flow->automaton;
    Layers layers = {.of = mem_nones(automaton_states(automaton))};
    uint32_t *placed = NEW(uint32_t, automaton->rules.len); /* of a rule's children */
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        if (automaton->rules.at[r].arity == 0)
            place(&layers, automaton->rules.at[r].target, 0);
    for (uint32_t at = 0; at < layers.order.len; at++) {
        uint32_t next = layers.of[layers.order.at[at]] + 1;
        Span rules = groups_get(&flow->using, layers.order.at[at]);
        for (uint32_t i = 0; i < rules.len; i++) {
            const Rule *rule = &automaton->rules.at[rules.at[i]];
            if (++placed[rules.at[i]] < rule->arity)
                continue;
            place(&layers, rule->target, next);
            if (layers.of[rule->target] == next)
                groups_add(&layers.crossing, next, flow->uses[rules.at[i]]);
        }
    }
    free(placed);
    return layers;
}

/* A crossing with many rules says little, and its long sum slows the simplex down. Those of a
 * planar graph have about the square root of all. */
static bool is_narrow(const Flow *flow, Span crossing) {
    return (uint64_t)crossing.len * crossing.len <= 4 * (uint64_t)flow->automaton->rules.len;
}

/* Frees the layers. */
static void assert_crossings(const Flow *flow, Layers layers) {
    Formula *formula = flow->formula;
    groups_close(&layers.crossing, layers.order.len + 1);
    for (uint32_t first = 0, end = 0; first < layers.order.len; first = end) {
        uint32_t layer = layers.of[layers.order.at[first]];
        bool large = false;
        for (; end < layers.order.len && layers.of[layers.order.at[end]] == layer; end++)
            large |= groups_get(&flow->components.states, flow->components.of[layers.order.at[end]])
                         .len >= LEAST_COMPONENT;
        Span crossing = groups_get(&layers.crossing, layer);
        if (!large || layer == 0 || !is_narrow(flow, crossing))
            continue;
        Expr within = flow_positions(flow, (Span){layers.order.at + first, end - first});
        Expr crossings = expr_sum(formula, crossing);
        formula_imply(formula, expr_positive(formula, within), expr_positive(formula, crossings));
    }
    free(layers.of);
    VEC_FREE(layers.order);
    groups_free(&layers.crossing);
}

void flow_cross_layers(const Flow *flow) {
    assert_crossings(flow, by_depth(flow));
    assert_crossings(flow, by_height(flow));
}
