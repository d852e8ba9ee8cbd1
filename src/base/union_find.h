/* Disjoint sets, as an array in which each number leads towards the leader of its set. */
#ifndef TABG_BASE_UNION_FIND_H
#define TABG_BASE_UNION_FIND_H

#include <stdint.h>

static inline uint32_t leader_of(uint32_t *leaders, uint32_t member) {
    while (leaders[member] != member)
        member = leaders[member] = leaders[leaders[member]];
    return member;
}

#endif
