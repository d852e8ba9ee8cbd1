/* A schema with a valid document, and a requirement that is drawn so that the document meets it. */
#ifndef TABG_TESTS_SUPPORT_PLANTED_H
#define TABG_TESTS_SUPPORT_PLANTED_H

#include "base/rng.h"
#include "front/xml/xml_job.h"

/* Start with the generator set and the rest zeroed. The root is called e0. */
typedef struct {
    Rng rng;
    Text schema, document, words;
    Names queries; /* that find something in the document */
    XmlJob job;
} Planted;

/* Reads `schema` anew. Returns whether it is one. */
bool planted_read(Planted *planted);

/* Whether the document is valid and meets a requirement. */
bool planted_meets(Planted *planted, const char *words);

/* Adds a true clause on some of the queries to `words`. */
void planted_add_clause(Planted *planted);

/* Fails the test if the search, or a loose view by itself, says `empty`. Returns whether the search
 * finds a document. */
bool planted_is_found(Planted *planted, uint64_t seed);
void planted_free(Planted *planted);

#endif
