/* A document made from a run of a translation, with all that the solver was not shown filled in.
 * The filling aims to keep the constraint, and the document is checked afterwards. */
#ifndef TABG_FRONT_XML_SAMPLE_H
#define TABG_FRONT_XML_SAMPLE_H

#include "front/xml/translate.h"

enum { SAMPLE_SIZE_LIMIT = 1000000 }; /* elements */

typedef struct {
    uint32_t item;
    uint32_t value; /* in `strings`; NONE leaves the attribute out */
} SampleAttribute;

typedef struct {
    uint32_t element, parent;
    uint32_t text; /* in `strings`, or NONE; it comes before the children */
    uint32_t first_attribute, attribute_count;
} SampleNode;

typedef struct {
    const Relevance *relevance;
    VEC(SampleNode) nodes; /* in the order of the document */
    VEC(SampleAttribute) attributes;
    Names strings; /* the schema's literals come first, with their numbers */
} Sample;

/* The run must be of a view that merges nothing. The sample has no nodes if it would be past the
 * limit. */
Sample sample_of(const Translation *translation, const Run *run);
void sample_free(Sample *sample);

/* Appends the sample as XML, with the namespace declarations that it needs. */
void sample_write(Text *out, const Sample *sample);

#endif
