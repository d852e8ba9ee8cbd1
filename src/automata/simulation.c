#include "automata/simulation.h"

#include "automata/smallest.h"

/* NONE if a child has no term. */
static uint32_t matching(const Rule *rule, const uint32_t *symbols, Subsets *to,
                         const uint32_t *above, Ids *children) {
    children->len = 0;
    for (uint32_t i = 0; i < rule->arity; i++) {
        if (above[rule->children[i]] == NONE)
            return NONE;
        VEC_PUSH(*children, above[rule->children[i]]);
    }
    return subset_after(to, symbols[rule->symbol], ids_span(children));
}

/* Whatever simulates a state accepts its smallest term, so the sets start small. They then shrink
 * until each rule is matched, in sweeps that take children first. */
uint32_t *simulating_states(const Automaton *from, const uint32_t *symbols, Subsets *to,
                            bool to_accept, Budget *budget) {
    Smallest smallest = smallest_runs(from, NULL);
    Groups into = automaton_rules_into(from), using = automaton_rules_using(from);
    uint32_t *above = mem_nones(automaton_states(from));
    bool *settled = NEW(bool, from->rules.len), *queued = NEW(bool, automaton_states(from)),
         fine = true;
    Ids children = {0}, queue = {0};
    for (uint32_t i = 0; i < smallest.order.len && !budget_spent(budget); i++) {
        uint32_t p = smallest.order.at[i];
        above[p] = matching(&from->rules.at[smallest.rule[p]], symbols, to, above, &children);
        queued[p] = true;
        VEC_PUSH(queue, p);
        fine &= !to_accept || !from->final.at[p] || to->facts.at[above[p]].accepting;
    }
    for (uint32_t next = 0; fine && next < queue.len && !budget_spent(budget); next++) {
        uint32_t p = queue.at[next], before = above[p];
        Span rules = groups_get(&into, p), users = groups_get(&using, p);
        queued[p] = false;
        for (uint32_t i = 0; i < rules.len; i++) {
            uint32_t matched = settled[rules.at[i]] ? NONE
                                                    : matching(&from->rules.at[rules.at[i]],
                                                               symbols, to, above, &children);
            above[p] = matched == NONE ? above[p] : subset_common(to, above[p], matched);
            settled[rules.at[i]] = true;
        }
        for (uint32_t i = 0; above[p] != before && i < users.len; i++) {
            uint32_t target = from->rules.at[users.at[i]].target;
            settled[users.at[i]] = false;
            if (!queued[target] && above[target] != NONE)
                VEC_PUSH(queue, target);
            queued[target] = true;
        }
        fine = !to_accept || !from->final.at[p] || to->facts.at[above[p]].accepting;
    }
    smallest_free(&smallest);
    groups_free(&into);
    groups_free(&using);
    free(settled);
    free(queued);
    VEC_FREE(children);
    VEC_FREE(queue);
    if (fine && budget->stop == STOP_NONE)
        return above;
    free(above);
    return NULL;
}
