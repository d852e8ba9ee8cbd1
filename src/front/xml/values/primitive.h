/* The primitive types of XML Schema. A key is the primitive's letter and then the value. Up to
 * base64, that is also a way to write it. */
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

/* Appends the sign and the digits without the point, and sets *scale to those after it. Returns
 * where they end. */
const char *take_digits(const char *text, Text *digits, size_t *scale);

/* The same, as a number. */
const char *read_decimal(const char *text, mpq_ptr number);

#endif
