/* Counts of the items in a translation. A count is a list of states, whose positions are added up;
 * a state may be there more than once. */
#ifndef TABG_FRONT_XML_SHAPE_COUNTS_H
#define TABG_FRONT_XML_SHAPE_COUNTS_H

#include "front/xml/shape/translate.h"

/* The states with a position only where there is one of some items. */
Ids sure_count(const Translation *translation, const Ids *items);
/* The states with a position wherever there may be one. */
Ids room_count(const Translation *translation, const Ids *items);

/* Adds so many times a count to a sum, or subtracts it. */
void add_count(Constraint *to, Sum *sum, const Ids *states, uint64_t factor, bool subtracted);

/* The condition left <= factor * right + constant. */
uint32_t count_at_most(Constraint *to, const Ids *left, uint64_t factor, const Ids *right,
                       uint64_t constant);

/* The condition that a count is not 0. */
uint32_t count_is_some(Constraint *to, const Ids *states);

#endif
