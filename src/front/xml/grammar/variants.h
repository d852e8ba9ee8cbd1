/* The items of one element at one place: one for each type that it may have, for being nil, and for
 * each way in which its values can meet the predicates of the steps that it takes. */
#ifndef TABG_FRONT_XML_GRAMMAR_VARIANTS_H
#define TABG_FRONT_XML_GRAMMAR_VARIANTS_H

#include "front/xml/grammar/item_maker.h"

/* For what a wildcard admits from any other namespace. */
#define OTHER_NAMESPACE "urn:example:other"

/* An element that is declared, or with NONE one that a wildcard admits. */
typedef struct {
    uint32_t declared;
    XmlName name;
    WildcardMode mode; /* of that wildcard; strict for any other */
} Entrant;

/* Appends its items, of which the new ones become unfinished. */
void add_variants(ItemMaker *maker, Entrant entrant, Place place, Ids *items);

/* Notes that a wildcard at a place admits what has no declaration. */
void doubt_identities(ItemMaker *maker, Place place, bool attributes_only);

/* Appends, as pairs, names that a wildcard admits and no global declaration takes. For any that the
 * test passes, one of them passes the same tests of the requirement. */
void undeclared_names(const ItemMaker *maker, const Wildcard *wildcard, NameTest test,
                      bool attribute, Ids *names);

#endif
