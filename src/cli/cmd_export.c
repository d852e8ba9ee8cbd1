#include "cli/export_set.h"
#include "cli/limits.h"
#include "cli/solving.h"
#include "front/answer_text.h"
#include "front/exports.h"

#include <sys/stat.h>

static const Option OPTIONS[] = {
    {"encoding", "NAME",
     "depth, flow, counting or bounded (default: depth where\nit applies, else counting)"},
    {"nodes", "N",
     "for bounded: the most different nodes of a run\n(default: room for what the counts force)"},
    {"out", "FOLDER", "write a script there for each instance, with its :status"},
    {"get-model", NULL, "make the script ask the solver for a model"},
    {"model", "FILE",
     "read the solver's model of the script, and print it as a\nchecked witness; - is standard "
     "input"},
    {"json", NULL, "with --model: print the answer as one line of JSON"},
    {0},
};

static bool read_options(const Args *args, ExportOptions *options, Error *error) {
    const char *encoding = args_value(args, "encoding");
    uint64_t nodes = 0;
    bool fine = (encoding == NULL || export_encoding_named(encoding, &options->encoding, error)) &&
                args_whole(args, "nodes", 1, MOST_EXPORTED_NODES, &nodes, error);
    options->nodes = (uint32_t)nodes;
    options->get_model = args_flag(args, "get-model");
    return fine && export_options_agree(options, error);
}

static bool check_usage(const Args *args, Error *error) {
    const char *file = args->operands.at[0], *model = args_value(args, "model");
    struct stat status;
    bool many = args->operands.len > 1 ||
                (strcmp(file, "-") != 0 && stat(file, &status) == 0 && S_ISDIR(status.st_mode));
    if (model && (many || args_flag(args, "out")))
        return error_set(error, ERROR_INPUT, "--model takes one instance, and no --out");
    if (model && strcmp(model, "-") == 0 && strcmp(file, "-") == 0)
        return error_set(error, ERROR_INPUT,
                         "only one of the instance and the model can be standard input");
    if (model == NULL && args_flag(args, "json"))
        return error_set(error, ERROR_INPUT, "--json needs --model");
    return !many || args_flag(args, "out") ||
           error_set(error, ERROR_INPUT, "a folder or several files need --out FOLDER");
}

static int print_script(Problem *problem, ExportOptions options, Budget *budget) {
    Error error = {0};
    Text out = {0};
    return problem_export(&out, problem, options, budget, &error) ? cli_print(&out, EXIT_ANSWERED)
                                                                  : cli_fail(&error);
}

static int print_model(const Args *args, Problem *problem, const ExportOptions *options,
                       Budget *budget) {
    const char *file = args->operands.at[0];
    double start = wall_seconds();
    Error error = {0};
    Source model;
    Answer answer = {0};
    bool refused = false;
    int code;
    if (source_read(&model, args_value(args, "model"), &error) &&
        problem_read_model(problem, options, &model, budget, &answer, &refused, &error)) {
        Text out = {0};
        answer.seconds = wall_seconds() - start;
        write_answer(&out, problem, &answer,
                     (AnswerStyle){.form = args_flag(args, "json") ? FORM_JSON : FORM_TEXT,
                                   .verdict = verdict_name(answer.verdict),
                                   .file = file});
        code = cli_print(&out, exit_code_of(answer.verdict));
    } else {
        code = cli_fail_answer(args, file, &error);
    }
    answer_free(&answer);
    source_free(&model);
    return refused ? EXIT_CHECK_FAILED : code;
}

static int run(const Args *args) {
    const char *file = args->operands.at[0];
    Error error = {0};
    Budget budget;
    ExportOptions options = {0};
    if (!check_usage(args, &error) || !read_options(args, &options, &error))
        return cli_fail_answer(args, file, &error);
    if (args_flag(args, "out"))
        return cli_export_set(args, options, args_value(args, "out"));
    if (!cli_start_budget(args, &budget, &error))
        return cli_fail_answer(args, file, &error);
    if (args_flag(args, "model"))
        cli_guard_answers(file, args_flag(args, "json"));
    Problem problem;
    int code = !cli_load(args, file, &problem, &error) ? cli_fail_answer(args, file, &error)
               : args_flag(args, "model") ? print_model(args, &problem, &options, &budget)
                                          : print_script(&problem, options, &budget);
    problem_free(&problem);
    return code;
}

const Command EXPORT_COMMAND = {
    .name = "export",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = NONE,
    .summary = "write instances as SMT-LIB 2.6, or read a model back",
    .description =
        "The header of the script says what a solver's answer means.\n"
        "  depth, flow  exact, for constraints on |S| alone\n"
        "  counting     any constraint; unsat means empty\n"
        "  bounded      any constraint; sat means nonempty\n"
        "With --out, a FILE may be a folder, and the limits are for each instance. One that\n"
        "cannot be exported is named and skipped.\n",
    .options = {OPTIONS, LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg export coins.tabg --encoding depth | z3 -in\n"
                "tabg export menu.tabg --encoding bounded --nodes 12 > menu.smt2\n"
                "tabg export instances --encoding flow --out benchmarks\n"
                "tabg export coins.tabg --get-model | z3 -in | tabg export coins.tabg --model -\n",
    .run = run,
};
