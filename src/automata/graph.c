#include "automata/graph.h"

#include "base/table.h"

static Groups edges(const Automaton *automaton, const bool *keep, bool downwards) {
    Groups next = {0};
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        const Rule *rule = &automaton->rules.at[r];
        for (uint32_t i = 0; (keep == NULL || keep[r]) && i < rule->arity; i++)
            groups_add(&next, downwards ? rule->target : rule->children[i],
                       downwards ? rule->children[i] : rule->target);
    }
    groups_close(&next, automaton_states(automaton));
    return next;
}

static void mark_along(const Automaton *automaton, const bool *keep, bool downwards, bool *marked) {
    Groups next = edges(automaton, keep, downwards);
    groups_spread(&next, automaton_states(automaton), marked);
    groups_free(&next);
}

void mark_below(const Automaton *automaton, const bool *keep, bool *marked) {
    mark_along(automaton, keep, true, marked);
}

void mark_above(const Automaton *automaton, const bool *keep, bool *marked) {
    mark_along(automaton, keep, false, marked);
}

/* Tarjan's algorithm with its own stack. */
typedef struct {
    Groups next;
    Components found;
    uint32_t *index, *low, *edge, visited;
    Ids path, open;
} Tarjan;

static void enter(Tarjan *search, uint32_t q) {
    search->index[q] = search->low[q] = search->visited++;
    VEC_PUSH(search->path, q);
    VEC_PUSH(search->open, q);
}

static void leave(Tarjan *search) {
    uint32_t q = VEC_POP(search->path);
    if (search->path.len)
        search->low[VEC_LAST(search->path)] =
            MIN(search->low[VEC_LAST(search->path)], search->low[q]);
    if (search->low[q] != search->index[q])
        return;
    while (search->found.of[q] == NONE)
        search->found.of[VEC_POP(search->open)] = search->found.count;
    search->found.count++;
}

Components components_of(const Automaton *automaton, const bool *keep) {
    uint32_t states = automaton_states(automaton);
    Tarjan search = {.next = edges(automaton, keep, true),
                     .found = {.of = mem_nones(states)},
                     .index = mem_nones(states),
                     .low = NEW(uint32_t, states),
                     .edge = NEW(uint32_t, states)};
    for (uint32_t start = 0; start < states; start++) {
        if (search.index[start] == NONE)
            enter(&search, start);
        while (search.path.len) {
            uint32_t q = VEC_LAST(search.path);
            Span next = groups_get(&search.next, q);
            uint32_t child = search.edge[q] < next.len ? next.at[search.edge[q]++] : NONE;
            if (child == NONE)
                leave(&search);
            else if (search.index[child] == NONE)
                enter(&search, child);
            else if (search.found.of[child] == NONE)
                search.low[q] = MIN(search.low[q], search.index[child]);
        }
    }
    Components found = search.found;
    found.cyclic = NEW(bool, found.count);
    for (uint32_t q = 0; q < states; q++) {
        Span next = groups_get(&search.next, q);
        groups_add(&found.states, found.of[q], q);
        for (uint32_t i = 0; i < next.len; i++) {
            INVARIANT(found.of[next.at[i]] <= found.of[q]);
            found.cyclic[found.of[q]] |= found.of[next.at[i]] == found.of[q];
        }
    }
    groups_close(&found.states, found.count);
    groups_free(&search.next);
    free(search.index);
    free(search.low);
    free(search.edge);
    VEC_FREE(search.path);
    VEC_FREE(search.open);
    return found;
}

void components_free(Components *components) {
    free(components->of);
    free(components->cyclic);
    groups_free(&components->states);
}

uint32_t *automaton_twins(const Automaton *automaton) {
    Groups into = automaton_rules_into(automaton);
    uint32_t *twin = NEW(uint32_t, automaton_states(automaton));
    Table bodies = {0}, kinds = {0};
    Ids own = {0}, first = {0};
    for (uint32_t q = 0; q < automaton_states(automaton); q++) {
        Span rules = groups_get(&into, q);
        own.len = 0;
        for (uint32_t i = 0; i < rules.len; i++) {
            const Rule *rule = &automaton->rules.at[rules.at[i]];
            Span head = KEY(rule->symbol, rule->test_count ? rules.at[i] : NONE);
            VEC_PUSH(own, table_add_joined(&bodies, head, rule_children(rule)));
        }
        ids_make_set(&own);
        uint32_t kind = table_add(&kinds, ids_span(&own));
        if (kind == first.len)
            VEC_PUSH(first, q);
        twin[q] = first.at[kind];
    }
    groups_free(&into);
    table_free(&bodies);
    table_free(&kinds);
    VEC_FREE(own);
    VEC_FREE(first);
    return twin;
}

/* The bound for the runs into one component, given those of the components below. A rule on a
 * cycle can be repeated, so it must add nothing: no weight of its own, none beside the cycle and
 * no second turn of a cycle that holds some. */
static uint64_t most_in_component(const Automaton *automaton, const Groups *into,
                                  const Components *components, uint32_t component,
                                  const uint32_t *weights, const uint64_t *most) {
    Span members = groups_get(&components->states, component);
    uint64_t best = 0;
    bool forks = false;
    for (uint32_t m = 0; m < members.len; m++) {
        Span rules = groups_get(into, members.at[m]);
        for (uint32_t r = 0; r < rules.len; r++) {
            Span children = rule_children(&automaton->rules.at[rules.at[r]]);
            uint64_t sum = weights[rules.at[r]];
            uint32_t turns = 0;
            for (uint32_t i = 0; i < children.len; i++) {
                uint32_t below = components->of[children.at[i]];
                turns += below == component;
                sum = saturated_sum(sum, below == component ? 0 : most[below]);
            }
            if (turns > 0 && sum > 0)
                return UINT64_MAX;
            forks |= turns > 1;
            best = MAX(best, sum);
        }
    }
    return forks && best > 0 ? UINT64_MAX : best;
}

uint64_t *heaviest_runs(const Automaton *automaton, const Groups *into,
                        const Components *components, const uint32_t *weights) {
    uint64_t *most = NEW(uint64_t, components->count);
    for (uint32_t c = 0; c < components->count; c++)
        most[c] = most_in_component(automaton, into, components, c, weights, most);
    return most;
}
