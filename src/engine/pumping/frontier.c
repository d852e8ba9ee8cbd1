/* The normal form of a frontier. Whatever it drops can be put back into any solution of the rest.
 */
#include "engine/pumping/frontier.h"

enum { FEW = 12 }; /* sorted by insertion */

uint64_t frontier_size(const Goal *goal, Span frontier) {
    uint64_t size = 0;
    for (uint32_t at = goal->limits.len; at < frontier.len;) {
        FrontierBundle bundle = frontier_next(frontier, &at);
        uint64_t largest = 0; /* the tokens of a bundle read one term */
        for (uint32_t i = 0; bundle.level < LEVEL_CONSTANT && i < bundle.kinds.len; i++)
            largest = MAX(largest, goal->kinds.at[bundle.kinds.at[i]].size);
        size = saturated_sum(size, saturated_product(largest, bundle.kinds.len));
    }
    return size;
}

static const Kind *kind_at(const Packer *packer, uint32_t token) {
    return &packer->goal->kinds.at[packer->tokens.at[token].kind];
}

void packer_begin(Packer *packer) {
    packer->tokens.len = packer->bundles.len = packer->copies.len = 0;
}

static int by_kind(const void *a, const void *b) {
    uint32_t left = ((const PackedToken *)a)->kind, right = ((const PackedToken *)b)->kind;
    return (left > right) - (left < right);
}

static void sort_tokens(PackedToken *tokens, uint32_t count) {
    if (count > FEW) {
        qsort(tokens, count, sizeof *tokens, by_kind);
        return;
    }
    for (uint32_t i = 1; i < count; i++) {
        PackedToken moved = tokens[i];
        uint32_t to = i;
        for (; to > 0 && tokens[to - 1].kind > moved.kind; to--)
            tokens[to] = tokens[to - 1];
        tokens[to] = moved;
    }
}

static void note_copy(Packer *packer, uint32_t dropped, uint32_t kept) {
    ids_append(&packer->copies,
               KEY(packer->tokens.at[dropped].origin, packer->tokens.at[kept].origin));
}

/* Whether a token adds nothing to the others of its bundle, which start at `first`. */
static bool is_redundant(Packer *packer, uint32_t token, uint32_t first, bool constant) {
    const PackedToken *tokens = packer->tokens.at;
    if (constant && !kind_at(packer, token)->compared)
        return true;
    if (!constant && !kind_at(packer, token)->repeatable)
        return false;
    for (uint32_t other = first; other < packer->tokens.len; other++) {
        if (other != token && kind_covers(packer->goal, tokens[other].kind, tokens[token].kind)) {
            note_copy(packer, token, other);
            return true;
        }
    }
    return false;
}

static uint32_t relaxed_level(const Packer *packer, uint32_t level, uint32_t first) {
    if (level == LEVEL_LOOSE || level >= LEVEL_CONSTANT)
        return level;
    for (uint32_t token = first; token < packer->tokens.len; token++)
        if (kind_at(packer, token)->counted)
            return LEVEL_LOWER;
    return LEVEL_LOOSE;
}

static bool is_unseen(const Packer *packer, uint32_t token) {
    const Kind *kind = kind_at(packer, token);
    return !kind->in_debt && packer->goal->unseen.rule[kind->state] != NONE;
}

void packer_close_bundle(Packer *packer, uint32_t level, uint32_t origin) {
    uint32_t first = 0;
    if (packer->bundles.len)
        first = VEC_LAST(packer->bundles).first + VEC_LAST(packer->bundles).count;
    for (uint32_t token = packer->tokens.len; token-- > first;) {
        if (is_redundant(packer, token, first, level >= LEVEL_CONSTANT)) {
            PackedToken last = VEC_POP(packer->tokens);
            packer->tokens.at[token] = last;
        }
    }
    if (packer->rigour == RIGOUR_RELAXED)
        level = relaxed_level(packer, level, first);
    if (level == LEVEL_LOOSE && packer->tokens.len == first + 1 && is_unseen(packer, first))
        packer->tokens.len = first;
    uint32_t count = packer->tokens.len - first;
    if (count > 0) {
        sort_tokens(packer->tokens.at + first, count);
        VEC_PUSH(packer->bundles, (PackedBundle){level, first, count, origin});
    }
}

static int by_content(const void *a, const void *b, void *tokens) {
    const PackedBundle *left = a, *right = b;
    if (left->level != right->level)
        return left->level < right->level ? -1 : 1;
    if (left->count != right->count)
        return left->count < right->count ? -1 : 1;
    const PackedToken *all = tokens;
    int order = 0;
    for (uint32_t i = 0; order == 0 && i < left->count; i++)
        order = by_kind(&all[left->first + i], &all[right->first + i]);
    return order;
}

/* Whether a loose bundle can take the runs of the one before it. */
static bool repeats(Packer *packer, const PackedBundle *before, const PackedBundle *bundle) {
    if (bundle->level != LEVEL_LOOSE || by_content(before, bundle, packer->tokens.at) != 0)
        return false;
    for (uint32_t i = 0; i < bundle->count; i++)
        if (!kind_at(packer, bundle->first + i)->repeatable)
            return false;
    for (uint32_t i = 0; i < bundle->count; i++)
        note_copy(packer, bundle->first + i, before->first + i);
    return true;
}

static void sort_bundles(Packer *packer) {
    PackedBundle *bundles = packer->bundles.at;
    if (packer->bundles.len > 1)
        qsort_r(bundles, packer->bundles.len, sizeof *bundles, by_content, packer->tokens.at);
    uint32_t kept = 0;
    for (uint32_t c = 0; c < packer->bundles.len; c++)
        if (kept == 0 || !repeats(packer, &bundles[kept - 1], &bundles[c]))
            bundles[kept++] = bundles[c];
    packer->bundles.len = kept;
    /* A bundle with only constants beside it is the highest anyway. */
    if (kept > 0 && bundles[0].level == LEVEL_TOP &&
        (kept == 1 || bundles[1].level >= LEVEL_CONSTANT))
        bundles[0].level = LEVEL_LOWER;
}

static bool is_felt(const Packer *packer, const Limit *limit) {
    for (uint32_t token = 0; token < packer->tokens.len; token++)
        if (limit->felt[kind_at(packer, token)->state])
            return true;
    return false;
}

Span packer_finish(Packer *packer, const uint32_t *spent) {
    const Goal *goal = packer->goal;
    sort_bundles(packer);
    VEC_RESERVE(packer->words,
                (size_t)goal->limits.len + packer->tokens.len + 2 * (size_t)packer->bundles.len);
    uint32_t *word = packer->words.at;
    for (uint32_t l = 0; l < goal->limits.len; l++)
        *word++ = spent[l] && is_felt(packer, &goal->limits.at[l]) ? spent[l] : 0;
    for (uint32_t c = 0; c < packer->bundles.len; c++) {
        PackedBundle bundle = packer->bundles.at[c];
        *word++ = bundle.level;
        *word++ = bundle.count;
        for (uint32_t i = 0; i < bundle.count; i++)
            *word++ = packer->tokens.at[bundle.first + i].kind;
    }
    packer->words.len = (uint32_t)(word - packer->words.at);
    packer->goal->work += 1 + packer->words.len / 16;
    return ids_span(&packer->words);
}

void packer_free(Packer *packer) {
    VEC_FREE(packer->tokens);
    VEC_FREE(packer->bundles);
    VEC_FREE(packer->copies);
    VEC_FREE(packer->words);
}
