/* The states of a formula's instance. Letters' bits move into states, as in section 7 of the paper,
 * but only those of the variables that constraint atoms name, and only as they can occur. A state
 * pairs a mark, which is a set of such variables, with a state of the last layer.
 *
 * If that layer reads flags, the root has states of its own. Each pairs a mark with the function of
 * the flags under which the term is accepted, and the constraint asks for that function.
 *
 * n variables that are free of each other make 2^n marks. So the variables can be dealt out over
 * storeys: a term t is then written up(...up(t)), with one `up` for each storey but the lowest, and
 * each position of that tower is marked by its storey's variables alone. Variables that one atom
 * compares or counts together share a storey, where towers are equal just when their terms are. */
#ifndef TABG_FRONT_MSO_MARKING_H
#define TABG_FRONT_MSO_MARKING_H

#include "automata/size_limit.h"
#include "front/mso/compile.h"

typedef struct {
    Instance *instance; /* has the signature, the states and the constraint, but no rules */
    Table marks;        /* sorted variables */
    Ids mark;           /* by state */
    Ids inner;   /* by state: that of the layer; VOID for the root's own and below the top storey */
    Fates fates; /* of the layer */
    Table letters;  /* (what is left of a row's diagram, the storey that reads on) */
    Groups targets; /* by letter: the states that a node can take */
    Ids storeys;    /* how many named variables have been read at the end of each */
    Ids stairs;     /* pairs: a state below the top storey, and the letter of the `up` above it */
} Marking;

/* With `may_stack` there are several storeys if one would have many marks. Call marking_free
 * whatever the result. */
bool marking_build(Marking *marking, const MsoLayers *layers, bool may_stack, SizeLimit *limit);
void marking_free(Marking *marking);

/* The last step of marking_build. For each state, `function` gives the diagram over the flags, with
 * the leaves 0 and 1, under which a term with that state at its root is accepted. */
void marking_constrain(const Marking *marking, const MsoLayers *layers, const Diagrams *functions,
                       Span function);

/* The states of a node with this symbol whose children led to `row`. */
Span marking_targets(const Marking *marking, const Stepwise *automaton, uint32_t row,
                     uint32_t symbol);

#endif
