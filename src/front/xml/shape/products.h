/* The lemmas that are products of counts, made linear round the counts of a run. */
#ifndef TABG_FRONT_XML_SHAPE_PRODUCTS_H
#define TABG_FRONT_XML_SHAPE_PRODUCTS_H

#include "front/xml/shape/lemmas.h"

/* Adds linear lemmas that a run with these positions, by state, breaks. Returns whether there was
 * one. */
bool lemmas_refine(Lemmas *lemmas, const uint64_t *positions);

/* How many tuples of a key fit in one scope of such a run, or NONE for plenty. Asks that later runs
 * keep what makes that room, so it serves only the search for a witness. */
uint32_t lemmas_keep_room(Lemmas *lemmas, uint32_t key, const uint64_t *positions);

#endif
