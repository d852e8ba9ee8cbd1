/* Saved results, gathered for the tables. */
#ifndef TABG_BATCH_REPORT_H
#define TABG_BATCH_REPORT_H

#include "batch/scores.h"

#include <stdio.h>

/* Reads results files, and `input` for "-", into zeroed scores. Appends warnings as whole lines. */
bool report_read(const char *const *paths, uint32_t count, FILE *input, Scores *scores,
                 Text *warnings, Error *error);

/* Whether a file has any row of results. */
bool holds_results(const char *path);

#endif
