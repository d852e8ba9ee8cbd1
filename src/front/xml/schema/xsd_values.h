/* The simple types of a grammar as value types. */
#ifndef TABG_FRONT_XML_SCHEMA_XSD_VALUES_H
#define TABG_FRONT_XML_SCHEMA_XSD_VALUES_H

#include "front/xml/schema/xsd_text.h"

/* A part of the grammar as a key. */
#define PART_KEY(part)                                                                             \
    KEY((uint32_t)(uintptr_t)(part), (uint32_t)((uint64_t)(uintptr_t)(part) >> 32))

typedef struct {
    Schema *schema;
    Inputs *inputs;
    const XsdNotes *notes;
    Index made;
    Ids heights; /* of each that is made: its steps of derivation */
} XsdValues;

/* The value type of a simple type, or of anySimpleType for NULL. After an error it is that too. */
uint32_t xsd_value_type(XsdValues *values, GluePart simple);

/* A default or fixed text of that value type as one of the schema's strings, or NONE for NULL.
 * `space` is the namespace of its declaration. */
uint32_t xsd_preset(XsdValues *values, uint32_t type, const char *space, const char *text);

#endif
