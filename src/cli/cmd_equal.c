#include "cli/limits.h"
#include "cli/solving.h"
#include "syntax/read_term.h"

static bool compare(const Args *args, const Instance *instance, Budget *budget, bool *equal,
                    Error *error) {
    Terms terms = {0};
    uint32_t left =
        term_from_text("<first term>", args->operands.at[1], &instance->signature, &terms, error);
    uint32_t right =
        term_from_text("<second term>", args->operands.at[2], &instance->signature, &terms, error);
    if (left != NONE && right != NONE)
        terms_compare(&instance->theory, &terms, left, &terms, right, equal, budget, error);
    terms_free(&terms);
    return !error_is_set(error);
}

static int run(const Args *args) {
    Error error = {0};
    Budget budget;
    Problem problem = {0};
    bool equal = false;
    bool fine = cli_start_budget(args, &budget, &error) &&
                cli_load(args, args->operands.at[0], &problem, &error) &&
                compare(args, problem.instance, &budget, &equal, &error);
    problem_free(&problem);
    if (!fine)
        return cli_fail(&error);
    Text out = {0};
    text_add(&out, equal ? "equal\n" : "different\n");
    return cli_print(&out, EXIT_ANSWERED);
}

const Command EQUAL_COMMAND = {
    .name = "equal",
    .operands = "FILE TERM TERM",
    .least_operands = 3,
    .most_operands = 3,
    .summary = "compare two terms modulo a file's equations",
    .description = "Prints `equal` or `different`. A term may name shared subterms first: $1 = "
                   "g(b); f($1,$1).\n",
    .options = {LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg equal edges.tabg 'pair(a,b)' 'pair(b,a)'\n",
    .run = run,
};
