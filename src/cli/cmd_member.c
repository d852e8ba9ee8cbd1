#include "cli/limits.h"
#include "cli/solving.h"
#include "front/answer_text.h"
#include "syntax/read_term.h"

static const Option OPTIONS[] = {
    {"term-file", "PATH", "read the term from a file, or with - from standard input"},
    {"json", NULL, "print the answer as one line of JSON"},
    {0},
};

static bool check_usage(const Args *args, Error *error) {
    const char *path = args_value(args, "term-file");
    if ((path != NULL) == (args->operands.len == 2))
        return error_set(error, ERROR_INPUT, "give %s",
                         path ? "a TERM or --term-file, not both" : "a TERM or --term-file");
    if (path && strcmp(path, "-") == 0 && strcmp(args->operands.at[0], "-") == 0)
        return error_set(error, ERROR_INPUT, "only one of the files can be standard input");
    return true;
}

static uint32_t given_term(const Args *args, const Signature *signature, Terms *terms,
                           Error *error) {
    const char *path = args_value(args, "term-file");
    if (path == NULL)
        return term_from_text("<term>", args->operands.at[1], signature, terms, error);
    Source source;
    uint32_t term =
        source_read(&source, path, error) ? read_term(&source, signature, terms, error) : NONE;
    source_free(&source);
    return term;
}

static int print_verdict(const Args *args, const Problem *problem, const Answer *answer) {
    Text out = {0};
    write_answer(&out, problem, answer,
                 (AnswerStyle){args_flag(args, "json") ? FORM_JSON : FORM_TEXT,
                               member_verdict_name(answer->verdict), args->operands.at[0],
                               .with_stats = false});
    return cli_print(&out, exit_code_of(answer->verdict));
}

static int run(const Args *args) {
    const char *file = args->operands.at[0];
    double start = wall_seconds();
    Error error = {0};
    Budget budget;
    if (!check_usage(args, &error) || !cli_start_budget(args, &budget, &error))
        return cli_fail_answer(args, file, &error);
    cli_guard_answers(file, args_flag(args, "json"));
    Problem problem;
    Terms terms = {0};
    Answer answer = {0};
    uint32_t term = cli_load(args, file, &problem, &error)
                        ? given_term(args, &problem.instance->signature, &terms, &error)
                        : NONE;
    if (term != NONE)
        problem_member(&problem, &terms, term, &budget, &answer);
    terms_free(&terms);
    answer.seconds = wall_seconds() - start;
    int code =
        term != NONE ? print_verdict(args, &problem, &answer) : cli_fail_answer(args, file, &error);
    answer_free(&answer);
    problem_free(&problem);
    return code;
}

const Command MEMBER_COMMAND = {
    .name = "member",
    .operands = "FILE TERM",
    .least_operands = 1,
    .most_operands = 2,
    .summary = "decide whether an automaton or a formula accepts a given term",
    .description =
        "Prints `accepted` with a checked run, or `rejected` with the reason. It is exact "
        "for every\nconstraint. A term may name shared subterms first: $1 = g(b); "
        "f($1,$1).\n",
    .options = {OPTIONS, LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg member menu.tabg 'M(c1,c5,L0(c2,c5))'\n"
                "tabg member menu.tabg --term-file long.term --json > answer.json\n",
    .run = run,
};
