#include "engine/ties/occurrences.h"

#include "automata/trim.h"
#include "base/numbers.h"

Occurrences occurrences_start(const Automaton *automaton, const Constraint *constraint,
                              const Literals *forced) {
    return (Occurrences){automaton, constraint, forced, automaton_rules_into(automaton),
                         components_of(automaton, NULL)};
}

void occurrences_free(Occurrences *occurrences) {
    groups_free(&occurrences->into);
    components_free(&occurrences->components);
}

static uint64_t most_by_constraint(const Occurrences *occurrences, Span states) {
    uint64_t most = UINT64_MAX;
    for (uint32_t l = 0; l < occurrences->forced->len; l++) {
        Literal literal = occurrences->forced->at[l];
        const Cond *cond = &occurrences->constraint->conds.at[literal.cond];
        for (uint32_t i = 0; i < cond->sum.len; i++) {
            const Summand *summand = &cond->sum.at[i];
            if (summand->distinct ||
                !span_within(states, constraint_states(occurrences->constraint, summand->set)))
                continue;
            uint64_t bound = summand_most(cond, literal.value, summand);
            most = MIN(most, bound);
        }
    }
    return most;
}

uint64_t occurrences_heaviest(const Occurrences *occurrences, const uint32_t *weights) {
    const Components *components = &occurrences->components;
    uint64_t *most = heaviest_runs(occurrences->automaton, &occurrences->into, components, weights),
             best = 0;
    for (uint32_t q = 0; q < automaton_states(occurrences->automaton); q++)
        if (occurrences->automaton->final.at[q])
            best = MAX(best, most[components->of[q]]);
    free(most);
    return best;
}

uint64_t occurrences_most(const Occurrences *occurrences, Span states) {
    COSTLY_INVARIANT(span_is_set(states));
    const Automaton *automaton = occurrences->automaton;
    uint32_t *weights = NEW(uint32_t, automaton->rules.len);
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        weights[r] = span_contains(states, automaton->rules.at[r].target);
    uint64_t best = occurrences_heaviest(occurrences, weights);
    free(weights);
    uint64_t allowed = most_by_constraint(occurrences, states);
    return MIN(best, allowed);
}

/* The states of the accepting runs that have none of `states`. */
static Ids left_without(const Automaton *automaton, Span states) {
    bool *keep = NEW(bool, automaton->rules.len), *left = NEW(bool, automaton_states(automaton));
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        keep[r] = !span_contains(states, automaton->rules.at[r].target);
    trim_rules(automaton, keep);
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        left[automaton->rules.at[r].target] |= keep[r];
    Ids sorted = {0};
    for (uint32_t q = 0; q < automaton_states(automaton); q++)
        if (left[q])
            VEC_PUSH(sorted, q);
    free(keep);
    free(left);
    return sorted;
}

bool occurrences_unavoidable(const Automaton *automaton, Span states) {
    Ids left = left_without(automaton, states);
    bool unavoidable = left.len == 0;
    VEC_FREE(left);
    return unavoidable;
}

/* Whether an inequality is broken by every run that keeps to the states `left`. */
static bool needs_more(const Constraint *constraint, Literal literal, Span left) {
    const Cond *cond = &constraint->conds.at[literal.cond];
    if (cond->kind != COND_LINEAR)
        return false;
    for (uint32_t i = 0; i < cond->sum.len; i++)
        if (span_meets(constraint_states(constraint, cond->sum.at[i].set), left))
            return false;
    return relation_holds(cond->relation, -mpz_sgn(cond->bound)) != literal.value;
}

bool occurrences_certain(const Occurrences *occurrences, Span states) {
    Ids left = left_without(occurrences->automaton, states);
    bool certain = left.len == 0;
    for (uint32_t l = 0; !certain && l < occurrences->forced->len; l++)
        certain = needs_more(occurrences->constraint, occurrences->forced->at[l], ids_span(&left));
    VEC_FREE(left);
    return certain;
}
