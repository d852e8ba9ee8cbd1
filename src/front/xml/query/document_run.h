/* A document as a run, so that the witness checker can test a requirement on it. This knows nothing
 * of how a sample is made.
 *
 * Two elements are equal when their names, attributes and content are. An attribute with a default
 * is there even where it is not written. The order of attributes does not count. Values are
 * compared as their types say, and other text with its white space collapsed. */
#ifndef TABG_FRONT_XML_QUERY_DOCUMENT_RUN_H
#define TABG_FRONT_XML_QUERY_DOCUMENT_RUN_H

#include "front/xml/query/requirement.h"
#include "front/xml/schema/judge.h"
#include "model/instance.h"

/* An element or an attribute that some query finds. */
typedef struct {
    uint32_t node, element;
    uint32_t attribute; /* or NONE */
} Occurrence;

typedef struct {
    Instance *instance; /* it allows any children */
    Table states;       /* the queries that find a position in each */
    Run run;
    VEC(Occurrence) occurrences; /* in the order of the document */
} DocumentRun;

DocumentRun document_run_of(const Schema *schema, const Requirement *requirement,
                            const Document *document);
void document_run_free(DocumentRun *run);

#endif
