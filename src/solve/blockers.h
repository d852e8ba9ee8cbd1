/* The reason for an `empty` that trimming alone has shown, with the states that are to blame. */
#ifndef TABG_SOLVE_BLOCKERS_H
#define TABG_SOLVE_BLOCKERS_H

#include "model/instance.h"

/* Appends why trimming leaves nothing of a ranked instance. It names only states below `named`,
 * since the others mean nothing to the user. */
void explain_trimmed_away(const Instance *instance, uint32_t named, Text *reason);

#endif
