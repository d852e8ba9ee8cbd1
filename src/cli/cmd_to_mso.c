#include "cli/constructing.h"
#include "cli/limits.h"
#include "cli/solving.h"
#include "front/mso/to_mso.h"

static bool construct(Text *out, const Args *args, const Instance *const *automata,
                      SizeLimit *limit, Error *error) {
    (void)args;
    return write_as_formula(out, automata[0], limit->budget, error);
}

const Command TO_MSO_COMMAND = {
    .name = "to-mso",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print an automaton as a formula",
    .description = "Prints a formula of existential MSO whose models are the accepted terms. The "
                   "set X_q holds\nthe positions in the state q. The automaton may be a Hedge, and "
                   "may have no equations and\nno brother tests.\n",
    .options = {LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg to-mso menu.tabg > menu.mso\n",
    .run = cli_construct,
    .details = &(const Constructing){construct, USUAL_SIZE_LIMIT},
};
