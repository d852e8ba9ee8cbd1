#include "automata/graph.h"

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
