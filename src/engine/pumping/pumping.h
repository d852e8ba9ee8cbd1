/* The pumping engine with its limits as parameters, so that small instances can get past them. */
#ifndef TABG_ENGINE_PUMPING_PUMPING_H
#define TABG_ENGINE_PUMPING_PUMPING_H

#include "model/task.h"

typedef struct {
    uint32_t bound;           /* the largest on |S| that a case holds: from 2 to NEED_BOUND_LIMIT */
    uint64_t whole_sums_size; /* of the largest automaton that holds whole sums in its states */
} PumpingLimits;

/* Works as an engine's `run` does. Returns whether it had to make large bounds small. */
bool pumping_decide(const Task *task, PumpingLimits limits, Answer *answer);

#endif
