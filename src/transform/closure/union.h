/* Union, for any constraints. The automata stand side by side, so a run belongs to one of them. A
 * conjunct that would bind the runs of the others, as a lower bound or a negation does, applies
 * only when one of its own side's final states occurs. Positive conjunctions stay so. */
#ifndef TABG_TRANSFORM_CLOSURE_UNION_H
#define TABG_TRANSFORM_CLOSURE_UNION_H

#include "model/instance.h"

/* Both are ranked with one theory, or both are hedge automata. The caller owns the result, which
 * is NULL after an error. */
Instance *instance_union(const Instance *a, const Instance *b, Budget *budget, Error *error);

/* A union of any number of sides. Start with an instance that has their signature and their
 * theory but no states, and the rest zeroed. */
typedef struct {
    Instance *instance;
    Ids conjuncts;
} Union;

/* `symbols` says what the side's symbols are in the union; NULL keeps those of a ranked side. */
void union_add(Union *sides, const Instance *side, const uint32_t *symbols);

/* Hands the instance to the caller and frees the rest. */
Instance *union_finish(Union *sides);

#endif
