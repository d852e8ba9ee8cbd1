/* The accepting runs of a trimmed instance in order of size. Each size is a depth-first search from
 * the root, which leaves a run as soon as it fails a test or has broken the constraint for good. */
#ifndef TABG_SOLVE_ENUMERATE_H
#define TABG_SOLVE_ENUMERATE_H

#include "model/instance.h"

typedef struct {
    /* Gets a finished run, which may still fail the constraint. After true, no other run on a term
     * of that class is offered. */
    bool (*offer)(void *context, const Run *run);
    /* Called at each step. False ends the enumeration. */
    bool (*go_on)(void *context);
    void *context;
} RunVisitor;

/* Returns whether every class with a witness has been offered. It also ends where runs grow too
 * large, or their classes too many, for this way of finding them. */
bool enumerate_runs(const Instance *instance, RunVisitor visitor, Budget *budget);

#endif
