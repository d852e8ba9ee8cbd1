/* Witnesses whose terms differ modulo the equations. Small ones are enumerated. Whenever that
 * stalls, `solve` is asked for one more, outside the classes found so far. */
#ifndef TABG_SOLVE_WITNESSES_H
#define TABG_SOLVE_WITNESSES_H

#include "solve/solve.h"

typedef struct {
    uint32_t wanted;
    /* Gets each checked witness. To end the search it appends why and returns false. */
    bool (*take)(void *context, const Run *run, Text *why);
    void (*pause)(void *context); /* called before each solve */
    void *context;
} WitnessTaker;

/* `known` is a witness of the ranked instance. Returns whether there are proved to be no others
 * than those taken. If not, and they are fewer than wanted, it appends why. */
bool list_witnesses(const Instance *instance, const Witness *known, WitnessTaker taker,
                    const SolveOptions *options, Budget *budget, Text *unfinished);

#endif
