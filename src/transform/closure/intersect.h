/* Intersection, for any constraints, by the product of the automata. A rule has the tests of both
 * rules that it comes from. An atom's set becomes the set of the pairs that have one of its states,
 * so the constraint has the atoms of the two sides and no more. Only useful states are kept.
 *
 * This product makes an instance, with names, tests and a constraint, and stores no useless rule.
 * That of engine/ties/product.h is a step of a search, and has other needs. */
#ifndef TABG_TRANSFORM_CLOSURE_INTERSECT_H
#define TABG_TRANSFORM_CLOSURE_INTERSECT_H

#include "automata/size_limit.h"
#include "model/instance.h"

enum { USUAL_PRODUCT_LIMIT = 30000000 };

/* Both are ranked with one theory, or both are hedge automata. The caller owns the result, which
 * is NULL after an error. */
Instance *instance_intersection(const Instance *a, const Instance *b, SizeLimit *limit,
                                Error *error);

#endif
