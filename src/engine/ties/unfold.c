#include "engine/ties/unfold.h"

#include "automata/copies.h"
#include "engine/ties/leads.h"

/* Choices of children that may be tried for each rule allowed. */
enum { TRIES_PER_RULE = 16 };

typedef struct {
    const TieProduct *alone;
    const bool *keep;
    Ids goal;        /* by counter */
    Groups counters; /* by rule: a counter for each unit that the rule adds */
    CounterLeads leads;
    Table states;  /* (state, counts...) */
    Ids *unfolded; /* by state of the factor: those expanded so far */
    Ids counts, children, choice;
    uint64_t tries;
    ProductLimits limits;
    TieProduct *product;
} Unfolder;

static void choose_counters(Unfolder *unfolder, const TieFactor *factor, const uint32_t *wanted) {
    for (uint32_t counter = 0; counter < factor->counters.len; counter++) {
        if (wanted[counter] == NONE)
            continue;
        Span rules = groups_get(&factor->rules_counting, counter);
        for (uint32_t i = 0; i < rules.len; i++)
            groups_add(&unfolder->counters, rules.at[i], unfolder->goal.len);
        VEC_PUSH(unfolder->goal, wanted[counter]);
    }
    groups_close(&unfolder->counters, factor->alone.automaton.rules.len);
}

/* Adds the rule over the chosen children, unless the goal is then out of reach. */
static void fire(Unfolder *unfolder, uint32_t r) {
    Rule rule = unfolder->alone->automaton.rules.at[r];
    Ids *counts = &unfolder->counts;
    counts->len = 0;
    VEC_RESIZE(*counts, unfolder->goal.len);
    Span own = groups_get(&unfolder->counters, r);
    for (uint32_t i = 0; i < own.len; i++)
        counts->at[own.at[i]]++;
    for (uint32_t c = 0; c < counts->len; c++) {
        uint64_t sum = counts->at[c];
        for (uint32_t i = 0; i < rule.arity; i++)
            sum += table_key(&unfolder->states, unfolder->children.at[i]).at[1 + c];
        if (sum > unfolder->goal.at[c])
            return;
        counts->at[c] = (uint32_t)sum;
    }
    if (!counter_leads_allow(&unfolder->leads, rule.target, counts->at, unfolder->goal.at))
        return;
    Automaton *automaton = &unfolder->product->automaton;
    uint32_t target = table_add_joined(&unfolder->states, KEY(rule.target), ids_span(counts));
    if (target == automaton_states(automaton))
        VEC_PUSH(automaton->final, unfolder->alone->automaton.final.at[rule.target] &&
                                       span_equal(ids_span(counts), ids_span(&unfolder->goal)));
    rule.target = target;
    rule.children = unfolder->children.at;
    automaton_add_rule(automaton, rule);
    VEC_PUSH(unfolder->product->origins, unfolder->alone->origins.at[r]);
}

/* Fires a rule on each choice of children. Returns false at a limit. */
static bool fire_all(Unfolder *unfolder, uint32_t r, uint32_t place) {
    const Rule *rule = &unfolder->alone->automaton.rules.at[r];
    while (next_children(unfolder->unfolded, rule, place, &unfolder->choice, &unfolder->children)) {
        fire(unfolder, r);
        if (++unfolder->tries > (uint64_t)TRIES_PER_RULE * unfolder->limits.rules ||
            tie_product_full(unfolder->product, unfolder->limits))
            return false;
    }
    return true;
}

static bool expand(Unfolder *unfolder, const Groups *using, uint32_t id) {
    uint32_t state = table_key(&unfolder->states, id).at[0];
    VEC_PUSH(unfolder->unfolded[state], id);
    Span rules = groups_get(using, state);
    for (uint32_t i = 0; i < rules.len; i++) {
        const Rule *rule = &unfolder->alone->automaton.rules.at[rules.at[i]];
        if (!unfolder->keep[rules.at[i]] || (i > 0 && rules.at[i - 1] == rules.at[i]))
            continue;
        for (uint32_t place = 0; place < rule->arity; place++)
            if (rule->children[place] == state && !fire_all(unfolder, rules.at[i], place))
                return false;
    }
    return true;
}

bool factor_unfold(const TieFactor *factor, const bool *keep, const uint32_t *wanted,
                   ProductLimits limits, TieProduct *product) {
    const TieProduct *alone = &factor->alone;
    uint32_t states = automaton_states(&alone->automaton);
    Unfolder unfolder = {.alone = alone,
                         .keep = keep,
                         .unfolded = NEW(Ids, states),
                         .limits = limits,
                         .product = product};
    choose_counters(&unfolder, factor, wanted);
    unfolder.leads = counter_leads(&alone->automaton, &unfolder.counters, unfolder.goal.len);
    ids_append(&product->members, ids_span(&alone->members));
    for (uint32_t r = 0; r < alone->automaton.rules.len; r++)
        if (keep[r] && alone->automaton.rules.at[r].arity == 0)
            fire(&unfolder, r);
    Groups using = automaton_rules_using(&alone->automaton);
    bool fits = true;
    for (uint32_t id = 0; fits && id < table_size(&unfolder.states); id++)
        fits = expand(&unfolder, &using, id);
    groups_free(&using);
    lists_free(unfolder.unfolded, states);
    counter_leads_free(&unfolder.leads);
    VEC_FREE(unfolder.goal);
    groups_free(&unfolder.counters);
    table_free(&unfolder.states);
    VEC_FREE(unfolder.counts);
    VEC_FREE(unfolder.children);
    VEC_FREE(unfolder.choice);
    if (fits)
        tie_product_trim(product);
    else
        tie_product_free(product);
    return fits;
}
