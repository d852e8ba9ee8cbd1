/* The supplies of different subterms that run out in an empty instance. */
#ifndef TABG_SOLVE_SCARCITY_H
#define TABG_SOLVE_SCARCITY_H

#include "solve/solve.h"

/* Appends a line for each set of states that the constraint compares, that has finitely many
 * values, and with endlessly many would give the ranked instance a witness. Each solve has so many
 * seconds. */
void describe_scarcity(const Instance *instance, const SolveOptions *options, Budget *budget,
                       double seconds, Text *out);

#endif
