/* Growing parts of a large automaton, round the states that its constraint names. A witness of a
 * part is one of the whole, and Z3 is far quicker on it. An empty part shows nothing. */
#ifndef TABG_ENGINE_CONSTRUCT_PART_H
#define TABG_ENGINE_CONSTRUCT_PART_H

#include "automata/graph.h"
#include "automata/smallest.h"
#include "model/instance.h"

typedef struct {
    const Instance *instance;
    Groups into;
    Smallest smallest;
    bool *inside; /* by state; a smallest run of each is inside too */
    Ids states;   /* the same, as a list */
    bool *spine;  /* by state: it is in the constraint, or on the first way down to one that is */
} Part;

/* The states of a smallest accepting run through each state of the constraint. The instance is
 * trimmed, and must outlive the result. */
Part part_start(const Instance *instance);
void part_free(Part *part);

/* Gives each state the cheapest other way to be made, and the cheapest that has a child on the
 * spine, since that lets constrained states repeat. Returns whether the part has grown. */
bool part_grow(Part *part);

/* The rules among the part's states, trimmed, with the instance's numbers. The caller frees it. */
Instance *part_instance(const Part *part);

#endif
