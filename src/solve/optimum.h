/* The search for the largest value that a witness has: galloping, then bisection. */
#ifndef TABG_SOLVE_OPTIMUM_H
#define TABG_SOLVE_OPTIMUM_H

#include "model/answer.h"

typedef struct {
    /* Looks for a witness whose value is at least `least`, and fills a zeroed answer, but for the
     * witness. After `nonempty` it has raised `best` to that witness's value. */
    void (*probe)(void *context, mpz_srcptr least, Budget *turn, Answer *answer);
    /* Whether it can prove from the last witness that there is no largest value. */
    bool (*endless)(void *context, Budget *turn);
    void *context;
    mpz_t best; /* the value of a witness */
    mpz_t most; /* no witness has more, if `capped` */
    bool capped;
    bool unbounded;
} Climb;

static inline bool climb_is_optimal(const Climb *climb) {
    return climb->capped && mpz_cmp(climb->best, climb->most) == 0;
}

/* Goes on until the best is proved optimal or the values unbounded, or else appends why not. The
 * first witness took so many seconds. */
void climb_run(Climb *climb, double seconds, Budget *budget, Text *unfinished);

#endif
