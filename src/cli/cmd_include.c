/* `include`, and `equivalent`, which asks it both ways. */
#include "cli/constructing.h"
#include "cli/limits.h"
#include "cli/proving.h"
#include "cli/solving.h"
#include "front/languages.h"

static const Option OPTIONS[] = {
    {"json", NULL, "print the answer as one line of JSON"},
    {0},
};

static int run(const Args *args) {
    const char *file = args->operands.at[0];
    bool both_ways = *(const bool *)args->details, as_json = args_flag(args, "json");
    Error error = {0};
    Budget budget;
    SolveOptions options;
    if ((!both_ways && !cli_proof_option(args, &error)) ||
        !cli_solve_options(args, &options, &error) || !cli_start_budget(args, &budget, &error))
        return cli_fail_answer(args, file, &error);
    cli_guard_answers(file, as_json);
    Problem sides[2] = {{0}};
    Answer answer = {0};
    uint32_t side = 0;
    Text out = {0};
    bool fine =
        cli_load_operand(args, 0, &sides[0], &error) &&
        cli_load_operand(args, 1, &sides[1], &error) &&
        problems_compare(sides, both_ways, &options, &budget, &answer, &side, &error) &&
        (both_ways || cli_prove(args, &sides[0], &sides[1], &options, &budget, &answer, &error));
    if (fine)
        write_answer(&out, &sides[side], &answer,
                     (AnswerStyle){as_json ? FORM_JSON : FORM_TEXT,
                                   comparison_verdict_name(answer.verdict, both_ways), file, false,
                                   !both_ways ? NULL
                                   : side     ? "B"
                                              : "A",
                                   .with_proof = !both_ways && args_flag(args, "proof")});
    int code = fine ? cli_print(&out, exit_code_of(answer.verdict))
                    : cli_fail_answer(
                          args, args->operands.at[sides[0].instance && !sides[1].instance], &error);
    answer_free(&answer);
    problem_free(&sides[0]);
    problem_free(&sides[1]);
    return code;
}

const Command INCLUDE_COMMAND = {
    .name = "include",
    .operands = "A B",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "decide whether B accepts every term that A accepts",
    .description =
        "Prints `included`, or `not included` with a checked run of A on a term that B rejects.\n"
        "A may have any constraints. If B has some, the answer may be `unknown` (exit code 3).\n",
    .options = {OPTIONS, PROOF_OPTIONS, LIMIT_OPTIONS, PAIR_OPTIONS},
    .examples = "tabg include new.tabg old.tabg\n",
    .run = run,
    .details = &(const bool){false},
};

const Command EQUIVALENT_COMMAND = {
    .name = "equivalent",
    .operands = "A B",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "decide whether A and B accept the same terms",
    .description =
        "Prints `equivalent`, or `not equivalent` with a term that only one of them accepts.\n"
        "If either has constraints, the answer may be `unknown` (exit code 3).\n",
    .options = {OPTIONS, LIMIT_OPTIONS, PAIR_OPTIONS},
    .examples = "tabg minimise big.tabg | tabg equivalent big.tabg -\n",
    .run = run,
    .details = &(const bool){true},
};
