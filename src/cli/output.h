/* Everything that the commands print. A write that fails is reported, never ignored. */
#ifndef TABG_CLI_OUTPUT_H
#define TABG_CLI_OUTPUT_H

#include "base/error.h"
#include "cli/exit_codes.h"

/* Prints a result and frees it. Returns `code`, or that of a failed write. */
int cli_print(Text *out, int code);

/* Prints on standard error, where a progress line is cleared first. */
void cli_note(const char *format, ...) PRINTF_LIKE(1);

/* Prints the error and clears it. Returns its exit code. */
int cli_fail(Error *error);

/* Replaces the progress line if standard error is a terminal; NULL clears it. */
void cli_progress(const char *line);

/* The columns of standard output if it is a terminal, and otherwise 0. */
uint32_t cli_width(void);

/* Makes `path` hold the text, whole or not at all. */
bool cli_save(const char *path, const Text *text, Error *error);

#endif
