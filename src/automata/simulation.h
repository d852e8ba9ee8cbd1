/* The greatest downward simulation from one bare automaton to another: q simulates p if each rule
 * into p is matched by one into q whose children simulate its own. Then every term of p is one of
 * q. */
#ifndef TABG_AUTOMATA_SIMULATION_H
#define TABG_AUTOMATA_SIMULATION_H

#include "automata/subsets.h"
#include "base/budget.h"

/* By state of `from`, the subset of the states that simulate it, or NONE if it has no term.
 * `symbols` gives the other's number of each symbol, or NONE. With `to_accept` it stops as soon as
 * a final state has no final one. It returns NULL then, and if the budget ends; else the caller
 * frees the array. */
uint32_t *simulating_states(const Automaton *from, const uint32_t *symbols, Subsets *to,
                            bool to_accept, Budget *budget);

#endif
