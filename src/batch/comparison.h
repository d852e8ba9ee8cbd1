/* Configurations side by side, on the instances that have a row from every one of them. The scores
 * must be kept by instance. */
#ifndef TABG_BATCH_COMPARISON_H
#define TABG_BATCH_COMPARISON_H

#include "batch/scores.h"

/* What the columns of comparison_grid mean, in whole lines. */
extern const char COMPARISON_LEGEND[];

/* How many instances are compared. */
uint32_t comparison_size(const Scores *scores);

/* A row for each configuration, and one for the virtual best. */
Grid comparison_grid(const Scores *scores);

/* A row for each folder: how many instances each configuration solved, and in what time. */
Grid comparison_folder_grid(const Scores *scores);

/* Appends a list of the first few instances that only one configuration solved. */
void comparison_write_unique(Text *out, const Scores *scores);

#endif
