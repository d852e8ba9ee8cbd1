/* The counting engine: climbs the relaxations, and makes no use of their models. */
#include "encode/counting/ladder.h"

static void run(const Task *task, Answer *answer) {
    climb_relaxations(task, NULL, false, answer);
}

const Engine COUNTING_ENGINE = {"counting", "refutes by counting positions and different subterms",
                                NULL, run};
