#include "cli/asking.h"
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

typedef struct {
    const Args *args;
    Problem problem;
    double start;
    Text standing; /* how far the search has come, for the progress line */
} Solving;

static Text answer_text(const Solving *it, const Answer *answer, const Findings *findings,
                        bool partial) {
    const Args *args = it->args;
    AnswerForm form = args_flag(args, "json")  ? FORM_JSON
                      : args_flag(args, "dot") ? FORM_DOT
                                               : FORM_TEXT;
    Text out = {0};
    write_answer(&out, &it->problem, answer,
                 (AnswerStyle){form, verdict_name(answer->verdict), args->operands.at[0],
                               args_flag(args, "stats"), .with_proof = args_flag(args, "proof"),
                               .untimed = partial, .findings = findings, .width = cli_width()});
    return out;
}

static void show_standing(void *context, const char *engines) {
    const Solving *it = context;
    cli_show_progress(it->start, text_string(&it->standing), engines);
}

static void keep_partial(void *context, const Answer *answer, const Findings *findings) {
    Solving *it = context;
    Findings cut = *findings;
    cut.unfinished = (Text){0};
    if (!findings->minimal)
        text_add(&cut.unfinished, "a limit was reached, or it was interrupted");
    cli_guard_partial(answer_text(it, answer, &cut, true));
    text_free(&cut.unfinished);
    text_clear(&it->standing);
    if (findings->explained)
        text_format(&it->standing, "%u constraints conflict; ", findings->conflict.list.len);
    else if (findings->optimised)
        text_format(&it->standing, "best %s, bound %s; ", text_string(&findings->value),
                    findings->bound.len ? text_string(&findings->bound) : "not known");
    else
        text_format(&it->standing, "%u found; ", findings->witnesses.len);
    show_standing(it, "searching");
}

static int answer_question(const Args *args, Asking asking, SolveOptions options, Budget *budget,
                           double start) {
    const char *file = args->operands.at[0];
    cli_guard_answers(file, args_flag(args, "json"));
    Solving it = {args, .start = start};
    asking.report = keep_partial;
    options.progress = show_standing;
    asking.context = options.context = &it;
    Error error = {0};
    Answer answer = {0};
    Findings findings = {0};
    if (cli_load(args, file, &it.problem, &error) && cli_require(args, &it.problem, &error)) {
        VEC_PUSH(answer.stages, (Stage){"read", "done", wall_seconds() - start});
        if (problem_ask(&it.problem, &asking, &options, budget, &answer, &findings, &error))
            cli_prove(args, &it.problem, NULL, &options, budget, &answer, &error);
        answer.seconds = wall_seconds() - start;
    }
    /* The guard may have only some of a long list, which takes time to write. */
    if (findings.listed)
        cli_guard_release();
    int code;
    if (error_is_set(&error)) {
        code = cli_fail_answer(args, file, &error);
    } else {
        Text out = answer_text(&it, &answer, &findings, false);
        code = cli_print(&out, exit_code_of(answer.verdict));
        if (args_flag(args, "stats") && !args_flag(args, "json"))
            cli_print_stats(&answer);
    }
    answer_free(&answer);
    findings_free(&findings);
    problem_free(&it.problem);
    text_free(&it.standing);
    return code;
}

static int run(const Args *args) {
    double start = wall_seconds();
    Error error = {0};
    Budget budget;
    SolveOptions options;
    Asking asking;
    Source sum = {0};
    if (args_flag(args, "json") && args_flag(args, "dot"))
        error_set(&error, ERROR_INPUT, "give --json or --dot, not both");
    bool fine = !error_is_set(&error) && cli_asking(args, &asking, &sum, &error) &&
                cli_proof_option(args, &error) && cli_solve_options(args, &options, &error) &&
                cli_start_budget(args, &budget, &error);
    int code = fine ? answer_question(args, asking, options, &budget, start)
                    : cli_fail_answer(args, args->operands.at[0], &error);
    source_free(&sum);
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
    .options = {OPTIONS, REQUIRE_OPTIONS, ASK_OPTIONS, PROOF_OPTIONS, LIMIT_OPTIONS, ENGINE_OPTIONS,
                READ_OPTIONS},
    .examples = "tabg solve menu.tabg\n"
                "tabg solve menu.tabg --timeout 10 --json > answer.json\n"
                "tabg solve exams.tabg --require '|exam| >= 5' --explain\n"
                "tabg solve exams.tabg --maximise '|exam|'\n"
                "tabg solve keys.tabg --proof keys.proof\n"
                "tabg solve menu.tabg --dot | dot -Tsvg > witness.svg\n",
    .run = run,
};
