#include "automata/smallest.h"

#include "base/heap.h"

static void offer(const Automaton *automaton, const uint64_t *costs, uint32_t r, Smallest *smallest,
                  Heap *heap) {
    const Rule *rule = &automaton->rules.at[r];
    uint64_t size = costs ? costs[r] : 1;
    for (uint32_t i = 0; i < rule->arity; i++)
        size = saturated_sum(size, smallest->size[rule->children[i]]);
    if (smallest->rule[rule->target] == NONE || size < smallest->size[rule->target]) {
        smallest->rule[rule->target] = r;
        smallest->size[rule->target] = size;
        heap_push(heap, size, rule->target);
    }
}

/* Knuth's generalisation of Dijkstra's algorithm: a rule is offered once, when its last child
 * settles. */
Smallest cheapest_runs(const Automaton *automaton, const bool *keep, const uint64_t *costs) {
    uint32_t states = automaton_states(automaton);
    Smallest smallest = {.rule = mem_nones(states), .size = NEW(uint64_t, states)};
    Groups using = automaton_rules_using(automaton);
    uint32_t *settled_children = NEW(uint32_t, automaton->rules.len);
    Heap heap = {0};
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        if (automaton->rules.at[r].arity == 0 && (keep == NULL || keep[r]))
            offer(automaton, costs, r, &smallest, &heap);
    while (heap.len) {
        HeapEntry next = heap_pop(&heap);
        if (next.weight != smallest.size[next.id])
            continue;
        VEC_PUSH(smallest.order, next.id);
        Span rules = groups_get(&using, next.id);
        for (uint32_t i = 0; i < rules.len; i++) {
            uint32_t r = rules.at[i];
            if (++settled_children[r] == automaton->rules.at[r].arity && (keep == NULL || keep[r]))
                offer(automaton, costs, r, &smallest, &heap);
        }
    }
    VEC_FREE(heap);
    free(settled_children);
    groups_free(&using);
    return smallest;
}

void smallest_free(Smallest *smallest) {
    free(smallest->rule);
    free(smallest->size);
    VEC_FREE(smallest->order);
}

Smallest smallest_runs(const Automaton *automaton, const bool *keep) {
    return cheapest_runs(automaton, keep, NULL);
}

Derivation smallest_derivation(const Automaton *automaton) {
    Smallest smallest = smallest_runs(automaton, NULL);
    uint32_t *node = NEW(uint32_t, automaton_states(automaton));
    Derivation all = {0}, accepting = {0};
    Ids room = {0};
    for (uint32_t i = 0; i < smallest.order.len && derivation_size(&accepting) == 0; i++) {
        uint32_t q = smallest.order.at[i], r = smallest.rule[q];
        node[q] = derivation_add(&all, r, q,
                                 ids_mapped(&room, rule_children(&automaton->rules.at[r]), node));
        if (automaton->final.at[q])
            accepting = derivation_extract(&all, node[q]);
    }
    VEC_FREE(room);
    derivation_free(&all);
    free(node);
    smallest_free(&smallest);
    return accepting;
}

Run smallest_run_renamed(const Automaton *automaton, const uint32_t *states) {
    Run own = smallest_accepting_run(automaton);
    Run run = run_size(&own) ? run_extract(&own, run_root(&own), states) : (Run){0};
    run_free(&own);
    return run;
}
