/* Synonyms (section 4.2 of the paper), for a set of states at once. A synonym may stand wherever
 * its state may, under the same brother tests, and joins it in every set of the constraint. So the
 * language stays the same, and a run is free to mark any positions in a state of the set. */
#ifndef TABG_TRANSFORM_REDUCE_SYNONYMS_H
#define TABG_TRANSFORM_REDUCE_SYNONYMS_H

#include "automata/size_limit.h"
#include "model/instance.h"

/* One kind of mark: a synonym for each state of a set. */
typedef struct {
    uint32_t set;  /* of the instance's constraint */
    uint32_t most; /* positions that the caller will let bear it, or NONE; saves rules */
    Ids synonyms;  /* filled in; the caller frees them */
} Mark;

/* Replaces the rules and the constraint of a ranked instance. A position bears at most one of the
 * marks. Conditions and sets keep their numbers. Fails when the limit is passed or its budget is
 * spent, and the instance is then only fit to be freed. */
bool add_synonyms(Instance *instance, Mark *marks, uint32_t count, SizeLimit *limit);

#endif
