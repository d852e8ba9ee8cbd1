/* What the commands batch and compare have in common. */
#ifndef TABG_CLI_BATCHING_H
#define TABG_CLI_BATCHING_H

#include "batch/campaign.h"
#include "cli/command.h"

/* All but --engine and --encoding. */
extern const Option CAMPAIGN_OPTIONS[];

/* Adds a setup with these names and the limits, seed and shard of the command, unless it is there.
 */
void cli_add_setup(Plan *plan, const Args *args, const char *engine, const char *encoding,
                   Error *error);

/* Unless the error is set, runs the plan and prints the tables. Frees it and returns the exit code.
 */
int cli_run_campaign(const Args *args, Plan *plan, Error *error);

#endif
