/* Why no document exists, in the schema's words. */
#ifndef TABG_FRONT_XML_CONFLICT_H
#define TABG_FRONT_XML_CONFLICT_H

#include "front/xml/search.h"

typedef struct {
    Ids clauses;  /* of the requirement: no valid document meets them all */
    bool minimal; /* without any one of them, a document was found */
    Text causes;  /* whole lines: supplies that run out, and elements that cannot occur */
} Conflict;

/* `finding` is the question's `empty`. What is said holds even if the budget ends. */
Conflict conflict_of(Question *question, const Finding *finding, Budget *budget);
void conflict_free(Conflict *conflict);

/* Appends whole lines. */
void conflict_write(Text *out, const Question *question, const Conflict *conflict);

#endif
