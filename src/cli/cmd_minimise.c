#include "cli/constructing.h"
#include "cli/limits.h"
#include "cli/solving.h"
#include "transform/closure/minimise.h"

static const Option OPTIONS[] = {
    {"nondeterministic", NULL, "only merge states, so that the automaton never grows"},
    {"max-size", "N",
     "refuse an automaton whose rules name more states than this\n(default: 3000000)"},
    {0},
};

static bool minimise(Text *out, const Args *args, const Instance *const *automata, SizeLimit *limit,
                     Error *error) {

    return cli_write_built(
        out, instance_minimised(automata[0], args_flag(args, "nondeterministic"), limit, error));
}

const Command MINIMISE_COMMAND = {
    .name = "minimise",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print the least deterministic automaton for the terms of FILE",
    .description = "FILE may have no constraints or tests. The result has no sink state.\n",
    .options = {OPTIONS, LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg minimise lists.tabg\n",
    .run = cli_construct,
    .details = &(const Constructing){minimise, USUAL_SIZE_LIMIT},
};
