#include "cli/constructing.h"

#include "cli/limits.h"
#include "syntax/write_instance.h"

const Option PAIR_OPTIONS[] = {
    {"automaton", "NAME",
     "which automaton to read, in files that have several;\ngiven twice, that of A and that of B"},
    {0},
};

bool cli_size_limit(const Args *args, uint64_t usual, Budget *budget, SizeLimit *limit,
                    Error *error) {
    *limit = (SizeLimit){.most = usual, .budget = budget};
    return args_whole(args, "max-size", 1, LARGEST_SIZE_LIMIT, &limit->most, error) &&
           cli_start_budget(args, budget, error);
}

int cli_fail_limited(const SizeLimit *limit, Error *error) {
    if (limit->passed && error->kind == ERROR_INPUT) {
        Error hinted = {0};
        error_set(&hinted, ERROR_INPUT, "%s; --max-size raises it", error->message);
        error_clear(error);
        return cli_fail(&hinted);
    }
    return cli_fail(error);
}

/* The first of two automata takes the first name, and any other the last. */
static const char *chosen_automaton(const Args *args, uint32_t operand) {
    for (uint32_t i = 0; operand == 0 && args->operands.len > 1 && i < args->given.len; i++)
        if (strcmp(args->given.at[i].option->name, "automaton") == 0)
            return args->given.at[i].value;
    return args_value(args, "automaton");
}

bool cli_load_operand(const Args *args, uint32_t operand, Problem *problem, Error *error) {
    const char *path = args->operands.at[operand];
    if (operand > 0 && strcmp(path, "-") == 0 && strcmp(args->operands.at[0], "-") == 0)
        return error_set(error, ERROR_INPUT, "only one of the files can be standard input");
    bool fine = problem_load(problem, path, chosen_automaton(args, operand), error);
    if (problem->warnings.len)
        cli_note("%s", text_string(&problem->warnings));
    return fine;
}

int cli_construct(const Args *args) {
    const Constructing *how = args->details;
    Error error = {0};
    Budget budget;
    SizeLimit limit;
    Problem problems[2] = {{0}};
    const Instance *automata[2] = {0};
    bool fine = cli_size_limit(args, how->usual_limit, &budget, &limit, &error);
    for (uint32_t i = 0; fine && i < args->operands.len; i++) {
        automata[i] = cli_load_operand(args, i, &problems[i], &error)
                          ? problem_automaton(&problems[i], &budget, &error)
                          : NULL;
        fine = automata[i] != NULL;
    }
    Text out = {0};
    if (fine)
        how->build(&out, args, automata, &limit, &error);
    problem_free(&problems[0]);
    problem_free(&problems[1]);
    return error_is_set(&error) ? cli_fail_limited(&limit, &error) : cli_print(&out, EXIT_ANSWERED);
}

bool cli_write_built(Text *out, Instance *built) {
    if (built)
        write_instance(out, built);
    instance_free(built);
    return built != NULL;
}
