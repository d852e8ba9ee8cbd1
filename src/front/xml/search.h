/* Looking for a valid document that meets a requirement, or a proof that there is none. Views of
 * the schema are solved in turns, small ones first, with more time in each round. A document has
 * been judged, and `empty` comes only from a loose view. */
#ifndef TABG_FRONT_XML_SEARCH_H
#define TABG_FRONT_XML_SEARCH_H

#include "front/xml/outline.h"
#include "front/xml/requirement.h"
#include "solve/solve.h"

typedef struct {
    const Outline *outline;
    const Requirement *requirement;
    const SolveOptions *options;
} Question;

typedef struct {
    Answer answer; /* without a witness */
    Text document; /* of `nonempty` */
    uint32_t elements;
    bool too_large; /* `unknown`, since the document that was found is past the limit */
    uint32_t level; /* of the view that gave `empty` */
} Finding;

/* The caller frees the result. */
Finding search_document(const Question *question, Budget *budget);
void finding_free(Finding *finding);

#endif
