/* Regular expressions over sets of characters, with counted repeats and intersection. Equal ones
 * have one number. Each is also a state of a deterministic automaton, whose moves lead to its
 * derivatives and are worked out when first asked for, so no automaton is ever built in full. */
#ifndef TABG_FRONT_XML_VALUES_REGEX_H
#define TABG_FRONT_XML_VALUES_REGEX_H

#include "front/xml/values/chars.h"

enum { RX_NOTHING, RX_EMPTY, RX_ANYTHING };

typedef struct {
    uint32_t set, to;
} RxMove;

typedef struct {
    uint64_t words;             /* at least as many as it has; saturated */
    uint32_t shortest, longest; /* no word is outside them; NONE stands for more too */
    bool nullable;
    uint32_t first_move, move_count; /* the first is NONE until they are known */
    uint32_t visit;
} RxFacts;

typedef struct {
    Chars chars;
    Table terms;
    VEC(RxFacts) facts;
    VEC(RxMove) moves;
    uint32_t visits;
    uint64_t work; /* grows with time and memory, so that callers can limit both */
} Regexes;

void regexes_init(Regexes *rx);
void regexes_free(Regexes *rx);

uint32_t rx_set(Regexes *rx, uint32_t set);
uint32_t rx_literal(Regexes *rx, const char *text);
uint32_t rx_then(Regexes *rx, uint32_t a, uint32_t b);
uint32_t rx_sequence(Regexes *rx, Span parts);
uint32_t rx_any_of(Regexes *rx, Span parts);
uint32_t rx_all_of(Regexes *rx, Span parts);
/* `most` may be NONE. */
uint32_t rx_repeat(Regexes *rx, uint32_t body, uint32_t least, uint32_t most);
/* From `least` to `most` items, with a space between any two. */
uint32_t rx_spaced(Regexes *rx, uint32_t item, uint32_t least, uint32_t most);

/* The moves have disjoint sets, and the plainest comes first. */
uint32_t rx_move_count(Regexes *rx, uint32_t term);
static inline RxMove rx_move(const Regexes *rx, uint32_t term, uint32_t i) {
    return rx->moves.at[rx->facts.at[term].first_move + i];
}

/* False only if the text is no word of the term. If that takes too long to tell, true. */
bool rx_may_match(Regexes *rx, uint32_t term, const char *text);

#endif
