/* A document as a run, with the line of each element and attribute that a requirement names, so
 * that the witness checker can test the requirement and a failure can be shown in its place. */
#ifndef TABG_FRONT_XML_DOCUMENT_RUN_H
#define TABG_FRONT_XML_DOCUMENT_RUN_H

#include "front/xml/requirement.h"
#include "model/instance.h"

typedef struct {
    uint32_t item, node, line;
} Occurrence;

typedef struct {
    const Schema *schema;
    const Requirement *requirement;
    Instance *instance; /* it allows any children, and has a state for each named item */
    uint32_t *state_of; /* by item; 0 is the state of all that is not named */
    uint32_t anything;  /* the expression of all rules */
    Table rules;        /* (symbol, state) */
    Run run;
    VEC(Occurrence) occurrences;
    Text symbol;
} DocumentRun;

DocumentRun document_run_start(const Schema *schema, const Requirement *requirement);
void document_run_free(DocumentRun *as_run);

/* Each of these adds a node and returns it. The root comes last. */
uint32_t document_run_text(DocumentRun *as_run, const char *text);
uint32_t document_run_attribute(DocumentRun *as_run, uint32_t item, const char *value,
                                uint32_t line);
uint32_t document_run_element(DocumentRun *as_run, uint32_t element, Span children, uint32_t line);

/* Whether the requirement holds. If not, appends a line for each clause that fails. */
bool document_run_meets(DocumentRun *as_run, const char *file, Budget *budget, Text *why);

#endif
