/* What the commands that load and solve files have in common. */
#ifndef TABG_CLI_SOLVING_H
#define TABG_CLI_SOLVING_H

#include "cli/command.h"
#include "front/problem.h"

enum { MOST_JOBS = 4096 };

/* --automaton */
extern const Option READ_OPTIONS[];

/* --engine, --encoding, --jobs and --seed */
extern const Option ENGINE_OPTIONS[];

/* Loads a file and prints its warnings. Call problem_free whatever the result. */
bool cli_load(const Args *args, const char *path, Problem *problem, Error *error);

/* Reads ENGINE_OPTIONS. The options show progress on a terminal. */
bool cli_solve_options(const Args *args, SolveOptions *options, Error *error);

/* Shows the time since `start` and two phrases, once that time is long enough to notice. */
void cli_show_progress(double start, const char *standing, const char *engines);

/* The engine of that name, where `auto` gives NULL; and the encoding of that name. */
bool cli_engine(const char *name, const Engine **engine, Error *error);
bool cli_encoding(const char *name, Encoding *encoding, Error *error);

/* Prints the error, and with --json an `error` answer too. Returns the exit code. */
int cli_fail_answer(const Args *args, const char *file, Error *error);

/* Prints on standard error where the time went. */
void cli_print_stats(const Answer *answer);

static inline int exit_code_of(Verdict verdict) {
    return verdict == VERDICT_UNKNOWN ? EXIT_UNKNOWN : EXIT_ANSWERED;
}

#endif
