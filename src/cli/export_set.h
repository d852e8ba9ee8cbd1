/* Exporting many instances as a set of benchmarks. Each has a process and limits of its own, so
 * that none can stop the rest. */
#ifndef TABG_CLI_EXPORT_SET_H
#define TABG_CLI_EXPORT_SET_H

#include "cli/command.h"
#include "solve/export.h"

/* Writes a script below the folder for each instance under the operands. Returns the exit code. */
int cli_export_set(const Args *args, ExportOptions options, const char *folder);

#endif
