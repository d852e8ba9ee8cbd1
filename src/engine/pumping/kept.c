#include "engine/pumping/kept.h"

static void read_bundles(const Goal *goal, Span frontier, FrontierBundles *bundles) {
    bundles->len = 0;
    for (uint32_t at = goal->limits.len; at < frontier.len;)
        VEC_PUSH(*bundles, frontier_next(frontier, &at));
}

static bool take_cover(Kept *kept, Span large, uint32_t kind) {
    for (uint32_t j = 0; j < large.len; j++) {
        if (!kept->used.at[j] && kind_covers(kept->goal, large.at[j], kind)) {
            kept->used.at[j] = true;
            return true;
        }
    }
    return false;
}

/* Equal kinds are paired first, so a bundle always embeds in one that has all its tokens. That is
 * all that the search needs to end, and the rest is greedy. */
static bool bundle_embeds(Kept *kept, FrontierBundle small, FrontierBundle large) {
    if (small.level != large.level || small.kinds.len > large.kinds.len)
        return false;
    kept->used.len = 0;
    VEC_RESIZE(kept->used, (size_t)large.kinds.len + small.kinds.len);
    bool *paired = kept->used.at + large.kinds.len;
    for (uint32_t i = 0, j = 0; i < small.kinds.len && j < large.kinds.len;) {
        if (small.kinds.at[i] == large.kinds.at[j])
            paired[i++] = kept->used.at[j++] = true;
        else if (small.kinds.at[i] < large.kinds.at[j])
            i++;
        else
            j++;
    }
    kept->goal->work++;
    for (uint32_t i = 0; i < small.kinds.len; i++)
        if (!paired[i] && !take_cover(kept, large.kinds, small.kinds.at[i]))
            return false;
    return true;
}

static bool bundle_fits(void *context, uint32_t small, uint32_t large) {
    Kept *kept = context;
    return bundle_embeds(kept, kept->small.at[small], kept->large.at[large]);
}

/* The bundles of `large` have been read. */
static bool embeds(Kept *kept, Span small, Span large) {
    if (small.len > large.len)
        return false;
    for (uint32_t l = 0; l < kept->goal->limits.len; l++)
        if (small.at[l] > large.at[l])
            return false;
    read_bundles(kept->goal, small, &kept->small);
    matching_reset(&kept->matching, kept->large.len);
    for (uint32_t c = kept->small.len; c-- > 0;)
        if (!matching_add(&kept->matching, (Fitting){NULL, bundle_fits, kept}, c))
            return false;
    return true;
}

static uint64_t feature(uint32_t a, uint32_t b, uint32_t c) {
    uint64_t hash = ((a * 0x9e3779b97f4a7c15U + b) * 0xbf58476d1ce4e5b9U + c) * 0x94d049bb133111ebU;
    return (uint64_t)1 << (hash >> 58);
}

static uint64_t token_features(const Goal *goal, const Kind *kind, uint32_t level) {
    uint64_t features = feature(kind->state, level, 0);
    for (uint32_t d = 0; kind->in_debt && d < goal->debts.len; d++) {
        if (kind->owes[d] & 1)
            features |= feature(kind->state, level, 2 * d + 1);
        if (kind->owes[d] > 1)
            features |= feature(kind->state, level, 2 * d + 2);
    }
    return features;
}

/* Also lists the states. */
static uint64_t features_of_large(Kept *kept) {
    uint64_t features = 0;
    kept->states.len = 0;
    for (uint32_t c = 0; c < kept->large.len; c++) {
        FrontierBundle bundle = kept->large.at[c];
        for (uint32_t i = 0; i < bundle.kinds.len; i++) {
            const Kind *kind = &kept->goal->kinds.at[bundle.kinds.at[i]];
            features |= token_features(kept->goal, kind, bundle.level);
            VEC_PUSH(kept->states, kind->state);
        }
    }
    ids_make_set(&kept->states);
    return features;
}

static bool shelf_subsumes(Kept *kept, const KeptShelf *shelf, Span frontier, uint64_t features) {
    kept->goal->work += shelf->len / 64;
    for (uint32_t i = 0; i < shelf->len; i++)
        if ((shelf->at[i].features & ~features) == 0 &&
            embeds(kept, table_key(&kept->frontiers, shelf->at[i].id), frontier))
            return true;
    return false;
}

uint32_t kept_add(Kept *kept, Span frontier) {
    INVARIANT(!frontier_is_start(frontier) && !frontier_is_finished(kept->goal, frontier));
    if (table_find(&kept->frontiers, frontier) != NONE)
        return NONE;
    read_bundles(kept->goal, frontier, &kept->large);

    VEC_RESIZE(kept->shelves, instance_states(kept->goal->instance));
    uint64_t features = features_of_large(kept);
    KeptShelf *shortest = &kept->shelves.at[kept->states.at[0]];
    for (uint32_t i = 0; i < kept->states.len; i++) {
        KeptShelf *shelf = &kept->shelves.at[kept->states.at[i]];
        if (shelf_subsumes(kept, shelf, frontier, features))
            return NONE;
        shortest = shelf->len < shortest->len ? shelf : shortest;
    }
    VEC_PUSH(*shortest, (KeptEntry){features, table_add(&kept->frontiers, frontier)});
    return VEC_LAST(*shortest).id;
}

void kept_free(Kept *kept) {
    for (uint32_t q = 0; q < kept->shelves.len; q++)
        VEC_FREE(kept->shelves.at[q]);
    table_free(&kept->frontiers);
    VEC_FREE(kept->shelves);
    VEC_FREE(kept->states);
    VEC_FREE(kept->small);
    VEC_FREE(kept->large);
    matching_free(&kept->matching);
    VEC_FREE(kept->used);
}
