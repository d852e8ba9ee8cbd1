#include "cli/batching.h"

#include "base/files.h"
#include "base/process.h"
#include "batch/tables.h"
#include "cli/limits.h"
#include "cli/solving.h"
#include "tabg.h"

#include <string.h>
#include <unistd.h>

static const double USUAL_TIMEOUT = 60;

const Option CAMPAIGN_OPTIONS[] = {
    {"out", "FILE",
     "write a row for each instance: CSV if FILE ends in .csv,\nelse JSON Lines; - is standard "
     "output"},
    {"resume", NULL, "keep the rows in --out, and run only what has none or\nwas edited since"},
    {"retry", NULL,
     "as --resume, and run the undecided rows again if\n--timeout or --memory is higher than they "
     "had"},
    {"shard", "I/N", "run only the Ith of N parts, counted from 1"},
    {"jobs", "N", "instances that run at one time (default: the cores)"},
    {"timeout", "SECONDS", "for each instance (default: 60; 0 for no limit)"},
    {"memory", "MB", "for each instance; or with a unit, as 2G\n(default: 3/4 of what there is)"},
    {"seed", "N", "of the randomised searches (default: 0)"},
    {0},
};

void cli_add_setup(Plan *plan, const Args *args, const char *engine, const char *encoding,
                   Error *error) {
    Setup setup = {.version = TABG_VERSION, .shard = 1, .shards = 1};
    SolveOptions checked;
    size_t bytes = 0;
    if (!cli_engine(engine, &checked.engine, error) ||
        !cli_encoding(encoding, &checked.encoding, error) ||
        !cli_read_limits(args, &setup.timeout, &bytes, error) ||
        !args_whole(args, "seed", 0, UINT32_MAX, &setup.seed, error))
        return;
    const char *shard = args_value(args, "shard");
    if (shard && !setup_read_shard(&setup, shard))
        error_set(error, ERROR_INPUT,
                  "--shard must be I/N with I from 1 to N, such as 1/4, not `%s`", shard);
    setup.timeout = args_flag(args, "timeout") ? setup.timeout : USUAL_TIMEOUT;
    setup.megabytes = bytes >> 20;
    (void)snprintf(setup.engine, sizeof setup.engine, "%s", engine);
    (void)snprintf(setup.encoding, sizeof setup.encoding, "%s", encoding);
    for (uint32_t s = 0; s < plan->setups.len; s++)
        if (setup_differences(&plan->setups.at[s], &setup) == 0)
            return;
    VEC_PUSH(plan->setups, setup);
}

static int print_tables(const Plan *plan, const Outcome *outcome) {
    bool piped = plan->out && strcmp(plan->out, "-") == 0;
    Text out = {0};
    tables_write_text(&out, &outcome->scores);
    if (piped) {
        cli_note("%s", text_string(&out));
        text_clear(&out);
    }
    int code = cli_print(&out, outcome->scores.alarms.len ? EXIT_CHECK_FAILED
                               : outcome->whole           ? EXIT_ANSWERED
                                                          : EXIT_UNKNOWN);
    if (!outcome->whole)
        cli_note("interrupted with %u of %u done%s\n", outcome->done, outcome->total,
                 plan->retry           ? "; the same command goes on"
                 : plan->out && !piped ? "; add --resume to go on"
                                       : "");
    return code;
}

int cli_run_campaign(const Args *args, Plan *plan, Error *error) {
    uint64_t jobs = usable_cores();
    args_whole(args, "jobs", 1, MOST_JOBS, &jobs, error);
    for (uint32_t i = 0; i < args->operands.len; i++)
        VEC_PUSH(plan->paths, args->operands.at[i]);
    plan->out = args_value(args, "out");
    plan->retry = args_flag(args, "retry");
    plan->resume = plan->retry || args_flag(args, "resume");
    if (plan->out && !plan->resume && descriptor_named(plan->out) == STDOUT_FILENO)
        plan->out = "-";
    plan->jobs = (uint32_t)jobs;
    plan->note = cli_note;
    plan->progress = cli_progress;
    Outcome outcome = {0};
    if (!error_is_set(error))
        outcome = campaign_run(plan, error);
    int code = error_is_set(error) ? cli_fail(error) : print_tables(plan, &outcome);
    scores_free(&outcome.scores);
    VEC_FREE(plan->paths);
    VEC_FREE(plan->setups);
    return code;
}
