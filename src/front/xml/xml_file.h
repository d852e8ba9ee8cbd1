/* The bytes of a DTD, a module, a catalog or a document, made fit for libxml2. A file that declares
 * an encoding and is written in it stays as it is. Any other is decoded as all input is. */
#ifndef TABG_FRONT_XML_XML_FILE_H
#define TABG_FRONT_XML_XML_FILE_H

#include "syntax/source.h"

/* Reads a file, or standard input for "-". Call source_free whatever the result. */
bool xml_file_read(Source *file, const char *path, Error *error);

/* Whether the file is a document, and so not a DTD. */
bool xml_file_is_document(const Source *file);

/* The path that a URL without a scheme or with file: names, or NULL. The caller frees it. */
char *xml_local_path(const char *url);

/* A path as a URL, which the caller frees. */
char *xml_path_url(const char *path);

#endif
