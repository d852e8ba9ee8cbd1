/* Arrays of exact integers, and numbers that saturate. */
#ifndef TABG_BASE_NUMBERS_H
#define TABG_BASE_NUMBERS_H

#include "base/text.h"

/* `count` zeros. Element i is `numbers + i`. */
mpz_ptr numbers_new(size_t count) __attribute__((returns_nonnull));

/* Accepts NULL. */
void numbers_free(mpz_ptr numbers, size_t count);

/* The value, brought into [0, UINT64_MAX]. */
uint64_t number_clamped(mpz_srcptr number);

/* The sum of the powers of `base` from `least` to `most`, which may be NONE; saturated. */
uint64_t saturated_powers(uint64_t base, uint32_t least, uint32_t most);

#endif
