/* A key over states that have few terms each, and share them. To take the first free term for each
 * hole would run into a dead end, so the terms are first matched to the holes. */
#include "engine/construct/filler.h"

#include "base/matching.h"
#include "base/numbers.h"

enum { MOST_EDGES = 2000000, MOST_WORK = 50000000 };

typedef struct {
    Filler *filler;
    Ids states; /* typed, with positions */
    Table classes;
    Groups wishes;     /* by one of `states`: its classes, in the order of its stock */
    Matching matching; /* of `states` to classes */
} Rivals;

/* Lists up to `total` classes of each state. Returns whether some state has fewer. */
static bool gather_wishes(Rivals *rivals, uint32_t total) {
    Filler *filler = rivals->filler;
    bool scarce = false;
    for (uint32_t s = 0; s < rivals->states.len; s++) {
        uint32_t count = 0;
        for (uint32_t node;
             count < total &&
             (node = supply_get(&filler->typed, rivals->states.at[s], count)) != NONE;
             count++)
            groups_add(&rivals->wishes, s,
                       table_add(&rivals->classes, KEY(node_class(&filler->forest, node))));
        scarce |= count < total;
    }
    groups_close(&rivals->wishes, rivals->states.len);
    return scarce;
}

static void put_held_first(const Rivals *rivals, uint32_t s) {
    Ids *nodes = &rivals->filler->typed.stocks[rivals->states.at[s]].nodes;
    Span wishes = groups_get(&rivals->wishes, s);
    for (uint32_t i = 0, held = 0; i < wishes.len; i++) {
        if (rivals->matching.holder.at[wishes.at[i]] != s)
            continue;
        uint32_t node = nodes->at[i];
        nodes->at[i] = nodes->at[held];
        nodes->at[held++] = node;
    }
}

static void match_key(Filler *filler, Span key, const uint64_t *positions) {
    Rivals rivals = {.filler = filler};
    Ids typed = groups_gather(&filler->blueprint->refinement->refined, key);
    uint64_t total = 0;
    for (uint32_t i = 0; i < typed.len; i++) {
        total = saturated_sum(total, positions[typed.at[i]]);
        if (positions[typed.at[i]] > 0)
            VEC_PUSH(rivals.states, typed.at[i]);
    }
    uint32_t count = rivals.states.len;
    if (count > 1 && saturated_product(total, count) < MOST_EDGES && total * total < MOST_WORK &&
        gather_wishes(&rivals, (uint32_t)total)) {
        matching_reset(&rivals.matching, table_size(&rivals.classes));
        for (uint32_t s = 0; s < count; s++)
            for (uint64_t left = positions[rivals.states.at[s]];
                 left > 0 && !budget_spent(filler->budget) &&
                 matching_add(&rivals.matching, (Fitting){.wishes = &rivals.wishes}, s);)
                left--;
        for (uint32_t s = 0; s < count; s++)
            put_held_first(&rivals, s);
    }
    matching_free(&rivals.matching);
    groups_free(&rivals.wishes);
    table_free(&rivals.classes);
    VEC_FREE(rivals.states);
    VEC_FREE(typed);
}

void filler_match_keys(Filler *filler) {
    const Blueprint *blueprint = filler->blueprint;
    const Automaton *grammar = &blueprint->refinement->grammar;
    const Instance *instance = blueprint->refinement->instance;
    uint64_t *positions = NEW(uint64_t, automaton_states(grammar));
    for (uint32_t r = 0; r < grammar->rules.len; r++) {
        uint64_t *own = &positions[grammar->rules.at[r].target];
        *own = saturated_sum(*own, number_clamped(blueprint->counts.uses + r));
    }
    bool *matched = NEW(bool, instance_states(instance));
    for (uint32_t d = 0; d < blueprint->differences.len; d++) {
        Span key =
            table_key(&filler->census.columns, filler->census.extra[blueprint->differences.at[d]]);
        bool fresh = key.len > 1;
        for (uint32_t i = 0; i < key.len; i++)
            fresh &= !matched[key.at[i]];
        for (uint32_t i = 0; fresh && i < key.len; i++)
            matched[key.at[i]] = true;
        if (fresh)
            match_key(filler, key, positions);
    }
    free(matched);
    free(positions);
}
