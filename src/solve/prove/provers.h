/* The provers. Each writes the argument of one engine, from its sketch, as steps. */
#ifndef TABG_SOLVE_PROVE_PROVERS_H
#define TABG_SOLVE_PROVE_PROVERS_H

#include "solve/prove/writer.h"

/* Each goes on from the steps that trim, and finishes the writer. */
void prove_by_parikh(Writer *writer, const Sketch *sketch, Answer *answer);
void prove_by_counting(Writer *writer, const Sketch *sketch, Answer *answer);
void prove_by_ties(Writer *writer, const Sketch *sketch, Answer *answer);

#endif
