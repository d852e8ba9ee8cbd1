/* The part of a schema that one attempt works on. The open elements keep their choices. Attempts
 * start with the few on the ways to what the constraint names, and open more when they fail. */
#ifndef TABG_FRONT_XML_VIEW_H
#define TABG_FRONT_XML_VIEW_H

#include "front/xml/relevance.h"

typedef enum {
    /* An element that is not open is left out, or has its cheapest content where it is needed. So
     * each term is a document, and `empty` shows nothing. */
    VIEW_NARROW,
    /* The same, and no element stands inside itself. That keeps a sample shallow. */
    VIEW_FLAT,
    /* An element that matters and is not open holds its children in any order and number, and is
     * merged with its like. So each document has a term, and `empty` is a proof. */
    VIEW_LOOSE,
} ViewKind;

typedef struct {
    ViewKind kind;
    bool *open;     /* by element */
    bool whole;     /* all that matters is open */
    uint32_t *rank; /* by element, of a flat view: an open child must rank below its parent */
} View;

/* Each level opens more than the one before, until the view is whole. */
View view_at(const Relevance *relevance, ViewKind kind, uint32_t level);

/* Every element open. */
View view_of_all(const Relevance *relevance);
void view_free(View *view);

/* For a loose view: a number for each element, the same for those that are merged. The caller
 * frees the array. */
uint32_t *view_groups(const Relevance *relevance, const View *view);

#endif
