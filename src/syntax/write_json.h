/* Answers as JSON, one object on one line. Jansson encodes every field but the witness, which
 * can have millions of nodes and is written straight out, with names that Jansson encoded. */
#ifndef TABG_SYNTAX_WRITE_JSON_H
#define TABG_SYNTAX_WRITE_JSON_H

#include "base/error.h"
#include "model/instance.h"

#include <jansson.h>

/* A JSON string of any bytes; those that are not UTF-8, as in some file names, become U+FFFD. */
json_t *json_text(const char *bytes);

/* A time, to the microsecond. */
json_t *json_seconds(double seconds);

/* The fields of an answer without its witness, or those of a failure. The caller owns them. */
json_t *answer_fields(const char *file, const Answer *answer, bool with_stats);
json_t *error_fields(const char *file, const Error *error);

/* Says whether the answer has a proof, and if it is `empty` without one, why. */
void add_proof_fields(json_t *fields, const Answer *answer);

void write_witness_json(Text *out, const Instance *instance, const Witness *witness);

/* Appends the fields, of which there is at least one, then the witness unless it is NULL, and
 * a newline. */
void write_json_line(Text *out, const json_t *fields, const Instance *instance,
                     const Witness *witness);

#endif
