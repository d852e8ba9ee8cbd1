/* Sharing time among engines until one has a verdict that stands. */
#ifndef TABG_SOLVE_PORTFOLIO_H
#define TABG_SOLVE_PORTFOLIO_H

#include "solve/options.h"

typedef struct {
    const Instance *original; /* what witnesses are checked against */
    const SolveOptions *options;
    Task task;
    VEC(const Engine *) engines;
    Answer *answer;
    Text failures; /* why each engine that ended had no verdict */
} Portfolio;

/* Takes what an engine said in the end, and frees it. Returns whether it is now the answer. */
bool portfolio_settle(Portfolio *portfolio, const Engine *engine, Answer *said, double seconds);

/* Each engine gets a process of its own, with `jobs` of them running at a time. With `in_process`
 * each has turns in this thread instead, afresh and for twice as long in each round. */
void portfolio_run(Portfolio *portfolio);

#endif
