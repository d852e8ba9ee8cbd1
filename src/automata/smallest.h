/* The smallest runs of an automaton, with no regard for tests. */
#ifndef TABG_AUTOMATA_SMALLEST_H
#define TABG_AUTOMATA_SMALLEST_H

#include "model/derivation.h"

/* For each state a run with the fewest positions. */
typedef struct {
    uint32_t *rule; /* at its root, or NONE if no term reaches the state */
    uint64_t *size; /* saturated */
    Ids order;      /* the states that have a run, by size, so children before parents */
} Smallest;

/* `keep` marks the rules that count, and NULL means all. */
Smallest smallest_runs(const Automaton *automaton, const bool *keep);
/* The same where a position counts what `costs` says of its rule, and not 1. */
Smallest cheapest_runs(const Automaton *automaton, const bool *keep, const uint64_t *costs);
void smallest_free(Smallest *smallest);

/* A smallest accepting one, or one with no nodes if nothing is accepted. */
Derivation smallest_derivation(const Automaton *automaton);

static inline Run smallest_accepting_run(const Automaton *automaton) {
    return derivation_run(automaton, smallest_derivation(automaton));
}

/* The same with each state q replaced by states[q]. */
Run smallest_run_renamed(const Automaton *automaton, const uint32_t *states);

#endif
