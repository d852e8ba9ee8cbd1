/* Giving each slot of a sample its value. The cells with the fewest values choose first, each the
 * next one that leaves room for the tuples that must differ. That is a guess; the document is
 * judged afterwards. */
#ifndef TABG_FRONT_XML_SAMPLE_FILL_H
#define TABG_FRONT_XML_SAMPLE_FILL_H

#include "front/xml/sample/relations.h"

/* Returns whether there were no faults, which it appends. Values start further on for a larger
 * `offset`, and with `shuffle` other than 0 each choice starts at random. */
bool sample_fill(Sample *sample, uint64_t offset, uint64_t shuffle, Faults *faults, Budget *budget);

#endif
