#include "cli/constructing.h"
#include "cli/limits.h"
#include "cli/solving.h"
#include "transform/closure/difference.h"

static const Option OPTIONS[] = {
    {"max-size", "N",
     "refuse an automaton whose rules name more states than this\n(default: 3000000)"},
    {0},
};

static bool complement(Text *out, const Args *args, const Instance *const *automata,
                       SizeLimit *limit, Error *error) {
    (void)args;
    return cli_write_built(out, instance_complement(automata[0], limit, error));
}

const Command COMPLEMENT_COMMAND = {
    .name = "complement",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print an automaton for the terms that FILE rejects",
    .description =
        "It is deterministic, over the symbols of FILE, which may have no constraints or tests.\n",
    .options = {OPTIONS, LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg complement lists.tabg\n",
    .run = cli_construct,
    .details = &(const Constructing){complement, USUAL_SIZE_LIMIT},
};
