#include "base/invariant.h"

#include <errno.h>
#include <stdlib.h>

__attribute__((weak)) const bool COSTLY_INVARIANTS = false;

__attribute__((weak)) void invariant_broken(const char *condition, const char *function) {
    (void)condition, (void)function;
    errno = 0; /* ENOMEM would pass for a refused allocation */
    abort();
}
