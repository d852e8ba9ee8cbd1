#include "base/files.h"
#include "cli/batching.h"

static const Option OPTIONS[] = {
    {"engine", "NAME", "as for solve (default: auto)"},
    {"encoding", "NAME", "as for solve (default: auto)"},
    {"proofs", "FOLDER", "write a proof of each `empty` there, and check it"},
    {0},
};

static int run(const Args *args) {
    const char *engine = args_value(args, "engine"), *encoding = args_value(args, "encoding");
    Plan plan = {0};
    Error error = {0};
    cli_add_setup(&plan, args, engine ? engine : "auto", encoding ? encoding : "auto", &error);
    const char *proofs = args_value(args, "proofs");
    if (proofs && !error_is_set(&error) && folder_make(proofs, &error))
        plan.setups.at[0].proofs = proofs;
    return cli_run_campaign(args, &plan, &error);
}

const Command BATCH_COMMAND = {
    .name = "batch",
    .operands = "DIR...",
    .least_operands = 1,
    .most_operands = NONE,
    .summary = "solve every instance under some folders",
    .description =
        "Solves each instance in a process of its own, then prints a summary for each folder.\n"
        "A timeout, a bad file or a crash is one row, and the rest go on. The exit code is 1 if\n"
        "an answer contradicts the status of its file, and 3 if the batch is interrupted.\n",
    .options = {CAMPAIGN_OPTIONS, OPTIONS},
    .examples = "tabg batch instances --timeout 10 --out results.jsonl\n"
                "tabg batch instances --timeout 10 --out results.jsonl --resume\n"
                "tabg batch instances --timeout 300 --out results.jsonl --retry\n"
                "parallel tabg batch instances --jobs 1 --shard {}/4 --out {}.csv ::: 1 2 3 4\n",
    .run = run,
};
