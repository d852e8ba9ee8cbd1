/* The options --timeout and --memory. */
#ifndef TABG_CLI_LIMITS_H
#define TABG_CLI_LIMITS_H

#include "cli/command.h"
#include "cli/guard.h"

extern const Option LIMIT_OPTIONS[];

/* Reads LIMIT_OPTIONS; 0 means no limit. */
bool cli_read_limits(const Args *args, double *seconds, size_t *bytes, Error *error);
/* Reads them and starts the guard. */
bool cli_start_budget(const Args *args, Budget *budget, Error *error);

#endif
