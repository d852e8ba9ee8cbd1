/* Two different pairs of one size are never below each other, and no pair is below a smaller one.
 * So once a sequence stops raising its allowance, the best that it can do is to list, largest
 * first, every pair within the allowance that is above none so far. If none of those would raise
 * the allowance either, every sequence with that start draws on them alone.
 *
 * The first pair is the same up to the order of the states. When nothing after it raises the
 * allowance, which is so if a <= 1 or n = 1, this gives B exactly. Otherwise the sequence climbs
 * greedily to each size in turn, and the lower bound grows until a limit ends the search. */
#include "transform/pump/bound.h"

typedef struct {
    Bound bound;
    uint64_t arity;
    uint32_t states;
    SizeLimit *limit;
    Ids tuples_end; /* by size: one past the last tuple of at most that size */
    Ids pairs_end;  /* the same for pairs */
    Ids key;
} SequenceSearch;

static bool may_go_on(const SequenceSearch *search) {
    return size_allowed(search->limit,
                        MAX(table_size(&search->bound.pairs), table_size(&search->bound.tuples)));
}

static uint32_t tuple_size(const SequenceSearch *search, uint32_t tuple) {
    return table_key(&search->bound.tuples, tuple).len;
}

/* Adds the tuples that are one larger than the last ones. */
static void add_tuples(SequenceSearch *search, uint32_t size) {
    Table *tuples = &search->bound.tuples;
    uint32_t first = size > 1 ? search->tuples_end.at[size - 2] : 0;
    uint32_t end = search->tuples_end.at[size - 1];
    for (uint32_t state = 0; size == 1 && state < search->states && may_go_on(search); state++)
        table_add(tuples, KEY(state));
    for (uint32_t tuple = first; tuple < end; tuple++) {
        Span smaller = table_key(tuples, tuple);
        for (uint32_t state = smaller.at[size - 2]; state < search->states && may_go_on(search);
             state++)
            table_add_joined(tuples, smaller, KEY(state));
    }
    VEC_PUSH(search->tuples_end, table_size(tuples));
}

/* Completes the pair in `key` in every way, with tuples below `end` that add up to `left`. Each
 * multiset lists its tuples in descending order. The depth is at most the size of the pair. */
static void add_pairs(SequenceSearch *search, uint32_t left, uint32_t end, bool in_first) {
    Ids *key = &search->key;
    if (in_first) {
        key->at[0] = key->len - 1;
        add_pairs(search, left, NONE, false);
    } else if (left == 0) {
        table_add(&search->bound.pairs, ids_span(key));
    }
    for (uint32_t tuple = MIN(end, search->tuples_end.at[left]);
         tuple-- > 0 && may_go_on(search);) {
        /* With the first state in T, the pair would be above the first of the sequence. */
        if (in_first && table_key(&search->bound.tuples, tuple).at[0] == 0)
            continue;
        VEC_PUSH(*key, tuple);
        add_pairs(search, left - tuple_size(search, tuple), tuple + 1, in_first);
        key->len--;
    }
}

static uint64_t allowance_of(const SequenceSearch *search, uint32_t pair) {
    uint64_t allowance = 0;
    for (int checked = 0; checked < 2; checked++) {
        Span multiset = bound_multiset(&search->bound, pair, checked);
        for (uint32_t i = 0; i < multiset.len; i++)
            allowance += (checked ? 1 : search->arity) * tuple_size(search, multiset.at[i]);
    }
    return allowance;
}

static bool may_follow(const SequenceSearch *search, Span earlier, uint32_t pair) {
    const Bound *bound = &search->bound;
    for (uint32_t i = 0; i < earlier.len; i++) {
        bool below = true;
        for (int checked = 0; below && checked < 2; checked++)
            below = multiset_below(&bound->tuples, bound_multiset(bound, earlier.at[i], checked),
                                   bound_multiset(bound, pair, checked), NULL, &(Budget){0});
        if (below)
            return false;
    }
    return true;
}

/* The pair that may come next and raises the allowance most, or NONE if none raises it. */
static uint32_t best_climb(const SequenceSearch *search, const Ids *sequence, uint32_t largest) {
    uint32_t best = NONE;
    uint64_t highest = allowance_of(search, VEC_LAST(*sequence));
    uint32_t end = search->pairs_end.at[MIN(highest, (uint64_t)largest)];
    for (uint32_t pair = end; pair-- > 1 && !budget_spent(search->limit->budget);) {
        uint64_t allowance = allowance_of(search, pair);
        if (allowance > highest && may_follow(search, ids_span(sequence), pair)) {
            best = pair;
            highest = allowance;
        }
    }
    return best;
}

/* Builds a sequence from the pairs up to a size, and keeps it if it is the longest so far. Returns
 * whether larger pairs could give a longer one. */
static bool try_up_to(SequenceSearch *search, uint32_t largest) {
    Ids sequence = {0};
    VEC_PUSH(sequence, 0);
    uint32_t next = NONE;
    while ((next = best_climb(search, &sequence, largest)) != NONE &&
           allowance_of(search, VEC_LAST(sequence)) < largest)
        VEC_PUSH(sequence, next);
    uint32_t climbed = sequence.len;
    uint64_t allowance = allowance_of(search, VEC_LAST(sequence));
    for (uint32_t size = (uint32_t)MIN(allowance, (uint64_t)largest) + 1; size-- > 0;)
        for (uint32_t pair = size ? search->pairs_end.at[size - 1] : 1;
             pair < search->pairs_end.at[size] && !budget_spent(search->limit->budget); pair++)
            if (may_follow(search, (Span){sequence.at, climbed}, pair))
                VEC_PUSH(sequence, pair);
    bool open = next != NONE || allowance > largest;
    search->bound.exact = !open && climbed == 1 && search->limit->budget->stop == STOP_NONE;
    if (sequence.len > search->bound.sequence.len) {
        search->bound.sequence.len = 0;
        ids_append(&search->bound.sequence, ids_span(&sequence));
    }
    VEC_FREE(sequence);
    return open;
}

Bound bound_of(uint32_t arity, uint32_t states, SizeLimit *limit) {
    SequenceSearch search = {.arity = arity, .states = states, .limit = limit};
    table_add(&search.bound.pairs, KEY(1, table_add(&search.bound.tuples, KEY(0))));
    VEC_PUSH(search.bound.sequence, 0);
    VEC_PUSH(search.tuples_end, 0);
    VEC_PUSH(search.key, 0);
    bool open = true;
    for (uint32_t size = 0; open; size++) {
        if (size > 0)
            add_tuples(&search, size);
        add_pairs(&search, size, NONE, true);
        VEC_PUSH(search.pairs_end, table_size(&search.bound.pairs));
        open = may_go_on(&search) && try_up_to(&search, size);
    }
    VEC_FREE(search.tuples_end);
    VEC_FREE(search.pairs_end);
    VEC_FREE(search.key);
    return search.bound;
}

void bound_free(Bound *bound) {
    table_free(&bound->tuples);
    table_free(&bound->pairs);
    VEC_FREE(bound->sequence);
}
