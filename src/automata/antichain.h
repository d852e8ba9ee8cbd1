/* Looking for a term that one bare automaton accepts and another rejects, upwards and by size. It
 * keeps pairs of a state and a subset that some term reaches. Of two with one state, that with the
 * smaller subset is enough: in any context it leads to the smaller subset again. */
#ifndef TABG_AUTOMATA_ANTICHAIN_H
#define TABG_AUTOMATA_ANTICHAIN_H

#include "automata/subsets.h"
#include "base/budget.h"
#include "model/run.h"

/* A small accepting run of `a` on such a term. It has no nodes if there is none, or if the budget
 * ends. `symbols` gives b's number of each symbol, or NONE. Unless `kept` is NULL, it gets the
 * (state, subset) that are left at the end. */
Run antichain_counterexample(const Automaton *a, const uint32_t *symbols, Subsets *b, Table *kept,
                             Budget *budget);

#endif
