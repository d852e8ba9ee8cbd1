/* A sample as text. White space is added only between elements, and never inside mixed content that
 * is compared, has text or is marked xml:space. */
#ifndef TABG_FRONT_XML_SAMPLE_WRITE_SAMPLE_H
#define TABG_FRONT_XML_SAMPLE_WRITE_SAMPLE_H

#include "front/xml/sample/sample.h"

/* Replaces the text by the document, and notes the line of each node. */
void sample_write(Text *out, Sample *sample);

#endif
