/* A file of an XML Schema, written again for Xerces: without its DOCTYPE, entities and annotations,
 * and with each start tag on a line of its own. On the way the limits are tested, XSD 1.1 is
 * refused, and what Xerces does not keep is noted. */
#ifndef TABG_FRONT_XML_SCHEMA_XSD_TEXT_H
#define TABG_FRONT_XML_SCHEMA_XSD_TEXT_H

#include "front/xml/schema/inputs.h"
#include "front/xml/schema/validator.h"

/* Xerces asks nothing about an import that has no attributes, so it is given this location. */
#define NO_LOCATION "urn:tabg:no-location"

typedef struct {
    Text text;
    VEC(GluePlace) places; /* where the tag of each line stood */
    uint32_t target;
} XsdText;

typedef struct {
    uint32_t name, value;
} HiddenFacet;

typedef struct {
    uint32_t text;
    bool fixed;
} Preset;

/* What Xerces keeps only as text. All keys and values are the schema's strings. */
typedef struct {
    /* By a target namespace, or NONE for any, and a token of a value: its namespace as a QName. */
    Index spaces;
    Index patterns; /* by its text: the first place of a pattern */
    VEC(GluePlace) places;
    /* Xerces drops the default or fixed value of an element with mixed content, and respells the
     * others. An element that has one is given an annotation, by whose file and line it is here. */
    Index annotations;
    VEC(Preset) presets;
    /* If Xerces refuses a facet that may be legal, those of its sort are kept from it. It gets a
     * pattern in their place, which admits all and carries the facet's number here. */
    bool hides_patterns, hides_facets;
    VEC(HiddenFacet) hidden;
} XsdNotes;

#define HIDING_PATTERN "[\\s\\S]*|tabg"

/* Fills a zeroed XsdText, and adds to the notes and to the schema's prefixes. */
bool xsd_text_read(XsdText *out, Schema *schema, Inputs *inputs, uint32_t file, XsdNotes *notes);

#endif
