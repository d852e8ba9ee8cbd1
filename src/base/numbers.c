#include "base/numbers.h"

#include <limits.h>

mpz_ptr numbers_new(size_t count) {
    mpz_ptr numbers = mem_zeroed(count, sizeof *numbers);
    for (size_t i = 0; i < count; i++)
        mpz_init(numbers + i);
    return numbers;
}

void numbers_free(mpz_ptr numbers, size_t count) {
    for (size_t i = 0; numbers && i < count; i++)
        mpz_clear(numbers + i);
    free(numbers);
}

uint64_t number_clamped(mpz_srcptr number) {
    if (mpz_sgn(number) < 0)
        return 0;
    return mpz_fits_ulong_p(number) ? mpz_get_ui(number) : UINT64_MAX;
}

uint64_t saturated_powers(uint64_t base, uint32_t least, uint32_t most) {
    if (least > most)
        return 0;
    if (base <= 1)
        return base == 0 ? least == 0 : most == NONE ? UINT64_MAX : (uint64_t)most - least + 1;
    if (most >= 64)
        return UINT64_MAX;
    uint64_t sum = 0, power = 1;
    for (uint32_t i = 0; i <= most; i++, power = saturated_product(power, base))
        sum = saturated_sum(sum, i >= least ? power : 0);
    return sum;
}
