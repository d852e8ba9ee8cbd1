/* Building regular expressions that stay short. Each builder keeps the language and applies the
 * identities that state elimination calls for, such as x x* = x+ and x y | x z = x (y | z).
 * A zeroed store is empty. */
#ifndef TABG_AUTOMATA_WORDS_REGEX_BUILD_H
#define TABG_AUTOMATA_WORDS_REGEX_BUILD_H

#include "model/hedge.h"

typedef struct {
    uint64_t letters; /* as it is written out; saturated */
    uint32_t depth;
    bool nullable;
} RegexMeasure;

typedef struct {
    Hedge hedge; /* has no rules */
    VEC(RegexMeasure) measures;
} RegexStore;

static inline uint64_t regex_letters(const RegexStore *store, uint32_t regex) {
    return store->measures.at[regex].letters;
}

/* The first of two that has the fewest letters. Either may be NONE. */
static inline uint32_t regex_shorter(const RegexStore *store, uint32_t a, uint32_t b) {
    if (a == NONE || b == NONE)
        return MIN(a, b);
    return regex_letters(store, b) < regex_letters(store, a) ? b : a;
}

/* Any one of these states, of which there is at least one. */
uint32_t regex_any_of(RegexStore *store, Span states);

/* The parts one after the other; with none, the empty word. */
uint32_t regex_sequence(RegexStore *store, Span parts);
uint32_t regex_either(RegexStore *store, uint32_t a, uint32_t b);
uint32_t regex_repeated(RegexStore *store, uint32_t regex);

void regex_store_free(RegexStore *store);

/* Adds the rules of `from` to `to`, with the expressions that they use. Symbols and states are
 * replaced by their entries in the two arrays. */
void hedge_import(Hedge *to, const Hedge *from, const uint32_t *symbols, const uint32_t *states);

#endif
