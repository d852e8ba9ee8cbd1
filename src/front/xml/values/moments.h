/* Dates, times and durations. A duration's key has its months and its seconds. Any other key has 1
 * if it has a time zone and 0 if not, and the seconds from 1970 to its start. */
#ifndef TABG_FRONT_XML_VALUES_MOMENTS_H
#define TABG_FRONT_XML_VALUES_MOMENTS_H

#include "front/xml/values/primitive.h"

/* As primitive_key, after the letter; and as key_order. */
bool moment_key(Primitive primitive, const char *text, Text *key);
Order moment_order(const char *a, const char *b);

enum { MOMENT_WALKS = 12 };

/* Appends the text that is `steps` along one of some walks, coarse ones first, from the value of a
 * key. Fails if the walk has no such text. */
bool moment_walk(const char *start, uint32_t walk, uint64_t steps, Text *out);

/* A text that a person would write. */
const char *usual_moment(Primitive primitive);

#endif
