/* The encoding `states`: the paper's counters in the states, and then plain emptiness. It needs no
 * Z3, and its witness is a smallest one, but it grows with the product of the bounds. */
#ifndef TABG_ENGINE_PARIKH_STATES_H
#define TABG_ENGINE_PARIKH_STATES_H

#include "model/task.h"

/* Decides an instance that has no tests and only natural inequalities over |S|, unless the budget
 * ends or the automaton with counters grows past `most_size`. Then the answer says so. */
void decide_by_states(const Instance *instance, uint64_t most_size, Budget *budget, Answer *answer);

#endif
