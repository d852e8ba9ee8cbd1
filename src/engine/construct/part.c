#include "engine/construct/part.h"

#include "automata/trim.h"
#include "base/heap.h"

static void include(Part *part, Span states) {
    Ids todo = {0};
    ids_append(&todo, states);
    while (todo.len) {
        uint32_t q = VEC_POP(todo);
        if (part->inside[q])
            continue;
        part->inside[q] = true;
        VEC_PUSH(part->states, q);
        ids_append(&todo,
                   rule_children(&part->instance->automaton.rules.at[part->smallest.rule[q]]));
    }
    VEC_FREE(todo);
}

static uint64_t size_by(const Part *part, const Rule *rule) {
    uint64_t size = 1;
    for (uint32_t i = 0; i < rule->arity; i++)
        size = saturated_sum(size, part->smallest.size[rule->children[i]]);
    return size;
}

/* For each state, the rule above it in a smallest accepting context, or NONE at a root. */
static uint32_t *cheapest_parents(const Part *part) {
    const Automaton *automaton = &part->instance->automaton;
    uint32_t states = automaton_states(automaton), *parent = mem_nones(states);
    uint64_t *context = NEW(uint64_t, states);
    bool *met = NEW(bool, states);
    Heap heap = {0};
    for (uint32_t q = 0; q < states; q++) {
        met[q] = automaton->final.at[q];
        if (met[q])
            heap_push(&heap, 0, q);
    }
    while (heap.len) {
        HeapEntry next = heap_pop(&heap);
        Span rules = groups_get(&part->into, next.id);
        for (uint32_t r = 0; r < rules.len && next.weight == context[next.id]; r++) {
            const Rule *rule = &automaton->rules.at[rules.at[r]];
            uint64_t whole = size_by(part, rule);
            for (uint32_t i = 0; i < rule->arity; i++) {
                uint32_t q = rule->children[i];
                uint64_t size = saturated_sum(next.weight, whole - part->smallest.size[q]);
                if (met[q] && size >= context[q])
                    continue;
                met[q] = true;
                context[q] = size;
                parent[q] = rules.at[r];
                heap_push(&heap, size, q);
            }
        }
    }
    VEC_FREE(heap);
    free(context);
    free(met);
    return parent;
}

Part part_start(const Instance *instance) {
    const Automaton *automaton = &instance->automaton;
    Part part = {instance,
                 automaton_rules_into(automaton),
                 smallest_runs(automaton, NULL),
                 NEW(bool, automaton_states(automaton)),
                 {0},
                 NEW(bool, automaton_states(automaton))};
    uint32_t *parent = cheapest_parents(&part);
    Ids wanted = {0};
    for (uint32_t set = 0; set < table_size(&instance->constraint.sets); set++)
        ids_append(&wanted, constraint_states(&instance->constraint, set));
    for (uint32_t i = 0; i < part.smallest.order.len && part.states.len == 0; i++)
        if (automaton->final.at[part.smallest.order.at[i]])
            include(&part, KEY(part.smallest.order.at[i]));
    while (wanted.len) {
        uint32_t q = VEC_POP(wanted), above = parent[q];
        include(&part, KEY(q));
        parent[q] = NONE;
        part.spine[q] = true;
        if (above != NONE) {
            include(&part, rule_children(&automaton->rules.at[above]));
            VEC_PUSH(wanted, automaton->rules.at[above].target);
        }
    }
    VEC_FREE(wanted);
    free(parent);
    return part;
}

void part_free(Part *part) {
    groups_free(&part->into);
    smallest_free(&part->smallest);
    free(part->inside);
    free(part->spine);
    VEC_FREE(part->states);
}

static bool is_inside(const Part *part, const Rule *rule) {
    bool inside = part->inside[rule->target];
    for (uint32_t i = 0; inside && i < rule->arity; i++)
        inside = part->inside[rule->children[i]];
    return inside;
}

static void include_cheapest_rule(Part *part, uint32_t state, bool over_spine) {
    Span rules = groups_get(&part->into, state);
    const Rule *cheapest = NULL;
    for (uint32_t r = 0; r < rules.len; r++) {
        const Rule *rule = &part->instance->automaton.rules.at[rules.at[r]];
        bool suits = !over_spine;
        for (uint32_t i = 0; i < rule->arity; i++)
            suits |= part->spine[rule->children[i]];
        if (suits && !is_inside(part, rule) &&
            (cheapest == NULL || size_by(part, rule) < size_by(part, cheapest)))
            cheapest = rule;
    }
    if (cheapest)
        include(part, rule_children(cheapest));
}

bool part_grow(Part *part) {
    uint32_t before = part->states.len;
    for (uint32_t i = 0; i < before; i++) {
        include_cheapest_rule(part, part->states.at[i], true);
        include_cheapest_rule(part, part->states.at[i], false);
    }
    return part->states.len > before;
}

Instance *part_instance(const Part *part) {
    const Automaton *automaton = &part->instance->automaton;
    bool *keep = NEW(bool, automaton->rules.len);
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        keep[r] = is_inside(part, &automaton->rules.at[r]);
    Instance *untrimmed = instance_copy(part->instance, keep),
             *trimmed = instance_trimmed(untrimmed);
    instance_free(untrimmed);
    free(keep);
    return trimmed;
}
