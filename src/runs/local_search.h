/* Local search over whole runs. It finds witnesses and never refutes. */
#ifndef TABG_RUNS_LOCAL_SEARCH_H
#define TABG_RUNS_LOCAL_SEARCH_H

#include "model/task.h"

/* The most positions of a run to start from. */
enum { LARGEST_START = 20000 };

/* Edits a finished accepting run, which need not pass its tests or meet the constraint, for at most
 * `steps` or until the budget ends. Returns whether it put a checked witness in the answer. */
bool local_search(const Task *task, const Run *start, uint64_t steps, Answer *answer);

#endif
