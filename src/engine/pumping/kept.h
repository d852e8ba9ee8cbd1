/* The frontiers that a search has kept, and the test that makes it finite.
 *
 * One frontier embeds in another if it has spent no more, and its bundles can be matched one to one
 * with bundles of the same level that cover their tokens. It is then a view of the other, so it has
 * a solution that is no larger if the other has one. By the lemmas of Dickson and Higman, every
 * infinite sequence of frontiers has one in which an earlier one embeds. */
#ifndef TABG_ENGINE_PUMPING_KEPT_H
#define TABG_ENGINE_PUMPING_KEPT_H

#include "base/matching.h"
#include "engine/pumping/frontier.h"

typedef struct {
    uint64_t features; /* a hash of what any frontier that it embeds in must have too */
    uint32_t id;
} KeptEntry;

typedef VEC(KeptEntry) KeptShelf;
typedef VEC(FrontierBundle) FrontierBundles;

/* Zeroed, with a goal, it has no frontiers. */
typedef struct {
    Goal *goal;
    Table frontiers;
    VEC(KeptShelf) shelves; /* by state; a frontier is on that of one of its tokens */
    Ids states;
    FrontierBundles small, large;
    Matching matching;
    VEC(bool) used;
} Kept;

/* Keeps a frontier that is neither the start nor finished, unless a kept one embeds in it. Returns
 * its number, or NONE. */
uint32_t kept_add(Kept *kept, Span frontier);
void kept_free(Kept *kept);

#endif
