/* Rows gathered by configuration, which is a setup without its shard. A zeroed value is empty, and
 * keeps totals alone. */
#ifndef TABG_BATCH_SCORES_H
#define TABG_BATCH_SCORES_H

#include "batch/summary.h"

typedef struct {
    bool present;
    Measure measure;
} Score;

typedef struct {
    Setup setup;
    Summary summary;
    VEC(Score) scores; /* by instance; may be shorter than the list of them */
} Configuration;

typedef struct {
    bool by_instance; /* keep each instance's scores, as a comparison needs */
    VEC(Configuration) configurations;
    Names instances;
    uint64_t repeats; /* rows left out because their instance had one */
    Text alarms;      /* a line for each contradiction; safe for a terminal */
} Scores;

/* The number of a setup's configuration, which is added if it is new. */
uint32_t scores_configuration(Scores *scores, const Setup *setup);

void scores_add(Scores *scores, const Row *row);

/* What a configuration said of an instance, or NULL. */
const Measure *scores_get(const Scores *scores, uint32_t configuration, uint32_t instance);

/* Appends the name of a configuration: the options that tell it from the others. */
void scores_label(const Scores *scores, uint32_t configuration, Text *out);

/* Appends the options that all configurations share. */
void scores_describe_common(const Scores *scores, Text *out);

void scores_free(Scores *scores);

#endif
