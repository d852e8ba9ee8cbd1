/* The pumping decider. Where bounds that are too large for a case leave the instance open, they are
 * made small and it is decided again. An inequality is made small at most once, so this ends. */
#include "engine/pumping/pumping.h"

#include "automata/trim.h"
#include "engine/pumping/cases.h"
#include "engine/pumping/need.h"
#include "transform/reduce/carries.h"

enum { WHOLE_SUMS_SIZE = 30000 };

/* Whole sums in the states leave nothing to count, so they are tried first. Where they make too
 * many states, the states take as few bits as they must. Fails only with the budget spent. */
static bool make_small(const Task *task, PumpingLimits limits, Span weakened, Counted *counted) {
    SizeLimit modest = {.most = limits.whole_sums_size, .budget = task->budget};
    SizeLimit any = {.most = LARGEST_SIZE_LIMIT, .budget = task->budget};
    if (carries_into_states(task->instance, weakened, 2, &modest, counted) ||
        carries_into_states(task->instance, weakened, limits.bound, &any, counted))
        return true;
    if (any.passed)
        budget_stop(task->budget, STOP_MEMORY);
    return false;
}

static void decide_copies(const Task *task, PumpingLimits limits, const Counted *counted,
                          Answer *answer) {
    Instance *trimmed = instance_trimmed(counted->instance);
    if (trimmed->automaton.rules.len == 0)
        answer_empty(answer, "no run is left once the large counts are in the states (pumping)");
    else
        pumping_decide(&(Task){.instance = trimmed, .budget = task->budget}, limits, answer);
    answer_rename(answer, counted->origin.at);
    instance_free(trimmed);
}

bool pumping_decide(const Task *task, PumpingLimits limits, Answer *answer) {
    Ids weakened = {0};
    Counted counted;
    decide_cases(task, limits.bound, answer, &weakened);
    bool again =
        answer->verdict == VERDICT_UNKNOWN && weakened.len > 0 && !budget_check(task->budget);
    if (again && make_small(task, limits, ids_span(&weakened), &counted)) {
        decide_copies(task, limits, &counted, answer);
        counted_free(&counted);
    }
    VEC_FREE(weakened);
    return again;
}

static void run_pumping(const Task *task, Answer *answer) {
    pumping_decide(task, (PumpingLimits){NEED_BOUND_LIMIT, WHOLE_SUMS_SIZE}, answer);
}

const Engine PUMPING_ENGINE = {"pumping", "complete for ~, !~, tests, equations and natural bounds",
                               NULL, run_pumping};
