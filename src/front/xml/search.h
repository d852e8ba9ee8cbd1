/* Looking for a valid document that meets a requirement, or a proof that there is none. Views of
 * the schema's grammars are solved in turns, small ones first, with more time in each round. A
 * document has been judged, and `empty` comes only from a loose view of a grammar that leaves
 * nothing out. */
#ifndef TABG_FRONT_XML_SEARCH_H
#define TABG_FRONT_XML_SEARCH_H

#include "front/xml/question.h"
#include "front/xml/shape/attempt.h"

/* A zeroed goal is the whole requirement. */
typedef struct {
    const Ids *clauses; /* or NULL for all */
    const Constraint
        *extra; /* over the items of the grammar for covering, which is then the only one */
} Goal;

typedef struct {
    Answer answer; /* without a witness */
    Text document; /* of `nonempty` */
    uint32_t elements;
    Ids items;      /* of a goal with `extra`: those that the document has written */
    Approach proof; /* of `empty` */
} Finding;

/* The caller frees the result. */
Finding search_document(Question *question, Goal goal, Budget *budget);
void finding_free(Finding *finding);

/* Appends the items that a filled sample has written. */
void written_items(const Sample *sample, Ids *items);

#endif
