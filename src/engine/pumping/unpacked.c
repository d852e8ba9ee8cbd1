#include "engine/pumping/unpacked.h"

static uint32_t *labels_of(const Unpacked *unpacked, uint32_t bundle) {
    return unpacked->labels.at + (size_t)bundle * unpacked->goal->label_words;
}

uint32_t unpacked_new_bundle(Unpacked *unpacked, uint32_t level) {
    Heights heights = {level == LEVEL_LOWER || level == LEVEL_TOP,
                       level >= LEVEL_CONSTANT ? 0 : NONE};
    VEC_PUSH(unpacked->bundles, (UnpackedBundle){.level = level, .last = NONE, .heights = heights});
    for (uint32_t w = 0; w < unpacked->goal->label_words; w++)
        VEC_PUSH(unpacked->labels, 0);
    return unpacked->bundles.len - 1;
}

static Heights state_heights(const Goal *goal, uint32_t state) {
    return (Heights){goal->low[state], goal->high[state]};
}

/* Whether a leaf pays all that the kind owes. */
static bool can_end(const Goal *goal, const Kind *kind) {
    for (uint32_t d = 0; kind->in_debt && d < goal->debts.len; d++) {
        const Debt *debt = &goal->debts.at[d];
        uint32_t paid = debt->label == NONE ? debt->weight[kind->state] : 0;
        if (kind->owes[d] / 2 + debt->least[kind->state] > paid)
            return false;
    }
    return true;
}

static bool meets_stranger(const Unpacked *unpacked, uint32_t bundle, uint32_t state) {
    const Table *strangers = &unpacked->goal->strangers;
    uint32_t token = table_size(strangers) ? unpacked->bundles.at[bundle].last : NONE;
    for (; token != NONE; token = unpacked->tokens.at[token].previous) {
        uint32_t other = unpacked_kind(unpacked, token)->state;
        if (table_find(strangers, KEY(MIN(state, other), MAX(state, other))) != NONE)
            return true;
    }
    return false;
}

bool unpacked_fits(const Unpacked *unpacked, uint32_t bundle, uint32_t kind) {
    const Goal *goal = unpacked->goal;
    const Kind *token = &goal->kinds.at[kind];
    if (!heights_exist(
            heights_meet(unpacked->bundles.at[bundle].heights, state_heights(goal, token->state))))
        return false;
    for (uint32_t w = 0; w < goal->label_words; w++)
        if (labels_of(unpacked, bundle)[w] & token->clashes[w])
            return false;
    if (unpacked_is_constant(unpacked, bundle))
        return can_end(goal, token) && table_find(&goal->leaves, KEY(token->state, bundle)) != NONE;
    return !meets_stranger(unpacked, bundle, token->state);
}

/* What a limit charges for the labels in `bits` that are not in `paid`, which may be NULL. */
static uint64_t class_cost(const Limit *limit, const uint32_t *bits, const uint32_t *paid) {
    uint64_t cost = 0;
    for (uint32_t i = 0; i < limit->classes.len; i++) {
        ClassCost part = limit->classes.at[i];
        if (bits_has(bits, part.label) && !(paid && bits_has(paid, part.label)))
            cost += part.coefficient;
    }
    return cost;
}

/* A loose bundle costs nothing yet, since it may turn out to be another. A token on a constant
 * spends its weight when it arrives, and so not when it is loaded. */
static bool charge(Unpacked *unpacked, uint32_t bundle, const Kind *kind, bool loaded) {
    bool constant = unpacked_is_constant(unpacked, bundle), within = true;
    bool counted = kind->counted && unpacked->bundles.at[bundle].level != LEVEL_LOOSE;
    for (uint32_t l = 0; l < unpacked->accounts.len; l++) {
        const Limit *limit = &unpacked->goal->limits.at[l];
        Account *account = &unpacked->accounts.at[l];
        if (!constant) {
            account->committed += limit->least[kind->state];
        } else if (!loaded) {
            account->committed += limit->weight[kind->state];
            account->spent += limit->weight[kind->state];
        }
        if (counted)
            account->committed += class_cost(limit, kind->labels, labels_of(unpacked, bundle));
        within &= account->committed <= limit->bound;
    }
    return within;
}

static bool join(Unpacked *unpacked, uint32_t token, uint32_t bundle, bool loaded) {
    const Kind *kind = unpacked_kind(unpacked, token);
    bool fine = unpacked_fits(unpacked, bundle, unpacked->tokens.at[token].kind) &&
                charge(unpacked, bundle, kind, loaded);
    UnpackedBundle *joined = &unpacked->bundles.at[bundle];
    for (uint32_t w = 0; w < unpacked->goal->label_words; w++)
        labels_of(unpacked, bundle)[w] |= kind->labels[w];
    joined->heights = heights_meet(joined->heights, state_heights(unpacked->goal, kind->state));
    joined->touched |= !loaded;
    joined->count++;
    unpacked->tokens.at[token].bundle = bundle;
    unpacked->tokens.at[token].previous = joined->last;
    joined->last = token;
    return fine;
}

static uint32_t new_token(Unpacked *unpacked, uint32_t kind) {
    VEC_PUSH(unpacked->tokens, (UnpackedToken){kind, NONE, NONE, NONE, NONE});
    return unpacked->tokens.len - 1;
}

bool unpacked_add_token(Unpacked *unpacked, uint32_t bundle, uint32_t kind) {
    return join(unpacked, new_token(unpacked, kind), bundle, false);
}

bool unpacked_merge(Unpacked *unpacked, uint32_t loose, uint32_t into) {
    unpacked->bundles.at[loose].closed = true;
    for (uint32_t token = unpacked->bundles.at[loose].last, next; token != NONE; token = next) {
        next = unpacked->tokens.at[token].previous;
        for (uint32_t l = 0; l < unpacked->accounts.len; l++)
            unpacked->accounts.at[l].committed -=
                unpacked->goal->limits.at[l].least[unpacked_kind(unpacked, token)->state];
        if (!join(unpacked, token, into, false))
            return false;
    }
    return true;
}

void unpacked_close(Unpacked *unpacked, uint32_t bundle) {
    UnpackedBundle *closed = &unpacked->bundles.at[bundle];
    closed->closed = closed->touched = true;
    for (uint32_t l = 0; l < unpacked->accounts.len; l++) {
        const Limit *limit = &unpacked->goal->limits.at[l];
        Account *account = &unpacked->accounts.at[l];
        account->spent += (uint32_t)class_cost(limit, labels_of(unpacked, bundle), NULL);
        for (uint32_t t = closed->last; t != NONE; t = unpacked->tokens.at[t].previous) {
            uint32_t state = unpacked_kind(unpacked, t)->state;
            account->spent += limit->weight[state];
            account->committed -= limit->least[state] - limit->weight[state];
        }
    }
}

static void load_constants(Unpacked *unpacked) {
    for (uint32_t c = 0; c < unpacked->goal->constants.len; c++)
        unpacked_new_bundle(unpacked, LEVEL_CONSTANT + unpacked->goal->constants.at[c].sort);
}

/* Constants of one sort that have no tokens are twins too. */
static void pair_bare_constants(Unpacked *unpacked) {
    UnpackedBundle *bundles = unpacked->bundles.at;
    for (uint32_t c = 1; c < unpacked->goal->constants.len; c++)
        bundles[c].twin |= bundles[c - 1].level == bundles[c].level && bundles[c - 1].count == 0;
}

bool unpacked_load(Unpacked *unpacked, Goal *goal, Span frontier) {
    bool start = frontier_is_start(frontier), fine = true;
    unpacked->goal = goal;
    unpacked->bundles.len = unpacked->tokens.len = unpacked->labels.len = unpacked->accounts.len =
        0;
    for (uint32_t l = 0; l < goal->limits.len; l++) {
        uint32_t spent = start ? 0 : frontier.at[l];
        VEC_PUSH(unpacked->accounts, (Account){spent, spent});
    }
    load_constants(unpacked);
    FrontierBundle before = {NONE, {0}};
    for (uint32_t at = goal->limits.len, bundle = 0; !start && at < frontier.len;) {
        FrontierBundle next = frontier_next(frontier, &at);
        bundle = next.level < LEVEL_CONSTANT  ? unpacked_new_bundle(unpacked, next.level)
                 : next.level == before.level ? bundle + 1
                                              : next.level - LEVEL_CONSTANT;
        unpacked->bundles.at[bundle].twin =
            next.level == before.level && span_equal(next.kinds, before.kinds);
        for (uint32_t i = 0; i < next.kinds.len; i++)
            fine = join(unpacked, new_token(unpacked, next.kinds.at[i]), bundle, true) && fine;
        before = next;
    }
    pair_bare_constants(unpacked);
    goal->work += 1 + unpacked->tokens.len / 4;
    return fine;
}

#define COPY_VEC(to, from)                                                                         \
    do {                                                                                           \
        VEC_RESERVE(to, (from).len);                                                               \
        (to).len = (from).len;                                                                     \
        if ((from).len)                                                                            \
            memcpy((to).at, (from).at, (from).len * sizeof *(from).at);                            \
    } while (0)

void unpacked_copy(Unpacked *unpacked, const Unpacked *from) {
    unpacked->goal = from->goal;
    COPY_VEC(unpacked->bundles, from->bundles);
    COPY_VEC(unpacked->tokens, from->tokens);
    COPY_VEC(unpacked->accounts, from->accounts);
    COPY_VEC(unpacked->labels, from->labels);
}

Span unpacked_pack(Unpacked *unpacked, Packer *packer) {
    packer_begin(packer);
    for (uint32_t c = 0; c < unpacked->bundles.len; c++) {
        const UnpackedBundle *bundle = &unpacked->bundles.at[c];
        if (bundle->closed || bundle->count == 0)
            continue;
        for (uint32_t t = bundle->last; t != NONE; t = unpacked->tokens.at[t].previous)
            packer_add(packer, unpacked->tokens.at[t].kind, t);
        packer_close_bundle(packer, bundle->level, c);
    }
    unpacked->scratch.len = 0;
    for (uint32_t l = 0; l < unpacked->accounts.len; l++)
        VEC_PUSH(unpacked->scratch, unpacked->accounts.at[l].spent);
    return packer_finish(packer, unpacked->scratch.at);
}

void unpacked_free(Unpacked *unpacked) {
    VEC_FREE(unpacked->bundles);
    VEC_FREE(unpacked->tokens);
    VEC_FREE(unpacked->accounts);
    VEC_FREE(unpacked->labels);
    VEC_FREE(unpacked->scratch);
}
