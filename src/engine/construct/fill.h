/* From a derivation of the blueprint's counts to a run. What has a pinned state below it is kept as
 * the skeleton. Each topmost other position is a hole, filled from its typed state's supply with a
 * subrun that clashes with none placed before. The model has shared each type's classes out among
 * the states already, and where a key's states compete within a type, a matching orders their
 * supplies. */
#ifndef TABG_ENGINE_CONSTRUCT_FILL_H
#define TABG_ENGINE_CONSTRUCT_FILL_H

#include "engine/construct/blueprint.h"

/* A finished accepting run that may or may not be a witness, or one with no nodes. With
 * `keys_pinned` the skeleton reaches down to the keys, which suits keys within keys. */
Run fill_derivation(const Blueprint *blueprint, const Derivation *derivation, bool keys_pinned,
                    Budget *budget);

/* Whether `keys_pinned` makes any difference to this derivation. */
bool has_keys_in_holes(const Blueprint *blueprint, const Derivation *derivation);

#endif
