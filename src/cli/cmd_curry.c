#include "cli/constructing.h"
#include "cli/limits.h"
#include "cli/solving.h"
#include "transform/curry/curry.h"

static bool construct(Text *out, const Args *args, const Instance *const *automata,
                      SizeLimit *limit, Error *error) {
    (void)args;
    return cli_write_built(out, instance_curried(automata[0], limit->budget, error));
}

const Command CURRY_COMMAND = {
    .name = "curry",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print a hedge automaton as a ranked one",
    .description =
        "The term a(b,c) becomes @(@(a,b),c). The states and the constraint stay. The new states\n"
        "q'1, q'2, ... hold nodes that are on their way to q and still lack children.\n",
    .options = {LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg curry library.tabg > ranked.tabg\n",
    .run = cli_construct,
    .details = &(const Constructing){construct, USUAL_SIZE_LIMIT},
};
