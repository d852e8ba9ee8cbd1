/* One equation over counts that no cycle can raise, as in subset sum. The values that the runs into
 * each state can have are a set of bits, found in one pass from the leaves. */
#ifndef TABG_ENGINE_PARIKH_SUMS_H
#define TABG_ENGINE_PARIKH_SUMS_H

#include "model/task.h"

/* Says `empty` if an equation that must hold has a value that no run has. Else it tries one run
 * that has it, and leaves the answer alone if that is no witness or the sets are too large. */
void decide_by_sums(const Instance *instance, Budget *budget, Answer *answer);

#endif
