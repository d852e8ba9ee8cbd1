/* A command and its options are declared once, in a table that also makes the help. */
#ifndef TABG_CLI_COMMAND_H
#define TABG_CLI_COMMAND_H

#include "base/vec.h"
#include "cli/output.h"

/* A table of options ends with one that has no name. */
typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* what the help calls its value; NULL for a flag */
    const char *help;
} Option;

typedef struct {
    const Option *option;
    const char *value;
} Given;

typedef struct {
    const void *details; /* of the command */
    VEC(const char *) operands;
    VEC(Given) given; /* in order; an option may come more than once */
} Args;

typedef struct {
    const char *name;
    const char *operands; /* as the usage line shows them */
    uint32_t least_operands, most_operands;
    const char *summary;     /* one line; NULL keeps the command out of the list */
    const char *description; /* whole lines */
    const Option *options[8];
    const char *examples; /* whole lines */
    int (*run)(const Args *args);
    const void *details; /* for a `run` that several commands share */
} Command;

/* Reads the words after the command's name, then shows the help or runs it. Returns the exit code.
 */
int command_main(const Command *command, int count, char **words);

/* The last value given for an option, "" for a flag that is given, and otherwise NULL. */
const char *args_value(const Args *args, const char *name);

static inline bool args_flag(const Args *args, const char *name) {
    return args_value(args, name) != NULL;
}

/* These leave the number as it is when the option is not given. */
bool args_whole(const Args *args, const char *name, uint64_t least, uint64_t most, uint64_t *number,
                Error *error);
bool args_seconds(const Args *args, const char *name, double *seconds, Error *error);

/* A whole number in decimal, which an error calls `what`. */
bool parse_whole(const char *text, const char *what, uint64_t least, uint64_t most,
                 uint64_t *number, Error *error);

#endif
