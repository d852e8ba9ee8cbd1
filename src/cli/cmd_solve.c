#include "cli/limits.h"
#include "cli/proving.h"
#include "cli/solving.h"
#include "front/answer_text.h"

static const Option OPTIONS[] = {
    {"json", NULL, "print the answer as one line of JSON"},
    {"dot", NULL, "print the witness for Graphviz"},
    {"stats", NULL, "say where the time went"},
    {0},
};

static int print_answer(const Args *args, const Problem *problem, const Answer *answer) {
    AnswerForm form = args_flag(args, "json")  ? FORM_JSON
                      : args_flag(args, "dot") ? FORM_DOT
                                               : FORM_TEXT;
    Text out = {0};
    write_answer(&out, problem, answer,
                 (AnswerStyle){form, verdict_name(answer->verdict), args->operands.at[0],
                               args_flag(args, "stats"), .with_proof = args_flag(args, "proof")});
    int code = cli_print(&out, exit_code_of(answer->verdict));
    if (args_flag(args, "stats") && !args_flag(args, "json"))
        cli_print_stats(answer);
    return code;
}

static int run(const Args *args) {
    const char *file = args->operands.at[0];
    double start = wall_seconds();
    Error error = {0};
    Budget budget;
    SolveOptions options;
    if (args_flag(args, "json") && args_flag(args, "dot"))
        error_set(&error, ERROR_INPUT, "give --json or --dot, not both");
    if (error_is_set(&error) || !cli_proof_option(args, &error) ||
        !cli_solve_options(args, &options, &error) || !cli_start_budget(args, &budget, &error))
        return cli_fail_answer(args, file, &error);
    cli_guard_answers(file, args_flag(args, "json"));
    Problem problem;
    Answer answer = {0};
    if (cli_load(args, file, &problem, &error)) {
        VEC_PUSH(answer.stages, (Stage){"read", "done", wall_seconds() - start});
        if (problem_solve(&problem, &options, &budget, &answer, &error))
            cli_prove(args, &problem, NULL, &options, &budget, &answer, &error);
        answer.seconds = wall_seconds() - start;
    }
    int code = error_is_set(&error) ? cli_fail_answer(args, file, &error)
                                    : print_answer(args, &problem, &answer);
    answer_free(&answer);
    problem_free(&problem);
    return code;
}

const Command SOLVE_COMMAND = {
    .name = "solve",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "decide whether an automaton or a formula accepts some term",
    .description =
        "Prints `nonempty` with a checked witness, `empty` with the argument that proves it, or\n"
        "`unknown` with the cause (exit code 3). The witness of a formula is a model, with the\n"
        "positions of each leading set variable. A FILE of - is standard input.\n",
    .options = {OPTIONS, PROOF_OPTIONS, LIMIT_OPTIONS, ENGINE_OPTIONS, READ_OPTIONS},
    .examples = "tabg solve menu.tabg\n"
                "tabg solve menu.tabg --timeout 10 --json > answer.json\n"
                "tabg solve keys.tabg --proof keys.proof\n"
                "tabg solve menu.tabg --dot | dot -Tsvg > witness.svg\n",
    .run = run,
};
