/* Which counters can still gain on which, in the rest of a run around a state. A counter that must
 * make up more than another, and cannot gain on it, shows a dead end long before the root. */
#ifndef TABG_ENGINE_TIES_LEADS_H
#define TABG_ENGINE_TIES_LEADS_H

#include "automata/graph.h"

typedef struct {
    Components components;
    uint32_t counters; /* the first few, which are all that is looked at */
    /* By counter, then by component: bit 0 if the counter can grow, and bit d + 1 if some rule adds
     * more to it than to counter d. */
    uint32_t *gains;
} CounterLeads;

/* `units` has, by rule, a counter for each unit that the rule adds. */
CounterLeads counter_leads(const Automaton *automaton, const Groups *units, uint32_t counters);

/* Whether a subrun into `state` with these counts, none above the goal, may yet reach it. */
bool counter_leads_allow(const CounterLeads *leads, uint32_t state, const uint32_t *counts,
                         const uint32_t *goal);
void counter_leads_free(CounterLeads *leads);

#endif
