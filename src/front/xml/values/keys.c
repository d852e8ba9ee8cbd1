#include "front/xml/values/keys.h"

#include "front/xml/values/moments.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

static void decimal_key(const char *text, Text *key) {
    bool negative = *text == '-';
    text += strspn(text, "+-0");
    size_t whole = strspn(text, DIGITS), end = strlen(text);
    while (end > whole && strchr("0.", text[end - 1]))
        end--;
    text_add(key, negative && end > 0 ? "-" : "");
    text_add(key, whole ? "" : "0");
    text_add_bytes(key, text, end);
}

/* The key has the bits of a double. No point is given to strtod, so the locale does not count. */
static void float_key(Primitive primitive, const char *text, Text *key) {
    Text plain = {0};
    size_t scale = 0;
    if (strchr(text, 'N')) {
        text_add(&plain, text);
    } else {
        text = take_digits(text, &plain, &scale);
        long long power = *text ? strtoll(text + 1, NULL, 10) : 0;
        text_format(&plain, "e%lld", MAX(power, (long long)INT32_MIN) - (long long)scale);
    }
    double value = primitive == PRIMITIVE_FLOAT ? strtof(plain.at, NULL) : strtod(plain.at, NULL);
    value = value == 0 ? 0 : value;
    unsigned long long bits = 0;
    memcpy(&bits, &value, sizeof value);
    text_format(key, "%llx", bits);
    text_free(&plain);
}

static double float_of(const char *key) {
    unsigned long long bits = strtoull(key + 1, NULL, 16);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

bool primitive_key(Primitive primitive, const char *text, Text *key) {
    text_add_char(key, (char)primitive);
    if (primitive >= PRIMITIVE_DURATION)
        return moment_key(primitive, text, key);
    if (primitive >= PRIMITIVE_FLOAT) {
        float_key(primitive, text, key);
    } else if (primitive >= PRIMITIVE_HEX) {
        for (; *text; text++)
            if (*text != ' ')
                text_add_char(key, (char)(primitive == PRIMITIVE_HEX ? toupper(*text) : *text));
    } else if (primitive == PRIMITIVE_DECIMAL) {
        decimal_key(text, key);
    } else {
        text_add(key, primitive != PRIMITIVE_BOOLEAN ? text
                      : strchr("t1", *text)          ? "true"
                                                     : "false");
    }
    return true;
}

bool key_number(const char *key, mpq_ptr number) {
    if (*key == PRIMITIVE_DECIMAL)
        return read_decimal(key + 1, number) != NULL;
    if (isfinite(float_of(key)))
        mpq_set_d(number, float_of(key));
    return isfinite(float_of(key));
}

/* Of two canonical decimals without their signs. */
static int size_order(const char *a, const char *b) {
    size_t left = strspn(a, DIGITS), right = strspn(b, DIGITS);
    return left != right ? (left < right ? -1 : 1) : strcmp(a, b);
}

Order key_order(const char *a, const char *b) {
    if (strcmp(a, b) == 0)
        return ORDER_EQUAL;
    if (*a >= PRIMITIVE_DURATION)
        return moment_order(a, b);
    if (*a != PRIMITIVE_DECIMAL)
        return float_of(a) < float_of(b)   ? ORDER_LESS
               : float_of(a) > float_of(b) ? ORDER_GREATER
                                           : ORDER_NONE;
    if ((a[1] == '-') != (b[1] == '-'))
        return a[1] == '-' ? ORDER_LESS : ORDER_GREATER;
    return order_of(a[1] == '-' ? size_order(b + 2, a + 2) : size_order(a + 1, b + 1));
}

uint32_t key_length(const char *key) {
    size_t length = 0;
    for (const char *at = key + 1; *at; at++)
        length += (*at & 0xc0) != 0x80 && (*at != '=' || *key != PRIMITIVE_BASE64);
    length = *key == PRIMITIVE_HEX                ? length / 2
             : *key == PRIMITIVE_BASE64           ? length * 3 / 4
             : primitive_is_text((Primitive)*key) ? length
                                                  : NONE;
    return (uint32_t)MIN(length, NONE);
}
