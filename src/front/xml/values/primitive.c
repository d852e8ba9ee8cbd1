#include "front/xml/values/primitive.h"

#include <string.h>

static const char DIGITS[] = "0123456789";

const char *take_digits(const char *text, Text *digits, size_t *scale) {
    text_add(digits, *text == '-' ? "-0" : "0");
    text += *text == '-' || *text == '+';
    size_t whole = strspn(text, DIGITS);
    text_add_bytes(digits, text, whole);
    text += whole + (text[whole] == '.');
    *scale = strspn(text, DIGITS);
    text_add_bytes(digits, text, *scale);
    return text + *scale;
}

const char *read_decimal(const char *text, mpq_ptr number) {
    Text digits = {0};
    size_t scale = 0;
    text = take_digits(text, &digits, &scale);
    mpz_set_str(mpq_numref(number), text_string(&digits), 10);
    mpz_ui_pow_ui(mpq_denref(number), 10, scale);
    mpq_canonicalize(number);
    text_free(&digits);
    return text;
}
