/* What the keys ask of the slots of one sample. A relation is a key in one scope, with its tuples.
 */
#ifndef TABG_FRONT_XML_SAMPLE_RELATIONS_H
#define TABG_FRONT_XML_SAMPLE_RELATIONS_H

#include "front/xml/sample/sample.h"

typedef struct {
    uint32_t key; /* or NONE for the solver's tokens */
    KeyKind kind;
    uint32_t target; /* of a reference: the relation that it names, or NONE if there is none */
} KeyInScope;

typedef struct {
    uint32_t relation, node;
    uint32_t first, width; /* of its slots, in `members` */
} Tuple;

/* Where values could not be found. */
typedef struct {
    Ids keys, items;
} Faults;

static inline void faults_add(Faults *faults, uint32_t key, uint32_t item) {
    if (key != NONE)
        VEC_PUSH(faults->keys, key);
    VEC_PUSH(faults->items, item);
}

static inline void faults_free(Faults *faults) {
    VEC_FREE(faults->keys);
    VEC_FREE(faults->items);
}

typedef struct {
    VEC(KeyInScope) relations;
    VEC(Tuple) tuples; /* in the order of the document */
    Ids members;
    Groups tuples_of; /* by relation */
    Ids alike;        /* pairs of slots that are to be equal, if they can */
} Relations;

/* It may add slots after those of the nodes, which are never written: one for each name in a fixed
 * list of references. */
Relations relations_of(Sample *sample, Faults *faults);
void relations_free(Relations *relations);

static inline Span tuple_slots(const Relations *relations, uint32_t tuple) {
    return (Span){relations->members.at + relations->tuples.at[tuple].first,
                  relations->tuples.at[tuple].width};
}

/* A tuple counts only when all its slots are there. */
bool tuple_is_live(const Relations *relations, const Sample *sample, uint32_t tuple);

/* The type of the one value that a slot is given. A list of IDs or references repeats that value.
 */
uint32_t slot_type(const Sample *sample, uint32_t slot);

#endif
