/* Z3 proposes cases that cover all runs, and the cases share the time. One that is refuted is cut
 * down to the needs that matter, which rules out many more. The instance is empty when no case is
 * left to work on or to propose. */
#ifndef TABG_ENGINE_PUMPING_CASES_H
#define TABG_ENGINE_PUMPING_CASES_H

#include "model/task.h"

/* Works as an engine's `run` does, with the bounds on |S| past `bound_limit` weakened. If a case
 * then gives a run that fails the constraint, the natural inequalities that may be to blame go in
 * the set `weakened`, and there may be no verdict. */
void decide_cases(const Task *task, uint32_t bound_limit, Answer *answer, Ids *weakened);

#endif
