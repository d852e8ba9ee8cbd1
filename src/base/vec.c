#include "base/vec.h"

void *vec_reallocate(void *at, uint32_t *cap, size_t count, size_t size) {
    if (count >= NONE)
        abort();
    size_t wanted = MAX(MAX(count, (size_t)4), (size_t)*cap * 2);
    *cap = (uint32_t)MIN(wanted, (size_t)NONE - 1);
    return mem_resize(at, *cap, size);
}

void *vec_resized(void *at, uint32_t *len, uint32_t *cap, size_t count, size_t size) {
    char *bytes = vec_grown(at, cap, count, size);
    if (count > *len)
        memset(bytes + *len * size, 0, (count - *len) * size);
    *len = (uint32_t)count;
    return bytes;
}

void ids_append(Ids *ids, Span more) {
    VEC_RESERVE(*ids, (size_t)ids->len + more.len);
    if (more.len)
        memcpy(ids->at + ids->len, more.at, more.len * sizeof *more.at);
    ids->len += more.len;
}

static int compare_ids(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

void ids_sort(Ids *ids) {
    if (ids->len > 1)
        qsort(ids->at, ids->len, sizeof *ids->at, compare_ids);
}

void ids_make_set(Ids *ids) {
    ids_sort(ids);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < ids->len; i++)
        if (kept == 0 || ids->at[kept - 1] != ids->at[i])
            ids->at[kept++] = ids->at[i];
    ids->len = kept;
}

bool span_contains(Span sorted, uint32_t id) {
    uint32_t low = 0, high = sorted.len;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (sorted.at[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < sorted.len && sorted.at[low] == id;
}

bool span_meets(Span a, Span b) {
    for (uint32_t i = 0, j = 0; i < a.len && j < b.len;) {
        if (a.at[i] == b.at[j])
            return true;
        if (a.at[i] < b.at[j])
            i++;
        else
            j++;
    }
    return false;
}

bool span_equal(Span a, Span b) {
    return a.len == b.len && (a.len == 0 || memcmp(a.at, b.at, a.len * sizeof *a.at) == 0);
}

bool span_within(Span part, Span sorted) {
    for (uint32_t i = 0; i < part.len; i++)
        if (!span_contains(sorted, part.at[i]))
            return false;
    return true;
}

bool span_is_set(Span span) {
    for (uint32_t i = 1; i < span.len; i++)
        if (span.at[i - 1] >= span.at[i])
            return false;
    return true;
}

Span ids_mapped(Ids *room, Span ids, const uint32_t *image) {
    VEC_RESIZE(*room, ids.len);
    for (uint32_t i = 0; i < ids.len; i++)
        room->at[i] = image[ids.at[i]];
    return ids_span(room);
}

void lists_free(Ids *lists, size_t count) {
    for (size_t i = 0; i < count; i++)
        free(lists[i].at);
    free(lists);
}
