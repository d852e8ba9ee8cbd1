/* Rows as CSV (RFC 4180). Columns are found by their names, so a file that a spreadsheet saved with
 * other separators, decimal commas, or columns moved or added is read and continued in its form. */
#ifndef TABG_BATCH_CSV_H
#define TABG_BATCH_CSV_H

#include "batch/row.h"

/* A zeroed layout has no columns yet. */
typedef struct {
    char separator;
    bool decimal_comma;
    Ids columns; /* which field each holds, or NONE */
} CsvLayout;

/* The layout of a new file, with or without the columns on proofs. */
void csv_usual_layout(CsvLayout *layout, bool proofs);

bool csv_holds_proofs(const CsvLayout *layout);

/* Replaces the layout if the record is a header. */
bool csv_read_header(CsvLayout *layout, const char *record);

/* Whether the text ends inside a quoted cell, so that the record goes on in the next line.
 * `quoted` says whether it starts inside one. */
bool csv_ends_quoted(const CsvLayout *layout, const char *line, bool quoted);

/* The fields of a record without its witness, which the caller owns. */
json_t *csv_read_row(CsvLayout *layout, const char *record);

/* Each of these appends a record without its line end. */
void csv_write_header(Text *out, const CsvLayout *layout);
void csv_write_row(Text *out, const CsvLayout *layout, const json_t *fields, Slice witness);

#endif
