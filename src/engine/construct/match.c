/* A key over states that have few terms each, and share them. To take the first free term for each
 * hole would run into a dead end, so the terms are first matched to the holes. */
#include "engine/construct/filler.h"

#include "base/numbers.h"

enum { MOST_EDGES = 2000000, MOST_WORK = 50000000 };

typedef struct {
    Filler *filler;
    Ids states; /* typed, with positions */
    Table classes;
    Groups wishes;    /* by one of `states`: its classes, in the order of its stock */
    uint32_t *holder; /* by class: one of `states`, or NONE */
    uint32_t *gives,
        *to; /* by one of `states`, on a path: the class that it gives up, and to whom */
} Matching;

/* Gives a state one more class, by a shortest path on which each state takes that of the next. */
static bool augment(Matching *matching, uint32_t first) {
    Ids queue = {0};
    VEC_PUSH(queue, first);
    matching->to[first] = first;
    uint32_t free_class = NONE, state = first;
    for (uint32_t at = 0; at < queue.len && free_class == NONE; at++) {
        state = queue.at[at];
        Span wishes = groups_get(&matching->wishes, state);
        for (uint32_t i = 0; i < wishes.len && free_class == NONE; i++) {
            uint32_t holder = matching->holder[wishes.at[i]];
            if (holder == NONE) {
                free_class = wishes.at[i];
            } else if (matching->to[holder] == NONE) {
                matching->to[holder] = state;
                matching->gives[holder] = wishes.at[i];
                VEC_PUSH(queue, holder);
            }
        }
    }
    for (uint32_t taken = free_class; taken != NONE; state = matching->to[state]) {
        matching->holder[taken] = state;
        taken = state == first ? NONE : matching->gives[state];
    }
    for (uint32_t at = 0; at < queue.len; at++)
        matching->to[queue.at[at]] = NONE;
    VEC_FREE(queue);
    return free_class != NONE;
}

/* Lists up to `total` classes of each state. Returns whether some state has fewer. */
static bool gather_wishes(Matching *matching, uint32_t total) {
    Filler *filler = matching->filler;
    bool scarce = false;
    for (uint32_t s = 0; s < matching->states.len; s++) {
        uint32_t count = 0;
        for (uint32_t node;
             count < total &&
             (node = supply_get(&filler->typed, matching->states.at[s], count)) != NONE;
             count++)
            groups_add(&matching->wishes, s,
                       table_add(&matching->classes, KEY(node_class(&filler->forest, node))));
        scarce |= count < total;
    }
    groups_close(&matching->wishes, matching->states.len);
    return scarce;
}

static void put_held_first(const Matching *matching, uint32_t s) {
    Ids *nodes = &matching->filler->typed.stocks[matching->states.at[s]].nodes;
    Span wishes = groups_get(&matching->wishes, s);
    for (uint32_t i = 0, held = 0; i < wishes.len; i++) {
        if (matching->holder[wishes.at[i]] != s)
            continue;
        uint32_t node = nodes->at[i];
        nodes->at[i] = nodes->at[held];
        nodes->at[held++] = node;
    }
}

static void match_key(Filler *filler, Span key, const uint64_t *positions) {
    Matching matching = {.filler = filler};
    Ids typed = groups_gather(&filler->blueprint->refinement->refined, key);
    uint64_t total = 0;
    for (uint32_t i = 0; i < typed.len; i++) {
        total = saturated_sum(total, positions[typed.at[i]]);
        if (positions[typed.at[i]] > 0)
            VEC_PUSH(matching.states, typed.at[i]);
    }
    uint32_t count = matching.states.len;
    if (count > 1 && saturated_product(total, count) < MOST_EDGES && total * total < MOST_WORK &&
        gather_wishes(&matching, (uint32_t)total)) {
        matching.holder = mem_nones(table_size(&matching.classes));
        matching.gives = NEW(uint32_t, count);
        matching.to = mem_nones(count);
        for (uint32_t s = 0; s < count; s++)
            for (uint64_t left = positions[matching.states.at[s]];
                 left > 0 && !budget_spent(filler->budget) && augment(&matching, s);)
                left--;
        for (uint32_t s = 0; s < count; s++)
            put_held_first(&matching, s);
    }
    free(matching.holder);
    free(matching.gives);
    free(matching.to);
    groups_free(&matching.wishes);
    table_free(&matching.classes);
    VEC_FREE(matching.states);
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
