/* How a solve is to go about its work. */
#ifndef TABG_SOLVE_OPTIONS_H
#define TABG_SOLVE_OPTIONS_H

#include "solve/engines.h"

/* Zeroed options are the defaults. */
typedef struct {
    const Engine *engine; /* to run alone; NULL for the portfolio */
    Encoding encoding;
    uint32_t jobs; /* engines that run at one time; 0 for the machine's cores */
    /* Run the engines in turns in the calling thread, and fork no worker. The limits are then only
     * as hard as Z3 makes them. */
    bool in_process;

    uint64_t seed;
    uint32_t
        named_states; /* so many of the first states are the user's, and a reason may name them */
    /* Called now and then from the calling thread, with the engines still at work. May be NULL. */
    void (*progress)(void *context, const char *engines);
    void *context;
} SolveOptions;

/* For a question that is derived from the user's, which the chosen engine need not take. */
static inline SolveOptions options_for_any_engine(const SolveOptions *options) {
    SolveOptions any = *options;
    any.engine = NULL;
    any.encoding = ENCODING_AUTO;
    return any;
}

#endif
