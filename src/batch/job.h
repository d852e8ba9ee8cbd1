/* One instance in a process of its own, which is forked and not executed, so that it starts in well
 * under a millisecond. The process keeps its own limits, and is killed if it overruns them. It
 * leads a process group with its workers, and all of them die with the batch.
 * Unlike a worker (solve/worker.h) it reads its own file, and answers in a row of results. */
#ifndef TABG_BATCH_JOB_H
#define TABG_BATCH_JOB_H

#include "batch/row.h"

#include <sys/types.h>

/* A zeroed job is idle. */
typedef struct {
    pid_t process;
    int said; /* the file in which it leaves its answer */
    char *path;
    const Setup *setup;
    uint32_t task; /* what the caller knows it by */
    double started;
    size_t peak_bytes;
    bool killed;
    Ending overrun; /* why it was killed */
    Slice message;  /* a mapping of `said` */
} Job;

/* Makes this process one that can wait for jobs. SIGINT and SIGTERM are held until jobs_wait. */
void jobs_begin(void);

/* Waits until a job may have ended, or for at most `seconds`. Returns false when interrupted. */
bool jobs_wait(double seconds);

/* On failure errno says why. */
bool job_start(Job *job, const char *path, const Setup *setup);

/* Measures the job, and kills it if it is past a limit. */
void job_watch(Job *job);

/* NULL while the job runs. Then its row, which the caller owns, and a witness that lives until
 * job_free. */
json_t *job_row(Job *job, Slice *witness);

/* Kills the job if it still runs, and leaves it idle. */
void job_free(Job *job);

#endif
