#include "cli/limits.h"
#include "cli/solving.h"
#include "front/hilbert/solution_text.h"
#include "syntax/write_instance.h"

#define USUAL_SECONDS "30"

/* The first is the time limit. It has a default here, since the search need not end. */
static const Option OPTIONS[] = {
    {"timeout", "SECONDS", "give up after this long (default: " USUAL_SECONDS "; 0 for never)"},
    {"memory", "MB", "give up rather than use more memory than this"},
    {"emit", NULL, "print the automaton as an instance, and do not solve it"},
    {"route", "NAME", "both (default), automaton or polynomials"},
    {"json", NULL, "print the answer as one line of JSON"},
    {"stats", NULL, "say where the time went"},
    {0},
};

/* To name an engine is to ask for the automaton. */
static bool read_route(const Args *args, const SolveOptions *options, HilbertRoute *route,
                       Error *error) {
    const char *name = args_value(args, "route");
    *route = options->engine ? ROUTE_AUTOMATON : ROUTE_BOTH;
    for (size_t i = 0; name && i <= ROUTE_POLYNOMIALS; i++) {
        if (strcmp(name, hilbert_route_name((HilbertRoute)i)) == 0) {
            *route = (HilbertRoute)i;
            return true;
        }
    }
    return name == NULL ||
           error_set(error, ERROR_INPUT,
                     "there is no route `%s`; there are both, automaton and polynomials", name);
}

static bool start_budget(const Args *args, Budget *budget, Error *error) {
    Args limits = {0};
    VEC_PUSH(limits.given, (Given){OPTIONS, USUAL_SECONDS});
    for (uint32_t i = 0; i < args->given.len; i++)
        VEC_PUSH(limits.given, args->given.at[i]);
    bool fine = cli_start_budget(&limits, budget, error);
    VEC_FREE(limits.given);
    return fine;
}

static bool load(const char *operand, Reduction *reduction, Error *error) {
    Source source;
    bool fine = (strcmp(operand, "-") == 0 ? source_read(&source, operand, error)
                                           : source_from_bytes(&source, EQUATIONS_NAME, operand,
                                                               strlen(operand), error)) &&
                reduction_read(reduction, &source, error);
    source_free(&source);
    return fine;
}

static int emit(const Reduction *reduction) {
    Text out = {0};
    text_add(&out, "// Nonempty exactly when this system has a solution in the natural numbers.\n"
                   "// A variable x has the value |x_unit|.\n");
    system_write(&out, &reduction->system, "//   ");
    write_instance(&out, reduction->instance);
    return cli_print(&out, EXIT_ANSWERED);
}

static int print_answer(const Args *args, const Reduction *reduction, const HilbertAnswer *result) {
    Text out = {0};
    if (args_flag(args, "json"))
        hilbert_write_json(&out, reduction, result, args_flag(args, "stats"));
    else
        hilbert_write_text(&out, reduction, result);
    int code = cli_print(&out, exit_code_of(result->answer.verdict));
    if (args_flag(args, "stats") && !args_flag(args, "json"))
        cli_print_stats(&result->answer);
    return code;
}

static int run(const Args *args) {
    Error error = {0};
    Budget budget;
    SolveOptions options;
    HilbertRoute route;
    if (args_flag(args, "json") && args_flag(args, "emit"))
        error_set(&error, ERROR_INPUT, "give --json or --emit, not both");
    if (error_is_set(&error) || !cli_solve_options(args, &options, &error) ||
        !read_route(args, &options, &route, &error) || !start_budget(args, &budget, &error))
        return cli_fail_answer(args, EQUATIONS_NAME, &error);
    if (!args_flag(args, "emit"))
        cli_guard_answers(EQUATIONS_NAME, args_flag(args, "json"));
    Reduction reduction = {0};
    HilbertAnswer result = {0};
    int code;
    if (!load(args->operands.at[0], &reduction, &error)) {
        code = cli_fail_answer(args, EQUATIONS_NAME, &error);
    } else if (args_flag(args, "emit")) {
        code = emit(&reduction);
    } else {
        hilbert_solve(&reduction, route, &options, &budget, &result);
        code = print_answer(args, &reduction, &result);
    }
    hilbert_answer_free(&result);
    reduction_free(&reduction);
    return code;
}

const Command HILBERT_COMMAND = {
    .name = "hilbert",
    .operands = "EQUATIONS",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "solve polynomial equations over the naturals through an automaton",
    .description =
        "EQUATIONS are relations (= != <= < >= >) between polynomials (+ - * ^), separated by\n"
        "commas; - reads them from standard input. They become a system of sums and products, and\n"
        "then an automaton that is nonempty exactly when there is a solution. The engines work on\n"
        "the automaton, while Z3 and a search work on the polynomials. The problem is\n"
        "undecidable, so the answer may be `unknown`.\n",
    .options = {OPTIONS, ENGINE_OPTIONS},
    .examples = "tabg hilbert 'x*y = 91, x >= 2, y >= 2'\n"
                "tabg hilbert 'x^2 - 13*y^2 = 1, y >= 1' --emit > pell.tabg\n",
    .run = run,
};
