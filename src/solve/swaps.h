/* The runs that a run becomes when two of its subruns in one state change places. They have the
 * same counts, so those of a witness are often witnesses. */
#ifndef TABG_SOLVE_SWAPS_H
#define TABG_SOLVE_SWAPS_H

#include "solve/enumerate.h"

/* Offers none if the finished run has very many positions. */
void offer_swaps(const Run *run, RunVisitor visitor);

#endif
