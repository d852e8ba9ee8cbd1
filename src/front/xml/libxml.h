/* Parsing and validating with libxml2, which here prints nothing and opens only local files. The
 * hooks that see to this belong to the calling thread, and each function puts the old ones back. */
#ifndef TABG_FRONT_XML_LIBXML_H
#define TABG_FRONT_XML_LIBXML_H

#include "syntax/source.h"

#include <libxml/tree.h>

/* libxml2 validates by recursion. */
enum { DOCUMENT_DEPTH_LIMIT = 5000 };

static inline const char *xml_chars(const xmlChar *text) {
    return (const char *)text;
}

/* Appends `prefix:name`, or the name alone if the prefix is NULL. */
void xml_add_name(Text *out, const xmlChar *prefix, const xmlChar *name);

/* The local file that the XML catalogs give for a public or system identifier, or NULL. The caller
 * frees it. */
char *libxml_catalog_path(const char *identifier);

/* A document that holds the declarations of a file, which is a DTD or a document with a DOCTYPE.
 * The caller frees it with xmlFreeDoc. */
xmlDocPtr libxml_read_declarations(const Source *file, Error *error);

/* A document with its entities expanded. Those of `declarations` count too, and the DTD that the
 * document names is not read. The caller frees it with xmlFreeDoc. */
xmlDocPtr libxml_read_document(const Source *file, xmlDocPtr declarations, Error *error);

/* The line on which an element of such a document starts, or the reference that brings it in. */
uint32_t libxml_line(const xmlNode *element);

/* Whether the document is valid by the declarations. If not, appends lines that say why. libxml2
 * passes over content models that are not deterministic. */
bool libxml_validate(xmlDocPtr document, const char *name, xmlDocPtr declarations, Text *why);

#endif
