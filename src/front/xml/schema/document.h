/* A document as the judge has read it. */
#ifndef TABG_FRONT_XML_SCHEMA_DOCUMENT_H
#define TABG_FRONT_XML_SCHEMA_DOCUMENT_H

#include "front/xml/schema/schema.h"

/* Texts are numbers in the document's strings. For a DTD a name keeps its prefix, and has no
 * namespace. */
typedef struct {
    XmlName name;
    uint32_t text;   /* normalised; a QName is spelt as values.h says */
    uint32_t values; /* the schema's value type for it, or NONE if it has no declaration */
} DocumentAttribute;

typedef struct {
    XmlName name;
    uint32_t parent; /* or NONE */
    uint32_t line;   /* of its start, or of the reference that brings it in */
    /* With the defaults; without namespace declarations and, for an XML Schema, the xsi:
     * attributes. */
    uint32_t first_attribute, attribute_count;
    /* The text before its first child, or its default; and the text after its own end. */
    uint32_t text, tail;
    uint32_t values; /* the value type of its simple content, or NONE */
    bool nil;
} DocumentElement;

typedef struct {
    Names strings;                 /* 0 is the empty text */
    VEC(DocumentElement) elements; /* in the order of the document */
    VEC(DocumentAttribute) attributes;
    Text faults;     /* whole lines, `file:line: what`; only the first few */
    Ids fault_lines; /* the line of every fault */
} Document;

#endif
