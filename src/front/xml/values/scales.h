/* The numbers of a type that have at most some digits after the point, as a range of integers. */
#ifndef TABG_FRONT_XML_VALUES_SCALES_H
#define TABG_FRONT_XML_VALUES_SCALES_H

#include "front/xml/values/type.h"

enum { MOST_SCALES = 24 };

/* Those of a decimal type, whatever its patterns; saturated. */
uint64_t decimals_count(const ValueType *type);

/* Appends the number of that rank, counting up from near 1 and then down. Fails past the last. */
bool number_at(const ValueType *type, uint32_t scale, uint64_t rank, Text *out);

#endif
