/* Xerces-C, and libxml2's catalogs, behind a table of C functions. They are built as a module of
 * their own, so that only work on XML loads them. The module decides nothing, and opens no file but
 * the catalogs. All text is UTF-8. */
#ifndef TABG_FRONT_XML_XERCES_GLUE_H
#define TABG_FRONT_XML_XERCES_GLUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Limits that only the module can see. Each grows with the bytes that the parser was given. */
enum {
    GLUE_MEMORY_LIMIT = 200 << 20,
    GLUE_MEMORY_PER_BYTE = 100,
    GLUE_REFERENCES_LIMIT = 100000, /* to entities, and one more for every three bytes */
    GLUE_STACK_LIMIT = 6 << 20,
};

/* Xerces makes one declaration of the local elements that share a name and a scope. A name that
 * ends in this and a number has its own, and documents write it without that end. */
#define GLUE_TWIN_MARK ".tabg-twin-"

/* A part of a schema, which belongs to Xerces. */
typedef const void *GluePart;

typedef struct {
    const GluePart *at;
    uint32_t len;
} GlueParts;

typedef struct {
    const char *const *at;
    uint32_t len;
} GlueTexts;

/* The bytes of a file, which last as long as the call, and the client's number for it. */
typedef struct {
    uint32_t file;
    const char *bytes;
    size_t size;
} GlueInput;

/* How far the innermost file has been read. The line is 0 if that is not known. */
typedef struct {
    uint32_t file, line, column;
} GluePlace;

typedef enum {
    DECLARED_EMPTY,
    DECLARED_ANY,
    DECLARED_MIXED,
    DECLARED_ELEMENTS,
    DECLARED_SIMPLE
} GlueContent;

typedef enum {
    TOKEN_CDATA,
    TOKEN_ID,
    TOKEN_IDREF,
    TOKEN_IDREFS,
    TOKEN_ENTITY,
    TOKEN_ENTITIES,
    TOKEN_NMTOKEN,
    TOKEN_NMTOKENS,
    TOKEN_NOTATION,
    TOKEN_ENUMERATION
} GlueToken;

typedef enum {
    PROBLEM_MALFORMED,
    PROBLEM_INVALID,
    PROBLEM_CONTENT,  /* the children do not follow the content model */
    PROBLEM_DOUBTFUL, /* with xsi:nil, xsi:type, a fixed value or a prohibited attribute */
    PROBLEM_FACET,    /* one that Xerces refuses though it may be legal */
    PROBLEM_UNDECLARED_ENTITY,
    PROBLEM_ENTITY_LOOP,
    PROBLEM_UNBOUND_PREFIX,
    PROBLEM_STANDALONE,  /* a standalone document refers to an entity from outside */
    PROBLEM_DECLARATION, /* it holds part of a parameter entity, or declares an element again */
} GlueProblem;

typedef enum {
    EVENT_STANDALONE,
    EVENT_DOCTYPE, /* name, public_id, system_id */
    EVENT_SUBSET_START,
    EVENT_SUBSET_END,
    EVENT_ELEMENT_TYPE, /* name, content, particle */
    EVENT_ATTRIBUTE,    /* owner, name, token, choices, required, fixed; text is its default */
    EVENT_ENTITY,       /* name, parameter; text, or public_id, system_id and notation */
    EVENT_NOTATION,     /* name */
    EVENT_START,        /* name; attributes, each as a name and a value */
    EVENT_END,
    EVENT_TEXT,
    EVENT_CDATA,
    EVENT_REMARK,    /* a comment or a processing instruction */
    EVENT_REFERENCE, /* to an entity in content: name, and text if it is internal */
    EVENT_PROBLEM,   /* problem, text */
} GlueEventKind;

/* It lasts as long as the callback. What is absent is NULL. An attribute or an entity that is
 * declared again gives no second event. */
typedef struct {
    GlueEventKind kind;
    GluePlace place;
    const char *name, *text, *owner, *public_id, *system_id, *notation, *choices;
    GlueTexts attributes;
    GlueContent content;
    GluePart particle;
    GlueToken token;
    GlueProblem problem;
    bool required, fixed, parameter;
} GlueEvent;

typedef enum { REQUEST_ENTITY, REQUEST_IMPORT, REQUEST_INCLUDE } GlueRequestKind;

/* What is absent is empty. */
typedef struct {
    GlueRequestKind kind;
    GluePlace place;
    uint32_t base; /* the file to which system_id is relative */
    const char *public_id, *system_id, *space;
} GlueRequest;

/* A callback that returns false ends the work. */
typedef struct {
    void *budget;
    bool (*goes_on)(void *budget);
    void *context;
    bool (*hear)(void *context, const GlueEvent *event);
    /* Leaving the input zeroed skips the file. */
    bool (*open)(void *context, const GlueRequest *request, GlueInput *input);
} GlueClient;

/* A general entity that a document may use without declaring it. */
typedef struct {
    const char *name, *text, *system_id; /* one of the last two is NULL */
    bool outside;                        /* of a standalone document's reach */
} GlueEntity;

typedef struct GlueGrammar GlueGrammar;

typedef enum {
    PARSE_DTD,      /* reads the external subset too, and tests declarations */
    PARSE_PLAIN,    /* reads the external subset too */
    PARSE_DOCUMENT, /* of the DOCTYPE only the entities of the internal subset count */
} GlueMode;

typedef struct {
    GlueMode mode;
    GlueGrammar *grammar; /* to validate against, or NULL */
    const GlueEntity *entities;
    uint32_t entity_count;
    bool tests_identities;
} GlueParse;

typedef enum {
    OUTCOME_DONE,
    OUTCOME_STOPPED, /* by the client */
    OUTCOME_MEMORY,
    OUTCOME_REFERENCES,
    OUTCOME_STACK,
    OUTCOME_FAILED
} GlueOutcome;

typedef struct {
    const char *space, *local; /* NULL for any in a name test; no local name if it is anonymous */
} GlueName;

typedef enum { BY_SUBSTITUTION = 1, BY_EXTENSION = 2, BY_RESTRICTION = 4 } GlueDerivation;

/* Both are NULL for none. */
typedef struct {
    GluePart complex, simple;
} GlueType;

/* The global components, in an order that depends only on the files. */
typedef struct {
    GlueParts elements, attributes, complex_types, simple_types;
    GluePart any_type;
} GlueGlobals;

typedef struct {
    GlueName name;
    GlueType type;
    GluePlace annotation; /* the line is 0 if it has none */
    bool global, abstract, nillable;
    unsigned blocked;
    GluePart head;
    GlueParts identities;
} GlueElement;

typedef struct {
    bool present, lax, skip, negated;
    GlueTexts spaces;
} GlueWildcard;

typedef struct {
    GlueName name;
    GlueType base;
    unsigned derivation, blocked;
    bool abstract;
    GlueContent content;
    GluePart simple, particle;
    GlueParts attributes;
    GlueWildcard any_attribute;
} GlueComplex;

typedef struct {
    GlueName name;
    bool built_in;
    GluePart base, item; /* at most one of these two and the members is there */
    GlueParts members;
    GlueTexts facets;      /* each as a name and a value, without the enumeration */
    GlueTexts enumeration; /* perhaps inherited; a QName is followed by its namespace */
    bool of_qnames, of_notations;
} GlueSimple;

typedef struct {
    GlueName name;
    GluePart simple;
    const char *preset;
    bool required, fixed, prohibited;
} GlueAttribute;

typedef enum {
    TERM_TEXT,
    TERM_ELEMENT,
    TERM_WILDCARD,
    TERM_WILDCARDS, /* the namespaces of one wildcard */
    TERM_SEQUENCE,
    TERM_CHOICE,
    TERM_ALL
} GlueTerm;

/* A group is a binary tree, in which either child may be missing. */
typedef struct {
    GlueTerm term;
    uint32_t least, most; /* UINT32_MAX for no bound */
    GluePart first, second, element;
    const char *name; /* of an element of a DTD */
    GlueWildcard wildcard;
} GlueParticle;

typedef struct {
    GlueName name;
    bool key;
    GluePart refers;
    GlueParts expressions; /* the selector, then the fields */
} GlueIdentity;

typedef enum { AXIS_CHILD, AXIS_ATTRIBUTE, AXIS_DESCENDANT, AXIS_END } GlueAxis;

/* Each alternative of an expression closes with an AXIS_END. */
typedef struct {
    const struct GlueStep {
        GlueAxis axis;
        GlueName test;
    } * at;
    uint32_t len;
} GlueSteps;

typedef struct {
    const char *version;
    /* The URL that the catalogs give for the identifiers, of which either may be NULL; or NULL. The
     * caller frees it. */
    char *(*look_up)(const char *public_id, const char *system_id);
    GlueOutcome (*parse)(const GlueParse *how, GlueInput input, const GlueClient *client);

    /* Reads an XML Schema. Call grammar_free whatever the result. */
    GlueOutcome (*grammar_read)(GlueGrammar **grammar, GlueInput input, const GlueClient *client);
    /* Ends the time in which parts can be described. Xerces unrolls occurrence bounds, so large
     * ones are dropped here, and the client must test them. */
    void (*grammar_finish)(GlueGrammar *grammar);
    void (*grammar_free)(GlueGrammar *grammar);

    /* This comes first, and once. */
    GlueGlobals (*globals)(GlueGrammar *grammar);
    GlueElement (*element)(GlueGrammar *grammar, GluePart part);
    GlueComplex (*complex)(GlueGrammar *grammar, GluePart part);
    GlueSimple (*simple)(GlueGrammar *grammar, GluePart part);
    GlueAttribute (*attribute)(GlueGrammar *grammar, GluePart part);
    /* The grammar is NULL during an EVENT_ELEMENT_TYPE. */
    GlueParticle (*particle)(GlueGrammar *grammar, GluePart part);
    GlueIdentity (*identity)(GlueGrammar *grammar, GluePart part);
    GlueSteps (*steps)(GlueGrammar *grammar, GluePart expression);
} Glue;

/* The module's one export. */
__attribute__((visibility("default"))) const Glue *tabg_xml_glue(void);

#ifdef __cplusplus
}
#endif

#endif
