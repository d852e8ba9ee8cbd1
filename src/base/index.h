/* Numbers, each under a key. A zeroed index is empty. */
#ifndef TABG_BASE_INDEX_H
#define TABG_BASE_INDEX_H

#include "base/table.h"

typedef struct {
    Table keys;
    Ids values;
} Index;

/* Returns false, and keeps the old number, if the key has one. */
static inline bool index_add(Index *index, Span key, uint32_t value) {
    bool fresh = table_add(&index->keys, key) == index->values.len;
    if (fresh)
        VEC_PUSH(index->values, value);
    return fresh;
}

/* Where the key's number is, until the next key is added. A new key has `fresh`. */
static inline uint32_t *index_slot(Index *index, Span key, uint32_t fresh) {
    uint32_t at = table_add(&index->keys, key);
    if (at == index->values.len)
        VEC_PUSH(index->values, fresh);
    return &index->values.at[at];
}

static inline uint32_t index_find(const Index *index, Span key) {
    uint32_t found = table_find(&index->keys, key);
    return found == NONE ? NONE : index->values.at[found];
}

static inline void index_free(Index *index) {
    table_free(&index->keys);
    VEC_FREE(index->values);
}

#endif
