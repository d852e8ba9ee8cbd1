/* The options that ask more of `solve` than a verdict. */
#ifndef TABG_CLI_ASKING_H
#define TABG_CLI_ASKING_H

#include "cli/command.h"
#include "front/ask.h"

/* --require */
extern const Option REQUIRE_OPTIONS[];

/* --explain, --witnesses, --minimise, --maximise and --smallest */
extern const Option ASK_OPTIONS[];

/* Adds each --require to the problem. */
bool cli_require(const Args *args, Problem *problem, Error *error);

/* Reads ASK_OPTIONS. The caller frees the zeroed source whatever the result. */
bool cli_asking(const Args *args, Asking *asking, Source *sum, Error *error);

#endif
