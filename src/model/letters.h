/* Sets of symbols, numbered. Rules that differ only in their symbol are kept as one rule with a
 * set, so the size of an alphabet hardly shows in a product. A zeroed value has no sets. */
#ifndef TABG_MODEL_LETTERS_H
#define TABG_MODEL_LETTERS_H

#include "base/table.h"

typedef struct {
    Table sets;          /* sorted */
    VEC(uint64_t) masks; /* by set: sets whose masks share no bit share no symbol */
    Ids common;
} Letters;

uint32_t letters_add(Letters *letters, Span sorted);

/* The set of the symbols in both, or NONE if there is none. */
uint32_t letters_common(Letters *letters, uint32_t a, uint32_t b);

static inline uint32_t letters_first(const Letters *letters, uint32_t set) {
    return table_key(&letters->sets, set).at[0];
}

void letters_free(Letters *letters);

#endif
