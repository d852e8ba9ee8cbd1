#include "cli/limits.h"
#include "cli/solving.h"
#include "solve/export.h"

static const Option OPTIONS[] = {
    {"encoding", "NAME",
     "depth, flow, counting or bounded (default: depth where\nit applies, else counting)"},
    {"nodes", "N",
     "for bounded: the most different nodes of a run\n(default: room for what the counts force)"},
    {0},
};

static bool read_options(const Args *args, ExportOptions *options, Error *error) {
    const char *encoding = args_value(args, "encoding");
    uint64_t nodes = 0;
    bool fine = (encoding == NULL || export_encoding_named(encoding, &options->encoding, error)) &&
                args_whole(args, "nodes", 1, MOST_EXPORTED_NODES, &nodes, error);
    options->nodes = (uint32_t)nodes;
    return fine;
}

static int run(const Args *args) {
    Error error = {0};
    Budget budget;
    ExportOptions options = {0};
    Problem problem = {0};
    Text out = {0};
    const Instance *instance = NULL;
    if (read_options(args, &options, &error) && cli_start_budget(args, &budget, &error) &&
        cli_load(args, args->operands.at[0], &problem, &error))
        instance = problem_automaton(&problem, &budget, &error);
    options.expected = problem.expected;
    bool fine = instance && export_instance(&out, instance, &options, &budget, &error);
    problem_free(&problem);
    return fine ? cli_print(&out, EXIT_ANSWERED) : cli_fail(&error);
}

const Command EXPORT_COMMAND = {
    .name = "export",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print an instance as SMT-LIB 2.6",
    .description = "The header of the script says what a solver's answer means.\n"
                   "  depth, flow  exact, for constraints on |S| alone\n"
                   "  counting     any constraint; unsat means empty\n"
                   "  bounded      any constraint; sat means nonempty\n",
    .options = {OPTIONS, LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg export coins.tabg --encoding depth | z3 -in\n"
                "tabg export menu.tabg --encoding bounded --nodes 12 > menu.smt2\n",
    .run = run,
};
