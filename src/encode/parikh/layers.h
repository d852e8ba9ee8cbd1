/* Cuts that are known before any model. Lazy cuts remove one island at a time, and in a wide
 * component such as a grid there are too many. These say at once that a run which uses a state
 * crosses every layer between it and the root, and between it and the leaves. */
#ifndef TABG_ENCODE_PARIKH_LAYERS_H
#define TABG_ENCODE_PARIKH_LAYERS_H

#include "encode/parikh/flow.h"

/* Adds assertions of linear size in all, which the counts of every accepting run meet. */
void flow_cross_layers(const Flow *flow);

#endif
