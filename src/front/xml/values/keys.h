/* From the text of an atomic value to its key, and what keys tell. */
#ifndef TABG_FRONT_XML_VALUES_KEYS_H
#define TABG_FRONT_XML_VALUES_KEYS_H

#include "front/xml/values/primitive.h"

/* Appends the key of a text that has the primitive's syntax. Fails for a day that there is not. */
bool primitive_key(Primitive primitive, const char *text, Text *key);

/* Of two keys of one ordered primitive. */
Order key_order(const char *a, const char *b);

/* Sets `number` to the value of a decimal's or a float's key. Fails if that is not finite. */
bool key_number(const char *key, mpq_ptr number);

/* The length that facets speak of; NONE for a primitive that has none. */
uint32_t key_length(const char *key);

#endif
