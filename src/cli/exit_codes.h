/* What the program exits with. Scripts rely on these numbers. */
#ifndef TABG_CLI_EXIT_CODES_H
#define TABG_CLI_EXIT_CODES_H

enum { EXIT_ANSWERED, EXIT_CHECK_FAILED, EXIT_BAD_INPUT, EXIT_UNKNOWN, EXIT_INTERNAL };

#endif
