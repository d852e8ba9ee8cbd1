/* The atoms of the constraint over a shape. Each is an expression that is true exactly when the
 * atom holds in the run. */
#ifndef TABG_ENCODE_BOUNDED_ATOMS_H
#define TABG_ENCODE_BOUNDED_ATOMS_H

#include "encode/bounded/equality.h"

typedef struct {
    const Shape *shape;
    Equality *equality;
    Expr *repeated; /* by slot: whether it stands for two positions or more; NONE until asked */
    Ids undefined;  /* slots whose variable in `repeated` is yet to be defined */
    bool *single;   /* by slot: it can never be repeated */
    bool integers;  /* some atom has needed them */
} Atoms;

/* Asserts the constraint. Returns whether the formula now has integers. */
bool atoms_assert_constraint(const Shape *shape, Equality *equality);

/* The parts of that. */
Expr slot_repeated(Atoms *atoms, uint32_t slot);
Expr encode_slot_sum(Atoms *atoms, const Cond *cond);

#endif
