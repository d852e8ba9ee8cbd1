/* What keys mean for the counts of a translation. In a loose view each of these holds for the term
 * of every valid document, so they may prove `empty`. In a narrow one they see to it that values
 * can, as a rule, be found. */
#ifndef TABG_FRONT_XML_SHAPE_LEMMAS_H
#define TABG_FRONT_XML_SHAPE_LEMMAS_H

#include "front/xml/shape/counts.h"

/* A supply past this is never used up. */
#define PLENTY (UINT64_C(1) << 62)

/* The tuples of a key are at most a constant times some counts. */
typedef struct {
    Ids tuples;
    uint64_t constant;
    VEC(Ids) factors;
    uint32_t scoped_key; /* the key whose scopes are the last factor, or NONE */
} Product;

typedef struct {
    Translation *translation;
    VEC(Product) products; /* those of several factors are added as a run breaks them */
    bool *used;            /* by key: whether it has said anything */
} Lemmas;

/* Sets the constraint of the translation's instance: the setting's, and the lemmas of the keys but
 * for those that `left_out` marks, which may be NULL. */
Lemmas constrain_translation(Translation *translation, const bool *left_out);

void lemmas_free(Lemmas *lemmas);

#endif
