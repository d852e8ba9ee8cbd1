#include "base/budget.h"

#include "base/process.h"

#include <pthread.h>
#include <unistd.h>

static const double MEMORY_CHECK_SECONDS = 0.005;

static double seconds_on(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double wall_seconds(void) {
    return seconds_on(CLOCK_MONOTONIC);
}

double thread_seconds(void) {
    return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

Budget budget_start(double seconds, size_t memory, const atomic_bool *cancelled) {
    return (Budget){.cancelled = cancelled,
                    .deadline = seconds > 0 ? wall_seconds() + seconds : 0,
                    .clock = CLOCK_MONOTONIC,
                    .memory = memory};
}

Budget budget_slice(Budget *parent, double seconds) {
    Budget slice = {.parent = parent, .clock = CLOCK_MONOTONIC, .stop = parent->stop};
    pthread_getcpuclockid(pthread_self(), &slice.clock);
    slice.deadline = seconds_on(slice.clock) + seconds;
    return slice;
}

static bool over_memory(Budget *budget) {
    double now = wall_seconds();
    if (now < budget->memory_checked + MEMORY_CHECK_SECONDS)
        return false;
    budget->memory_checked = now;
    return resident_bytes(getpid()) > budget->memory;
}

bool budget_check(Budget *budget) {
    if (budget->stop != STOP_NONE)
        return true;
    if (budget->parent && budget_check(budget->parent))
        budget->stop = budget->parent->stop;
    else if (budget->cancelled && atomic_load(budget->cancelled))
        budget->stop = STOP_CANCELLED;
    else if ((budget->deadline > 0 && seconds_on(budget->clock) >= budget->deadline) ||
             (budget->work > 0 && --budget->work == 0))
        budget->stop = STOP_TIME;
    else if (budget->memory > 0 && over_memory(budget))
        budget->stop = STOP_MEMORY;
    return budget->stop != STOP_NONE;
}

void budget_charge(Budget *budget, uint64_t units) {
    for (Budget *whole = budget; whole; whole = whole->parent)
        if (whole->work > 0)
            whole->work -= MIN(units, whole->work - 1);
    budget_check(budget);
}

uint64_t budget_work_left(const Budget *budget) {
    uint64_t left = 0;
    for (; budget; budget = budget->parent)
        if (budget->work > 0 && (left == 0 || budget->work < left))
            left = budget->work;
    return left;
}

void budget_stop(Budget *budget, Stop why) {
    for (; budget; budget = budget->parent)
        if (budget->stop == STOP_NONE)
            budget->stop = why;
}

const char *stop_reason(Stop stop) {
    static const char *const REASONS[] = {
        [STOP_NONE] = "no limit was reached",
        [STOP_TIME] = "the time limit was reached",
        [STOP_MEMORY] = "the memory limit was reached",
        [STOP_CANCELLED] = "interrupted",
        [STOP_CLASS_SIZE] = ("a class of the theory is larger than the limit of 1000000 members or "
                             "16000000 arguments"),
    };
    return REASONS[stop];
}

bool budget_error(const Budget *budget, Error *error) {
    ErrorKind kind = budget->stop == STOP_CLASS_SIZE ? ERROR_INPUT : ERROR_BUDGET;
    return error_set(error, kind, "%s", stop_reason(budget->stop));
}

Budget budget_turn(Budget *parent, double seconds) {
    Budget turn = budget_start(seconds, parent->memory, parent->cancelled);
    turn.parent = parent;
    return turn;
}
