#include "cli/limits.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

const Option LIMIT_OPTIONS[] = {
    {"timeout", "SECONDS", "give up after this long (default: never)"},
    {"memory", "MB",
     "give up rather than use more memory than this; or with\na unit, as 2G (default: 3/4 of what "
     "there is)"},
    {0},
};

/* Megabytes, or a number with K, M, G or T and then perhaps B or iB. Results files hold whole
 * megabytes, so it is rounded up to those. */
static bool read_memory(const char *text, size_t *bytes, Error *error) {
    static const char UNITS[] = "KMGT";
    char *end = NULL;
    double megabytes = strtod(text, &end);
    bool plain = isdigit((unsigned char)*text) && end == text + strspn(text, "0123456789.");
    end += *end == ' ';
    const char *unit = *end ? strchr(UNITS, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        megabytes = ldexp(megabytes, 10 * ((int)(unit - UNITS) - 1));
        end++;
        end += !strcasecmp(end, "B") || !strcasecmp(end, "iB") ? strlen(end) : 0;
    }
    if (!plain || *end || megabytes > (double)(SIZE_MAX >> 21) ||
        (!unit && megabytes != ceil(megabytes)))
        return error_set(error, ERROR_INPUT,
                         "--memory must be a whole number of megabytes, or a size such as 500M or "
                         "1.5G, not `%s`",
                         text);
    *bytes = (size_t)ceil(megabytes) << 20;
    return true;
}

bool cli_read_limits(const Args *args, double *seconds, size_t *bytes, Error *error) {
    const char *memory = args_value(args, "memory");
    *seconds = 0;
    *bytes = 0;
    return args_seconds(args, "timeout", seconds, error) &&
           (memory == NULL || read_memory(memory, bytes, error));
}

bool cli_start_budget(const Args *args, Budget *budget, Error *error) {
    double seconds;
    size_t bytes;
    if (!cli_read_limits(args, &seconds, &bytes, error))
        return false;
    *budget = cli_guard_start(seconds, bytes);
    return true;
}
