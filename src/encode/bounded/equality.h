/* Equality of the terms in two slots, modulo the theory. Each pair that is asked for gets a
 * variable, defined from the pairs of their children. The links of a model form no cycle, so by
 * induction on the height a variable is true exactly when both slots are used and equal. */
#ifndef TABG_ENCODE_BOUNDED_EQUALITY_H
#define TABG_ENCODE_BOUNDED_EQUALITY_H

#include "encode/bounded/overlap.h"
#include "encode/bounded/shape.h"

typedef struct {
    Table keys;
    Ids exprs;
} ExprMap;

typedef struct {
    const Shape *shape;
    Overlap *overlap;
    uint32_t *class_of;   /* by slot, for a listed one; else NONE */
    ExprMap heads;        /* (slot, head): whether its rule has that head */
    uint32_t *first_head; /* by slot, and one more: into `heads` */
    ExprMap slots;        /* (slot, slot) */
    ExprMap hits;         /* (port, slot) */
    ExprMap ports;        /* (port, port) */
} Equality;

/* The arguments must outlive the result. */
Equality equality_start(const Shape *shape, Overlap *overlap);
void equality_free(Equality *equality);

/* Whether two slots hold equal terms, provided that both are used. */
Expr slots_equal(Equality *equality, uint32_t a, uint32_t b);

/* Asserts the brother tests, then defines every pair that has been asked for. Call it last. */
void equality_finish(Equality *equality);

#endif
