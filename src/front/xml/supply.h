/* What a schema has too little of, put in words. The functions append whole lines. */
#ifndef TABG_FRONT_XML_SUPPLY_H
#define TABG_FRONT_XML_SUPPLY_H

#include "front/xml/outline.h"

/* Whether an item that can occur has finitely many forms, or is a reference, which has no more
 * values than there are IDs. */
bool supply_is_bounded(const Outline *outline, uint32_t item);

/* Says what such an item can be. */
void supply_describe(Text *out, const Outline *outline, uint32_t item);

/* Says why an item cannot occur, and nothing if it can. */
void absence_describe(Text *out, const Outline *outline, uint32_t item);

#endif
