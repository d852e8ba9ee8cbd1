/* A few documents that between them hold every element and attribute that can occur. Most come from
 * tours, which are mended where their keys fail. What those leave is put to the engines, a few at a
 * time, and they find a document or prove that there is none. */
#ifndef TABG_FRONT_XML_COVER_H
#define TABG_FRONT_XML_COVER_H

#include "front/xml/search.h"
#include "front/xml/targets.h"

typedef struct {
    Targets targets;
    uint32_t documents;
    Stop stop; /* of the budget, if that ended it */
} Cover;

/* Takes a judged document that meets the requirement. To stop, sets the error and returns false. */
typedef bool DocumentTaker(void *context, const Text *document, Error *error);

/* Fails if the grammar is past its limit or the taker fails. Call cover_free whatever the result.
 */
bool cover_schema(Cover *cover, Question *question, DocumentTaker *take, void *context,
                  Budget *budget, Error *error);
void cover_free(Cover *cover);

#endif
