#include "solve/solve.h"

#include "automata/smallest.h"
#include "automata/trim.h"
#include "check/check.h"
#include "runs/derive.h"
#include "runs/shrink.h"
#include "solve/blockers.h"
#include "solve/portfolio.h"
#include "transform/curry/curry.h"
#include "z3glue/smt.h"

static const double LEAST_SHRINKING_SECONDS = 0.02, SHRINKING_SHARE = 0.1;

static void answer_untrimmable(const Instance *instance, uint32_t named_states, Answer *answer) {
    answer_empty(answer, "%s", "");
    explain_trimmed_away(instance, named_states, &answer->reason);
    answer->engine = "plain";
}

/* A smallest run of the bare automaton is a smallest witness if it happens to be one. */
static bool smallest_run_will_do(Portfolio *portfolio) {
    double start = wall_seconds();
    Run run = smallest_accepting_run(&portfolio->task.instance->automaton);
    bool accepted = check_run(portfolio->original, &run, portfolio->task.budget, NULL);
    if (accepted) {
        answer_run(portfolio->answer, &run);
        portfolio->answer->engine = "plain";
    }
    run_free(&run);
    VEC_PUSH(portfolio->answer->stages,
             (Stage){"plain", accepted ? "nonempty" : "gave up", wall_seconds() - start});
    return accepted;
}

static bool smallest_run_is_witness(const Instance *instance) {
    Run run = smallest_accepting_run(&instance->automaton);
    bool accepted = check_run(instance, &run, &(Budget){.work = 1000}, NULL);
    run_free(&run);
    return accepted;
}

/* The one engine that is asked for, by name or through an encoding; or NULL. */
static const Engine *engine_asked_for(const Portfolio *portfolio) {
    const SolveOptions *options = portfolio->options;
    if (options->engine || options->encoding == ENCODING_AUTO)
        return options->engine;
    bool by_parikh =
        options->encoding == ENCODING_STATES || !profile_compares_terms(&portfolio->task.profile);
    return by_parikh ? engine_named("parikh") : NULL;
}

static void choose_engines(Portfolio *portfolio, const Engine *alone) {
    if (alone == NULL && !profile_compares_terms(&portfolio->task.profile))
        alone = engine_named("parikh");
    for (uint32_t i = 0; engine_at(i); i++)
        /* Construction climbs the same relaxations as counting does, and refutes what it would. */
        if ((alone ? alone == engine_at(i) : engine_at(i) != engine_named("counting")) &&
            engine_objection(engine_at(i), &portfolio->task) == NULL)
            VEC_PUSH(portfolio->engines, engine_at(i));
}

static void explain_unknown(const Portfolio *portfolio) {
    Answer *answer = portfolio->answer;
    const Budget *budget = portfolio->task.budget;
    answer_unknown(answer, cause_of(budget), "%s",
                   budget->stop != STOP_NONE ? stop_reason(budget->stop)
                                             : text_string(&portfolio->failures));
    Text missing = {0};
    if (budget->stop == STOP_TIME && smt_is_missing(&missing))
        text_format(&answer->reason, "; %s", text_string(&missing));
    text_free(&missing);
    Decidability decidability = profile_decidability(&portfolio->task.profile);
    if (decidability == DECIDABLE)
        return;
    text_add(&answer->reason, "; emptiness of ");
    profile_class_name(&portfolio->task.profile, &answer->reason);
    text_add(&answer->reason,
             decidability == UNDECIDABLE ? " is undecidable" : " is not settled by the paper");
}

static void run_engines(Portfolio *portfolio) {
    const Engine *alone = engine_asked_for(portfolio);
    const char *objection = alone ? engine_objection(alone, &portfolio->task) : NULL;
    if (objection) {
        answer_unknown(portfolio->answer, CAUSE_INAPPLICABLE, "%s does not apply: %s", alone->name,
                       objection);
        portfolio->answer->engine = alone->name;
        return;
    }
    if ((alone == NULL || alone == engine_named("plain")) && smallest_run_will_do(portfolio))
        return;
    choose_engines(portfolio, alone);
    portfolio_run(portfolio);
    if (portfolio->answer->verdict == VERDICT_UNKNOWN)
        explain_unknown(portfolio);
}

/* The plain and the Parikh engine minimise as they go. */
static void shrink_witness(const Instance *instance, const Task *task, double searched,
                           Answer *answer) {
    if (answer->verdict != VERDICT_NONEMPTY || !profile_compares_terms(&task->profile) ||
        strcmp(answer->engine, "plain") == 0)
        return;
    double start = wall_seconds();
    Budget slice =
        budget_slice(task->budget, MAX(LEAST_SHRINKING_SECONDS, searched * SHRINKING_SHARE));
    shrink_run(instance, &answer->witness.run, &slice);
    VEC_PUSH(answer->stages, (Stage){"shrink", "done", wall_seconds() - start});
}

void answer_listed(Answer *answer, const char *what, Run run, const Budget *budget) {
    if (run_size(&run) > 0)
        answer_run(answer, &run);
    else if (budget->stop != STOP_NONE)
        answer_stopped(answer, budget->stop);
    else
        answer_unknown(answer, CAUSE_WITNESS_SIZE,
                       "the %s that was found is too large to be listed", what);
    run_free(&run);
}

void uncurry_witness(const Curried *curried, Budget *budget, Answer *answer) {
    double start = wall_seconds();
    if (witness_is_counts(&answer->witness)) {
        Run ranked = witness_spelt_out(curried->ranked, &answer->witness, budget);
        answer_run(answer, &ranked);
    }
    Run run = uncurry_run(curried, &answer->witness.run, budget);
    Text why = {0};
    if (check_run(curried->hedge, &run, budget, &why))
        answer_run(answer, &run);
    else if (budget->stop != STOP_NONE)
        answer_stopped(answer, budget->stop);
    else if (run_size(&run) == 0)
        answer_unknown(answer, CAUSE_WITNESS_SIZE,
                       "the witness that was found has too many children to be listed");
    else
        answer_unknown(answer, CAUSE_FAULT, "the checker refused the uncurried witness: %s",
                       text_string(&why));
    VEC_PUSH(answer->stages,
             (Stage){"uncurry", verdict_name(answer->verdict), wall_seconds() - start});
    text_free(&why);
    run_free(&run);
}

/* A witness is always an unranked run, never rule counts, and is checked as that. */
static void solve_hedge(const Instance *instance, const SolveOptions *options, Budget *budget,
                        Answer *answer) {
    double start = wall_seconds();
    Curried curried;
    if (curry(&curried, instance, budget)) {
        VEC_PUSH(answer->stages, (Stage){"curry", "done", wall_seconds() - start});
        solve(curried.ranked, options, budget, answer);
    } else {
        answer_unknown(answer, cause_of(budget), "%s while currying", stop_reason(budget->stop));
    }
    if (answer->verdict == VERDICT_NONEMPTY)
        uncurry_witness(&curried, budget, answer);
    curried_free(&curried);
    answer->seconds = wall_seconds() - start;
}

void solve(const Instance *instance, const SolveOptions *options, Budget *budget, Answer *answer) {
    if (instance->unranked) {
        solve_hedge(instance, options, budget, answer);
        return;
    }
    double start = wall_seconds();
    Instance *trimmed = instance_trimmed(instance);
    bool nothing_left =
        trimmed->automaton.rules.len == 0 ||
        trimmed->constraint.conds.at[constraint_root(&trimmed->constraint)].kind == COND_FALSE;
    VEC_PUSH(answer->stages,
             (Stage){"trim", nothing_left ? "empty" : "done", wall_seconds() - start});
    Portfolio portfolio = {
        .original = instance,
        .options = options,
        .answer = answer,
        .task = {trimmed, profile_of(trimmed), options->encoding, options->seed, budget, NULL}};
    if (nothing_left)
        answer_untrimmable(instance, options->named_states, answer);
    else
        run_engines(&portfolio);
    shrink_witness(instance, &portfolio.task, wall_seconds() - start, answer);
    /* The smallest run is a witness that is known without any engine. */
    COSTLY_INVARIANT(answer->verdict != VERDICT_EMPTY || !smallest_run_is_witness(instance));
    VEC_FREE(portfolio.engines);
    text_free(&portfolio.failures);
    instance_free(trimmed);
    answer->seconds = wall_seconds() - start;
}
