#include "cli/constructing.h"
#include "cli/limits.h"
#include "transform/closure/union.h"

static bool unite(Text *out, const Args *args, const Instance *const *automata, SizeLimit *limit,
                  Error *error) {
    (void)args;
    return cli_write_built(out, instance_union(automata[0], automata[1], limit->budget, error));
}

const Command UNION_COMMAND = {
    .name = "union",
    .operands = "A B",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "print an automaton for the terms that A or B accepts",
    .description = "A and B are ranked, with equations that say the same, or both are hedge "
                   "automata. Each\nconstraint binds only the runs of its own side.\n",
    .options = {LIMIT_OPTIONS, PAIR_OPTIONS},
    .examples = "tabg union lunch.tabg dinner.tabg > menus.tabg\n",
    .run = cli_construct,
    .details = &(const Constructing){unite, USUAL_SIZE_LIMIT},
};
