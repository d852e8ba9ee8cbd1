/* The primitive types of XML Schema: from a text to a key, and the order of keys. A key is the
 * primitive's letter and then the value. Up to base64, that is also a way to write it. */
#ifndef TABG_FRONT_XML_VALUES_PRIMITIVE_H
#define TABG_FRONT_XML_VALUES_PRIMITIVE_H

#include "base/text.h"

typedef enum {
    PRIMITIVE_ANY = 'a',
    PRIMITIVE_STRING,
    PRIMITIVE_URI,
    PRIMITIVE_QNAME,
    PRIMITIVE_NOTATION,
    PRIMITIVE_BOOLEAN,
    PRIMITIVE_DECIMAL,
    PRIMITIVE_HEX,
    PRIMITIVE_BASE64,
    PRIMITIVE_FLOAT,
    PRIMITIVE_DOUBLE,
    PRIMITIVE_DURATION,
    PRIMITIVE_DATE_TIME,
    PRIMITIVE_TIME,
    PRIMITIVE_DATE,
    PRIMITIVE_YEAR_MONTH,
    PRIMITIVE_YEAR,
    PRIMITIVE_MONTH_DAY,
    PRIMITIVE_DAY,
    PRIMITIVE_MONTH,
} Primitive;

typedef enum { ORDER_LESS = -1, ORDER_EQUAL, ORDER_GREATER, ORDER_NONE } Order;

static inline Order order_of(int sign) {
    return sign < 0 ? ORDER_LESS : sign > 0 ? ORDER_GREATER : ORDER_EQUAL;
}

static inline bool primitive_is_text(Primitive primitive) {
    return primitive <= PRIMITIVE_URI;
}

static inline bool primitive_is_name(Primitive primitive) {
    return primitive == PRIMITIVE_QNAME || primitive == PRIMITIVE_NOTATION;
}

/* Appends the key of a text that has the primitive's syntax. Fails for a day that there is not. */
bool primitive_key(Primitive primitive, const char *text, Text *key);

/* Of two keys of one ordered primitive. */
Order key_order(const char *a, const char *b);

/* Sets `number` to the value of a decimal's or a float's key. Fails if that is not finite. */
bool key_number(const char *key, mpq_ptr number);

/* The length that facets speak of; NONE for a primitive that has none. */
uint32_t key_length(const char *key);

/* Reads a sign, digits and a fraction. Returns where they end. */
const char *read_decimal(const char *text, mpq_ptr number);

#endif
