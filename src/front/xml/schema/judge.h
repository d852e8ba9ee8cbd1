/* Whether some bytes are a valid document of a schema, as a namespace-aware validating parser reads
 * them. This knows nothing of how a sample is made. */
#ifndef TABG_FRONT_XML_SCHEMA_JUDGE_H
#define TABG_FRONT_XML_SCHEMA_JUDGE_H

#include "base/budget.h"
#include "front/xml/schema/document.h"

/* Fills a zeroed document, and returns whether it is valid. If not, either it has faults, or the
 * error is set: it is not well-formed, is past a limit, or the budget ended. Any global element may
 * be the root. The document's own DOCTYPE gives only entities, its schemaLocation is ignored, and
 * no file that only it names is opened. */
bool schema_judge(const Schema *schema, const char *name, const char *bytes, size_t size,
                  Document *document, Budget *budget, Error *error);

/* The same for a file, or standard input for "-". If it is the file that the DTD came in, its root
 * must be its DOCTYPE's. */
bool schema_judge_file(const Schema *schema, const char *path, Document *document, Budget *budget,
                       Error *error);

void document_free(Document *document);

#endif
