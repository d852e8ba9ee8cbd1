/* Reads a results file, JSON Lines or CSV as its content shows, a row at a time. Each line is
 * decoded on its own, so memory does not grow with the file, and a line that was cut inside a
 * character does not change how the others are read. */
#ifndef TABG_BATCH_RESULTS_READ_H
#define TABG_BATCH_RESULTS_READ_H

#include "base/error.h"
#include "batch/csv.h"

/* Takes a row, which lives until it returns. To refuse it, appends why and returns false. */
typedef bool RowTaker(void *context, const Row *row, Text *why);

/* By row, counted from 1: the text to stand in its place, or NULL. May be shorter than the file. */
typedef VEC(char *) Replacements;

/* What it takes to continue a file. Start with it zeroed, and free the columns. */
typedef struct {
    CsvLayout layout; /* has no columns unless the file is CSV */
    uint64_t rows;
    uint32_t row_line;    /* where the last row that was read starts */
    uint32_t cut_line;    /* where a last row starts that was cut short, or 0 */
    uint32_t totals_line; /* where the first row of totals starts, or 0; those are skipped */
    uint64_t whole;       /* bytes before that row; means nothing if `foreign` */
    bool unended;         /* those bytes do not end with a line end */
    bool crlf;
    bool foreign;              /* not all of it is UTF-8 */
    Text *copy;                /* unless NULL, gets all but the cut row, as UTF-8 */
    Span dropped;              /* more rows to leave out of the copy, counted from 1 and sorted */
    Replacements replacements; /* for the copy */
} ResultsShape;

/* `name` is for errors. `take` may be NULL. */
bool results_read(FILE *stream, const char *name, RowTaker *take, void *context,
                  ResultsShape *shape, Error *error);

#endif
