/* A view of a grammar as a hedge automaton. The element `book` is a symbol and a state. Its
 * children are first one for each attribute that is shown, then its tag or its text if it has one,
 * then its elements. An attribute is [absent], or its value in the state `book@isbn`, so values
 * compare across attributes. A value is a literal such as [=ltr], or [value] over a string of bits.
 * A [group] only holds a part of a long repetition, so that a large bound costs its logarithm. */
#ifndef TABG_FRONT_XML_SHAPE_TRANSLATE_H
#define TABG_FRONT_XML_SHAPE_TRANSLATE_H

#include "front/xml/shape/view.h"
#include "model/instance.h"

/* In place of an item, for a state that holds a tag, a text or a group. */
#define STATE_TAG (NONE - 1)
#define STATE_TEXT (NONE - 2)
#define STATE_GROUP (NONE - 3)

typedef struct {
    const Setting *setting;
    bool loose;
    bool skeleton;       /* the automaton has no values */
    bool merges;         /* some state stands for several elements, so a run is no document */
    Instance *instance;  /* its constraint is still `true` */
    uint32_t *state_of;  /* by item, or NONE if the view leaves it out or merges it */
    uint32_t *merged_in; /* by item: the state that it is merged in, or NONE */
    Ids item_of;         /* by state, or NONE */
    Ids literal_of;      /* by symbol: the key of its value, or NONE */
} Translation;

/* The setting must outlive the result. */
Translation translate(const Setting *setting, const View *view, bool skeleton);
void translation_free(Translation *translation);

#endif
