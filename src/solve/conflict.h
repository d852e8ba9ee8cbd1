/* A minimal set of demands that cannot be met together. */
#ifndef TABG_SOLVE_CONFLICT_H
#define TABG_SOLVE_CONFLICT_H

#include "model/answer.h"

/* Whether some of the demands can be met together. */
typedef Verdict ConflictTrial(void *context, const Ids *demands);

/* Narrows demands that are known to conflict, by halves and the last first. They conflict at every
 * moment. Returns whether each that is left was shown to be needed. */
bool conflict_narrow(Ids *demands, ConflictTrial *trial, void *context, Budget *budget);

/* The time for one trial, when the whole took so long. */
static inline double conflict_trial_seconds(double whole) {
    return MAX(3, 4 * whole);
}

/* What a trial has shown. A witness that is too large to list is still there. */
static inline Verdict conflict_verdict(const Answer *answer) {
    return answer->verdict == VERDICT_UNKNOWN && answer->cause == CAUSE_WITNESS_SIZE
               ? VERDICT_NONEMPTY
               : answer->verdict;
}

#endif
