/* The tree of one document that holds as many wanted items as one walk finds room for. It follows
 * the cheapest ways to them, repeats where a model lets it, and elsewhere takes the cheapest
 * content. It knows nothing of keys. */
#ifndef TABG_FRONT_XML_SAMPLE_TOUR_H
#define TABG_FRONT_XML_SAMPLE_TOUR_H

#include "front/xml/sample/sample.h"

/* The wanted items must occur. The sample has no nodes if it would be past its limit. */
Sample tour_of(const Setting *setting, Span wanted);

#endif
