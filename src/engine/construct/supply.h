/* For each state of a grammar, subruns that pass their tests and are of different classes, the
 * cheapest first. Above a rule with tests or with many children, the order is only rough. They are
 * made as they are asked for, and a list only grows. */
#ifndef TABG_ENGINE_CONSTRUCT_SUPPLY_H
#define TABG_ENGINE_CONSTRUCT_SUPPLY_H

#include "runs/forest.h"

typedef struct {
    Ids nodes;
    uint32_t breadth; /* how many subruns of each state below were last combined */
    bool exhausted;
} Stock;

typedef struct {
    Forest *forest;
    const Automaton *grammar; /* a refinement's, or the forest's own automaton */
    const bool *usable;       /* by rule of the grammar */
    const uint32_t *most;     /* by state: how many classes it may have */
    const uint32_t *weights;  /* by state of the instance: what a position costs beyond its size */
    Budget *budget;
    Groups using;
    Stock *stocks;
    Table stocked; /* (state, class) */
} Supply;

/* All that is passed must outlive the result. */
Supply supply_start(Forest *forest, const Automaton *grammar, const bool *usable,
                    const uint32_t *most, const uint32_t *weights, Budget *budget);
void supply_free(Supply *supply);

/* The node at that index of a state's list, or NONE if no more can be found. */
uint32_t supply_get(Supply *supply, uint32_t state, uint32_t index);

#endif
