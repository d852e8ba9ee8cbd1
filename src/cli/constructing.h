/* What the commands that build an instance from others have in common. */
#ifndef TABG_CLI_CONSTRUCTING_H
#define TABG_CLI_CONSTRUCTING_H

#include "automata/size_limit.h"
#include "cli/command.h"
#include "front/problem.h"
#include "model/instance.h"

/* --automaton, for two files */
extern const Option PAIR_OPTIONS[];

/* Loads one of the files, and prints its warnings. The problem starts zeroed. */
bool cli_load_operand(const Args *args, uint32_t operand, Problem *problem, Error *error);

/* Starts the budget and reads --max-size, whose default is `usual`. */
bool cli_size_limit(const Args *args, uint64_t usual, Budget *budget, SizeLimit *limit,
                    Error *error);

/* As cli_fail, and says how to raise a limit that was passed. */
int cli_fail_limited(const SizeLimit *limit, Error *error);

typedef struct {
    /* Gets the automata of the operands, one or two, and appends what is to be printed. */
    bool (*build)(Text *out, const Args *args, const Instance *const *automata, SizeLimit *limit,
                  Error *error);
    uint64_t usual_limit;
} Constructing;

/* Appends an instance and frees it. Returns false for NULL. */
bool cli_write_built(Text *out, Instance *built);

/* Loads the operands and prints what is built from them. Its details are a Constructing. */
int cli_construct(const Args *args);

#endif
