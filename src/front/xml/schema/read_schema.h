/* Reading a DTD or an XML Schema. Nothing is printed, and only local files are opened. */
#ifndef TABG_FRONT_XML_SCHEMA_READ_SCHEMA_H
#define TABG_FRONT_XML_SCHEMA_READ_SCHEMA_H

#include "base/budget.h"
#include "front/xml/schema/file_access.h"
#include "front/xml/schema/schema.h"

/* Reads a DTD, the DTD of a document, or an XML Schema, as its content shows: from a file, from
 * standard input for "-", or by an identifier in the XML catalogs. Call schema_free whatever the
 * result. */
bool schema_read(Schema *schema, const char *path, const FileAccess *access, Budget *budget,
                 Error *error);
void schema_free(Schema *schema);

#endif
