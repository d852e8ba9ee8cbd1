#include "base/names.h"
#include "cli/batching.h"
#include "solve/engines.h"

static const Option OPTIONS[] = {
    {"engine", "NAME,...", "the engines to compare (default: auto)"},
    {"encoding", "NAME,...",
     "the encodings to compare (default: depth, flow, cuts and\nstates; with several engines, "
     "auto)"},
    {0},
};

/* The names in every use of an option, which commas separate. */
static Names names_given(const Args *args, const char *option) {
    Names names = {0};
    for (uint32_t i = 0; i < args->given.len; i++) {
        if (strcmp(args->given.at[i].option->name, option) != 0)
            continue;
        const char *at = args->given.at[i].value;
        do {
            at += strspn(at, " ");
            names_add_bytes(&names, at, strcspn(at, ","));
            at += strcspn(at, ",");
        } while (*at++);
    }
    return names;
}

static int run(const Args *args) {
    Names engines = names_given(args, "engine"), encodings = names_given(args, "encoding");
    if (names_size(&engines) == 0)
        names_add(&engines, "auto");
    if (names_size(&encodings) == 0 && names_size(&engines) > 1)
        names_add(&encodings, "auto");
    if (names_size(&encodings) == 0)
        for (Encoding encoding = ENCODING_DEPTH; encoding < ENCODING_KINDS; encoding++)
            names_add(&encodings, encoding_name(encoding));
    Plan plan = {0};
    Error error = {0};
    for (uint32_t i = 0; i < names_size(&engines); i++)
        for (uint32_t j = 0; j < names_size(&encodings); j++)
            cli_add_setup(&plan, args, names_get(&engines, i), names_get(&encodings, j), &error);
    names_free(&engines);
    names_free(&encodings);
    return cli_run_campaign(args, &plan, &error);
}

const Command COMPARE_COMMAND = {
    .name = "compare",
    .operands = "DIR...",
    .least_operands = 1,
    .most_operands = NONE,
    .summary = "run several encodings or engines on the same instances",
    .description =
        "Like batch, with a row for each instance and configuration. Prints what each solved, its\n"
        "time, PAR-2 score and formula size, what it alone solved, and the virtual best. The exit\n"
        "code is 1 if two disagree, or if an answer contradicts the status of its file.\n",
    .options = {CAMPAIGN_OPTIONS, OPTIONS},
    .examples = "tabg compare instances/parikh --timeout 10 --out encodings.jsonl\n"
                "tabg compare instances/parikh --encoding auto,depth,cuts\n"
                "tabg compare instances/small --engine pumping,bounded --timeout 5\n",
    .run = run,
};
