#include "cli/constructing.h"
#include "cli/limits.h"
#include "transform/closure/intersect.h"

static const Option OPTIONS[] = {
    {"max-size", "N",
     "refuse a product whose rules name more states than this\n(default: 30000000)"},
    {0},
};

static bool intersect(Text *out, const Args *args, const Instance *const *automata,
                      SizeLimit *limit, Error *error) {
    (void)args;
    return cli_write_built(out, instance_intersection(automata[0], automata[1], limit, error));
}

const Command INTERSECT_COMMAND = {
    .name = "intersect",
    .operands = "A B",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "print an automaton for the terms that both A and B accept",
    .description =
        "A and B are ranked, with equations that say the same, or both are hedge "
        "automata. The state\n[p|q] is p of A with q of B. Only useful states are kept.\n",
    .options = {OPTIONS, LIMIT_OPTIONS, PAIR_OPTIONS},
    .examples = "tabg intersect menu.tabg cheap.tabg | tabg solve -\n",
    .run = cli_construct,
    .details = &(const Constructing){intersect, USUAL_PRODUCT_LIMIT},
};
