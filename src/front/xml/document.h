/* Judging a document: libxml2 validates it, and the witness checker tests the requirement on it.
 * This knows nothing of how a sample is made.
 *
 * Two elements are equal when their names, attributes and content are. An attribute with a default
 * is there even where it is not written. The order of attributes, namespace declarations, comments
 * and processing instructions do not count, and text is compared with its white space collapsed. */
#ifndef TABG_FRONT_XML_DOCUMENT_H
#define TABG_FRONT_XML_DOCUMENT_H

#include "base/budget.h"
#include "front/xml/requirement.h"
#include "syntax/source.h"

/* Whether the file is a valid document that meets the requirement, and has the root unless that is
 * NONE. If not, either lines that say why are appended, or the error is set: the file is not
 * well-formed, or the budget ended. */
bool document_judge(const Schema *schema, uint32_t root, const Requirement *requirement,
                    const Source *file, Budget *budget, Text *why, Error *error);

#endif
