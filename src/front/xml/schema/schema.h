/* A DTD or an XML Schema as it was read, in one model. Everything is a dense number. Texts are
 * numbers in `strings`, where 0 is the empty text.
 *
 * A DTD has a global element for each name that it mentions, each with a type of its own. Its names
 * keep their prefixes and are in no namespace, and its namespace declarations are not attributes.
 */
#ifndef TABG_FRONT_XML_SCHEMA_SCHEMA_H
#define TABG_FRONT_XML_SCHEMA_SCHEMA_H

#include "base/names.h"
#include "front/xml/values/values.h"

typedef struct {
    uint32_t space, local;
} XmlName;

static inline bool xml_name_equal(XmlName a, XmlName b) {
    return a.space == b.space && a.local == b.local;
}

typedef enum { WILDCARD_STRICT, WILDCARD_LAX, WILDCARD_SKIP } WildcardMode;

typedef struct {
    WildcardMode mode;
    bool negated; /* it admits the namespaces that are not listed */
    Ids spaces;   /* sorted; 0 is no namespace */
} Wildcard;

static inline bool wildcard_admits(const Wildcard *wildcard, uint32_t space) {
    return span_contains(ids_span(&wildcard->spaces), space) != wildcard->negated;
}

typedef enum {
    PARTICLE_ELEMENT,
    PARTICLE_WILDCARD,
    PARTICLE_SEQUENCE,
    PARTICLE_CHOICE,
    PARTICLE_ALL
} ParticleKind;

/* Its number is above those of its parts. A choice of no parts matches nothing. */
typedef struct {
    ParticleKind kind;
    uint32_t least, most; /* `most` is NONE for no bound, and never 0 */
    uint32_t term;        /* the element or the wildcard */
    Ids parts;
} Particle;

/* The use of an attribute by one or more types, or a global declaration. */
typedef struct {
    XmlName name;
    uint32_t
        values; /* a value type; a DTD's ENTITY and NOTATION are enumerations of what it declares */
    uint32_t preset; /* the default or fixed text, normalised; or NONE */
    bool required, fixed;
    bool impossible; /* of a DTD: there is no entity or notation that it could name */
} Attribute;

typedef enum { CONTENT_EMPTY, CONTENT_SIMPLE, CONTENT_ELEMENTS, CONTENT_MIXED } ContentKind;

/* A type as an element sees it, with all that it inherits. A simple type is one with no attributes.
 */
typedef struct {
    XmlName name; /* the local name is NONE if it has none */
    bool abstract;
    bool extends_any_simple; /* it or a complex base of it has anySimpleType for its base */
    ContentKind content;
    uint32_t values;        /* of simple content, or NONE */
    uint32_t particle;      /* or NONE, and then it has no child elements */
    Ids attributes;         /* no two have one name; none is prohibited */
    uint32_t any_attribute; /* a wildcard, or NONE */
    Ids namespaces;         /* of a DTD: its attributes called xmlns and xmlns:prefix */
} Type;

typedef struct {
    XmlName name;
    uint32_t type;   /* NONE for an element that a DTD mentions and does not declare */
    uint32_t preset; /* the default or fixed text, or NONE */
    bool global, abstract, nillable, fixed;
    /* A key of the schema's `type_sets`: the other types that xsi:type may name here. They have
     * names, and are neither abstract nor blocked. Where the declared type is simple or anyType,
     * the simple types of the schema and the built-in ones are among them. */
    uint32_t other_types;
    Ids substitutes; /* the other elements that may stand for it, at any remove; not abstract or
                        blocked */
    Ids identities;
} Element;

/* A name test. Either part is NONE for any. */
typedef XmlName NameTest;

/* One alternative of a selector or a field. It has no `.` steps, so `.` has no steps at all. */
typedef struct {
    bool descends;  /* it starts with .// */
    bool attribute; /* its last step is one */
    VEC(NameTest) steps;
} Path;
typedef VEC(Path) Paths;

typedef enum { IDENTITY_UNIQUE, IDENTITY_KEY, IDENTITY_KEYREF } IdentityKind;

typedef struct {
    IdentityKind kind;
    XmlName name;
    uint32_t refers; /* of a keyref: the identity of its key */
    Paths selector;
    VEC(Paths) fields;
} Identity;

typedef struct {
    char *file;
    bool is_xsd;
    Names strings;
    ValueTypes *values;
    VEC(Element) elements; /* a DTD's in the order of their declarations */
    VEC(Type) types;
    VEC(Particle) particles;
    VEC(Wildcard) wildcards;
    VEC(Attribute)
    attributes; /* in a type, in the order of their declarations as far as that is known */
    Ids global_attributes;
    VEC(Identity) identities;
    Table type_sets;   /* the first is empty */
    uint32_t any_type; /* xs:anyType, with its lax wildcards; NONE for a DTD */
    uint32_t target;   /* the target namespace of the file that was named */
    Table prefixes;    /* (prefix, namespace), as the schema's files declare them, the named file's
                          first */
    /* Of a DTD that came in a document: the name of its root, and what stands between that name and
     * the closing `>` in a DOCTYPE that gives the same DTD from any folder. Otherwise NONE and
     * NULL. */
    uint32_t doctype_root;
    char *doctype;
    /* Of a DTD: the first validity constraint that its declarations break, if any. No document is
     * then valid. */
    Error flaw;
    struct Validator *validator; /* see judge.h */
} Schema;

static inline const char *schema_string(const Schema *schema, uint32_t string) {
    return names_get(&schema->strings, string);
}

#endif
