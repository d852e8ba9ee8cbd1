/* The Parikh engine: exact for any Boolean combination of integer inequalities over |S|.
 *
 * Z3's time on integer problems has a long tail, and its solvers and the encodings fail on
 * different ones. So several ways take turns, with growing allowances. Each is exact, and the first
 * to end decides. An encoding that is asked for by name gets the formula that `export` prints. */
#include "automata/size_limit.h"
#include "encode/parikh/arithmetic.h"
#include "encode/parikh/knapsack.h"
#include "encode/parikh/layers.h"
#include "engine/parikh/balance.h"
#include "engine/parikh/states.h"
#include "engine/parikh/sums.h"
#include "runs/derive.h"

static const double FIRST_SHARE_SECONDS = 0.25, GROWTH = 2.5, LEAST_SHRINKING_SECONDS = 0.02,
                    LEAST_BALANCING_SECONDS = 0.25;

/* A turn is wasted if Z3 cannot even take in the formula. */
static const double SHARE_SECONDS_A_RULE = 2e-4;

/* Counters in the states up to this size cost less than Z3 takes to start. */
enum { CHEAP_STATES_SIZE = 40000 };

typedef struct {
    Encoding encoding;
    SmtMode mode;
    bool knapsack; /* in the coordinates of knapsack.h */
    uint32_t shares;
} Way;

/* In the order, and with the shares of the time, that the figures in docs/benchmarks.md suggest. */
static const Way AUTO_WAYS[] = {
    {ENCODING_CUTS, SMT_TACTIC, true, 2},     {ENCODING_CUTS, SMT_LRA, false, 4},
    {ENCODING_STATES, SMT_BOOLEAN, false, 4}, {ENCODING_DEPTH, SMT_TACTIC, false, 1},
    {ENCODING_CUTS, SMT_SIMPLEX, false, 1},   {ENCODING_FLOW, SMT_LRA, false, 1},
};

/* For one encoding, which replaces the one here. */
static const Way NAMED_WAYS[] = {
    {ENCODING_AUTO, SMT_LRA, false, 2},
    {ENCODING_AUTO, SMT_TACTIC, false, 1},
    {ENCODING_AUTO, SMT_SIMPLEX, false, 1},
};

/* A formula lasts from turn to turn, so that it keeps the cuts that were learnt. */
typedef struct {
    bool made;
    Formula formula;
    Flow flow;
} Encoded;

typedef struct {
    const Task *task;
    Answer *answer;
    Smt *smt;
    Encoded encoded[2][ENCODING_KINDS]; /* by Way.knapsack and Way.encoding */
    const Flow *flow;                   /* of the turn */
    RuleCounts best;
} ParikhTurns;

static Encoded *encoded_for(ParikhTurns *search, Way way, Budget *budget) {
    Encoded *encoded = &search->encoded[way.knapsack][way.encoding];
    if (encoded->made)
        return encoded;
    const Instance *instance = search->task->instance;
    encoded->formula = formula_new();
    encoded->flow = way.knapsack
                        ? knapsack_encode(&encoded->formula, instance, way.encoding, budget)
                        : parikh_encode(&encoded->formula, instance, way.encoding);
    if (search->task->encoding == ENCODING_AUTO)
        flow_cross_layers(&encoded->flow);
    encoded->made = true;
    return encoded;
}

static void keep_model(void *context) {
    ParikhTurns *search = context;
    rule_counts_free(&search->best);
    search->best = flow_model(search->flow, search->smt);
}

/* A smaller witness is worth a part of the time that the first one took. */
static void answer_model(ParikhTurns *search, double seconds_taken) {
    const Task *task = search->task;
    keep_model(search);
    flow_minimise(search->flow, search->smt, flow_size(search->flow), task->budget,
                  MAX(LEAST_SHRINKING_SECONDS, seconds_taken / 4), keep_model, search);
    if (flow_balance(search->flow, search->smt, &search->best, task->budget,
                     MAX(LEAST_BALANCING_SECONDS, seconds_taken / 4)))
        keep_model(search);
    answer_counts(search->answer, &task->instance->automaton, &search->best, task->budget);
}

static void ask_z3(ParikhTurns *search, Way way, uint32_t turn, Budget *slice) {
    double start = thread_seconds();
    const Encoded *encoded = encoded_for(search, way, slice);
    search->smt = search->smt ? search->smt : smt_new();
    search->flow = &encoded->flow;
    smt_load(search->smt, &encoded->formula, way.mode, (uint32_t)search->task->seed + turn);
    SmtResult result = flow_check(search->flow, search->smt, (Span){0}, slice);
    search->answer->formula_size = formula_size(&encoded->formula);
    if (result == SMT_SAT)
        answer_model(search, thread_seconds() - start);
    else if (result == SMT_UNSAT)
        answer_empty(search->answer,
                     "no accepting run has counts that meet the constraint (Parikh image, exact)");
    else
        answer_unknown(search->answer, CAUSE_GAVE_UP, "%s", smt_reason(search->smt));
}

static bool applies(const Task *task, Way way) {
    return way.encoding == ENCODING_STATES
               ? profile_is_natural(&task->profile)
               : !way.knapsack || has_knapsack(&task->instance->constraint);
}

/* A way that stops with time to spare has given up, and gets no more turns. */
static void take_turns(ParikhTurns *search, const Way *ways, uint32_t count) {
    const Task *task = search->task;
    bool *ended = NEW(bool, count);
    double share =
        MAX(FIRST_SHARE_SECONDS, SHARE_SECONDS_A_RULE * task->instance->automaton.rules.len);
    for (uint32_t turn = 0, left = count; left > 0 && !budget_check(task->budget); turn++) {
        uint32_t i = turn % count;
        share *= turn > 0 && i == 0 ? GROWTH : 1;
        Way way = ways[i];
        way.encoding = way.encoding == ENCODING_AUTO ? task->encoding : way.encoding;
        if (ended[i])
            continue;
        Budget slice = budget_slice(task->budget, share * way.shares);
        if (applies(task, way) && way.encoding == ENCODING_STATES)
            decide_by_states(task->instance, USUAL_SIZE_LIMIT, &slice, search->answer);
        else if (applies(task, way))
            ask_z3(search, way, turn, &slice);
        ended[i] = slice.stop == STOP_NONE;
        left = search->answer->verdict == VERDICT_UNKNOWN ? left - ended[i] : 0;
    }
    /* Whichever way ended last, it is Z3's failure that leaves the instance open. */
    if (search->answer->verdict == VERDICT_UNKNOWN && search->smt && !budget_check(task->budget))
        answer_unknown(search->answer, CAUSE_GAVE_UP, "%s", smt_reason(search->smt));
    free(ended);
}

static void search_free(ParikhTurns *search) {
    rule_counts_free(&search->best);
    smt_free(search->smt);
    for (uint32_t i = 0; i < 2 * ENCODING_KINDS; i++) {
        Encoded *encoded = &search->encoded[i % 2][i / 2];
        if (encoded->made) {
            flow_free(&encoded->flow);
            formula_free(&encoded->formula);
        }
    }
}

static const char *objection(const Task *task) {
    if (task->profile.tests)
        return "it takes no brother test";
    if (profile_compares_terms(&task->profile))
        return "it takes inequalities over |S| only";
    return task->encoding == ENCODING_STATES && !profile_is_natural(&task->profile)
               ? "the encoding `states` takes natural inequalities only; depth, flow and cuts take "
                 "any"
               : NULL;
}

static void run(const Task *task, Answer *answer) {
    if (task->encoding == ENCODING_STATES) {
        decide_by_states(task->instance, USUAL_SIZE_LIMIT, task->budget, answer);
        return;
    }
    bool named = task->encoding != ENCODING_AUTO;
    if (!named)
        decide_by_sums(task->instance, task->budget, answer);
    if (!named && answer->verdict == VERDICT_UNKNOWN && profile_is_natural(&task->profile))
        decide_by_states(task->instance, CHEAP_STATES_SIZE, task->budget, answer);
    if (answer->verdict != VERDICT_UNKNOWN)
        return;
    ParikhTurns search = {.task = task, .answer = answer};
    take_turns(&search, named ? NAMED_WAYS : AUTO_WAYS,
               named ? COUNT_OF(NAMED_WAYS) : COUNT_OF(AUTO_WAYS));
    search_free(&search);
}

const Engine PARIKH_ENGINE = {"parikh", "exact for integer inequalities over |S|, through Z3",
                              objection, run};
