#include "cli/solving.h"
#include "front/facts.h"

static const Option OPTIONS[] = {
    {"json", NULL, "print one line of JSON"},
    {0},
};

static int run(const Args *args) {
    const char *file = args->operands.at[0];
    Error error = {0};
    Problem problem;
    Text out = {0};
    bool fine = cli_load(args, file, &problem, &error);
    if (fine)
        problem_write_facts(&out, &problem, file, args_flag(args, "json"));
    problem_free(&problem);
    return fine ? cli_print(&out, EXIT_ANSWERED) : cli_fail_answer(args, file, &error);
}

const Command INFO_COMMAND = {
    .name = "info",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "show sizes, the paper's class, and whether it is decidable",
    .description =
        "Prints the sizes of an instance, the smallest class of the paper that holds it, and "
        "whether\n"
        "emptiness in that class is decidable, undecidable or not settled by the paper.\n",
    .options = {OPTIONS, READ_OPTIONS},
    .examples = "tabg info menu.tabg\n",
    .run = run,
};
