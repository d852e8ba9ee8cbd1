#include "encode/bounded/ambiguity.h"

/* The states whose rules take longer than this to compare count as ambiguous. */
enum { MOST_RULES_WITH_ONE_HEAD = 64 };

static bool rules_may_overlap(Overlap *overlap, const Rule *a, const Rule *b) {
    for (uint32_t i = 0; i < a->arity; i++)
        if (!states_may_overlap(overlap, a->children[i], b->children[i]))
            return false;
    return true;
}

/* Whether two of these rules, which have one target and one head, may make equal terms. A symbol
 * that an equation rewrites may do so with one rule. */
static bool may_clash(Overlap *overlap, Span ids) {
    const Rule *rules = overlap->capacity->instance->automaton.rules.at;
    const uint32_t *first = &overlap->variants->first[rules[ids.at[0]].symbol];
    if (first[1] - first[0] > 1 || ids.len > MOST_RULES_WITH_ONE_HEAD)
        return true;
    for (uint32_t i = 0; i < ids.len; i++)
        for (uint32_t j = 0; j < i; j++)
            if (rules_may_overlap(overlap, &rules[ids.at[i]], &rules[ids.at[j]]))
                return true;
    return false;
}

/* Two different runs on equal terms differ in the rule at some position that both have in one
 * state, or a symbol is rewritten on the way there. So some state at or below theirs has a clash.
 */
void bound_nodes_by_classes(Capacity *capacity, Overlap *overlap) {
    const Automaton *automaton = &capacity->instance->automaton;
    uint32_t states = automaton_states(automaton);
    bool *relevant = NEW(bool, states), *ambiguous = NEW(bool, states);
    for (uint32_t q = 0; q < states; q++)
        relevant[q] = capacity->classes[q] < capacity->nodes[q];
    mark_below(automaton, NULL, relevant);
    for (uint32_t head = 0; head < table_size(&overlap->heads); head++) {
        uint32_t q = table_key(&overlap->heads, head).at[0];
        if (relevant[q] && !ambiguous[q])
            ambiguous[q] = budget_spent(overlap->budget) ||
                           may_clash(overlap, groups_get(&overlap->rules, head));
    }
    mark_above(automaton, NULL, ambiguous);
    for (uint32_t q = 0; q < states; q++)
        if (!ambiguous[q])
            capacity->nodes[q] = MIN(capacity->nodes[q], capacity->classes[q]);
    capacity_tighten(capacity);
    free(relevant);
    free(ambiguous);
}
