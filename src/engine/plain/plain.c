/* The plain engine: a smallest run, for automata with nothing to meet. */
#include "automata/smallest.h"
#include "model/task.h"

static const char *objection(const Task *task) {
    return task->profile.atoms || task->profile.tests ? "it takes no constraint and no brother test"
                                                      : NULL;
}

static void run(const Task *task, Answer *answer) {
    Run smallest = smallest_accepting_run(&task->instance->automaton);
    answer_run(answer, &smallest);
}

const Engine PLAIN_ENGINE = {"plain", "a smallest run of an automaton with no constraint",
                             objection, run};
