/* A DTD in tabg's own terms. Its items are what a requirement can name: the elements, numbered
 * first, and then the attributes, called `element@attribute`. Namespace declarations are not items:
 * they are neither counted nor compared. */
#ifndef TABG_FRONT_XML_SCHEMA_H
#define TABG_FRONT_XML_SCHEMA_H

#include "base/error.h"
#include "base/names.h"
#include "model/hedge.h"

#include <libxml/tree.h>

typedef enum {
    VALUE_CDATA,
    VALUE_NMTOKEN,
    VALUE_NMTOKENS,
    VALUE_ID,
    VALUE_IDREF,
    VALUE_IDREFS,
    VALUE_ENTITIES,
    VALUE_LISTED, /* an enumeration, a NOTATION or an ENTITY */
} ValueType;

typedef struct {
    const char *name;
    uint32_t element;
    ValueType type;
    bool optional;   /* #IMPLIED; an attribute with a default is always there */
    bool finite;     /* `values` are all that it can have */
    uint32_t preset; /* the default or fixed literal, or NONE */
    Ids values;      /* literals, the preset first; of ENTITIES, the names to draw on */
} Attribute;

typedef struct {
    bool declared;
    bool text;        /* mixed content or ANY */
    uint32_t content; /* an expression over elements, without the text */
    Ids attributes;   /* items */
    VEC(Attribute) namespaces;
} Element;

typedef struct {
    Names items;
    VEC(Element) elements;
    VEC(Attribute) attributes;
    Hedge models; /* only expressions */
    Names literals;
    xmlDocPtr declarations;
    char *file;
    bool from_document;
} Schema;

/* Reads a DTD, or the DTD of a document, from a file or by an identifier in the XML catalogs. Call
 * schema_free whatever the result. */
bool schema_read(Schema *schema, const char *path, Error *error);
void schema_free(Schema *schema);

/* The declared element of that name. For NULL, the DOCTYPE's or the one that no other holds. */
uint32_t schema_root(const Schema *schema, const char *name, Error *error);

static inline bool item_is_element(const Schema *schema, uint32_t item) {
    return item < schema->elements.len;
}

static inline const char *item_name(const Schema *schema, uint32_t item) {
    return names_get(&schema->items, item);
}

static inline const Attribute *item_attribute(const Schema *schema, uint32_t item) {
    return &schema->attributes.at[item - schema->elements.len];
}

/* An element itself, or the element of an attribute. */
static inline uint32_t item_element(const Schema *schema, uint32_t item) {
    return item_is_element(schema, item) ? item : item_attribute(schema, item)->element;
}

static inline bool attribute_refers(const Attribute *attribute) {
    return attribute->type == VALUE_IDREF || attribute->type == VALUE_IDREFS;
}

static inline bool attribute_is_id_or_refers(const Attribute *attribute) {
    return attribute->type == VALUE_ID || attribute_refers(attribute);
}

static inline bool attribute_is_possible(const Attribute *attribute) {
    return !attribute->finite || attribute->values.len > 0;
}

#endif
