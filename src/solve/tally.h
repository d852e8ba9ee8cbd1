/* What a growing run has broken for good: the literals that must hold, and that no further position
 * can mend. Those are ~, !~ and upper bounds on natural sums. */
#ifndef TABG_SOLVE_TALLY_H
#define TABG_SOLVE_TALLY_H

#include "base/index.h"
#include "model/instance.h"

typedef struct {
    const Constraint *constraint;
    Literals literals;
    Groups sets_of;                /* by state: the watched sets that hold it */
    Groups literals_of;            /* by set */
    uint32_t *positions, *classes; /* by set */
    Index counts;                  /* by set and class */
} Tally;

/* The instance must outlive the result. */
Tally tally_start(const Instance *instance);
void tally_free(Tally *tally);

/* Adds a position, and returns whether it has broken nothing. */
bool tally_add(Tally *tally, uint32_t state, uint32_t class_id);
void tally_remove(Tally *tally, uint32_t state, uint32_t class_id);

#endif
