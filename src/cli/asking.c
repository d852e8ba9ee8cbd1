#include "cli/asking.h"

enum { MOST_WITNESSES = 1000000000 };

const Option REQUIRE_OPTIONS[] = {
    {"require", "CONSTRAINT", "add to the file's constraints; may be repeated"},
    {0},
};

const Option ASK_OPTIONS[] = {
    {"explain", NULL, "after `empty`, list the constraints that conflict"},
    {"witnesses", "N", "list up to N different witnesses, small ones first"},
    {"minimise", "SUM", "find a witness with the least sum of |S| and ||S||"},
    {"maximise", "SUM", "find one with the greatest"},
    {"minimize", "SUM", "the same as --minimise"},
    {"maximize", "SUM", "the same as --maximise"},
    {"smallest", NULL, "find one with the fewest positions"},
    {0},
};

bool cli_require(const Args *args, Problem *problem, Error *error) {
    for (uint32_t i = 0; i < args->given.len; i++) {
        const Given *given = &args->given.at[i];
        if (given->option == REQUIRE_OPTIONS &&
            !problem_require(problem, "--require", given->value, error))
            return false;
    }
    return true;
}

static Aim aim_of(const Option *option) {
    static const Aim AIMS[] = {AIM_ANY,   AIM_LIST, AIM_LEAST,   AIM_MOST,
                               AIM_LEAST, AIM_MOST, AIM_SMALLEST};
    for (size_t i = 0; i < COUNT_OF(AIMS); i++)
        if (option == &ASK_OPTIONS[i])
            return AIMS[i];
    return AIM_ANY;
}

bool cli_asking(const Args *args, Asking *asking, Source *sum, Error *error) {
    *asking = (Asking){.explain = args_flag(args, "explain"), .sum = sum};
    if (asking->explain && args_flag(args, "dot"))
        return error_set(error, ERROR_INPUT, "--dot draws witnesses, and cannot show --explain");
    const Given *aimed = NULL;
    for (uint32_t i = 0; i < args->given.len; i++) {
        const Given *given = &args->given.at[i];
        if (aim_of(given->option) == AIM_ANY)
            continue;
        if (aimed)
            return error_set(error, ERROR_INPUT,
                             "--%s cannot follow --%s; ask for one list or one best witness, and "
                             "fix a value with --require",
                             given->option->name, aimed->option->name);
        aimed = given;
        asking->aim = aim_of(given->option);
    }
    if (aimed && (asking->aim == AIM_LEAST || asking->aim == AIM_MOST))
        return source_from_bytes(sum, asking->aim == AIM_LEAST ? "--minimise" : "--maximise",
                                 aimed->value, strlen(aimed->value), error);
    uint64_t wanted = 0;
    bool fine = args_whole(args, "witnesses", 1, MOST_WITNESSES, &wanted, error);
    asking->wanted = (uint32_t)wanted;
    return fine;
}
