/* The terms of one ranked instance that the bare automaton of another rejects. The second is
 * determinised only as far as the first reaches. It adds nothing but a label to each position, so
 * the first keeps its tests, its equations and its constraint. */
#ifndef TABG_TRANSFORM_CLOSURE_DIFFERENCE_H
#define TABG_TRANSFORM_CLOSURE_DIFFERENCE_H

#include "automata/size_limit.h"
#include "automata/subsets.h"
#include "model/instance.h"

/* By symbol of one signature, that of the other with its name and arity, or NONE. The caller frees
 * it. */
uint32_t *matching_symbols(const Signature *from, const Signature *to);

/* Fills a zeroed table with the (state of a, subset) of each new state. The caller owns the result,
 * which is NULL if the limit is passed. */
Instance *instance_difference(const Instance *a, const uint32_t *symbols, Subsets *b, Table *pairs,
                              SizeLimit *limit);

/* The terms over its signature that an automaton rejects, ranked or a hedge automaton as it is.
 * It is an input error if it is constrained. The caller owns the result, which is NULL after an
 * error. */
Instance *instance_complement(const Instance *instance, SizeLimit *limit, Error *error);

#endif
