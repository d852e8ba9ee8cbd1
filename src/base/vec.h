/* The growing array. A zeroed vector is empty. Growing moves the elements, and the macros
 * evaluate their vector more than once. */
#ifndef TABG_BASE_VEC_H
#define TABG_BASE_VEC_H

#include "base/mem.h"

#define VEC(type)                                                                                  \
    struct {                                                                                       \
        type *at;                                                                                  \
        uint32_t len, cap;                                                                         \
    } /* NOLINT(bugprone-macro-parentheses) */

/* Makes room for `count` elements in all. */
#define VEC_RESERVE(vec, count)                                                                    \
    ((vec).at = vec_grown((vec).at, &(vec).cap, (count), sizeof *(vec).at))

/* Appends a value, which may be computed from the vector itself. */
#define VEC_PUSH(vec, ...)                                                                         \
    do {                                                                                           \
        __typeof__(*(vec).at) pushed_ = (__VA_ARGS__);                                             \
        VEC_RESERVE(vec, (size_t)(vec).len + 1);                                                   \
        (vec).at[(vec).len++] = pushed_;                                                           \
    } while (0)

/* Sets the length. New elements are zeroed. */
#define VEC_RESIZE(vec, count)                                                                     \
    ((vec).at = vec_resized((vec).at, &(vec).len, &(vec).cap, (count), sizeof *(vec).at))

#define VEC_POP(vec) ((vec).at[--(vec).len])
#define VEC_LAST(vec) ((vec).at[(vec).len - 1])
#define VEC_FREE(vec) (free((vec).at), (vec).at = NULL, (vec).len = (vec).cap = 0)

void *vec_reallocate(void *at, uint32_t *cap, size_t count, size_t size)
    __attribute__((returns_nonnull));
void *vec_resized(void *at, uint32_t *len, uint32_t *cap, size_t count, size_t size)
    __attribute__((returns_nonnull));

static inline void *vec_grown(void *at, uint32_t *cap, size_t count, size_t size) {
    return at != NULL && count <= *cap ? at : vec_reallocate(at, cap, count, size);
}

typedef VEC(uint32_t) Ids;

/* A view of numbers that something else owns. */
typedef struct {
    const uint32_t *at;
    uint32_t len;
} Span;

static inline Span ids_span(const Ids *ids) {
    return (Span){ids->at, ids->len};
}

void ids_append(Ids *ids, Span more);
/* Makes `room` hold the image of each number, and returns it. */
Span ids_mapped(Ids *room, Span ids, const uint32_t *image);
/* Frees an array of `count` lists. */
void lists_free(Ids *lists, size_t count);
void ids_sort(Ids *ids);

/* Sorts and drops repeats. */
void ids_make_set(Ids *ids);

/* Whether a sorted span holds `id`. */
bool span_contains(Span sorted, uint32_t id);

/* Whether two sorted spans share a number. */
bool span_meets(Span a, Span b);

/* Whether a sorted span holds every number of `part`. */
bool span_within(Span part, Span sorted);
bool span_equal(Span a, Span b);
/* Whether each number is above the one before. */
bool span_is_set(Span span);

#endif
