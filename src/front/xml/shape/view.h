/* The part of a grammar that one attempt works on. The open elements keep their choices. Attempts
 * start with the few on the ways to what the constraint names, and open more when they fail. */
#ifndef TABG_FRONT_XML_SHAPE_VIEW_H
#define TABG_FRONT_XML_SHAPE_VIEW_H

#include "front/xml/shape/setting.h"

typedef enum {
    /* An element that is not open is left out, or has its cheapest content where it is needed. So
     * each term is the shape of a document, and `empty` shows nothing. */
    VIEW_NARROW,
    /* The same, and no element stands inside itself. That keeps a sample shallow. */
    VIEW_FLAT,
    /* An element that matters and is not open holds its children in any order and number, and is
     * merged with its like. So each document has a term, and in a full grammar `empty` is a proof.
     */
    VIEW_LOOSE,
} ViewKind;

typedef struct {
    ViewKind kind;
    uint32_t level;
    bool *open;   /* by item */
    bool whole;   /* no later level opens more */
    bool *served; /* by key: the ways to what it needs are open */
} View;

/* Each level opens more than the one before, until the view is whole. */
View view_at(const Setting *setting, ViewKind kind, uint32_t level);
/* Every element open. */
View view_of_all(const Setting *setting);
void view_free(View *view);

/* Opens ways to the keys and the fields that the elements in use need; an element is in use if
 * `state_of` is not NONE. Returns whether there was such a need. */
bool view_serve_keys(View *view, const Setting *setting, const uint32_t *state_of);

/* By item, a rank such that the solver may put an element in an open one of a higher rank; NONE for
 * those that it may put nowhere. The caller frees the array. */
uint32_t *view_ranks(const View *view, const Setting *setting);

/* For a loose view: a number for each item, the same for those that are merged. The caller frees
 * it. */
uint32_t *view_groups(const View *view, const Setting *setting);

#endif
