#include "front/xml/grammar/outline.h"

#include "automata/smallest.h"
#include "base/heap.h"

enum { ELEMENT_COST = 2, REFERENCE_COST = 8, TYPED_COST = 5, ODD_COST = 40, COUNTED_COPIES = 4 };
static const uint64_t HUGE_COST = UINT64_C(1) << 40;

static bool refers(const Grammar *grammar, uint32_t item) {
    const Tracks *tracks = &grammar->tracks;
    Span ended = tracks_list(tracks, grammar->items.at[item].found);
    bool found = (item_traits(grammar, item) & (TRAIT_IDREF | TRAIT_ENTITY)) != 0;
    for (uint32_t i = 0; i < ended.len; i++) {
        Track track = tracks->tracks.at[ended.at[i]];
        found |= track.identity != NONE &&
                 track.role + 1 == tracks->first_role.at[track.identity + 1] &&
                 grammar->schema->identities.at[track.identity].kind == IDENTITY_KEYREF;
    }
    return found;
}

static uint64_t own_cost(const Grammar *grammar, uint32_t element, const uint64_t *surcharges) {
    const Item *own = &grammar->items.at[element];
    uint64_t cost = own->nil || own->declared == NONE ? ODD_COST
                    : own->typed                      ? TYPED_COST
                                                      : ELEMENT_COST;
    for (uint32_t item = element; item <= element + own->attribute_count; item++) {
        const Item *part = &grammar->items.at[item];
        if (part->optional)
            continue;
        if (part->impossible ||
            (part->excluded && part->values != NONE && item_value_count(grammar, item) == 0))
            return COST_IMPOSSIBLE;
        cost = saturated_sum(cost + (refers(grammar, item)
                                         ? REFERENCE_COST
                                         : item > element && item_preset(grammar, item) == NONE),
                             surcharges ? surcharges[item] : 0);
        if (cost == COST_IMPOSSIBLE)
            break;
    }
    return cost;
}

/* The graph as an automaton, whose cheapest runs are the smallest instances. */
static Smallest cheapest_instances(const Grammar *grammar, const uint64_t *surcharges,
                                   Automaton *graph) {
    VEC(uint64_t) costs = {0};
    Ids parts = {0};
    for (uint32_t m = 0; m < table_size(&grammar->models); m++) {
        Model model = model_at(grammar, m);
        uint32_t count = model.kind == MODEL_REPEAT ? MIN(model.least, (uint32_t)COUNTED_COPIES)
                                                    : model.parts.len;
        VEC_RESIZE(parts, count);
        for (uint32_t i = 0; i < count; i++)
            parts.at[i] =
                model.kind == MODEL_ITEM
                    ? model.parts.at[0]
                    : model_node(grammar, model.parts.at[model.kind == MODEL_REPEAT ? 0 : i]);
        bool choice = model.kind == MODEL_CHOICE;
        for (uint32_t i = 0; i < (choice ? count : 1); i++) {
            automaton_add_rule(graph, (Rule){0, model_node(grammar, m), choice ? 1 : count, 0,
                                             parts.at + i, NULL});
            VEC_PUSH(costs, model.least - MIN(model.least, count));
        }
    }
    for (uint32_t item = 0; item < grammar->items.len;
         item += 1 + grammar->items.at[item].attribute_count) {
        uint64_t cost = own_cost(grammar, item, surcharges);
        uint32_t content = model_node(grammar, grammar->items.at[item].content);
        if (cost == COST_IMPOSSIBLE)
            continue;
        automaton_add_rule(graph, (Rule){0, item, 1, 0, &content, NULL});
        VEC_PUSH(costs, cost);
    }
    Smallest cheapest = cheapest_runs(graph, NULL, costs.at);
    VEC_FREE(costs);
    VEC_FREE(parts);
    return cheapest;
}

static void find_costs(Outline *outline, const uint64_t *surcharges) {
    const Grammar *grammar = outline->grammar;
    Automaton graph = {0};
    VEC_RESIZE(graph.final, outline->nodes);
    Smallest cheapest = cheapest_instances(grammar, surcharges, &graph);
    for (uint32_t node = 0; node < outline->nodes; node++) {
        uint32_t r = cheapest.rule[node];
        outline->cost[node] = r == NONE ? COST_IMPOSSIBLE : MIN(cheapest.size[node], HUGE_COST);
        if (r != NONE && graph.rules.at[r].arity == 1)
            outline->pick[node] = graph.rules.at[r].children[0] - grammar->items.len;
    }
    smallest_free(&cheapest);
    automaton_free(&graph);
}

static void reach(Outline *outline, uint32_t from, uint32_t node, Ids *todo) {
    if (outline->cost[node] == COST_IMPOSSIBLE)
        return;
    if (from != NONE) {
        groups_add(&outline->below, from, node);
        groups_add(&outline->above, node, from);
    }
    if (!outline->occurs[node])
        VEC_PUSH(*todo, node);
    outline->occurs[node] = true;
}

static void find_edges(Outline *outline, const uint64_t *surcharges) {
    const Grammar *grammar = outline->grammar;
    Ids todo = {0};
    reach(outline, NONE, model_node(grammar, grammar->top), &todo);
    while (todo.len) {
        uint32_t node = VEC_POP(todo);
        if (node < grammar->items.len) {
            reach(outline, node, model_node(grammar, grammar->items.at[node].content), &todo);
            for (uint32_t item = node + 1; item <= node + grammar->items.at[node].attribute_count;
                 item++)
                outline->occurs[item] = !grammar->items.at[item].impossible &&
                                        !(surcharges && surcharges[item] == COST_IMPOSSIBLE);
            continue;
        }
        Model model = model_at(grammar, node - grammar->items.len);
        for (uint32_t i = 0; i < model.parts.len; i++)
            reach(outline, node,
                  model.kind == MODEL_ITEM ? model.parts.at[i]
                                           : model_node(grammar, model.parts.at[i]),
                  &todo);
    }
    groups_close(&outline->below, outline->nodes);
    groups_close(&outline->above, outline->nodes);
    VEC_FREE(todo);
}

Outline outline_of(const Grammar *grammar, const uint64_t *surcharges) {
    uint32_t nodes = model_node(grammar, table_size(&grammar->models));
    Outline outline = {grammar,
                       nodes,
                       NEW(uint64_t, nodes),
                       mem_nones(nodes),
                       NEW(bool, nodes),
                       .visit = NEW(uint32_t, nodes)};
    find_costs(&outline, surcharges);
    find_edges(&outline, surcharges);
    return outline;
}

void outline_free(Outline *outline) {
    free(outline->cost);
    free(outline->pick);
    free(outline->occurs);
    free(outline->visit);
    groups_free(&outline->below);
    groups_free(&outline->above);
    *outline = (Outline){0};
}

static void gather(Outline *outline, uint32_t node, Ids *children) {
    Span next = groups_get(&outline->below, node);
    for (uint32_t i = 0; i < next.len; i++) {
        if (outline->visit[next.at[i]] == outline->visits)
            continue;
        outline->visit[next.at[i]] = outline->visits;
        if (next.at[i] < outline->grammar->items.len)
            VEC_PUSH(*children, next.at[i]);
        else
            gather(outline, next.at[i], children);
    }
}

void outline_children(Outline *outline, uint32_t node, Ids *children) {
    outline->visits++;
    gather(outline, node, children);
}

bool model_needs_one_of(const Outline *outline, uint32_t model, Span items) {
    Model own = model_at(outline->grammar, model);
    if (model_cost(outline, model) == COST_IMPOSSIBLE || model_cost(outline, model) == 0)
        return model_cost(outline, model) != 0;
    if (own.kind == MODEL_ITEM)
        return span_contains(items, own.parts.at[0]);
    bool all = own.kind == MODEL_CHOICE;
    for (uint32_t i = 0; (own.kind != MODEL_REPEAT || own.least > 0) && i < own.parts.len; i++)
        if (model_needs_one_of(outline, own.parts.at[i], items) != all)
            return !all;
    return all;
}

/* An element costs what it adds, and a repetition that has a low bound a little more. */
Ways ways_from(const Outline *outline, Span nodes, bool downwards) {
    const Grammar *grammar = outline->grammar;
    size_t stops = (size_t)outline->nodes * 2;
    Ways ways = {NEW(uint64_t, stops), mem_nones(stops)};
    Heap heap = {0};
    for (size_t stop = 0; stop < stops; stop++)
        ways.length[stop] = COST_IMPOSSIBLE;
    for (uint32_t i = 0; i < nodes.len; i++) {
        ways.length[(size_t)nodes.at[i] * 2] = 0;
        heap_push(&heap, 0, nodes.at[i] * 2);
    }
    while (heap.len) {
        HeapEntry at = heap_pop(&heap);
        uint32_t node = at.id / 2, most = node < grammar->items.len
                                              ? 0
                                              : model_at(grammar, node - grammar->items.len).most;
        Span next = at.weight == ways.length[at.id]
                        ? groups_get(downwards ? &outline->below : &outline->above, node)
                        : (Span){0};
        for (uint32_t i = 0; i < next.len; i++) {
            uint32_t stop = next.at[i] * 2 + (downwards && (at.id % 2 || most > 1));
            uint64_t length =
                at.weight + (next.at[i] < grammar->items.len ? outline->cost[next.at[i]]
                             : most > 1 && most != NONE      ? ELEMENT_COST
                                                             : 0);
            if (length < ways.length[stop]) {
                ways.length[stop] = length;
                ways.before[stop] = at.id;
                heap_push(&heap, length, stop);
            }
        }
    }
    VEC_FREE(heap);
    return ways;
}

void ways_free(Ways *ways) {
    free(ways->length);
    free(ways->before);
    *ways = (Ways){0};
}
