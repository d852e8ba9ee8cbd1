#include "base/bounds.h"
#include "cli/constructing.h"
#include "cli/limits.h"
#include "transform/pump/bound.h"

enum { LOWER_BOUND_LINES = 20 };

static const Option OPTIONS[] = {
    {"full", NULL, "print all the sequence of a lower bound too"},
    {"max-size", "N", "stop after looking at this many pairs (default: 1000000)"},
    {0},
};

static void write_sequence(Text *out, const Bound *bound, uint32_t states, uint32_t most) {
    for (uint32_t i = 0; i < MIN(bound->sequence.len, most); i++) {
        for (int checked = 0; checked < 2; checked++) {
            text_add(out, "  ");
            write_multiset(out, &bound->tuples,
                           bound_multiset(bound, bound->sequence.at[i], checked), states, NULL,
                           NONE);
        }
        text_add_char(out, '\n');
    }
    if (bound->sequence.len > most)
        text_format(out, "  and %u more, which --full prints\n", bound->sequence.len - most);
}

static int run(const Args *args) {
    Error error = {0};
    Budget budget;
    SizeLimit limit;
    uint64_t arity = 0, states = 0;
    if (!parse_whole(args->operands.at[0], "ARITY", 0, ARITY_LIMIT, &arity, &error) ||
        !parse_whole(args->operands.at[1], "STATES", 1, MOST_BOUND_STATES, &states, &error) ||
        !cli_size_limit(args, USUAL_PAIR_LIMIT, &budget, &limit, &error))
        return cli_fail(&error);
    Bound bound = bound_of((uint32_t)arity, (uint32_t)states, &limit);
    cli_guard_release();
    Text out = {0};
    text_format(&out, "%u\n", bound.sequence.len);
    if (bound.exact)
        text_format(&out, "B(%u,%u) is exactly that. A longest sequence:\n", (uint32_t)arity,
                    (uint32_t)states);
    else
        text_format(&out, "That is only a lower bound on B(%u,%u): %s. A sequence that long:\n",
                    (uint32_t)arity, (uint32_t)states,
                    budget.stop != STOP_NONE ? stop_reason(budget.stop)
                    : limit.passed           ? "the limit of --max-size was reached"
                                             : "the greedy search ended");
    write_sequence(&out, &bound, (uint32_t)states,
                   bound.exact || args_flag(args, "full") ? NONE : LOWER_BOUND_LINES);
    int code = bound.exact ? EXIT_ANSWERED : EXIT_UNKNOWN;
    bound_free(&bound);
    return cli_print(&out, code);
}

const Command BOUND_COMMAND = {
    .name = "bound",
    .operands = "ARITY STATES",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "compute the paper's bound B(a,n) on the height of a smallest run",
    .description = "Prints the length of a longest sequence of pairs of multisets (section 5.2 of "
                   "the paper),\n"
                   "then the sequence. With an arity and states of 2 or more it is too long to "
                   "finish. When a\n"
                   "limit comes first, the number is a lower bound, and the exit code is 3.\n",
    .options = {OPTIONS, LIMIT_OPTIONS},
    .examples = "tabg bound 3 1\n"
                "tabg bound 2 2 --timeout 1\n",
    .run = run,
};
