/* Numbers filed under dense keys: add every pair, close, then read. A zeroed value is open. */
#ifndef TABG_BASE_GROUPS_H
#define TABG_BASE_GROUPS_H

#include "base/vec.h"

typedef struct {
    Ids pairs;
    uint32_t *start, *members;
} Groups;

static inline void groups_add(Groups *groups, uint32_t key, uint32_t member) {
    VEC_PUSH(groups->pairs, key);
    VEC_PUSH(groups->pairs, member);
}

/* Every key added must be below `key_count`. */
void groups_close(Groups *groups, uint32_t key_count);

/* The members of a key, in the order they were added. */
static inline Span groups_get(const Groups *groups, uint32_t key) {
    return (Span){groups->members + groups->start[key],
                  groups->start[key + 1] - groups->start[key]};
}

/* The members of several keys, one after another. The caller frees them. */
Ids groups_gather(const Groups *groups, Span keys);
/* Where the members are keys too: adds to `marked` all that a marked one leads to. */
void groups_spread(const Groups *groups, uint32_t key_count, bool *marked);
void groups_free(Groups *groups);

#endif
