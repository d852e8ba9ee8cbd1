/* The integral form of the algorithm keeps the Gram-Schmidt coefficients as numerators over the
 * Gram determinants, so that every division is exact. */
#include "encode/parikh/lattice.h"

typedef struct {
    mpz_ptr vectors;
    uint32_t count, width;
    mpz_ptr volume; /* i: the Gram determinant of the first i vectors */
    mpz_ptr shares; /* (k, j), j < k: how much of vector k lies along j, times volume j + 1 */
    mpz_t a, b;
} Basis;

static mpz_ptr entry(const Basis *basis, uint32_t k, uint32_t i) {
    return basis->vectors + (size_t)k * basis->width + i;
}

static mpz_ptr share(const Basis *basis, uint32_t k, uint32_t j) {
    return basis->shares + (size_t)k * basis->count + j;
}

static void orthogonalise(Basis *basis, uint32_t k) {
    for (uint32_t j = 0; j <= k; j++) {
        mpz_ptr value = j < k ? share(basis, k, j) : basis->volume + k + 1;
        for (uint32_t i = 0; i < basis->width; i++)
            mpz_addmul(value, entry(basis, k, i), entry(basis, j, i));
        for (uint32_t i = 0; i < j; i++) {
            mpz_mul(value, value, basis->volume + i + 1);
            mpz_submul(value, share(basis, k, i), share(basis, j, i));
            mpz_divexact(value, value, basis->volume + i);
        }
    }
}

/* Takes from vector k the nearest whole multiple of vector j. */
static void shorten(Basis *basis, uint32_t k, uint32_t j) {
    mpz_ptr times = basis->a;
    mpz_fdiv_q_2exp(times, basis->volume + j + 1, 1);
    mpz_add(times, times, share(basis, k, j));
    mpz_fdiv_q(times, times, basis->volume + j + 1);
    if (mpz_sgn(times) == 0)
        return;
    for (uint32_t i = 0; i < basis->width; i++)
        mpz_submul(entry(basis, k, i), times, entry(basis, j, i));
    mpz_submul(share(basis, k, j), times, basis->volume + j + 1);
    for (uint32_t i = 0; i < j; i++)
        mpz_submul(share(basis, k, i), times, share(basis, j, i));
}

/* Swaps vectors k - 1 and k if that shrinks the volume of the first k by a hundredth. */
static bool swap_if_better(Basis *basis, uint32_t k) {
    mpz_ptr volume = basis->volume, swapped = basis->a, old = basis->b;
    mpz_srcptr between = share(basis, k, k - 1);
    mpz_mul(swapped, volume + k - 1, volume + k + 1);
    mpz_addmul(swapped, between, between);
    mpz_divexact(swapped, swapped, volume + k);
    mpz_mul_ui(old, volume + k, 99);
    mpz_submul_ui(old, swapped, 100);
    if (mpz_sgn(old) <= 0)
        return false;
    for (uint32_t i = 0; i < basis->width; i++)
        mpz_swap(entry(basis, k, i), entry(basis, k - 1, i));
    for (uint32_t j = 0; j + 1 < k; j++)
        mpz_swap(share(basis, k, j), share(basis, k - 1, j));
    for (uint32_t i = k + 1; i < basis->count; i++) {
        mpz_ptr first = share(basis, i, k - 1), second = share(basis, i, k);
        mpz_set(old, second);
        mpz_mul(second, volume + k + 1, first);
        mpz_submul(second, between, old);
        mpz_divexact(second, second, volume + k);
        mpz_mul(first, swapped, old);
        mpz_addmul(first, between, second);
        mpz_divexact(first, first, volume + k + 1);
    }
    mpz_set(volume + k, swapped);
    return true;
}

void lattice_reduce(mpz_ptr vectors, uint32_t count, uint32_t width, Budget *budget) {
    Basis basis = {.vectors = vectors,
                   .count = count,
                   .width = width,
                   .volume = numbers_new((size_t)count + 1),
                   .shares = numbers_new((size_t)count * count)};
    mpz_inits(basis.a, basis.b, NULL);
    mpz_set_ui(basis.volume, 1);
    for (uint32_t k = 0; k < count && !budget_check(budget); k++)
        orthogonalise(&basis, k);
    for (uint32_t k = 1; k < count && !budget_spent(budget);) {
        shorten(&basis, k, k - 1);
        if (swap_if_better(&basis, k)) {
            k = MAX(k - 1, 1);
            continue;
        }
        for (uint32_t j = k - 1; j-- > 0;)
            shorten(&basis, k, j);
        k++;
    }
    mpz_clears(basis.a, basis.b, NULL);
    numbers_free(basis.volume, (size_t)count + 1);
    numbers_free(basis.shares, (size_t)count * count);
}
