/* A document on its way: first a tree of items, with a slot for each value, and then the values. */
#ifndef TABG_FRONT_XML_SAMPLE_SAMPLE_H
#define TABG_FRONT_XML_SAMPLE_SAMPLE_H

#include "front/xml/shape/translate.h"

enum { SAMPLE_SIZE_LIMIT = 1000000 }; /* elements */

/* An attribute, or the text of an element. */
typedef struct {
    uint32_t item, node;
    uint32_t pinned; /* the key of the value that it must have, or NONE */
    uint32_t token;  /* slots of one token are equal, and of two differ; or NONE */
    uint32_t text;   /* once it has a value, in the sample's texts; NONE leaves it to its default */
    bool present;    /* an optional one that is not can be made so, when something needs it */
    bool wanted;     /* it is to be written even if it has its default */
} Slot;

typedef struct {
    uint32_t item, parent;
    uint32_t first_slot; /* its text comes first */
    uint32_t line;       /* once it is written */
} SampleNode;

/* With the setting set and the rest zeroed, it has no nodes. */
typedef struct {
    const Setting *setting;
    bool valued;           /* the solver has seen to what the requirement asks of values */
    VEC(SampleNode) nodes; /* in the order of the document */
    VEC(Slot) slots;
    Names texts;
} Sample;

/* Adds an element after those so far, with the slots that it has or may need. Returns its node. */
uint32_t sample_add(Sample *sample, uint32_t item, uint32_t parent);

/* The slot of the last node for one of its own items, which is added if it has none. */
Slot *sample_slot(Sample *sample, uint32_t item);

static inline uint32_t slots_end(const Sample *sample, uint32_t node) {
    return node + 1 < sample->nodes.len ? sample->nodes.at[node + 1].first_slot : sample->slots.len;
}

/* The slot of a node for an item, or NONE. */
uint32_t slot_of(const Sample *sample, uint32_t node, uint32_t item);

/* The tree of a run of a translation that merges nothing. */
Sample sample_of(const Translation *translation, const Run *run);
void sample_free(Sample *sample);

#endif
