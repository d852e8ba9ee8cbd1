/* From another solver's model of an exported formula to a checked witness. The model is not
 * trusted: it must satisfy the formula before a run is read off it. */
#ifndef TABG_SOLVE_READBACK_H
#define TABG_SOLVE_READBACK_H

#include "encode/bounded/by_nodes.h"
#include "encode/parikh/flow.h"
#include "syntax/read_model.h"
#include "transform/curry/curry.h"

typedef struct {
    const Source *source;
    SolverModel model;
    Budget *budget;
    Answer *answer; /* `nonempty` once a run has been read */
    Error *error;   /* for a variable that the formula does not have */
} Readback;

void readback_flow(Readback *readback, const Flow *flow);

/* `context` is a Readback. */
void readback_shape(void *context, const struct BoundedShape *shape);

/* Makes the run that was read one of the instance, which `curried` is from if it is a hedge
 * automaton, and checks it. The answer is `unknown` if that fails. */
void readback_check(const Readback *readback, const Instance *instance, const Curried *curried);

#endif
