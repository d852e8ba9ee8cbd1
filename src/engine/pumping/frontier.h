/* Frontiers: what is still to be built of a run, as bundles of tokens. The tokens of one bundle
 * will hold equal terms.
 *
 * A solution gives each bundle a term and each token a run on a term equal to it, so that debts are
 * paid, tests pass, no labels clash on equal terms, and each limit holds on top of what is spent.
 * Bundles that are not loose hold pairwise different terms. Taking away a token, a debt or some of
 * what is spent turns a solution into one that is no larger: that is the paper's pumping.
 *
 * A frontier is a span: what is spent of each limit, then for each bundle its level, its number of
 * tokens and their kinds, all sorted. The root's frontier, before any step, is the one word NONE.
 */
#ifndef TABG_ENGINE_PUMPING_FRONTIER_H
#define TABG_ENGINE_PUMPING_FRONTIER_H

#include "engine/pumping/goal.h"

enum {
    LEVEL_LOOSE,    /* any term, perhaps that of another bundle */
    LEVEL_LOWER,    /* no constant, and lower than the top bundles if there are any */
    LEVEL_TOP,      /* no constant, and all of one height; then no bundle is loose */
    LEVEL_CONSTANT, /* plus its sort; its tokens are finished but for their labels */
};

/* How far steps keep the promise that different bundles hold different terms. */
typedef enum {
    RIGOUR_RELAXED, /* only among constants: enough to refute, and far cheaper */
    RIGOUR_EXACT,
} Rigour;

#define FRONTIER_START KEY(NONE)

static inline bool frontier_is_start(Span frontier) {
    return frontier.len == 1 && frontier.at[0] == NONE;
}

typedef struct {
    uint32_t level;
    Span kinds;
} FrontierBundle;

/* Reads the bundle at `*at`, which starts at the number of limits, and moves past it. */
static inline FrontierBundle frontier_next(Span frontier, uint32_t *at) {
    FrontierBundle next = {frontier.at[*at], {frontier.at + *at + 2, frontier.at[*at + 1]}};
    *at += 2 + next.kinds.len;
    return next;
}

/* Whether only constants are left. Their level sorts last. */
static inline bool frontier_is_finished(const Goal *goal, Span frontier) {
    return !frontier_is_start(frontier) &&
           (frontier.len == goal->limits.len || frontier.at[goal->limits.len] >= LEVEL_CONSTANT);
}

/* A guess at the positions that are still to be built. */
uint64_t frontier_size(const Goal *goal, Span frontier);

/* `origin` is the caller's own number for the token or the bundle. */
typedef struct {
    uint32_t kind, origin;
} PackedToken;

typedef struct {
    uint32_t level, first, count, origin;
} PackedBundle;

/* Brings bundles into the normal form. A zeroed packer is ready, once it has its goal. */
typedef struct {
    Goal *goal;
    Rigour rigour;
    VEC(PackedToken) tokens;
    VEC(PackedBundle) bundles; /* in the end, in the frontier's order */
    Ids copies; /* pairs of origins: a dropped token, and the one whose run it repeats */
    Ids words;
} Packer;

void packer_begin(Packer *packer);

static inline void packer_add(Packer *packer, uint32_t kind, uint32_t origin) {
    VEC_PUSH(packer->tokens, (PackedToken){kind, origin});
}

/* Makes a bundle of the tokens added since the last one, if there are any. */
void packer_close_bundle(Packer *packer, uint32_t level, uint32_t origin);

/* The frontier, valid until the packer is used again. It lacks the tokens that repeat another's
 * run, the lone loose ones that have an unseen run, and those on constants that have no label. */
Span packer_finish(Packer *packer, const uint32_t *spent);
void packer_free(Packer *packer);

#endif
