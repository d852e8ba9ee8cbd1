/* In a state that no term reaches by two runs, a bound on the different terms is one on the nodes.
 */
#ifndef TABG_ENCODE_BOUNDED_AMBIGUITY_H
#define TABG_ENCODE_BOUNDED_AMBIGUITY_H

#include "encode/bounded/overlap.h"

/* Lowers the bounds on nodes to those on classes where that is sound. */
void bound_nodes_by_classes(Capacity *capacity, Overlap *overlap);

#endif
