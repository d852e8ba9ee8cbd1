/* Allocation. No function here returns NULL: like GMP, they abort when the system refuses
 * memory. Budgets and worker processes keep a search from getting that far. */
#ifndef TABG_BASE_MEM_H
#define TABG_BASE_MEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/invariant.h"

/* States, symbols, terms and the like are dense 32-bit numbers. This one names nothing. */
#define NONE UINT32_MAX

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* `count` zeroed values of `type`, to be released with free(). */
#define NEW(type, count) ((type *)mem_zeroed((count), sizeof(type)))

void *mem_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
void *mem_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
void *mem_copy(const void *block, size_t count, size_t size) __attribute__((returns_nonnull));
char *mem_string(const char *text) __attribute__((returns_nonnull));

/* Passes on a block from another allocator, with the same rule for NULL. */
void *mem_granted(void *block) __attribute__((returns_nonnull));

/* `count` numbers, each NONE. */
uint32_t *mem_nones(size_t count) __attribute__((returns_nonnull));

/* Sums and products that stop at UINT64_MAX, for sizes of terms. */
static inline uint64_t saturated_sum(uint64_t a, uint64_t b) {
    return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

static inline uint64_t saturated_product(uint64_t a, uint64_t b) {
    return b != 0 && a > UINT64_MAX / b ? UINT64_MAX : a * b;
}

#endif
