/* What is left of a constraint if values are chosen after the tree. It only counts, so it is solved
 * exactly and fast. */
#ifndef TABG_FRONT_XML_SHAPE_SKELETON_H
#define TABG_FRONT_XML_SHAPE_SKELETON_H

#include "front/xml/shape/setting.h"

/* A finished constraint over items. If `sound`, every document that meets the setting's constraint
 * meets it. Otherwise it is a guess: that values will all differ, but for those that a `~` wants
 * alike, those with a cap, which repeat, and those of a foreign key. */
Constraint skeleton_constraint(const Setting *setting, bool sound);

/* At least the number of different values among some items, which are attributes or texts. */
uint64_t supply_of(const Setting *setting, Span items);

#endif
