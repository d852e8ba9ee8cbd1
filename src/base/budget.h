/* The limits that every long loop polls. A zeroed budget has none. Once spent it stays spent,
 * and work that met a spent budget is incomplete: it must not conclude `empty`. */
#ifndef TABG_BASE_BUDGET_H
#define TABG_BASE_BUDGET_H

#include "base/error.h"

#include <stdatomic.h>
#include <time.h>

typedef enum {
    STOP_NONE,
    STOP_TIME,
    STOP_MEMORY,
    STOP_CANCELLED,
    STOP_CLASS_SIZE, /* a class of the theory has too many members */
} Stop;

typedef struct Budget {
    struct Budget *parent;        /* of a slice */
    const atomic_bool *cancelled; /* set from any thread or a signal handler; may be NULL */
    double deadline;              /* on `clock`; 0 for none */
    clockid_t clock;
    uint64_t work; /* units that are left; 0 for no limit */
    size_t memory; /* resident bytes of this process; 0 for no limit */
    double memory_checked;
    uint32_t ticks;
    Stop stop;
} Budget;

/* Starts the clock. A limit of 0 means none. */
Budget budget_start(double seconds, size_t memory, const atomic_bool *cancelled);

/* A part of `parent` that also ends after `seconds` of the calling thread's processor time,
 * which does not run while the portfolio holds a worker back. */
Budget budget_slice(Budget *parent, double seconds);

/* The same for a whole solve. It ends after `seconds` on the clock, since a slice does not run down
 * while workers do the work. */
Budget budget_turn(Budget *parent, double seconds);

/* Looks at the clock, the memory and the flag now. */
bool budget_check(Budget *budget);

/* The same, but cheap enough for an inner loop: it looks on one call in 256. */
static inline bool budget_spent(Budget *budget) {
    return budget->stop != STOP_NONE || ((++budget->ticks & 255) == 0 && budget_check(budget));
}

/* Counts work, which ends a budget as time does but at the same point on any machine. Each look is
 * one unit, and Z3 is charged for its own steps. */
void budget_charge(Budget *budget, uint64_t units);
/* The units that are left of the budget and all that it is a part of, or 0 for no limit. */
uint64_t budget_work_left(const Budget *budget);

/* Spends the budget and all that it is a part of. */
void budget_stop(Budget *budget, Stop why);

/* Why a budget is spent, as a phrase. */
const char *stop_reason(Stop stop);

/* Records the reason as an error. Returns false. */
bool budget_error(const Budget *budget, Error *error);

/* Seconds on a monotonic clock. */
double wall_seconds(void);

/* Processor seconds of the calling thread. */
double thread_seconds(void);

#endif
