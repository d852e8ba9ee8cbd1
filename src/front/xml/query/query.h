/* What a name in a requirement stands for: a path such as `shelf//book[@lang = "fr"]@isbn`. */
#ifndef TABG_FRONT_XML_QUERY_QUERY_H
#define TABG_FRONT_XML_QUERY_QUERY_H

#include "front/xml/schema/schema.h"
#include "syntax/source.h"

enum { MOST_STEPS = 60, MOST_PREDICATES = 8 /* of one step */ };

/* That an attribute, or with a local name of NONE the element's own text, has a value. */
typedef struct {
    NameTest attribute;
    uint32_t text;
} Predicate;

typedef struct {
    NameTest test;
    bool descends; /* any number of elements may come before it */
    bool attribute;
    uint32_t predicate_count;
    Predicate predicates[MOST_PREDICATES];
} Step;

/* Its first step is taken from above the root. Only the last can be an attribute. */
typedef VEC(Step) Query;

static inline bool name_passes(NameTest test, XmlName name) {
    return (test.local == NONE || test.local == name.local) &&
           (test.space == NONE || test.space == name.space);
}

/* The names of a schema that a query may use. */
typedef struct {
    Schema *schema;             /* gains the texts that are read */
    Names elements, attributes; /* local names; and `element@attribute` with `@attribute` */
} Vocabulary;

Vocabulary vocabulary_of(Schema *schema);
void vocabulary_free(Vocabulary *vocabulary);

/* Whether a name starts at that byte. */
bool starts_xml_name(const char *at);

/* Reads the query at *offset into a zeroed one, and moves past it. The caller frees it whatever the
 * result. A name that the schema does not have is an error only if `strict`. */
bool query_read(Query *query, const Vocabulary *vocabulary, const Source *source, size_t *offset,
                bool strict, Error *error);

/* Whether a predicate's text is the value with that key, for something of a value type. */
bool predicate_matches(const Schema *schema, Predicate predicate, uint32_t values, const char *key);

/* Replaces `key` by the value of a text. A type of NONE stands for mixed content, whose white space
 * is collapsed. Returns whether the text is of the type. */
bool text_key(const Schema *schema, uint32_t values, const char *text, Text *key);

#endif
