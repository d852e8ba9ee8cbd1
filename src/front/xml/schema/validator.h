/* What the judge needs of a schema besides its model. */
#ifndef TABG_FRONT_XML_SCHEMA_VALIDATOR_H
#define TABG_FRONT_XML_SCHEMA_VALIDATOR_H

#include "base/index.h"
#include "front/xml/schema/schema.h"
#include "front/xml/xerces/glue.h"
#include "syntax/source.h"

/* As they were declared. `outside` is of the internal subset, which matters to `standalone`. */
typedef struct {
    GlueContent content;
    bool outside;
} DtdType;

typedef struct {
    GlueToken token;
    uint32_t choices; /* a key of `choices` */
    uint32_t preset;  /* or NONE */
    bool required, fixed, outside;
} DtdAttribute;

/* Why the values of a type are not left to Xerces alone. */
enum {
    DOUBT_HIDDEN = 1, /* it does not know some facets */
    DOUBT_SLOW = 2,   /* it backtracks, which a repeated group can make exponential */
};
typedef unsigned Doubt;

typedef struct Validator {
    const Glue *glue;
    GlueGrammar *grammar; /* of an XML Schema */
    Index elements;       /* the global ones, by name */
    Index types;          /* by name */
    Index attributes;     /* by type and name; the global ones have the type NONE */
    VEC(Doubt) doubts;    /* by value type, as far as there are any */
    Doubt any_doubt;

    VEC(DtdType) dtd_types;
    VEC(DtdAttribute) dtd_attributes;
    Table choices;            /* sets of strings */
    Ids unparsed;             /* a set: the names of those entities */
    VEC(GlueEntity) entities; /* the others */
    Names readable;           /* the paths, without links, that the DTD read or names as entities */
    char *holder;             /* the path of the document that the DTD came in, or NULL */
    Source standard_input;    /* that document, if it has no path */
} Validator;

static inline Doubt validator_doubt(const Validator *validator, uint32_t values) {
    return values < validator->doubts.len ? validator->doubts.at[values] : 0;
}

/* Whether a normalised text has the form that the declaration asks for. */
bool dtd_value_fits(const Schema *schema, const DtdAttribute *attribute, const char *text);

/* Appends the text as an attribute of that kind has it: a token without spare spaces. */
void dtd_normalise(GlueToken token, const char *text, Text *out);

void validator_free(Validator *validator);

#endif
