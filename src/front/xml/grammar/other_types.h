/* Which of the types that xsi:type may name are worth an item of their own. */
#ifndef TABG_FRONT_XML_GRAMMAR_OTHER_TYPES_H
#define TABG_FRONT_XML_GRAMMAR_OTHER_TYPES_H

#include "front/xml/grammar/item_maker.h"

/* For an element that takes the maker's `steps` at a place. It is NULL for one that has no
 * declaration, which may have any type that has a name. The caller frees the list. */
Ids other_types(ItemMaker *maker, const Element *element, Place place);

#endif
