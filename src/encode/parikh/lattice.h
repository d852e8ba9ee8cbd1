/* Lattice reduction (Lenstra, Lenstra and Lovász), in whole numbers throughout. */
#ifndef TABG_ENCODE_PARIKH_LATTICE_H
#define TABG_ENCODE_PARIKH_LATTICE_H

#include "base/budget.h"
#include "base/numbers.h"

/* Makes `count` independent vectors of `width` numbers, one after another, short and nearly
 * orthogonal. Each step swaps two or subtracts a multiple of one from another, so they span the
 * same lattice even if the budget ends first. */
void lattice_reduce(mpz_ptr vectors, uint32_t count, uint32_t width, Budget *budget);

#endif
