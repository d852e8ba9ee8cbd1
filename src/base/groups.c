#include "base/groups.h"

void groups_close(Groups *groups, uint32_t key_count) {
    const Ids *pairs = &groups->pairs;
    groups->start = NEW(uint32_t, (size_t)key_count + 2);
    groups->members = NEW(uint32_t, pairs->len / 2);
    for (uint32_t i = 0; i < pairs->len; i += 2) {
        INVARIANT(pairs->at[i] < key_count);
        groups->start[pairs->at[i] + 2]++;
    }
    for (uint32_t key = 0; key < key_count; key++)
        groups->start[key + 2] += groups->start[key + 1];
    for (uint32_t i = 0; i < pairs->len; i += 2)
        groups->members[groups->start[pairs->at[i] + 1]++] = pairs->at[i + 1];
    VEC_FREE(groups->pairs);
}

void groups_free(Groups *groups) {
    VEC_FREE(groups->pairs);
    free(groups->start);
    free(groups->members);
    *groups = (Groups){0};
}

Ids groups_gather(const Groups *groups, Span keys) {
    Ids members = {0};
    for (uint32_t i = 0; i < keys.len; i++)
        ids_append(&members, groups_get(groups, keys.at[i]));
    return members;
}

void groups_spread(const Groups *groups, uint32_t key_count, bool *marked) {
    Ids todo = {0};
    for (uint32_t q = 0; q < key_count; q++)
        if (marked[q])
            VEC_PUSH(todo, q);
    while (todo.len) {
        Span next = groups_get(groups, VEC_POP(todo));
        for (uint32_t i = 0; i < next.len; i++) {
            if (!marked[next.at[i]])
                VEC_PUSH(todo, next.at[i]);
            marked[next.at[i]] = true;
        }
    }
    VEC_FREE(todo);
}
