#include "cli/limits.h"

const Option LIMIT_OPTIONS[] = {
    {"timeout", "SECONDS", "give up after this long (default: never)"},
    {"memory", "MB", "give up rather than use more memory than this"},
    {0},
};

bool cli_read_limits(const Args *args, double *seconds, size_t *bytes, Error *error) {
    uint64_t megabytes = 0;
    *seconds = 0;
    bool fine = args_seconds(args, "timeout", seconds, error) &&
                args_whole(args, "memory", 0, SIZE_MAX >> 21, &megabytes, error);
    *bytes = (size_t)megabytes << 20;
    return fine;
}

bool cli_start_budget(const Args *args, Budget *budget, Error *error) {
    double seconds;
    size_t bytes;
    if (!cli_read_limits(args, &seconds, &bytes, error))
        return false;
    *budget = cli_guard_start(seconds, bytes);
    return true;
}
