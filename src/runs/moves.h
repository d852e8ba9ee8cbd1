/* Random edits of a run, most of them aimed at an atom that has the wrong value. */
#ifndef TABG_RUNS_MOVES_H
#define TABG_RUNS_MOVES_H

#include "runs/draft.h"

typedef struct {
    Draft *draft;
    Rng rng;
    Groups using;
    Ids finals;
    uint32_t **steps_to; /* by state, once needed: from each state, the rules on a shortest way down
                            to it */
    Ids candidates, children;
} Mover;

Mover mover_start(const Instance *instance, uint64_t seed);
void mover_free(Mover *mover, const Instance *instance);

/* Each returns the root of an edited run, which may be the draft's own. */
uint32_t move_anywhere(Mover *mover);
uint32_t move_for_tests(Mover *mover);
uint32_t move_for_atom(Mover *mover, uint32_t cond, bool value);

#endif
