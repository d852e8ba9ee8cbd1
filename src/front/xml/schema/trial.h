/* The state of judging one document, and its faults. */
#ifndef TABG_FRONT_XML_SCHEMA_TRIAL_H
#define TABG_FRONT_XML_SCHEMA_TRIAL_H

#include "front/xml/schema/content_match.h"
#include "front/xml/schema/document.h"
#include "front/xml/schema/inputs.h"
#include "front/xml/schema/xml_names.h"

typedef struct {
    uint32_t node;              /* in the document */
    uint32_t declaration, type; /* either may be NONE */
    uint32_t state;             /* of its content so far, or NONE once that has a fault */
    uint32_t last_child;        /* or NONE */
    uint32_t mark;              /* of the bindings */
    bool skipped;               /* by a wildcard, with all that it holds */
} OpenElement;

typedef struct {
    uint32_t declaration, depth;
    bool skipped;
} NodeFacts;

typedef struct {
    uint32_t id, attribute, line; /* the first two are strings of the document */
} IdReference;

typedef struct {
    const Schema *schema;
    Document *document;
    Inputs inputs;
    ContentMatcher matcher;
    Bindings bindings;
    VEC(OpenElement) open;
    Text text;    /* since the last tag */
    Text scratch; /* for one function at a time */
    uint32_t line;
    bool is_holder;               /* the document is the one that the DTD came in */
    bool standalone, has_outside; /* it says so; it has an external subset or parameter entity */
    bool passed_over;             /* such a file was not read */
    VEC(NodeFacts) facts;         /* of each node, for an XML Schema */
    /* For a DTD. */
    Names own_entities;
    VEC(bool) is_unparsed; /* of each of those */
    Table ids;
    VEC(IdReference) references;
    uint32_t *given_on; /* of each attribute: the last node that had it */
    size_t looked_at;
} Trial;

static inline uint32_t trial_string(Trial *trial, const char *text) {
    return names_add(&trial->document->strings, text);
}

static inline DocumentElement *trial_node(const Trial *trial, const OpenElement *open) {
    return &trial->document->elements.at[open->node];
}

static inline const char *trial_name(const Trial *trial, const OpenElement *open) {
    return names_get(&trial->document->strings, trial_node(trial, open)->name.local);
}

/* Whether the next fault is shown. The others are only counted. */
bool trial_shows_faults(const Trial *trial);
void trial_fault(Trial *trial, uint32_t line, const char *format, ...) PRINTF_LIKE(3);
/* Says how many faults are not shown. */
void trial_close_faults(Trial *trial);

/* Records, once for an element, that its content is wrong. With `expects`, says what could come. */
void trial_content_fault(Trial *trial, OpenElement *open, bool expects, const char *format, ...)
    PRINTF_LIKE(4);

/* Moves the parent of the last open element past it. Its name has the schema's strings. */
ContentStep trial_step(Trial *trial, XmlName name);

/* Adds an attribute to the last open element. */
void trial_add_attribute(Trial *trial, XmlName name, const char *text, uint32_t values);

#endif
