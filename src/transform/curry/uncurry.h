/* The way back from transform/curry/curry.h: a ranked instance over constants and one binary symbol
 * @, read as a hedge automaton. a(t1,...,tn) is accepted when @(...@(a,t1)...,tn) was. */
#ifndef TABG_TRANSFORM_CURRY_UNCURRY_H
#define TABG_TRANSFORM_CURRY_UNCURRY_H

#include "automata/size_limit.h"
#include "model/instance.h"

/* The hedge automaton has the ranked instance's constants as its symbols, and as its states those
 * useful ones that are final or a right child, with their names and the same constraint. One state
 * may serve as a left and as a right child, unless the constraint names it. `apply` is the symbol
 * @; no rule may have a test, and there may be no equation. The limit is on the letters of all the
 * expressions. The caller owns the result, which is NULL after an error. */
Instance *instance_uncurried(const Instance *ranked, uint32_t apply, SizeLimit *limit,
                             Error *error);

#endif
