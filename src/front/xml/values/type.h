/* What stands behind values.h. A type holds all the facets that it inherits. */
#ifndef TABG_FRONT_XML_VALUES_TYPE_H
#define TABG_FRONT_XML_VALUES_TYPE_H

#include "base/arena.h"
#include "front/xml/values/keys.h"
#include "front/xml/values/regex.h"
#include "front/xml/values/values.h"

typedef enum { VARIETY_ATOMIC, VARIETY_LIST, VARIETY_UNION } Variety;
typedef enum { WHITE_PRESERVE, WHITE_REPLACE, WHITE_COLLAPSE } WhiteSpace;

typedef struct {
    const char *key; /* or NULL for none */
    bool open;
} Bound;

typedef struct {
    Variety variety;
    Primitive primitive;
    WhiteSpace white;
    unsigned traits;
    bool patterned; /* by the schema */
    bool language;
    Span parts;           /* the item, or the members */
    uint32_t pattern[2];  /* by Reading; its primitive's syntax is part of it */
    uint32_t least, most; /* its length */
    uint32_t total_digits, fraction_digits;
    Bound low, high;
    const Names *listed; /* the keys of its enumeration, or NULL */
    uint32_t unread;     /* enumerated values that could not be read here */
    bool counted;
    uint64_t count;
} ValueType;

typedef struct Supply Supply;

struct ValueTypes {
    Arena arena;
    Regexes rx;
    VEC(ValueType) all;
    VEC(Names *) enumerations;
    Ids built_in; /* by row of their table: 0, or one more than the type */
    bool flat_lists;
    /* The last few texts in which each value was read, if its key does not spell it. */
    Names spelt, spellings;
    Ids spellings_of;
    Table supplied; /* (hint, types...) */
    Names hints;
    VEC(Supply *) supplies;
};

/* The texts of a type that are in the form which its white space gives them. */
uint32_t normal_texts(ValueTypes *types, const ValueType *type, Reading reading);

/* Appends some text of a value, which was read before. */
void write_known_text(const ValueTypes *types, const char *key, Text *out);

void supplies_free(ValueTypes *types);

#endif
