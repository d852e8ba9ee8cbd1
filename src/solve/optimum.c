#include "solve/optimum.h"

static const double LEAST_TURN_SECONDS = 2, TURN_GROWTH = 4;

typedef struct {
    Climb *climb;
    Budget *budget;
    double seconds; /* of a turn */
    mpz_t step, target;
    mpz_t hard; /* the least bound that a turn has not settled, if `blocked` */
    bool blocked;
    bool hopeless; /* more time would not settle it */
    uint32_t gains;
} Search;

/* A step above the best, but at most half way to what is ruled out or has proved hard. */
static void aim(Search *it) {
    const Climb *climb = it->climb;
    mpz_set(it->target, it->step);
    if (it->blocked || climb->capped) {
        if (it->blocked)
            mpz_set(it->target, it->hard);
        else
            mpz_add_ui(it->target, climb->most, 1);
        mpz_sub(it->target, it->target, climb->best);
        mpz_fdiv_q_2exp(it->target, it->target, 1);
        if (mpz_cmp(it->step, it->target) < 0)
            mpz_set(it->target, it->step);
    }
    mpz_add(it->target, it->target, climb->best);
}

static void gain(Search *it) {
    Climb *climb = it->climb;
    INVARIANT(mpz_cmp(climb->best, it->target) >= 0);
    INVARIANT(!climb->capped || mpz_cmp(climb->best, climb->most) <= 0);
    mpz_mul_2exp(it->step, it->step, 1 + it->gains / 16);
    it->blocked = it->blocked && mpz_cmp(climb->best, it->hard) < 0;
    it->gains++;
    if (!climb->capped && (it->gains & (it->gains - 1)) == 0) {
        Budget turn = budget_turn(it->budget, it->seconds);
        climb->unbounded = climb->endless(climb->context, &turn);
    }
}

static void probe(Search *it, Text *why) {
    Climb *climb = it->climb;
    bool last = climb->capped && mpz_cmp(it->target, climb->most) == 0 && !it->blocked;
    Budget turn = budget_turn(it->budget, it->seconds);
    Answer answer = {0};
    climb->probe(climb->context, it->target, last ? it->budget : &turn, &answer);
    if (answer.verdict == VERDICT_NONEMPTY) {
        gain(it);
    } else if (answer.verdict == VERDICT_EMPTY) {
        mpz_sub_ui(climb->most, it->target, 1);
        climb->capped = true;
        it->blocked = false;
    } else {
        mpz_set(it->hard, it->target);
        it->blocked = true;
        it->hopeless = answer.cause != CAUSE_TIME;
        text_clear(why);
        text_add(why, text_string(&answer.reason));
    }
    answer_free(&answer);
}

void climb_run(Climb *climb, double seconds, Budget *budget, Text *unfinished) {
    Search it = {climb, budget, .seconds = MAX(LEAST_TURN_SECONDS, TURN_GROWTH * seconds)};
    mpz_inits(it.step, it.target, it.hard, NULL);
    mpz_set_ui(it.step, 1);
    Text why = {0};
    while (!climb_is_optimal(climb) && !climb->unbounded && !budget_check(budget)) {
        aim(&it);
        if (mpz_cmp(it.target, climb->best) > 0) {
            probe(&it, &why);
        } else if (it.hopeless) {
            break;
        } else {
            it.blocked = false;
            it.seconds *= TURN_GROWTH;
            mpz_set_ui(it.step, 1);
        }
    }
    if (!climb_is_optimal(climb) && !climb->unbounded)
        text_add(unfinished,
                 budget->stop != STOP_NONE ? stop_reason(budget->stop) : text_string(&why));
    text_free(&why);
    mpz_clears(it.step, it.target, it.hard, NULL);
}
