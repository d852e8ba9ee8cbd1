#include "front/xml/values/scales.h"

#include "base/numbers.h"

#include <string.h>

/* Past so many digits a range is taken to have no end. A float tells this many bits apart. */
enum { MOST_DIGITS = 10000, FLOAT_BITS = 22 };

/* Sets `end` to the last integer on one side, where 1 is above. Returns whether there is one. */
static bool range_end(const ValueType *type, uint32_t scale, int side, mpz_ptr end) {
    Bound bound = side > 0 ? type->high : type->low;
    mpq_t exact;
    mpz_t most;
    mpq_init(exact);
    mpz_init(most);
    bool bounded = bound.key && key_number(bound.key, exact);
    mpz_ui_pow_ui(end, 10, scale);
    mpz_mul(end, end, mpq_numref(exact));
    mpz_mul_si(end, end, side);
    mpz_sub_ui(end, end, bound.open);
    mpz_fdiv_q(end, end, mpq_denref(exact));
    if (type->total_digits <= MOST_DIGITS) {
        mpz_ui_pow_ui(most, 10, type->total_digits);
        mpz_sub_ui(most, most, 1);
        if (!bounded || mpz_cmp(most, end) < 0)
            mpz_set(end, most);
        bounded = true;
    }
    mpz_mul_si(end, end, side);
    mpq_clear(exact);
    mpz_clear(most);
    return bounded;
}

uint64_t decimals_count(const ValueType *type) {
    uint32_t scales = MIN(type->total_digits, type->fraction_digits);
    if (type->low.key && type->high.key && key_order(type->low.key, type->high.key) != ORDER_LESS)
        return key_order(type->low.key, type->high.key) == ORDER_EQUAL && !type->low.open &&
               !type->high.open;
    uint64_t count = scales > MOST_SCALES ? UINT64_MAX : 0;
    mpz_t low, high, span;
    mpz_inits(low, high, span, NULL);
    for (uint32_t scale = 0; scale <= scales && count < UINT64_MAX; scale++) {
        if (!range_end(type, scale, -1, low) || !range_end(type, scale, 1, high))
            count = UINT64_MAX;
        if (mpz_cmp(low, high) > 0)
            continue;
        mpz_sub_ui(low, low, 1);
        mpz_sub(span, high, low);
        /* Those that end in 0 were counted at the scale before. */
        mpz_fdiv_q_ui(high, high, 10);
        mpz_fdiv_q_ui(low, low, 10);
        mpz_sub(high, high, low);
        mpz_submul_ui(span, high, scale > 0);
        count = saturated_sum(count, number_clamped(span));
    }
    mpz_clears(low, high, span, NULL);
    return count;
}

static void write_scaled(mpz_ptr number, uint32_t scale, Text *out) {
    Text digits = {0};
    text_add(out, mpz_sgn(number) < 0 ? "-" : "");
    mpz_abs(number, number);
    text_add_number(&digits, number);
    size_t whole = digits.len > scale ? digits.len - scale : 0;
    text_format(out, "%s%.*s%s", whole ? "" : "0", (int)whole, digits.at, scale ? "." : "");
    for (size_t zeros = digits.len; zeros < scale; zeros++)
        text_add_char(out, '0');
    text_add(out, digits.at + whole);
    text_free(&digits);
}

bool number_at(const ValueType *type, uint32_t scale, uint64_t rank, Text *out) {
    mpz_t low, high, start, number;
    mpz_inits(low, high, start, number, NULL);
    bool has_low = range_end(type, scale, -1, low), has_high = range_end(type, scale, 1, high);
    mpz_set_ui(start, 1);
    if (has_high && mpz_cmp(start, high) > 0)
        mpz_set(start, high);
    if (has_low && mpz_cmp(start, low) < 0)
        mpz_set(start, low);
    size_t bits = type->primitive == PRIMITIVE_DECIMAL ? 0 : mpz_sizeinbase(start, 2);
    mpz_set_ui(number, rank);
    mpz_mul_2exp(number, number, bits > FLOAT_BITS ? bits - FLOAT_BITS : 0);
    mpz_add(number, number, start);
    if (has_high && mpz_cmp(number, high) > 0) {
        mpz_sub(number, high, number);
        mpz_add(number, number, start);
    }
    bool found = scale <= MIN(type->total_digits, type->fraction_digits) &&
                 (!has_low || mpz_cmp(number, low) >= 0) &&
                 (!has_high || mpz_cmp(number, high) <= 0);
    write_scaled(number, scale, out);
    mpz_clears(low, high, start, number, NULL);
    return found;
}
