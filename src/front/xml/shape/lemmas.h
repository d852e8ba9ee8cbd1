/* What keys mean for the counts of a translation. In a loose view each of these holds for the term
 * of every valid document, so they may prove `empty`. In a narrow one they see to it that values
 * can, as a rule, be found. */
#ifndef TABG_FRONT_XML_SHAPE_LEMMAS_H
#define TABG_FRONT_XML_SHAPE_LEMMAS_H

#include "front/xml/shape/translate.h"

/* A count is a list of states, whose positions are added up; a state may be there more than once.
 */

/* The states with a position only where there is one of some items. */
Ids sure_count(const Translation *translation, const Ids *items);
/* The states with a position wherever there may be one. */
Ids room_count(const Translation *translation, const Ids *items);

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

/* Adds linear lemmas that a run with these positions, by state, breaks. Returns whether there was
 * one. */
bool lemmas_refine(Lemmas *lemmas, const uint64_t *positions);

/* How many tuples of a key fit in one scope of such a run, or NONE for plenty. Asks that later runs
 * keep what makes that room, so it serves only the search for a witness. */
uint32_t lemmas_keep_room(Lemmas *lemmas, uint32_t key, const uint64_t *positions);
void lemmas_free(Lemmas *lemmas);

#endif
