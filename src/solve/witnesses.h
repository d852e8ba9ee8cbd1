/* Witnesses whose terms differ modulo the equations. Small ones are enumerated. Whenever that
 * stalls, `solve` is asked for one more, outside the classes found so far, and that one is varied.
 */
#ifndef TABG_SOLVE_WITNESSES_H
#define TABG_SOLVE_WITNESSES_H

#include "solve/solve.h"

typedef struct {
    uint32_t wanted;
    /* Gets each checked witness. To end the search it returns false, and may append why. */
    bool (*take)(void *context, const Run *run, Text *why);
    void (*pause)(void *context); /* called before each solve */
    void *context;
    /* If not NULL, the root has one symbol, which no equation has, and witnesses differ only if
     * they do at these children of it. They are sorted. */
    const Ids *telling;
} WitnessTaker;

/* `known` is a witness of the ranked instance. Returns whether there are proved to be no others
 * than those taken. If not, and they are fewer than wanted, it appends why. */
bool list_witnesses(const Instance *instance, const Witness *known, WitnessTaker taker,
                    const SolveOptions *options, Budget *budget, Text *unfinished);

#endif
