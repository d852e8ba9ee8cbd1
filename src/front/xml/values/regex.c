#include "front/xml/values/regex.h"

#include "base/numbers.h"
#include "syntax/source.h"

enum { MATCH_WORK = 5000000, MATCH_WORK_PER_BYTE = 64 };

/* A term is its kind and then: a set; two terms; a set of terms; or a term and two counts. */
typedef enum { SET, THEN, ANY_OF, ALL_OF, REPEAT } Kind;
typedef VEC(RxMove) Moves;

static uint32_t add_term(Regexes *rx, Kind kind, Span parts, RxFacts facts) {
    uint32_t term = table_add_joined(&rx->terms, KEY(kind), parts);
    rx->work += 1 + parts.len / 4;
    facts.first_move = NONE;
    if (term == rx->facts.len)
        VEC_PUSH(rx->facts, facts);
    return term;
}

void regexes_init(Regexes *rx) {
    *rx = (Regexes){0};
    chars_init(&rx->chars);
    add_term(rx, ANY_OF, (Span){0}, (RxFacts){.shortest = NONE});
    add_term(rx, REPEAT, KEY(RX_NOTHING, 0, 0), (RxFacts){.words = 1, .nullable = true});
    /* The set of all characters will be the next term. */
    add_term(rx, REPEAT, KEY(RX_ANYTHING + 1, 0, NONE),
             (RxFacts){.words = UINT64_MAX, .longest = NONE, .nullable = true});
    rx_set(rx, CHARS_ALL);
}

void regexes_free(Regexes *rx) {
    chars_free(&rx->chars);
    table_free(&rx->terms);
    VEC_FREE(rx->facts);
    VEC_FREE(rx->moves);
}

static uint32_t length_of(uint64_t length) {
    return (uint32_t)MIN(length, NONE);
}

uint32_t rx_set(Regexes *rx, uint32_t set) {
    RxFacts facts = {.words = chars_size(&rx->chars, set), .shortest = 1, .longest = 1};
    return set == CHARS_NONE ? RX_NOTHING : add_term(rx, SET, KEY(set), facts);
}

uint32_t rx_then(Regexes *rx, uint32_t a, uint32_t b) {
    if (a == RX_NOTHING || b == RX_EMPTY)
        return a;
    if (b == RX_NOTHING || a == RX_EMPTY)
        return b;
    RxFacts x = rx->facts.at[a], y = rx->facts.at[b];
    return add_term(rx, THEN, KEY(a, b),
                    (RxFacts){.words = saturated_product(x.words, y.words),
                              .shortest = length_of((uint64_t)x.shortest + y.shortest),
                              .longest = length_of((uint64_t)x.longest + y.longest),
                              .nullable = x.nullable && y.nullable});
}

uint32_t rx_sequence(Regexes *rx, Span parts) {
    uint32_t term = RX_EMPTY;
    for (uint32_t i = parts.len; i-- > 0;)
        term = rx_then(rx, parts.at[i], term);
    return term;
}

uint32_t rx_literal(Regexes *rx, const char *text) {
    Ids parts = {0};
    for (size_t length = 0; *text; text += length) {
        uint32_t code = utf8_next(text, &length);
        VEC_PUSH(parts,
                 code == NONE ? RX_NOTHING : rx_set(rx, chars_ranges(&rx->chars, KEY(code, code))));
    }
    uint32_t term = rx_sequence(rx, ids_span(&parts));
    VEC_FREE(parts);
    return term;
}

static RxFacts joined_facts(RxFacts a, RxFacts b, Kind kind) {
    if (kind == ANY_OF)
        return (RxFacts){.words = saturated_sum(a.words, b.words),
                         .shortest = MIN(a.shortest, b.shortest),
                         .longest = MAX(a.longest, b.longest),
                         .nullable = a.nullable || b.nullable};
    return (RxFacts){.words = MIN(a.words, b.words),
                     .shortest = MAX(a.shortest, b.shortest),
                     .longest = MIN(a.longest, b.longest),
                     .nullable = a.nullable && b.nullable};
}

/* Flat, sorted and without repeats, which leaves a term finitely many derivatives. */
static uint32_t join(Regexes *rx, Kind kind, Span parts, uint32_t neutral, uint32_t absorbing) {
    if (parts.len == 1)
        return parts.at[0];
    Ids flat = {0};
    for (uint32_t i = 0; i < parts.len; i++)
        if (table_key(&rx->terms, parts.at[i]).at[0] == kind)
            ids_append(&flat, table_tail(&rx->terms, parts.at[i], 1));
        else if (parts.at[i] != neutral)
            VEC_PUSH(flat, parts.at[i]);
    ids_make_set(&flat);
    RxFacts facts = rx->facts.at[neutral];
    for (uint32_t i = 0; i < flat.len; i++)
        facts = joined_facts(facts, rx->facts.at[flat.at[i]], kind);
    uint32_t term = span_contains(ids_span(&flat), absorbing) ? absorbing
                    : facts.shortest > facts.longest          ? RX_NOTHING
                    : flat.len == 0                           ? neutral
                    : flat.len == 1                           ? flat.at[0]
                                    : add_term(rx, kind, ids_span(&flat), facts);
    VEC_FREE(flat);
    return term;
}

uint32_t rx_any_of(Regexes *rx, Span parts) {
    return join(rx, ANY_OF, parts, RX_NOTHING, RX_ANYTHING);
}

uint32_t rx_all_of(Regexes *rx, Span parts) {
    return join(rx, ALL_OF, parts, RX_ANYTHING, RX_NOTHING);
}

uint32_t rx_repeat(Regexes *rx, uint32_t body, uint32_t least, uint32_t most) {
    if (least > most || (body == RX_NOTHING && least > 0))
        return RX_NOTHING;
    if (most == 0 || body == RX_NOTHING || body == RX_EMPTY)
        return RX_EMPTY;
    RxFacts once = rx->facts.at[body];
    if (most == 1 && (least == 1 || once.nullable))
        return body;
    least = once.nullable ? 0 : least;
    /* (x{1,9}){1,9} is x{1,81}, whose derivatives need not remember both counts. */
    Span inner = table_key(&rx->terms, body);
    uint64_t product = inner.at[0] == REPEAT ? (uint64_t)inner.at[3] * most : 0;
    if (product > 0 && inner.at[2] <= 1 && (product < NONE || MAX(inner.at[3], most) == NONE))
        return rx_repeat(rx, inner.at[1], inner.at[2] * least, length_of(product));
    return add_term(rx, REPEAT, KEY(body, least, most),
                    (RxFacts){.words = saturated_powers(once.words, least, most),
                              .shortest = length_of((uint64_t)once.shortest * least),
                              .longest = length_of((uint64_t)once.longest * most),
                              .nullable = least == 0});
}

uint32_t rx_spaced(Regexes *rx, uint32_t item, uint32_t least, uint32_t most) {
    uint32_t more = rx_then(rx, rx_literal(rx, " "), item), some = RX_NOTHING;
    if (most > 0)
        some = rx_then(rx, item, rx_repeat(rx, more, MAX(least, 1) - 1, most - (most != NONE)));
    return rx_any_of(rx, KEY(some, least == 0 ? RX_EMPTY : RX_NOTHING));
}

/* The moves that all the terms make together. */
static Moves common_moves(Regexes *rx, Span terms) {
    Moves moves = {0};
    VEC_PUSH(moves, (RxMove){CHARS_ALL, RX_ANYTHING});
    for (uint32_t t = 0; t < terms.len; t++) {
        Moves next = {0};
        uint32_t count = rx_move_count(rx, terms.at[t]);
        rx->work += (uint64_t)count * moves.len / 4;
        for (uint32_t i = 0; i < moves.len; i++)
            for (uint32_t j = 0; j < count; j++) {
                RxMove move = rx_move(rx, terms.at[t], j);
                uint32_t set = chars_and(&rx->chars, moves.at[i].set, move.set);
                if (set != CHARS_NONE)
                    VEC_PUSH(next, (RxMove){set, rx_all_of(rx, KEY(moves.at[i].to, move.to))});
            }
        VEC_FREE(moves);
        moves = next;
    }
    return moves;
}

/* Appends moves, whose sets may overlap, for the first character of `term` before `rest`. */
static void gather(Regexes *rx, uint32_t term, uint32_t rest, uint32_t visit, Moves *out) {
    Span key = table_key(&rx->terms, term);
    for (; key.at[0] == THEN; key = table_key(&rx->terms, term = key.at[2])) {
        /* The alternatives of a derivative of a?a?a?... share their tails. */
        if (rest == RX_EMPTY && rx->facts.at[term].visit == visit)
            return;
        if (rest == RX_EMPTY)
            rx->facts.at[term].visit = visit;
        gather(rx, key.at[1], rx_then(rx, key.at[2], rest), visit, out);
        if (!rx->facts.at[key.at[1]].nullable)
            return;
    }
    rx->work++;
    if (key.at[0] == SET) {
        VEC_PUSH(*out, (RxMove){key.at[1], rest});
    } else if (key.at[0] == ANY_OF) {
        for (uint32_t i = 1; i < key.len; i++)
            gather(rx, key.at[i], rest, visit, out);
    } else if (key.at[0] == ALL_OF) {
        Moves moves = common_moves(rx, table_tail(&rx->terms, term, 1));
        for (uint32_t i = 0; i < moves.len; i++)
            VEC_PUSH(*out, (RxMove){moves.at[i].set, rx_then(rx, moves.at[i].to, rest)});
        VEC_FREE(moves);
    } else if (term != RX_EMPTY) {
        uint32_t again =
            rx_repeat(rx, key.at[1], MAX(key.at[2], 1) - 1, key.at[3] - (key.at[3] != NONE));
        gather(rx, key.at[1], rx_then(rx, again, rest), visit, out);
    }
}

/* Where a set starts or stops, for the moves from `first` on that have it. */
typedef struct {
    uint32_t code, first;
} Change;

static int by_pair(const void *a, const void *b) {
    const uint32_t *x = a, *y = b;
    return x[0] != y[0] ? (x[0] > y[0]) - (x[0] < y[0]) : (x[1] > y[1]) - (x[1] < y[1]);
}

/* Sweeps over the characters. Each stretch goes to the union of the moves that hold it; `ranges`
 * gets the stretches of each term in `targets`. */
typedef VEC(Ids) IdLists;
static void sweep(Regexes *rx, const Moves *moves, Table *targets, IdLists *ranges) {
    VEC(Change) changes = {0};
    for (uint32_t i = 0; i < moves->len; i++) {
        if (i > 0 && moves->at[i].set == moves->at[i - 1].set)
            continue;
        Span bounds = table_key(&rx->chars.sets, moves->at[i].set);
        for (uint32_t b = 0; b < bounds.len; b++)
            VEC_PUSH(changes, (Change){bounds.at[b], i});
    }
    if (changes.len > 0)
        qsort(changes.at, changes.len, sizeof *changes.at, by_pair);
    Ids open = {0}, ends = {0};
    for (uint32_t c = 0; c + 1 < changes.len; c++) {
        uint32_t place = 0;
        while (place < open.len && open.at[place] != changes.at[c].first)
            place++;
        if (place < open.len)
            open.at[place] = open.at[open.len - 1], open.len--;
        else
            VEC_PUSH(open, changes.at[c].first);
        if (changes.at[c + 1].code == changes.at[c].code)
            continue;
        ends.len = 0;
        for (uint32_t o = 0; o < open.len; o++)
            for (uint32_t i = open.at[o];
                 i < moves->len && moves->at[i].set == moves->at[open.at[o]].set; i++)
                VEC_PUSH(ends, moves->at[i].to);
        rx->work += 1 + ends.len / 4;
        uint32_t to = rx_any_of(rx, ids_span(&ends));
        if (to == RX_NOTHING)
            continue;
        uint32_t target = table_add(targets, KEY(to));
        VEC_RESIZE(*ranges, table_size(targets));
        ids_append(&ranges->at[target], KEY(changes.at[c].code, changes.at[c + 1].code - 1));
    }
    VEC_FREE(changes);
    VEC_FREE(open);
    VEC_FREE(ends);
}

/* Makes the sets disjoint and the ends different, and puts the plainest first. */
static void determinise(Regexes *rx, Moves *moves) {
    qsort(moves->at, moves->len, sizeof *moves->at, by_pair);
    Table targets = {0};
    IdLists ranges = {0};
    sweep(rx, moves, &targets, &ranges);
    Ids ranked = {0};
    for (uint32_t t = 0; t < ranges.len; t++) {
        uint32_t set = chars_ranges(&rx->chars, ids_span(&ranges.at[t]));
        ids_append(&ranked, KEY(chars_rank(&rx->chars, set), set, table_key(&targets, t).at[0]));
    }
    if (ranked.len > 0)
        qsort(ranked.at, ranges.len, 3 * sizeof *ranked.at, by_pair);
    moves->len = 0;
    for (uint32_t i = 0; i < ranked.len; i += 3)
        VEC_PUSH(*moves, (RxMove){ranked.at[i + 1], ranked.at[i + 2]});
    VEC_FREE(ranked);
    lists_free(ranges.at, ranges.len);
    table_free(&targets);
}

uint32_t rx_move_count(Regexes *rx, uint32_t term) {
    if (rx->facts.at[term].first_move == NONE) {
        Moves moves = {0};
        gather(rx, term, RX_EMPTY, ++rx->visits, &moves);
        if (moves.len > 1)
            determinise(rx, &moves);
        rx->facts.at[term].first_move = rx->moves.len;
        rx->facts.at[term].move_count = moves.len;
        for (uint32_t i = 0; i < moves.len; i++)
            VEC_PUSH(rx->moves, moves.at[i]);
        VEC_FREE(moves);
    }
    return rx->facts.at[term].move_count;
}

bool rx_may_match(Regexes *rx, uint32_t term, const char *text) {
    uint64_t limit = rx->work + MATCH_WORK;
    for (size_t length = 0; *text && term != RX_ANYTHING; text += length) {
        uint32_t code = utf8_next(text, &length), count = rx_move_count(rx, term), i = 0;
        while (i < count && !chars_has(&rx->chars, rx_move(rx, term, i).set, code))
            i++;
        if (i == count)
            return false;
        if (rx->work > (limit += MATCH_WORK_PER_BYTE))
            return true;
        term = rx_move(rx, term, i).to;
    }
    return rx->facts.at[term].nullable;
}
