/* Keys with inner scopes are beyond global constraints: each scope needs a key of its own for its
 * references, and each selected element its own fields. So small counts of what a subtree holds are
 * carried in the states up to the scope, where they are tested. That only serves the search for a
 * witness. */
#ifndef TABG_FRONT_XML_SHAPE_SCOPES_H
#define TABG_FRONT_XML_SHAPE_SCOPES_H

#include "front/xml/shape/translate.h"

/* How much of a key is tested scope by scope. */
typedef enum {
    LOCALLY_NOTHING,
    LOCALLY_PRESENCE, /* its fields, and that a reference finds something */
    LOCALLY_NUMBERS,  /* also that a scope has as many keys as references */
} Locally;

/* The runs of the translation's curried form that pass those tests, and have at most `rooms` tuples
 * in a scope; both are by key. Fills `origin` with the old state of each new one. Returns NULL if
 * that grows too large, or the budget ends. */
Instance *scoped_instance(const Translation *translation, const Instance *curried,
                          const Locally *locally, const uint32_t *rooms, Ids *origin,
                          Budget *budget);

#endif
