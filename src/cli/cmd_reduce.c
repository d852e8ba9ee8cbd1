#include "cli/constructing.h"
#include "cli/limits.h"
#include "cli/solving.h"
#include "transform/reduce/reduce.h"

static const Option OPTIONS[] = {
    {"until", "STAGE", "stop after normalise, negations, classes or counts (default)"},
    {"max-size", "N", "refuse automata whose rules name more states than this\n(default: 3000000)"},
    {0},
};

static bool reduce(Text *out, const Args *args, const Instance *const *automata, SizeLimit *limit,
                   Error *error) {
    const char *name = args_value(args, "until");
    ReduceStage last = name ? reduce_stage_named(name) : REDUCE_COUNTS;
    if (last != REDUCE_STAGES)
        return cli_write_built(out, instance_reduced(automata[0], last, limit, error));
    return error_set(error, ERROR_INPUT,
                     "there is no stage `%s`; there are normalise, negations, classes and counts",
                     name);
}

const Command REDUCE_COMMAND = {
    .name = "reduce",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "print an automaton with the same language and only positive ~ and !~",
    .description =
        "Follows section 4.2 of the paper. The inequalities must be natural. The stages:\n"
        "  normalise  makes the constraint a disjunction of conjunctions of literals\n"
        "  negations  removes negated ~ and !~\n"
        "  classes    removes ||S||\n"
        "  counts     removes |S|, which leaves one conjunction\n",
    .options = {OPTIONS, LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg reduce not-a-key.tabg\n"
                "tabg reduce not-a-key.tabg --until negations\n",
    .run = cli_construct,
    .details = &(const Constructing){reduce, USUAL_SIZE_LIMIT},
};
