/* A frontier while a step changes it. A token joins a bundle only if no label clashes, the heights
 * agree and the limits can still hold. The first bundles are the goal's constants, in order, and
 * the first tokens are the frontier's, in order. A zeroed unpacked frontier is ready to be loaded.
 */
#ifndef TABG_ENGINE_PUMPING_UNPACKED_H
#define TABG_ENGINE_PUMPING_UNPACKED_H

#include "engine/pumping/frontier.h"

/* Heights from `low` to `high`, which is NONE for no bound. */
typedef struct {
    uint32_t low, high;
} Heights;

static inline Heights heights_meet(Heights a, Heights b) {
    return (Heights){MAX(a.low, b.low), MIN(a.high, b.high)};
}

static inline bool heights_exist(Heights heights) {
    return heights.low <= heights.high;
}

typedef struct {
    uint32_t kind, bundle;
    uint32_t previous;          /* in its bundle, or NONE */
    uint32_t rule, first_child; /* once it is expanded; its children are consecutive tokens */
} UnpackedToken;

typedef struct {
    uint32_t level;
    uint32_t last, count; /* of its tokens */
    Heights heights;
    bool closed;  /* expanded, or merged into another */
    bool twin;    /* loaded with the same level and tokens as the bundle before it */
    bool touched; /* this step has told it from its twins */
} UnpackedBundle;

typedef struct {
    uint32_t spent;
    uint64_t committed; /* that, and the least that the open bundles and tokens will add */
} Account;

typedef struct {
    Goal *goal;
    VEC(UnpackedBundle) bundles;
    VEC(UnpackedToken) tokens;
    VEC(Account) accounts; /* by limit */
    Ids labels;            /* the bits of each bundle */
    Ids scratch;
} Unpacked;

static inline bool unpacked_is_constant(const Unpacked *unpacked, uint32_t bundle) {
    return bundle < unpacked->goal->constants.len;
}

static inline const Kind *unpacked_kind(const Unpacked *unpacked, uint32_t token) {
    return &unpacked->goal->kinds.at[unpacked->tokens.at[token].kind];
}

/* Returns false if the frontier has plainly no solution. */
bool unpacked_load(Unpacked *unpacked, Goal *goal, Span frontier);
void unpacked_copy(Unpacked *unpacked, const Unpacked *from);
Span unpacked_pack(Unpacked *unpacked, Packer *packer);
void unpacked_free(Unpacked *unpacked);

uint32_t unpacked_new_bundle(Unpacked *unpacked, uint32_t level);

/* Whether a token of that kind could join the bundle, limits aside. */
bool unpacked_fits(const Unpacked *unpacked, uint32_t bundle, uint32_t kind);

/* These return false when a limit is broken or a token does not fit. The unpacked frontier is then
 * useless.
 */
bool unpacked_add_token(Unpacked *unpacked, uint32_t bundle, uint32_t kind);
bool unpacked_merge(Unpacked *unpacked, uint32_t loose, uint32_t into);

/* Closes a bundle that is about to be expanded, and spends what it and its tokens cost. */
void unpacked_close(Unpacked *unpacked, uint32_t bundle);

#endif
