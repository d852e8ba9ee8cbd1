/* A view of a schema as a hedge automaton. The element `book` is a symbol and a state. Its children
 * are first one for each attribute that is shown, then its tag if it has one, then its elements. An
 * attribute is [absent], or its value in the state `book@isbn`, so values compare across
 * attributes. A value is a literal such as [=ltr], or [value] over a string of bits. */
#ifndef TABG_FRONT_XML_TRANSLATION_H
#define TABG_FRONT_XML_TRANSLATION_H

#include "front/xml/view.h"
#include "model/instance.h"

typedef struct {
    const Relevance *relevance;
    bool skeleton; /* the automaton has no values, and the constraint of skeleton.h */
    bool merges;   /* some state stands for several elements, so a run is no document */
    Instance *instance;
    uint32_t *state_of; /* by item, or NONE if the view leaves it out or merges it */
    Ids item_of;        /* by state, or NONE */
    Ids literal_of;     /* by symbol, or NONE */
} Translation;

#endif
