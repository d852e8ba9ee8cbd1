/* Bipartite matching by shortest alternating paths. Each place has at most one holder, and a holder
 * may have several places. A zeroed matching has no places. */
#ifndef TABG_BASE_MATCHING_H
#define TABG_BASE_MATCHING_H

#include "base/groups.h"

/* A holder that would give up a place, for the one at an earlier entry of the search. */
typedef struct {
    uint32_t holder, place, earlier;
} Yielder;

typedef struct {
    Ids holder;  /* by place, or NONE */
    Ids reached; /* by place: the last search that reached it */
    Ids asked;   /* by holder: the last search that went through its wishes */
    uint32_t searches;
    VEC(Yielder) queue;
} Matching;

/* Which places a holder can take: those of its wishes, or any if that is NULL, that pass `fits`,
 * unless that is NULL. */
typedef struct {
    const Groups *wishes;
    bool (*fits)(void *context, uint32_t holder, uint32_t place);
    void *context;
} Fitting;

/* Leaves so many places, all free. */
void matching_reset(Matching *matching, uint32_t places);

/* Gives a holder one more place, and moves others as that takes. Returns whether it could. */
bool matching_add(Matching *matching, Fitting fitting, uint32_t holder);

void matching_free(Matching *matching);

#endif
