/* The simple types of XML Schema 1.0, which also serve a DTD's attributes, and their values.
 *
 * A value is held as its key: a text that two values share exactly when an identity constraint
 * takes them for equal, whatever their types. So `1` and `true` are one boolean, `1.0` and `1` one
 * decimal, and the string `1` is neither. Outside this folder a key is only compared.
 *
 * A QName or a NOTATION whose namespace matters is spelt `{namespace}local`, with `{}` for none,
 * both in facets and in what is read and spelt here. */
#ifndef TABG_FRONT_XML_VALUES_VALUES_H
#define TABG_FRONT_XML_VALUES_VALUES_H

#include "base/error.h"
#include "base/vec.h"

/* Types, numbered as they are made. It keeps what it works out, so even asking changes it. */
typedef struct ValueTypes ValueTypes;

ValueTypes *value_types_new(void);
/* Makes a list equal to the string that spells it, as in a DTD. */
void value_types_flatten_lists(ValueTypes *types);
/* Accepts NULL. */
void value_types_free(ValueTypes *types);

typedef enum {
    FACET_LENGTH,
    FACET_MIN_LENGTH,
    FACET_MAX_LENGTH,
    FACET_PATTERN,
    FACET_ENUMERATION,
    FACET_WHITE_SPACE,
    FACET_MIN_INCLUSIVE,
    FACET_MAX_INCLUSIVE,
    FACET_MIN_EXCLUSIVE,
    FACET_MAX_EXCLUSIVE,
    FACET_TOTAL_DIGITS,
    FACET_FRACTION_DIGITS,
} FacetKind;

typedef struct {
    FacetKind kind;
    const char *text;
} Facet;

/* The type of that local name in XML Schema's namespace, anySimpleType included; or NONE. */
uint32_t value_type_builtin(ValueTypes *types, const char *name);
/* One step of restriction. Its patterns are alternatives, as are its enumerated values. This is
 * cheap: a pattern is read here, and made an automaton only when it is needed. Returns NONE for a
 * pattern that is malformed or past a limit. */
uint32_t value_type_restricted(ValueTypes *types, uint32_t base, const Facet *facets,
                               uint32_t count, Error *error);
uint32_t value_type_list(ValueTypes *types, uint32_t item);
uint32_t value_type_union(ValueTypes *types, Span members);

typedef enum {
    TRAIT_ID = 1,     /* some of its values, or of their items, are IDs */
    TRAIT_IDREF = 2,  /* the same for references */
    TRAIT_ENTITY = 4, /* the same for names of unparsed entities */
    TRAIT_QNAME = 8,  /* the same for QNames and NOTATIONs */
    TRAIT_LIST = 16,  /* some of its values are lists */
    TRAIT_UNION = 32, /* of a union or a list of one: the first four need not hold of every value */
} ValueTrait;

unsigned value_type_traits(const ValueTypes *types, uint32_t type);

/* At least the number of its values, and as a rule just that. UINT64_MAX stands for more too. A
 * proof of `empty` rests on it. */
uint64_t value_type_count(ValueTypes *types, uint32_t type);
/* Appends a phrase for a finite type, to follow its owner's name: "has only 3 values: a, b, c" or
 * "has a pattern with only 200 values". */
void value_type_describe(ValueTypes *types, uint32_t type, Text *out);

/* Whether the text, as a document has it, is of the type. If so, `key` is replaced by its value. */
bool value_read(ValueTypes *types, uint32_t type, const char *text, Text *key);

/* Replaces `key` by the value with that index among those that all the given types share. Returns
 * false past the last that can be found. Different indexes give different values, and those that a
 * person would write come first. All before the index are made, and kept. `hint` is the
 * name of the element or attribute, after which free text is made: `isbn-1`, `isbn-2`. An ID and an
 * IDREF share all names. In a union, members that are no ID, IDREF or ENTITY come first. */
bool value_at(ValueTypes *types, Span all_of, uint64_t index, const char *hint, Text *key);

/* Whether the type is found to have the value. If so, `text` is replaced by a way to write it,
 * which value_read takes back to that key. */
bool value_spell(ValueTypes *types, uint32_t type, const char *key, Text *text);

/* False only if the type lacks the value. */
bool value_may_have(ValueTypes *types, uint32_t type, const char *key);

/* The type of the items of a list type, and the fewest, but at least 1, that a value can have. */
uint32_t value_type_item(ValueTypes *types, uint32_t list, uint32_t *fewest);

#endif
