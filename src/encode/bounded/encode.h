/* The formula of bounded search. Its models are the witnesses that fit a layout. */
#ifndef TABG_ENCODE_BOUNDED_ENCODE_H
#define TABG_ENCODE_BOUNDED_ENCODE_H

#include "encode/bounded/overlap.h"
#include "encode/bounded/shape.h"

/* What the formulas of one instance have in common. It must stay in place. */
typedef struct {
    Capacity capacity;
    Variants variants;
    Overlap overlap;
} Groundwork;

/* As for capacity_of. Fails if the equations rewrite a term in too many ways, or the budget ends.
 * Call groundwork_free whatever the result. */
bool groundwork_start(Groundwork *groundwork, const Instance *trimmed, bool hide, Budget *budget);
void groundwork_free(Groundwork *groundwork);

/* Adds the formula to the circuit, and tells whether it has integers. Fails if the circuit gets
 * full. Call shape_free whatever the result. */
bool bounded_encode_layout(Circuit *circuit, Groundwork *groundwork, const Layout *layout,
                           Shape *shape, bool *integers);

#endif
