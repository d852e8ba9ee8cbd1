#include "cli/constructing.h"
#include "cli/limits.h"
#include "cli/solving.h"

static bool construct(Text *out, const Args *args, const Instance *const *automata,
                      SizeLimit *limit, Error *error) {
    (void)args;
    (void)limit, (void)error;
    return cli_write_built(out, instance_copy(automata[0], NULL));
}

const Command COMPILE_COMMAND = {
    .name = "compile",
    .operands = "F.mso",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print the automaton of a formula",
    .description =
        "Prints an automaton that accepts the formula's models: a Hedge if its terms are "
        "unranked.\nA state's name ends in the constrained set variables that hold its positions. "
        "When a limit\nis reached (exit code 3), the message names the subformula that grew.\n",
    .options = {LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg compile keys.mso > keys.tabg\n",
    .run = cli_construct,
    .details = &(const Constructing){construct, USUAL_SIZE_LIMIT},
};
