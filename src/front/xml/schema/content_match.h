/* Whether children follow a content model, by its partial derivatives. Occurrence bounds are
 * counted and never unrolled, a model need not be deterministic, and each step is worked out once.
 */
#ifndef TABG_FRONT_XML_SCHEMA_CONTENT_MATCH_H
#define TABG_FRONT_XML_SCHEMA_CONTENT_MATCH_H

#include "base/budget.h"
#include "front/xml/schema/validator.h"

typedef struct {
    uint32_t state;    /* NONE if the child cannot come here */
    uint32_t element;  /* its declaration, or NONE */
    uint32_t wildcard; /* that admits it, or NONE */
} ContentStep;

typedef struct {
    const Schema *schema;
    Budget *budget;
    bool *skippable; /* of each particle: one occurrence of it may be empty */
    Table rests;     /* what is left of a model, as a stack of frames */
    Table used;      /* sets of the members of an `all` */
    Table states;    /* sets of rests */
    Table asked;     /* states with names, beside the steps */
    VEC(ContentStep) steps;
    /* Of the step that is being made. */
    XmlName name;
    uint32_t global;
    Ids stack, found;
    ContentStep step;
    bool collects; /* `found` gets the elements that could come, and not rests */
} ContentMatcher;

ContentMatcher content_matcher(const Schema *schema, Budget *budget);
/* The state before the first child. The particle may be NONE. */
uint32_t content_start(ContentMatcher *matcher, uint32_t particle);
ContentStep content_step(ContentMatcher *matcher, uint32_t state, XmlName child);
bool content_may_end(const ContentMatcher *matcher, uint32_t state);
/* Appends the names of some elements that may come next, or nothing. */
void content_expected(ContentMatcher *matcher, uint32_t state, Text *out);
void content_matcher_free(ContentMatcher *matcher);

#endif
