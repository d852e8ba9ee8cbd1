#include "base/files.h"
#include "cli/asking.h"
#include "cli/constructing.h"
#include "cli/limits.h"
#include "cli/solving.h"
#include "front/proofs.h"
#include "syntax/proof_text.h"

static const Option OPTIONS[] = {
    {"smtlib", "FOLDER",
     "write the arithmetic of a proof there, as scripts that\nmust each be unsat"},
    {0},
};

typedef struct {
    Problem a, b;
    bool pair; /* b is given */
    Source claim;
    Budget budget;
    Text why;
    Error error;
} Checking;

static bool judge_proof(Checking *it, Scripts *scripts) {
    return problem_check_proof(&it->a, it->pair ? &it->b : NULL, &it->claim, scripts, &it->budget,
                               &it->why, &it->error);
}

/* They are saved before Z3 is asked, so that they are there even if it never answers. */
static bool save_scripts(Checking *it, const char *folder) {
    Scripts scripts = {0};
    Text path = {0};
    bool fine = judge_proof(it, &scripts) && folder_make(folder, &it->error);
    for (uint32_t i = 0; i < scripts.len; i++) {
        text_clear(&path);
        text_format(&path, "%s/claim-%u.smt2", folder, i + 1);
        fine = fine && file_save(text_string(&path), &scripts.at[i], &it->error);
        text_free(&scripts.at[i]);
    }
    VEC_FREE(scripts);
    text_free(&path);
    return fine;
}

static bool judge(Checking *it, const char *folder) {
    if (it->pair || folder || proof_recognised(&it->claim))
        return (folder == NULL || save_scripts(it, folder)) && judge_proof(it, NULL);
    Witness witness;
    bool valid = problem_check(&it->a, &it->claim, &witness, &it->budget, &it->why, &it->error);
    witness_free(&witness);
    return valid;
}

static int run(const Args *args) {
    Checking it = {.pair = args->operands.len == 3};
    if (it.pair && args_flag(args, "require"))
        error_set(&it.error, ERROR_INPUT, "--require is for one FILE, and not for A and B");
    bool valid = !error_is_set(&it.error) && cli_start_budget(args, &it.budget, &it.error) &&
                 (it.pair ? cli_load_operand(args, 0, &it.a, &it.error) &&
                                cli_load_operand(args, 1, &it.b, &it.error)
                          : cli_load(args, args->operands.at[0], &it.a, &it.error)) &&
                 cli_require(args, &it.a, &it.error) &&
                 source_read(&it.claim, VEC_LAST(args->operands), &it.error) &&
                 judge(&it, args_value(args, "smtlib"));
    Text out = {0};
    if (!error_is_set(&it.error))
        text_format(&out, valid ? "valid\n%s" : "invalid\n%s\n", text_string(&it.why));
    text_free(&it.why);
    source_free(&it.claim);
    problem_free(&it.a);
    problem_free(&it.b);
    return error_is_set(&it.error) ? cli_fail(&it.error)
                                   : cli_print(&out, valid ? EXIT_ANSWERED : EXIT_CHECK_FAILED);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .operands = "FILE ANSWER.json | FILE PROOF | A B PROOF",
    .least_operands = 2,
    .most_operands = 3,
    .summary = "check a saved witness or proof",
    .description =
        "Prints `valid`, or `invalid` with what is wrong (exit code 1). The witness may be a run "
        "or\n"
        "rule counts, or a formula's model: with the sets that it gives, or else with any.\n"
        "A proof shows that FILE is empty, or that A is included in B.\n",
    .options = {OPTIONS, REQUIRE_OPTIONS, LIMIT_OPTIONS, PAIR_OPTIONS},
    .examples = "tabg solve menu.tabg --json > answer.json\n"
                "tabg check menu.tabg answer.json\n"
                "tabg check keys.tabg keys.proof --smtlib scripts\n",
    .run = run,
};
