/* The namespace declarations that a sample needs, and its names as they are then written. */
#ifndef TABG_FRONT_XML_SAMPLE_NAMESPACES_H
#define TABG_FRONT_XML_SAMPLE_NAMESPACES_H

#include "front/xml/sample/sample.h"
#include "front/xml/schema/xml_names.h"

typedef struct {
    const Sample *sample;
    Schema *schema;
    Table declared; /* of a DTD: (node, index in its type's namespaces) */
    /* Of an XML Schema, whose declarations all stand on the root. */
    uint32_t unprefixed; /* the default namespace */
    Table spaces;        /* those that have a prefix */
    Names prefixes;      /* in the same order */
} Namespaces;

Namespaces namespaces_of(const Sample *sample);
void namespaces_free(Namespaces *namespaces);

/* An attribute's name never takes the default namespace. */
void write_xml_name(Text *out, Namespaces *namespaces, XmlName name, bool attribute);

/* Appends a value of a type with QNames, with a prefix in place of each `{namespace}`. */
void write_qnames(Text *out, Namespaces *namespaces, const char *text);

/* Calls `write` for each declaration on a node. Those of the root must come after all other
 * writing. */
void each_declaration(const Namespaces *namespaces, uint32_t node,
                      void (*write)(Text *out, const char *name, const char *value), Text *out);

#endif
