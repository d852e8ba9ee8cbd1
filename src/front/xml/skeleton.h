/* What is left of a constraint if values are chosen after the tree. They then all differ, but for
 * those that a `~` wants alike, those with a cap, which repeat, and those of a foreign key, which
 * take their source's in turn. It only counts, so it is solved exactly and fast. It is a guess, and
 * proves nothing. */
#ifndef TABG_FRONT_XML_SKELETON_H
#define TABG_FRONT_XML_SKELETON_H

#include "front/xml/relevance.h"

/* A finished constraint over items. */
Constraint skeleton_constraint(const Relevance *relevance);

/* |fewer| <= |more|, or the same with ||fewer||. */
uint32_t cond_no_more(Constraint *to, Span fewer, bool distinct, Span more);

/* |needing| = 0 or |needed| >= 1. */
uint32_t cond_needs(Constraint *to, Span needing, Span needed);

#endif
