/* A results file that is being written. Once prepared it only grows, by one whole row in one write,
 * so whenever the process dies all but at most the last row are intact. To replace rows, the
 * file is replaced, whole or not at all. A zeroed value writes nothing. */
#ifndef TABG_BATCH_RESULTS_WRITE_H
#define TABG_BATCH_RESULTS_WRITE_H

#include "batch/results_read.h"

typedef struct {
    const char *path; /* NULL while it is not open */
    int file;
    ResultsShape shape;
    Replacements waiting; /* to be saved */
    double next_save;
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

/* Appends a row. Unless `replaced` is 0, it takes the place of the row of that number instead, once
 * results_catch_up or results_close has saved it. */
bool results_put(ResultsFile *results, uint32_t replaced, const json_t *fields, Slice witness,
                 Error *error);

/* Saves the replacements, unless that would take more than a tenth of the time. */
bool results_catch_up(ResultsFile *results, Error *error);

/* Call it whatever the result of the others. */
bool results_close(ResultsFile *results, Error *error);

#endif
