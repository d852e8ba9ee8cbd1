#include "engine/pumping/cases.h"

#include "check/check.h"
#include "engine/pumping/attempt.h"
#include "engine/pumping/proposer.h"

/* Work is counted in steps of the search. A call of Z3 is worth about PROPOSAL_WORK. */
enum { LEAST_TURN = 20000, PROPOSAL_WORK = 10000, LEAST_SHRINKING = 3000, MOST_FAILURES = 4 };
static const double FIRST_PROPOSAL_SECONDS = 0.25, RECHECK_SECONDS = 0.05;

typedef struct {
    Ids needs;
    Attempt *attempt;
    bool proposed; /* if not, it holds the needs of all cases, and serves only to refute them */
} Case;

typedef struct {
    const Task *task;
    Answer *answer;
    Proposer *proposer;
    Ids forced;
    VEC(Case) cases;
    bool all_proposed, refuted;
    bool beyond; /* a case gave a run that fails the constraint */
    Ids *weakened;
    uint64_t proposing_work;
    double proposal_seconds;
    uint32_t failures; /* of Z3, in a row */
} Decider;

static Attempt *attempt_for(const Decider *decider, const Ids *needs, unsigned methods) {
    return attempt_new(decider->task->instance, &decider->proposer->needs, ids_span(needs), methods,
                       decider->task->budget);
}

static void drop_case(Decider *decider, uint32_t index) {
    VEC_FREE(decider->cases.at[index].needs);
    attempt_free(decider->cases.at[index].attempt);
    Case last = VEC_POP(decider->cases);
    decider->cases.at[index] = last;
}

static void rule_out(Decider *decider, const Ids *core) {
    decider->refuted |= span_within(ids_span(core), ids_span(&decider->forced));
    proposer_learn(decider->proposer, ids_span(core), EXPR_FALSE);
    for (uint32_t c = decider->cases.len; c-- > 0;)
        if (span_within(ids_span(core), ids_span(&decider->cases.at[c].needs)))
            drop_case(decider, c);
}

static bool is_refuted(const Decider *decider, const Ids *needs, Method method, uint64_t work) {
    Attempt *attempt = attempt_for(decider, needs, 1U << method);
    Run run = {0};
    bool refuted = attempt_run(attempt, work, &run) == VERDICT_EMPTY;
    run_free(&run);
    attempt_free(attempt);
    return refuted;
}

/* Drops each need without which the method that refuted the case still does, about as fast. */
static void shrink_core(const Decider *decider, const Attempt *refuter, Ids *core) {
    uint64_t work = LEAST_SHRINKING + 2 * refuter->methods[refuter->last].work;
    Ids fewer = {0};
    for (uint32_t i = core->len; i-- > 0 && !budget_check(decider->task->budget);) {
        if (span_contains(ids_span(&decider->forced), core->at[i]))
            continue;
        fewer.len = 0;
        ids_append(&fewer, (Span){core->at, i});
        ids_append(&fewer, (Span){core->at + i + 1, core->len - i - 1});
        if (is_refuted(decider, &fewer, refuter->last, work)) {
            core->len = 0;
            ids_append(core, ids_span(&fewer));
        }
    }
    VEC_FREE(fewer);
}

/* Tells Z3 which states the case makes scarce. Returns whether there were any. */
static bool pass_on_news(Decider *decider, const Case *worked) {
    Proposer *proposer = decider->proposer;
    Attempt *attempt = worked->attempt;
    Ids premises = {0};
    bool any = attempt->news.len > 0;
    for (uint32_t i = 0; i < worked->needs.len; i++)
        if (!need_is_debt(need_at(&proposer->needs, worked->needs.at[i])))
            VEC_PUSH(premises, worked->needs.at[i]);
    while (attempt->news.len) {
        Scarcity bound = VEC_POP(attempt->news);
        proposer_learn(proposer, ids_span(&premises),
                       expr_le(&proposer->formula, proposer->flow.count[bound.state],
                               expr_small(&proposer->formula, bound.most)));
    }
    VEC_FREE(premises);
    return any;
}

static void recheck_case(Decider *decider, uint32_t index) {
    Ids core = {0};
    ids_append(&core, ids_span(&decider->cases.at[index].needs));
    if (proposer_refutes(decider->proposer, RECHECK_SECONDS, &core))
        rule_out(decider, &core);
    VEC_FREE(core);
}

static bool has_positions(const Run *run, mpz_srcptr times, Span states, uint32_t least) {
    uint64_t positions = 0;
    for (uint32_t node = 0; node < run_size(run); node++)
        if (span_contains(states, run_state(run, node)))
            positions = saturated_sum(positions, number_clamped(times + node));
    return positions >= least;
}

/* A run meets a weakened bound on |S| and fails the real one only if both |S| and the share of the
 * bound that S can take reach the limit. */
static void note_weakened(Decider *decider, const Run *run) {
    const Constraint *constraint = &decider->task->instance->constraint;
    uint32_t limit = decider->proposer->bound_limit;
    mpz_ptr times = run_occurrences(run);
    mpz_t share;
    mpz_init(share);
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond->kind != COND_LINEAR || !cond_is_natural(cond))
            continue;
        for (uint32_t i = 0; i < cond->sum.len; i++) {
            const Summand *summand = &cond->sum.at[i];
            mpz_fdiv_q(share, cond->bound, summand->coefficient);
            if (!summand->distinct && number_clamped(share) >= limit &&
                has_positions(run, times, constraint_states(constraint, summand->set), limit))
                VEC_PUSH(*decider->weakened, c);
        }
    }
    ids_make_set(decider->weakened);
    mpz_clear(share);
    numbers_free(times, run_size(run));
}

static void take_run(Decider *decider, uint32_t index, Run *run) {
    Budget *budget = decider->task->budget;
    if (check_run(decider->task->instance, run, budget, NULL)) {
        answer_run(decider->answer, run);
    } else if (run_size(run) >= NEED_BOUND_LIMIT) {
        /* It takes so many nodes to get past a weakened bound on ||S||, and there is no room for
         * more. */
        budget_stop(budget, STOP_MEMORY);
    } else if (decider->cases.at[index].proposed && budget->stop == STOP_NONE) {
        decider->beyond = true;
        note_weakened(decider, run);
    }
    run_free(run);
    drop_case(decider, index);
}

static void work_on(Decider *decider, uint32_t index) {
    const Case *worked = &decider->cases.at[index];
    Attempt *attempt = worked->attempt;
    Run run = {0};
    Verdict verdict = attempt_run(attempt, LEAST_TURN + attempt->goal->work / 4, &run);
    if (verdict == VERDICT_NONEMPTY) {
        take_run(decider, index, &run);
    } else if (verdict == VERDICT_EMPTY) {
        Ids core = {0};
        ids_append(&core, ids_span(&worked->needs));
        shrink_core(decider, attempt, &core);
        rule_out(decider, &core);
        VEC_FREE(core);
    } else if (pass_on_news(decider, worked)) {
        recheck_case(decider, index);
    }
}

static void propose(Decider *decider) {
    Ids needs = {0};
    double start = thread_seconds();
    SmtResult result = proposer_next(decider->proposer, decider->proposal_seconds, &needs);
    bool failed = result == SMT_UNKNOWN && thread_seconds() - start < decider->proposal_seconds / 2;
    decider->failures = failed ? decider->failures + 1 : 0;
    decider->all_proposed = result == SMT_UNSAT;
    decider->proposing_work += PROPOSAL_WORK;
    if (result == SMT_UNKNOWN) {
        decider->proposal_seconds *= 1.5;
        decider->proposing_work *= 2;
    }
    if (result != SMT_SAT)
        return;
    for (uint32_t c = decider->cases.len; c-- > 0;)
        if (!decider->cases.at[c].proposed &&
            span_within(ids_span(&needs), ids_span(&decider->forced)))
            drop_case(decider, c);
    VEC_PUSH(decider->cases, (Case){needs, attempt_for(decider, &needs, ALL_METHODS), true});
}

/* The case that has had the least work, or NONE. */
static uint32_t neediest_case(const Decider *decider) {
    uint32_t best = NONE;
    for (uint32_t c = 0; c < decider->cases.len; c++)
        if (best == NONE ||
            decider->cases.at[c].attempt->goal->work < decider->cases.at[best].attempt->goal->work)
            best = c;
    return best;
}

static bool has_proposed_case(const Decider *decider) {
    for (uint32_t c = 0; c < decider->cases.len; c++)
        if (decider->cases.at[c].proposed)
            return true;
    return false;
}

static bool is_over(const Decider *decider) {
    return decider->refuted || decider->answer->verdict == VERDICT_NONEMPTY ||
           (!has_proposed_case(decider) &&
            (decider->all_proposed || decider->failures >= MOST_FAILURES));
}

static void decide(Decider *decider) {
    Ids needs = {0};
    proposer_forced_needs(decider->proposer, &decider->forced);
    ids_append(&needs, ids_span(&decider->forced));
    VEC_PUSH(decider->cases, (Case){needs, attempt_for(decider, &needs, ALL_METHODS), false});
    while (!is_over(decider) && !budget_check(decider->task->budget)) {
        uint32_t next = neediest_case(decider);
        bool may_propose = !decider->all_proposed && decider->failures < MOST_FAILURES;
        if (may_propose &&
            (next == NONE || decider->proposing_work < decider->cases.at[next].attempt->goal->work))
            propose(decider);
        else
            work_on(decider, next);
    }
}

static bool is_natural(const Constraint *constraint) {
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (constraint->conds.at[c].kind == COND_LINEAR &&
            !cond_is_natural(&constraint->conds.at[c]))
            return false;
    return true;
}

static void conclude(const Decider *decider) {
    /* Once all cases are proposed, `empty` needs every one of them refuted. */
    INVARIANT(decider->refuted || !decider->all_proposed || !has_proposed_case(decider));
    if (decider->refuted || (decider->all_proposed && !decider->beyond))
        answer_empty(decider->answer, "in each case of the constraint, every frontier is refuted "
                                      "or pumps down to a smaller one (pumping)");
    else if (!decider->beyond)
        answer_unknown(decider->answer, CAUSE_GAVE_UP, "%s", smt_reason(decider->proposer->smt));
    else if (!is_natural(&decider->task->instance->constraint))
        answer_unknown(decider->answer, CAUSE_GAVE_UP,
                       "under a negative coefficient, pumping counts no further than %u",
                       decider->proposer->bound_limit);
    else if (decider->weakened->len == 0)
        answer_unknown(decider->answer, CAUSE_FAULT,
                       "the checker refused the run of an exact case");
}

void decide_cases(const Task *task, uint32_t bound_limit, Answer *answer, Ids *weakened) {
    Decider decider = {.task = task,
                       .answer = answer,
                       .weakened = weakened,
                       .proposer = proposer_new(task->instance, task->budget),
                       .proposal_seconds = FIRST_PROPOSAL_SECONDS};
    decider.proposer->bound_limit = bound_limit;
    decide(&decider);
    if (answer->verdict != VERDICT_NONEMPTY && task->budget->stop == STOP_NONE)
        conclude(&decider);
    answer->formula_size = MAX(answer->formula_size, formula_size(&decider.proposer->formula));
    while (decider.cases.len)
        drop_case(&decider, 0);
    VEC_FREE(decider.cases);
    VEC_FREE(decider.forced);
    proposer_free(decider.proposer);
}
