#include "transform/pump/multiset.h"

#include "base/matching.h"
#include "syntax/write_instance.h"

typedef struct {
    const Table *tuples;
    Span small, large;
    bool *mated; /* by index in `small` */
    Matching matching;
    Budget *budget;
} Mating;

static bool tuple_below(Span small, Span large) {
    uint32_t found = 0;
    for (uint32_t i = 0; found < small.len && small.len - found <= large.len - i; i++)
        found += small.at[found] == large.at[i];
    return found == small.len;
}

/* Equal tuples are paired first, which mostly leaves little to search for. */
static void match_equals(Mating *mating) {
    Table kinds = {0};
    Ids first = {0};
    uint32_t *next = NEW(uint32_t, mating->large.len);
    for (uint32_t l = mating->large.len; l-- > 0;) {
        uint32_t kind = table_add(&kinds, KEY(mating->large.at[l]));
        if (kind == first.len)
            VEC_PUSH(first, NONE);
        next[l] = first.at[kind];
        first.at[kind] = l;
    }
    for (uint32_t s = 0; first.len && s < mating->small.len; s++) {
        uint32_t kind = table_find(&kinds, KEY(mating->small.at[s]));
        if (kind == NONE || first.at[kind] == NONE)
            continue;
        mating->mated[s] = true;
        mating->matching.holder.at[first.at[kind]] = s;
        first.at[kind] = next[first.at[kind]];
    }
    free(next);
    VEC_FREE(first);
    table_free(&kinds);
}

static bool mate_fits(void *context, uint32_t s, uint32_t l) {
    const Mating *mating = context;
    return !budget_spent(mating->budget) &&
           tuple_below(table_key(mating->tuples, mating->small.at[s]),
                       table_key(mating->tuples, mating->large.at[l]));
}

bool multiset_below(const Table *tuples, Span small, Span large, uint32_t *match, Budget *budget) {
    enum { FEW = 8 };
    if (small.len == 0 || small.len > large.len)
        return small.len == 0;
    Mating mating = {tuples, small, large, NEW(bool, small.len), .budget = budget};
    matching_reset(&mating.matching, large.len);
    if (small.len > FEW)
        match_equals(&mating);
    bool below = true;
    for (uint32_t s = 0; below && s < small.len; s++)
        below = mating.mated[s] ||
                matching_add(&mating.matching, (Fitting){NULL, mate_fits, &mating}, s);
    for (uint32_t l = 0; below && match && l < large.len; l++)
        if (mating.matching.holder.at[l] != NONE)
            match[mating.matching.holder.at[l]] = l;
    free(mating.mated);
    matching_free(&mating.matching);
    return below;
}

static void write_tuple(Text *out, Span tuple, uint32_t states, const Names *names) {
    bool wide = states > WIDEST_TUPLE;
    text_add_char(out, '<');
    for (uint32_t state = 0, at = 0; wide ? at < tuple.len : state < states; state++) {
        text_add(out, state ? "," : "");
        state = wide ? tuple.at[at] : state;
        uint32_t first = at;
        while (at < tuple.len && tuple.at[at] == state)
            at++;
        if (wide && names)
            write_name(out, names_get(names, state));
        else if (wide)
            text_format(out, "%u", state + 1);
        text_format(out, "%s%u", wide ? ":" : "", at - first);
    }
    text_add_char(out, '>');
}

void write_multiset(Text *out, const Table *tuples, Span multiset, uint32_t states,
                    const Names *names, uint32_t most) {
    text_add_char(out, '[');
    for (uint32_t i = 0; i < MIN(multiset.len, most); i++) {
        text_add(out, i ? "," : "");
        write_tuple(out, table_key(tuples, multiset.at[i]), states, names);
    }
    if (multiset.len > most)
        text_format(out, " and %u more", multiset.len - most);
    text_add_char(out, ']');
}
