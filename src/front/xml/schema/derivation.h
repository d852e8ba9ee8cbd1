/* What may stand for what in an XML Schema: types by xsi:type, and elements by substitution. */
#ifndef TABG_FRONT_XML_SCHEMA_DERIVATION_H
#define TABG_FRONT_XML_SCHEMA_DERIVATION_H

#include "base/budget.h"
#include "front/xml/schema/schema.h"

/* Methods are sets of GlueDerivation. */
typedef struct {
    uint32_t base; /* NONE for anyType */
    unsigned method, blocked;
    Ids members; /* of a union, or of the one that it restricts */
} TypeOrigin;

typedef struct {
    uint32_t head; /* or NONE */
    unsigned blocked;
} ElementOrigin;

/* Sets each element's other types and substitutes. */
bool derivation_close(Schema *schema, const TypeOrigin *types, const ElementOrigin *elements,
                      Budget *budget, Error *error);

#endif
