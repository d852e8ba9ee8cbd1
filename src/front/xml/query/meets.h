/* Testing a valid document against a root and a requirement, and saying where it fails. */
#ifndef TABG_FRONT_XML_QUERY_MEETS_H
#define TABG_FRONT_XML_QUERY_MEETS_H

#include "front/xml/query/requirement.h"
#include "front/xml/schema/judge.h"

/* Whether its root is that element, unless that is NONE, and it meets some clauses, or all if that
 * is NULL. If not, appends a line for each that fails. The result means nothing if the budget ends.
 */
bool document_meets(const Schema *schema, uint32_t root, const Requirement *requirement,
                    const Ids *clauses, const Document *document, const char *file, Budget *budget,
                    Text *why);

#endif
