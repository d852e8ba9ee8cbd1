/* A row of results: what one configuration said of one instance. Its fields are those of a JSON
 * object, whichever format holds it, and docs/batch.md lists them. */
#ifndef TABG_BATCH_ROW_H
#define TABG_BATCH_ROW_H

#include "base/error.h"
#include "model/answer.h"

#include <jansson.h>

/* Rises only when a reader of the earlier format would misread a row. New fields do not count. */
enum { ROW_FORMAT = 1 };

enum { SETUP_WORD = 48 };

/* The version and the options that made a row. A limit of 0 is none. */
typedef struct {
    char version[SETUP_WORD], engine[SETUP_WORD], encoding[SETUP_WORD];
    double timeout;
    uint64_t megabytes, seed;
    uint32_t shard, shards; /* counted from 1 */
    const char *proofs;     /* a folder, or NULL; no row records it */
} Setup;

typedef enum {
    SETUP_ENGINE = 1,
    SETUP_ENCODING = 2,
    SETUP_TIMEOUT = 4,
    SETUP_MEMORY = 8,
    SETUP_SEED = 16,
    SETUP_SHARD = 32,
    SETUP_VERSION = 64,
} SetupPart;

/* The parts in which two setups differ. */
unsigned setup_differences(const Setup *a, const Setup *b);

enum { SETUP_LIMITS = SETUP_TIMEOUT | SETUP_MEMORY };

/* The limits in which `a` allows more than `b`. */
unsigned setup_wider_limits(const Setup *a, const Setup *b);

/* Appends some parts as they would be typed. */
void setup_describe(const Setup *setup, unsigned parts, Text *out);

/* Appends a short name made of some parts. */
void setup_label(const Setup *setup, unsigned parts, Text *out);

/* Reads `I/N`. */
bool setup_read_shard(Setup *setup, const char *text);

/* A verdict, with `unknown` and `error` told apart by their cause. */
typedef enum {
    ENDING_NONEMPTY,
    ENDING_EMPTY,
    ENDING_TIME,
    ENDING_MEMORY,
    ENDING_INAPPLICABLE,
    ENDING_GAVE_UP,
    ENDING_BAD_INPUT,
    ENDING_CRASH,
    ENDING_KINDS
} Ending;

/* What a table calls it. */
const char *ending_label(Ending ending);

/* Of an `empty`: whether a proof was asked for, found, and accepted by the checker. */
typedef enum {
    PROOF_UNASKED,
    PROOF_MISSING,
    PROOF_REFUSED,
    PROOF_CHECKED,
    PROOF_STANDINGS
} ProofStanding;

typedef struct {
    Ending ending;
    ProofStanding proof;
    Verdict expected;
    double seconds, cpu_seconds;
    uint64_t peak_bytes, formula_size;
} Measure;

static inline bool measure_answered(const Measure *measure) {
    return measure->ending <= ENDING_EMPTY;
}

static inline bool measure_wrong(const Measure *measure) {
    return (measure->ending == ENDING_EMPTY && measure->expected == VERDICT_NONEMPTY) ||
           (measure->ending == ENDING_NONEMPTY && measure->expected == VERDICT_EMPTY);
}

static inline bool measure_unproved(const Measure *measure) {
    return measure->proof == PROOF_MISSING || measure->proof == PROOF_REFUSED;
}

static inline bool measure_solved(const Measure *measure) {
    return measure_answered(measure) && !measure_wrong(measure);
}

/* The strings belong to the fields that the row was read from. */
typedef struct {
    const char *file, *reason, *unproved;
    const char *digest; /* empty if it has none */
    Measure measure;
    Setup setup;
} Row;

/* If the fields are not a row, appends why. */
bool row_from_fields(Row *row, const json_t *fields, Text *why);

/* Whether the fields are figures that belong to no run, as in a spreadsheet's row of totals. */
bool fields_are_totals(const json_t *fields);

void row_set_ending(json_t *fields, Ending ending);
void row_set_proof(json_t *fields, ProofStanding standing);
void row_set_setup(json_t *fields, const Setup *setup);

/* A path as a row names it. A byte that a text file would not keep, a carriage return or one that
 * is not UTF-8, is written \xNN, so that different files have different names. */
void row_name_of_path(const char *path, Text *name);
void row_path_of_name(const char *name, Text *path);

/* A part of a line. */
typedef struct {
    const char *at;
    size_t len;
} Slice;

/* Parses a JSON object. Its witness, which can be huge, is only located, and is left out of the
 * result. An error has the column but no file. */
json_t *row_parse_json(Slice line, Slice *witness, Error *error);

/* Appends the fields and the witness, if it has a length, as one line without its end. */
void row_write_json(Text *out, const json_t *fields, Slice witness);

#endif
