/* A ranked instance without some classes of terms, in whatever spelling. A state is split by what
 * is asked of its subterm, from the root down: to be of one class, or of none in a set. Unlike a
 * product with a complement, that grows with the classes and not with tuples of them. Tests,
 * equations and the constraint are kept. */
#ifndef TABG_TRANSFORM_CLOSURE_EXCLUDE_H
#define TABG_TRANSFORM_CLOSURE_EXCLUDE_H

#include "automata/size_limit.h"
#include "model/instance.h"

/* `excluded` is sorted. Where all its members have UNKNOWN_CLASS as a child, any term may stand.
 * `origins` gets the old state of each new one. The caller owns the result, which is NULL if the
 * limit is passed. */
Instance *instance_excluding(const Instance *instance, const Classes *classes, Span excluded,
                             Ids *origins, SizeLimit *limit);

#endif
