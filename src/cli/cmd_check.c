#include "cli/limits.h"
#include "cli/solving.h"

static int judge(const Problem *problem, const Source *answer, Budget *budget) {
    Error error = {0};
    Witness witness;
    Text why = {0}, out = {0};
    bool valid = problem_check(problem, answer, &witness, budget, &why, &error);
    witness_free(&witness);
    if (!error_is_set(&error))
        text_format(&out, valid ? "valid\n%s" : "invalid\n%s\n", text_string(&why));
    text_free(&why);
    return error_is_set(&error) ? cli_fail(&error)
                                : cli_print(&out, valid ? EXIT_ANSWERED : EXIT_CHECK_FAILED);
}

static int run(const Args *args) {
    Error error = {0};
    Budget budget;
    Problem problem = {0};
    Source answer = {0};
    bool read = cli_start_budget(args, &budget, &error) &&
                cli_load(args, args->operands.at[0], &problem, &error) &&
                source_read(&answer, args->operands.at[1], &error);
    int code = read ? judge(&problem, &answer, &budget) : cli_fail(&error);
    source_free(&answer);
    problem_free(&problem);
    return code;
}

const Command CHECK_COMMAND = {
    .name = "check",
    .operands = "FILE ANSWER.json",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "check the witness of a saved answer",
    .description =
        "Prints `valid`, or `invalid` with what is wrong (exit code 1). The witness may "
        "be a run or\n"
        "rule counts, or a formula's model: with the sets that it gives, or else with any.\n"
        "An answer with no witness cannot be checked, and is an error.\n",
    .options = {LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg solve menu.tabg --json > answer.json\n"
                "tabg check menu.tabg answer.json\n",
    .run = run,
};
