/* Assertions. A broken one aborts, since going on could give a wrong verdict; in a worker that ends
 * one engine and not the solve. */
#ifndef TABG_BASE_INVARIANT_H
#define TABG_BASE_INVARIANT_H

#include <stdbool.h>

/* False, unless the program that is linked defines it otherwise, as every test program does. */
extern const bool COSTLY_INVARIANTS;

/* Aborts. A test program replaces it by one that prints its arguments first. */
_Noreturn void invariant_broken(const char *condition, const char *function);

/* Always checked. */
#define INVARIANT(condition) ((condition) ? (void)0 : invariant_broken(#condition, __func__))
/* Checked in tests. */
#define COSTLY_INVARIANT(condition) INVARIANT(!COSTLY_INVARIANTS || (condition))

#endif
