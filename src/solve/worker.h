/* One engine in a child process, which can be held back, measured and killed whatever Z3 is doing.
 * A worker dies with the thread that started it. A zeroed worker has no process.
 * A job of a batch (batch/job.h) is a whole solve instead, and starts workers of its own. */
#ifndef TABG_SOLVE_WORKER_H
#define TABG_SOLVE_WORKER_H

#include "model/task.h"

#include <sys/types.h>

typedef struct {
    pid_t process; /* or 0 */
    int pipe;      /* on which its answer comes */
    size_t inherited_bytes;
    Text received;
    bool held;
} Worker;

bool worker_start(Worker *worker, const Engine *engine, const Task *task);
void worker_let_run(Worker *worker, bool run);

/* The memory that the worker has taken since it started. */
size_t worker_bytes(const Worker *worker);

/* Reads what is waiting on the pipe. Returns false when nothing more will come. */
bool worker_read(Worker *worker);

void worker_kill(const Worker *worker);

/* Kills and reaps the worker, fills a zeroed answer with what it said unless that is NULL, and
 * returns its processor seconds. */
double worker_finish(Worker *worker, Answer *answer);

#endif
