/* The limit on what a construction may build. The size of an automaton is the number of times
 * that its rules name a state, so f(p,q) -> r counts 3. */
#ifndef TABG_AUTOMATA_SIZE_LIMIT_H
#define TABG_AUTOMATA_SIZE_LIMIT_H

#include "base/budget.h"
#include "model/automaton.h"

/* No limit may be larger than the second, since rules and states have 32-bit numbers. */
enum { USUAL_SIZE_LIMIT = 3000000, LARGEST_SIZE_LIMIT = 2000000000 };

typedef struct {
    uint64_t most;
    Budget *budget;
    bool passed; /* set by the construction that gave up for its size */
} SizeLimit;

static inline uint64_t automaton_size(const Automaton *automaton) {
    uint64_t size = 0;
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        size += (uint64_t)automaton->rules.at[r].arity + 1;
    return size;
}

/* Whether work on something of this size may go on. */
static inline bool size_allowed(SizeLimit *limit, uint64_t size) {
    limit->passed |= size > limit->most;
    return !limit->passed && !budget_spent(limit->budget);
}

/* Records why work could not go on; `doing` is a phrase such as "removing |S|". Returns false. */
static inline bool size_error(const SizeLimit *limit, const char *doing, Error *error) {
    if (!limit->passed)
        return budget_error(limit->budget, error);
    return error_set(error, ERROR_INPUT, "%s grows past the size limit of %llu", doing,
                     (unsigned long long)limit->most);
}

#endif
