#include "front/xml/shape/counts.h"

Ids sure_count(const Translation *translation, const Ids *items) {
    const Setting *setting = translation->setting;
    Ids states = {0};
    for (uint32_t i = 0; i < items->len; i++) {
        uint32_t item = items->at[i];
        const Item *own = &setting->grammar->items.at[item];
        uint32_t state =
            translation
                ->state_of[own->optional || setting->relevance.of[item].shown ? item : own->owner];
        /* What does not matter is there only in place of what the document has. */
        if (state != NONE && (!translation->loose || setting->relevance.of[own->owner].matters))
            VEC_PUSH(states, state);
    }
    return states;
}

Ids room_count(const Translation *translation, const Ids *items) {
    const Setting *setting = translation->setting;
    Ids states = {0};
    Table merged = {0}; /* (state, how many of the items one of its elements has) */
    for (uint32_t i = 0, same = 0; i < items->len; i++) {
        uint32_t item = items->at[i], owner = setting->grammar->items.at[item].owner,
                 known = table_size(&merged);
        uint32_t state = translation->state_of[setting->relevance.of[item].shown ? item : owner];
        same = i > 0 && setting->grammar->items.at[items->at[i - 1]].owner == owner ? same + 1 : 0;
        if (state != NONE)
            VEC_PUSH(states, state);
        else if (translation->merged_in[owner] != NONE &&
                 table_add(&merged, KEY(translation->merged_in[owner], same)) == known)
            VEC_PUSH(states, translation->merged_in[owner]);
    }
    table_free(&merged);
    return states;
}

void add_count(Constraint *to, Sum *sum, const Ids *states, uint64_t factor, bool subtracted) {
    mpz_t number;
    mpz_init_set_ui(number, factor);
    if (subtracted)
        mpz_neg(number, number);
    for (uint32_t i = 0; i < states->len; i++)
        sum_add(sum, number, constraint_set(to, KEY(states->at[i])), false);
    mpz_clear(number);
}

uint32_t count_at_most(Constraint *to, const Ids *left, uint64_t factor, const Ids *right,
                       uint64_t constant) {
    Sum sum = {0};
    add_count(to, &sum, left, 1, false);
    add_count(to, &sum, right, factor, true);
    mpz_t bound;
    mpz_init_set_ui(bound, constant);
    uint32_t cond = cond_linear(to, &sum, REL_LE, bound);
    mpz_clear(bound);
    return cond;
}

uint32_t count_is_some(Constraint *to, const Ids *states) {
    return cond_count(to, constraint_set(to, ids_span(states)), false, REL_GE, 1);
}
