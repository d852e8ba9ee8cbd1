/* Linked into every test program: all invariants are checked, and a broken one is named. */
#include "base/invariant.h"

#include <stdio.h>
#include <stdlib.h>

const bool COSTLY_INVARIANTS = true;

void invariant_broken(const char *condition, const char *function) {
    (void)fprintf(stderr, "%s: broken invariant: %s\n", function, condition);
    abort();
}
