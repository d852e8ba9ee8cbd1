/* What a constraint can see of a schema, so that the solver is given no more than that.
 *
 * An element that may have to differ from others is `varied`. If it has text, or a free attribute
 * that the constraint does not name, it gets a tag: one value that stands for all that is left out
 * of it. A document maps to a term by numbering its different elements and taking those numbers as
 * the tags, which keeps equal elements equal and different ones different. A term maps back by
 * writing each tag into that text or attribute. A varied element with no such room keeps all its
 * attributes, and its children are varied too. */
#ifndef TABG_FRONT_XML_RELEVANCE_H
#define TABG_FRONT_XML_RELEVANCE_H

#include "front/xml/outline.h"
#include "model/constraint.h"

/* As the place of a tag. */
#define TAG_IN_TEXT (NONE - 1)

typedef struct {
    bool named;   /* by the constraint */
    bool varied;  /* two of them may have to differ */
    bool watched; /* two of them, or two elements round them, may have to be equal */
    bool alike;   /* so by a `~` that is not negated */
    bool mingles; /* it is compared with another item */
    uint32_t cap; /* the most forms that an atom ||x|| = n or ||x|| <= n allows it, or NONE */
    bool lifted;  /* its supply is to be taken as infinite, to learn whether that is what lacks */
    /* Of an attribute: whether the solver says if it is there, and if so what its value is. */
    bool shown, valued;
    bool keyed;      /* it is varied, and not only as part of a foreign key */
    uint32_t source; /* the set that a foreign key takes its values from, or NONE */
    /* Of an element. */
    uint32_t tag; /* an attribute, TAG_IN_TEXT or NONE */
    bool matters; /* it or something below it can change whether the constraint holds */
    bool has_id;
} ItemNeeds;

typedef struct {
    const Schema *schema;
    const Outline *outline;
    const Constraint *constraint; /* over items */
    ItemNeeds *of;                /* by item */
    bool compares;                /* whether any value is left to the solver */
    bool ids_may_lack;            /* whether references may find too few IDs */
    Ids shared;                   /* the literals that a free attribute may have to equal */
} Relevance;

/* The outline and the constraint must outlive the result. With `everything`, all items are seen
 * as though they were compared. */
Relevance relevance_of(const Outline *outline, const Constraint *constraint, bool everything);
void relevance_free(Relevance *relevance);

/* The n of an atom ||x|| = n or ||x|| <= n over one item that is not negated; or NONE. */
uint32_t atom_cap(const Relevance *relevance, const Cond *atom, uint8_t polarity);

/* Whether the atom is a foreign key between attributes: ||{a,b}|| = ||b||, which says that each
 * value of a is one of b. If so, sets the larger set and the smaller. */
bool atom_is_foreign_key(const Relevance *relevance, const Cond *atom, uint8_t polarity,
                         uint32_t *all, uint32_t *source);

#endif
