/* The names, tokens and escapes of XML, and the prefixes that are bound at a place. */
#ifndef TABG_FRONT_XML_SCHEMA_XML_NAMES_H
#define TABG_FRONT_XML_SCHEMA_XML_NAMES_H

#include "base/names.h"
#include "base/text.h"

#define XML_SPACE "http://www.w3.org/XML/1998/namespace"
#define XSD_SPACE "http://www.w3.org/2001/XMLSchema"
#define XSI_SPACE "http://www.w3.org/2001/XMLSchema-instance"

bool xml_is_nmtoken(const char *text);
bool xml_is_name(const char *text);
/* Whether a name is a local name, or a prefix and one. */
bool xml_is_qualified(const char *name);

static inline const char *xml_local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

/* The prefix that an attribute of this name declares, which is empty for `xmlns`; or NULL. */
const char *xml_declared_prefix(const char *name);

/* Replaces `token` by the next one in the list and moves past it. Returns false at the end. */
bool xml_next_token(const char **list, const char *separators, Text *token);

/* Appends text so that it stays the same as content or between double quotes. A line break
 * becomes a reference, so that it is kept and no line is added. */
void xml_add_escaped(Text *out, const char *text);

/* A zeroed one binds only `xml`. */
typedef struct {
    Names prefixes, spaces;
    Ids bound;    /* each prefix's namespace, or NONE */
    Ids shadowed; /* pairs of a prefix and what it was bound to before */
} Bindings;

void bindings_add(Bindings *bindings, const char *prefix, const char *space);
/* Undoes the bindings since `shadowed` had that length. */
void bindings_undo(Bindings *bindings, uint32_t mark);
/* The namespace of an element with that name: empty for none, NULL if its prefix is not bound. */
const char *bindings_space(Bindings *bindings, const char *name);
void bindings_free(Bindings *bindings);

#endif
