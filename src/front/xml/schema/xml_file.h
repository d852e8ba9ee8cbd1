/* The text of a schema, a module or a document, and the URLs of local files. */
#ifndef TABG_FRONT_XML_SCHEMA_XML_FILE_H
#define TABG_FRONT_XML_SCHEMA_XML_FILE_H

#include "syntax/source.h"

#define XML_SPACES " \t\r\n"

/* Makes UTF-8 of the bytes that a source holds. They must be in the encoding that they declare.
 * Those that declare none are decoded as all input is. */
bool xml_file_decode(Source *file, Error *error);

typedef enum { FILE_DTD, FILE_DOCUMENT, FILE_XSD } XmlFileKind;

XmlFileKind xml_file_kind(const Source *file);

/* The path that a URL without a scheme or with file: names, or NULL. The caller frees it. */
char *xml_local_path(const char *url);

/* An absolute path as a URL, which the caller frees. */
char *xml_path_url(const char *path);

#endif
