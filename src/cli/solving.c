#include "cli/solving.h"

#include "syntax/write_json.h"

const Option READ_OPTIONS[] = {
    {"automaton", "NAME", "which automaton to read, in a file that has several"},
    {0},
};

const Option ENGINE_OPTIONS[] = {
    {"engine", "NAME",
     "auto (default), or one alone: plain, parikh, counting,\nconstruct, local, ties, pumping, "
     "bounded"},
    {"encoding", "NAME", "of the constraints on |S|: auto (default), depth, flow,\ncuts, states"},
    {"jobs", "N", "engines that run at one time (default: the cores)"},
    {"seed", "N", "of the randomised searches (default: 0)"},
    {0},
};

bool cli_load(const Args *args, const char *path, Problem *problem, Error *error) {
    bool fine = problem_load(problem, path, args_value(args, "automaton"), error);
    if (problem->warnings.len)
        cli_note("%s", text_string(&problem->warnings));
    return fine;
}

bool cli_engine(const char *name, const Engine **engine, Error *error) {
    *engine = engine_named(name);
    if (*engine || strcmp(name, "auto") == 0)
        return true;
    Text known = {0};
    for (uint32_t i = 0; engine_at(i); i++)
        text_format(&known, "\n  %-10s %s", engine_at(i)->name, engine_at(i)->summary);
    error_set(error, ERROR_INPUT, "there is no engine `%s`; there are auto and%s", name,
              text_string(&known));
    text_free(&known);
    return false;
}

bool cli_encoding(const char *name, Encoding *encoding, Error *error) {
    *encoding = encoding_named(name);
    return *encoding != ENCODING_KINDS ||
           error_set(error, ERROR_INPUT,
                     "there is no encoding `%s`; there are auto, depth, flow, cuts and states",
                     name);
}

void cli_show_progress(double start, const char *standing, const char *engines) {
    double seconds = wall_seconds() - start;
    char line[256];
    (void)snprintf(line, sizeof line, "%.0f s: %s%s", seconds, standing, engines);
    if (seconds > 0.5)
        cli_progress(line);
}

static void show_progress(void *context, const char *engines) {
    static double start;
    (void)context;
    start = start > 0 ? start : wall_seconds();
    cli_show_progress(start, "", engines);
}

bool cli_solve_options(const Args *args, SolveOptions *options, Error *error) {
    *options = (SolveOptions){.progress = show_progress};
    const char *engine = args_value(args, "engine"), *encoding = args_value(args, "encoding");
    uint64_t jobs = 0;
    bool fine = (engine == NULL || cli_engine(engine, &options->engine, error)) &&
                (encoding == NULL || cli_encoding(encoding, &options->encoding, error)) &&
                args_whole(args, "jobs", 1, MOST_JOBS, &jobs, error) &&
                args_whole(args, "seed", 0, UINT64_MAX, &options->seed, error);
    options->jobs = (uint32_t)jobs;
    return fine;
}

int cli_fail_answer(const Args *args, const char *file, Error *error) {
    Text out = {0};
    if (args_flag(args, "json")) {
        json_t *fields = error_fields(file, error);
        write_json_line(&out, fields, NULL, NULL);
        json_decref(fields);
    }
    return cli_print(&out, cli_fail(error));
}

void cli_print_stats(const Answer *answer) {
    for (uint32_t i = 0; i < answer->stages.len; i++) {
        const Stage *stage = &answer->stages.at[i];
        cli_note("%-10s %9.3f s  %s\n", stage->name, stage->seconds, stage->outcome);
    }
    cli_note("%-10s %9.3f s  on the clock\n", "all", answer->seconds);
    if (answer->formula_size)
        cli_note("%-10s %9llu nodes\n", "formula", (unsigned long long)answer->formula_size);
}
