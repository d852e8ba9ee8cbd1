/* The progress bar of a batch. */
#ifndef TABG_BATCH_PROGRESS_H
#define TABG_BATCH_PROGRESS_H

#include "batch/summary.h"

typedef struct {
    uint32_t total, done;
    Totals totals;
    uint32_t done_before; /* the start, and so of no use for the time left */
    uint32_t jobs;
    double timeout, started, shown;
} Progress;

void progress_count(Progress *progress, const Measure *measure);
void progress_start(Progress *progress, uint32_t jobs, double timeout);

/* Draws the bar, unless it has just been drawn. */
void progress_show(Progress *progress, void (*show)(const char *line));

#endif
