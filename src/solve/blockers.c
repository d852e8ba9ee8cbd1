#include "solve/blockers.h"

#include "automata/graph.h"
#include "automata/smallest.h"
#include "automata/trim.h"
#include "model/conjuncts.h"
#include "transform/closure/difference.h"

/* Appends a clause about the marked states, if there are any. */
static bool name_states(const Instance *instance, uint32_t named, const bool *marked,
                        const char *lead, Text *reason) {
    Ids states = {0};
    for (uint32_t q = 0; q < named; q++)
        if (marked[q])
            VEC_PUSH(states, q);
    bool any = states.len > 0;
    text_add(reason, any ? lead : "");
    names_describe(&instance->states, ids_span(&states), reason);
    VEC_FREE(states);
    return any;
}

/* Names the marked states that have no rule. */
static bool name_unproduced(const Instance *instance, uint32_t named, const bool *marked,
                            Text *reason) {
    bool *dead = mem_copy(marked, instance_states(instance), sizeof(bool));
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        dead[instance->automaton.rules.at[r].target] = false;
    bool any = name_states(instance, named, dead, "; no rule produces ", reason);
    free(dead);
    return any;
}

/* Narrows the marked states, which no term reaches, to those that wait only for each other. */
static void keep_lowest(const Automaton *automaton, const bool *rules, bool *marked) {
    Components components = components_of(automaton, rules);
    bool *waits = NEW(bool, components.count);
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        const Rule *rule = &automaton->rules.at[r];
        uint32_t own = components.of[rule->target];
        for (uint32_t i = 0; i < rule->arity; i++)
            waits[own] |= marked[rule->children[i]] && components.of[rule->children[i]] != own;
    }
    for (uint32_t q = 0; q < automaton_states(automaton); q++)
        marked[q] &= !waits[components.of[q]];
    free(waits);
    components_free(&components);
}

static void explain_unreached(const Instance *instance, const Smallest *smallest, uint32_t named,
                              Text *reason) {
    const Automaton *automaton = &instance->automaton;
    bool *stuck = NEW(bool, automaton->rules.len);
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        stuck[r] = smallest->rule[automaton->rules.at[r].target] == NONE;
    bool *needed = mem_copy(automaton->final.at, automaton_states(automaton), sizeof(bool));
    mark_below(automaton, stuck, needed);
    for (uint32_t q = 0; q < automaton_states(automaton); q++)
        needed[q] &= smallest->rule[q] == NONE;
    text_add(reason, "no term reaches a final state");
    if (!name_unproduced(instance, named, needed, reason)) {
        keep_lowest(automaton, stuck, needed);
        name_states(instance, named, needed, "; no rule ends the recursion of ", reason);
    }
    free(needed);
    free(stuck);
}

/* The states of the constraint that are in no accepting run, even with the tests ignored. */
static bool *absent_states(const Instance *instance) {
    const Automaton *automaton = &instance->automaton;
    bool *absent = NEW(bool, automaton_states(automaton));
    for (uint32_t set = 0; set < table_size(&instance->constraint.sets); set++)
        constraint_mark_set(&instance->constraint, set, absent);
    bool *keep = useful_rules(automaton);
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        absent[automaton->rules.at[r].target] &= !keep[r];
    free(keep);
    return absent;
}

static void explain_broken(const Instance *instance, uint32_t named, Text *reason) {
    bool tests = automaton_has_tests(&instance->automaton);
    bool constrained = instance_has_constraint(instance);
    text_format(reason, "no term reaches a final state without breaking %s outright (trimming)",
                !tests        ? "the constraint"
                : constrained ? "a brother test or the constraint"
                              : "a brother test");
    bool *marked = absent_states(instance);
    if (name_states(instance, named, marked, "; no accepting run uses ", reason)) {
        for (uint32_t q = 0; q < instance_states(instance); q++)
            marked[q] |= instance->automaton.final.at[q];
        mark_below(&instance->automaton, NULL, marked);
        name_unproduced(instance, named, marked, reason);
    }
    free(marked);
}

void explain_trimmed_away(const Instance *instance, uint32_t named, Text *reason) {
    Smallest smallest = smallest_runs(&instance->automaton, NULL);
    bool reached = false;
    for (uint32_t i = 0; i < smallest.order.len; i++)
        reached |= instance->automaton.final.at[smallest.order.at[i]];
    if (reached)
        explain_broken(instance, named, reason);
    else
        explain_unreached(instance, &smallest, named, reason);
    smallest_free(&smallest);
}
