/* The local engine: local search from a smallest run, with restarts. */
#include "automata/smallest.h"
#include "runs/local_search.h"

/* Each atom takes its own edits to meet, so a long constraint needs longer between restarts. */
enum { LEAST_STEPS = 4000, STEPS_A_CONDITION = 500, MOST_STEPS = 100000 };

/* Luby's sequence 1 1 2 1 1 2 4 ..., which suits restarts when nothing is known of the run time. */
static uint64_t luby(uint64_t index) {
    uint64_t power = 2;
    while (index != power - 1) {
        if (index < power - 1) {
            index -= power / 2 - 1;
            power = 1;
        }
        power *= 2;
    }
    return power / 2;
}

static void run_local(const Task *task, Answer *answer) {
    Run start = smallest_accepting_run(&task->instance->automaton);
    Task attempt = *task;
    uint64_t steps = (uint64_t)task->instance->constraint.conds.len * STEPS_A_CONDITION;
    steps = MIN(MAX(steps, LEAST_STEPS), MOST_STEPS);
    bool fits = run_positions_clamped(&start) <= LARGEST_START;
    answer_unknown(answer, CAUSE_GAVE_UP, "its smallest run is too large to edit");
    for (uint64_t round = 1; fits && !budget_check(task->budget); round++) {
        attempt.seed = task->seed * 0x9e3779b9U + round;
        if (local_search(&attempt, &start, steps * luby(round), answer))
            break;
    }
    run_free(&start);
}

const Engine LOCAL_ENGINE = {"local", "finds witnesses by local search over runs", NULL, run_local};
