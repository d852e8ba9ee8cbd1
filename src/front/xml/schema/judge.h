/* Whether some bytes are a valid document of a schema, as a namespace-aware validating parser reads
 * them. This knows nothing of how a sample is made. */
#ifndef TABG_FRONT_XML_SCHEMA_JUDGE_H
#define TABG_FRONT_XML_SCHEMA_JUDGE_H

#include "base/budget.h"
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

/* Fills a zeroed document, and returns whether it is valid. If not, either it has faults, or the
 * error is set: it is not well-formed, is past a limit, or the budget ended. Any global element may
 * be the root. The value types are given whether or not `typed` asks for them. The document's
 * own DOCTYPE gives only entities, its schemaLocation is ignored, and no file that only it names is
 * opened. */
bool schema_judge(const Schema *schema, const char *name, const char *bytes, size_t size,
                  bool typed, Document *document, Budget *budget, Error *error);

/* The same for a file, or standard input for "-". If it is the file that the DTD came in, its root
 * must be its DOCTYPE's. */
bool schema_judge_file(const Schema *schema, const char *path, bool typed, Document *document,
                       Budget *budget, Error *error);

void document_free(Document *document);

#endif
