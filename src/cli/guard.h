/* --timeout, --memory and Ctrl-C. Work stops through its budget. Where nothing polls that, as while
 * a file is read, a guard ends the process a moment later with `unknown`. */
#ifndef TABG_CLI_GUARD_H
#define TABG_CLI_GUARD_H

#include "base/budget.h"
#include "model/answer.h"

/* Makes a refused allocation or a broken invariant end any command with a message. */
void cli_guard_allocations(void);

/* Starts the guard, which writes to standard error, and returns the budget of the whole command. */
Budget cli_guard_start(double seconds, size_t bytes);
/* Makes the guard write an `unknown` answer for this file instead. */
void cli_guard_answers(const char *file, bool as_json);
/* Makes it write a verdict that is known, as one that has no proof. */
void cli_guard_verdict(const char *file, bool as_json, const Answer *known, const char *verdict);
/* Makes it write an answer that is known in part, whatever the limit. Takes the words. */
void cli_guard_partial(Text words);
/* Ends the guard, so that no output is cut short. */
void cli_guard_release(void);

#endif
