/* How often some states can occur in an accepting run that meets the forced literals. Each answer
 * errs on the safe side, and takes linear time. */
#ifndef TABG_ENGINE_TIES_OCCURRENCES_H
#define TABG_ENGINE_TIES_OCCURRENCES_H

#include "automata/graph.h"
#include "model/constraint.h"

typedef struct {
    const Automaton *automaton;
    const Constraint *constraint;
    const Literals *forced;
    Groups into;
    Components components;
} Occurrences;

/* The arguments must outlive the result. For occurrences_heaviest the last two may be NULL. */
Occurrences occurrences_start(const Automaton *automaton, const Constraint *constraint,
                              const Literals *forced);
void occurrences_free(Occurrences *occurrences);

/* The most that the weights of the rules add up to in an accepting run; UINT64_MAX if unbounded. */
uint64_t occurrences_heaviest(const Occurrences *occurrences, const uint32_t *weights);

/* A bound on the positions in some sorted states; UINT64_MAX if there is none. */
uint64_t occurrences_most(const Occurrences *occurrences, Span states);

/* Whether every accepting run has one of the states, whatever the constraint. */
bool occurrences_unavoidable(const Automaton *automaton, Span states);

/* The same for the runs that meet the forced literals. */
bool occurrences_certain(const Occurrences *occurrences, Span states);

#endif
