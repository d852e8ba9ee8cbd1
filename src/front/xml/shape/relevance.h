/* What a constraint can see of a grammar, so that the solver is given no more than that.
 *
 * An element that may have to differ from others is `varied`. If it has free text, or a free
 * attribute that the constraint does not name, it gets a tag: one value that stands for all that is
 * left out of it. A document maps to a term by numbering its different elements and taking those
 * numbers as the tags, which keeps equal elements equal and different ones different. A term maps
 * back by writing each tag into that text or attribute. A varied element with no such room keeps
 * all its attributes, and its children are varied too. */
#ifndef TABG_FRONT_XML_SHAPE_RELEVANCE_H
#define TABG_FRONT_XML_SHAPE_RELEVANCE_H

#include "front/xml/grammar/outline.h"
#include "model/constraint.h"

typedef struct {
    bool named;   /* by the constraint */
    bool varied;  /* two of them may have to differ */
    bool watched; /* two of them, or two elements round them, may have to be equal */
    bool alike;   /* so by a `~` that is not negated */
    bool mingles; /* it is compared with another item */
    bool lifted;  /* its supply is to be taken as infinite, to learn whether that is what lacks */
    bool shown;   /* of an attribute: the solver says whether it is there */
    bool valued;  /* the solver says what its value or its text is */
    bool matters; /* of an element: it or something below it can change whether there is a document
                   */
    uint32_t tag; /* of an element: an attribute, itself for its text, or NONE */
} ItemNeeds;

typedef struct {
    ItemNeeds *of; /* by item */
    bool compares; /* whether any value is left to the solver */
    bool compares_elements;
    Ids shared; /* the items with few values that a free one may have to equal */
} Relevance;

/* An item with no more values than this has them listed for the solver. */
enum { MOST_LISTED_VALUES = 256 };

/* The constraint is over items. With `everything`, all are seen as though they were compared.
 * `matters` is left to the caller. */
Relevance relevance_of(Outline *outline, const Constraint *constraint, bool everything);
void relevance_free(Relevance *relevance);

#endif
