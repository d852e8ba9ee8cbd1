/* The formula of bounded search with a bound on the whole run, for export. */
#ifndef TABG_ENCODE_BOUNDED_BY_NODES_H
#define TABG_ENCODE_BOUNDED_BY_NODES_H

#include "base/budget.h"
#include "model/instance.h"
#include "z3glue/formula.h"

struct BoundedShape;

/* Is shown the shape of a finished formula, which lives until it returns. */
typedef struct {
    void (*see)(void *context, const struct BoundedShape *shape);
    void *context;
} ShapeViewer;

/* Adds a formula that is satisfiable exactly when some witness has at most *nodes different nodes.
 * If that is 0, it is chosen here, with room for `needed`. *exact tells whether every witness is
 * that small. `viewer` may be NULL. */
bool bounded_encode(Formula *formula, const Instance *trimmed, uint32_t needed, uint32_t *nodes,
                    bool *exact, const ShapeViewer *viewer, Budget *budget, Error *error);

#endif
