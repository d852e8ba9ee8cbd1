/* What batch and compare both do: run some setups on every instance under some folders. */
#ifndef TABG_BATCH_CAMPAIGN_H
#define TABG_BATCH_CAMPAIGN_H

#include "batch/scores.h"

typedef struct {
    VEC(const char *) paths; /* folders and files */
    VEC(Setup) setups;       /* at least one; they share their limits and their shard */
    const char *out;         /* the results file, "-", or NULL */
    bool resume;
    bool retry; /* with `resume`: undecided rows that had lower limits are made again */
    uint32_t jobs;
    void (*note)(const char *format, ...) PRINTF_LIKE(1); /* takes whole lines for the user */
    void (*progress)(const char *line);
} Plan;

typedef struct {
    Scores scores; /* the caller frees them */
    uint32_t done, total;
    bool whole; /* it was neither interrupted nor stopped by an error */
} Outcome;

/* Runs what has no row yet. It takes over the process's SIGINT, SIGTERM and SIGCHLD. */
Outcome campaign_run(const Plan *plan, Error *error);

#endif
