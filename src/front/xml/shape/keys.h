/* All that ties values together, in one form over items: a schema's identity constraints, XML's
 * rules for IDs, and what a requirement asks of values. The shape of a document is chosen by what
 * these mean for counts, and its values afterwards. */
#ifndef TABG_FRONT_XML_SHAPE_KEYS_H
#define TABG_FRONT_XML_SHAPE_KEYS_H

#include "front/xml/shape/relevance.h"

typedef enum {
    KEY_UNIQUE,    /* its tuples differ */
    KEY_REQUIRED,  /* the same, and each selected element has all its fields */
    KEY_REFERENCE, /* each of its tuples is one of another key's */
    KEY_POOL,      /* there is only something that refers to it */
    KEY_WISH, /* its tuples differ as far as they can, but there are at most `cap` different ones */
} KeyKind;

typedef enum {
    TUPLES_BY_PATHS, /* the key's number is that of its identity */
    TUPLES_OF_ONE,   /* the value of a selected item, which is its own field */
    TUPLES_OF_PARTS, /* the text and the attributes of a selected element */
} TupleForm;

/* Each set of items is sorted, and has only those that occur. */
typedef struct {
    KeyKind kind;
    TupleForm form;
    uint32_t refers, cap;
    Ids scopes; /* none if the scope is the whole document */
    Ids selected;
    VEC(Ids) fields;
    Ids qualified;  /* each position of these stands for a tuple of its own, with all its fields */
    bool asked;     /* by the requirement */
    bool holds;     /* in every document that is looked for, with no field but those listed */
    bool complete;  /* and nothing else is selected */
    bool in_proofs; /* all that its counts depend on matters */
} Key;

/* Those of the identities come first, then the IDs, then their references. */
typedef VEC(Key) Keys;

Keys keys_of(const Outline *outline, const Constraint *constraint, const Relevance *relevance);
void keys_free(Keys *keys);

/* The n of an atom ||S|| = n or ||S|| <= n that is not negated; or NONE. */
uint32_t atom_cap(const Cond *atom, uint8_t polarity);

/* Whether the atom is a foreign key between attributes: ||{a,b}|| = ||b||, which says that each
 * value of a is one of b. If so, sets the larger set and the smaller. */
bool atom_is_foreign_key(const Grammar *grammar, const Constraint *constraint, const Cond *atom,
                         uint8_t polarity, Span *all, Span *source);

#endif
