/* Which element is the root. */
#ifndef TABG_FRONT_XML_QUERY_ROOT_H
#define TABG_FRONT_XML_QUERY_ROOT_H

#include "front/xml/schema/schema.h"

/* The global element of that name, which for an XML Schema is a local name, `prefix:name` or
 * `{namespace}name`. For NULL, the DOCTYPE's, or the one that stands out by how much it can hold.
 */
uint32_t schema_root(const Schema *schema, const char *name, Error *error);

#endif
