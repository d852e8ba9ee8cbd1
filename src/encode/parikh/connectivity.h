/* Three ways to say that each used state is reachable from the root. Counts that meet the flow
 * equations can come apart from the root only at a cycle, so each way looks at the cyclic
 * components alone: a used state of one must be reached from where the run enters it. */
#ifndef TABG_ENCODE_PARIKH_CONNECTIVITY_H
#define TABG_ENCODE_PARIKH_CONNECTIVITY_H

#include "encode/parikh/flow.h"

void connect_by_depth(const Flow *flow, const Instance *named);
void connect_by_flow(const Flow *flow, const Instance *named);

/* The cuts that most models would need; flow_cut adds the others. */
void connect_by_first_cuts(const Flow *flow);

/* Cuts off each part of the last model that its root does not reach. Returns whether there was one.
 */
bool flow_cut(const Flow *flow, Smt *smt);

#endif
