/* What a schema has too little of, put in words. The functions append whole lines. */
#ifndef TABG_FRONT_XML_CAUSES_H
#define TABG_FRONT_XML_CAUSES_H

#include "front/xml/shape/setting.h"

/* Whether an item that can occur has finitely many forms, or is a reference, which has no more
 * values than there are IDs. */
bool supply_is_bounded(const Setting *setting, uint32_t item);

/* Says what such an item can be. */
void supply_describe(Text *out, const Setting *setting, uint32_t item);

/* Says what one of the schema's keys or references asks. */
void key_describe(Text *out, const Setting *setting, uint32_t key);

/* Says why none of the items of a query can occur, and nothing if one can. For NONE, of the root.
 */
void absence_describe(Text *out, const Outline *outline, uint32_t query);

#endif
