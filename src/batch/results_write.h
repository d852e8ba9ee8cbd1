/* A results file that is being written. Once prepared it only grows, by one whole row in one write,
 * so whenever the process dies all but at most the last row are intact. A zeroed value writes
 * nothing.
 */
#ifndef TABG_BATCH_RESULTS_WRITE_H
#define TABG_BATCH_RESULTS_WRITE_H

#include "batch/results_read.h"

typedef struct {
    const char *path; /* NULL while it is not open */
    int file;
    ResultsShape shape;
} ResultsFile;

/* Opens and locks a file, or standard output for "-". One that holds something is refused, unless
 * `resume` is given, which then takes its rows. Changes nothing in it. */
bool results_open(ResultsFile *results, const char *path, RowTaker *resume, void *context,
                  Error *error);

/* Makes the file ready for rows: writes a header, or drops a row that was cut and those in
 * `stale`, which are counted from 1 and sorted. */
bool results_prepare(ResultsFile *results, Span stale, bool proofs, Error *error);

/* Whether the file gets JSON Lines though its name promises another format. */
bool results_are_misnamed(const ResultsFile *results);

bool results_append(ResultsFile *results, const json_t *fields, Slice witness, Error *error);

/* Call it whatever the result of the others. */
bool results_close(ResultsFile *results, Error *error);

#endif
