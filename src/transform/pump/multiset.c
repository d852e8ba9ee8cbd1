#include "transform/pump/multiset.h"

#include "syntax/write_instance.h"

typedef struct {
    const Table *tuples;
    Span small, large;
    uint32_t *mate;  /* by index in `small` */
    uint32_t *owner; /* by index in `large` */
    Budget *budget;
} Matching;

static bool tuple_below(Span small, Span large) {
    uint32_t found = 0;
    for (uint32_t i = 0; found < small.len && small.len - found <= large.len - i; i++)
        found += small.at[found] == large.at[i];
    return found == small.len;
}

/* Equal tuples are paired first, which mostly leaves little to search for. */
static void match_equals(Matching *matching) {
    Table kinds = {0};
    Ids first = {0};
    uint32_t *next = NEW(uint32_t, matching->large.len);
    for (uint32_t l = matching->large.len; l-- > 0;) {
        uint32_t kind = table_add(&kinds, KEY(matching->large.at[l]));
        if (kind == first.len)
            VEC_PUSH(first, NONE);
        next[l] = first.at[kind];
        first.at[kind] = l;
    }
    for (uint32_t s = 0; first.len && s < matching->small.len; s++) {
        uint32_t kind = table_find(&kinds, KEY(matching->small.at[s]));
        if (kind == NONE || first.at[kind] == NONE)
            continue;
        matching->mate[s] = first.at[kind];
        matching->owner[first.at[kind]] = s;
        first.at[kind] = next[first.at[kind]];
    }
    free(next);
    VEC_FREE(first);
    table_free(&kinds);
}

/* Finds a mate for one more tuple along an alternating path, breadth first. */
static bool augment(Matching *matching, uint32_t start) {
    uint32_t *reached_from = mem_nones(matching->large.len), end = NONE;
    Ids queue = {0};
    VEC_PUSH(queue, start);
    for (uint32_t at = 0; end == NONE && at < queue.len && !budget_spent(matching->budget); at++) {
        Span tuple = table_key(matching->tuples, matching->small.at[queue.at[at]]);
        for (uint32_t l = 0; end == NONE && l < matching->large.len; l++) {
            if (reached_from[l] != NONE ||
                !tuple_below(tuple, table_key(matching->tuples, matching->large.at[l])))
                continue;
            reached_from[l] = queue.at[at];
            if (matching->owner[l] == NONE)
                end = l;
            else
                VEC_PUSH(queue, matching->owner[l]);
        }
    }
    for (uint32_t l = end; l != NONE;) {
        uint32_t s = reached_from[l], released = matching->mate[s];
        matching->mate[s] = l;
        matching->owner[l] = s;
        l = released;
    }
    VEC_FREE(queue);
    free(reached_from);
    return end != NONE;
}

bool multiset_below(const Table *tuples, Span small, Span large, uint32_t *match, Budget *budget) {
    enum { FEW = 8 };
    if (small.len == 0 || small.len > large.len)
        return small.len == 0;
    Matching matching = {tuples, small, large, mem_nones(small.len), mem_nones(large.len), budget};
    if (small.len > FEW)
        match_equals(&matching);
    bool below = true;
    for (uint32_t s = 0; below && s < small.len; s++)
        below = matching.mate[s] != NONE || augment(&matching, s);
    if (below && match)
        memcpy(match, matching.mate, small.len * sizeof *match);
    free(matching.mate);
    free(matching.owner);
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
