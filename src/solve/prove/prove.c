#include "solve/prove/prove.h"

#include "automata/trim.h"
#include "solve/engines.h"
#include "solve/portfolio.h"
#include "solve/prove/provers.h"

/* For how long the prover of the engine that answered works alone. */
static const double LEAST_ALONE_SECONDS = 1, ALONE_SHARE = 10;

typedef void Prover(Writer *writer, const Sketch *sketch, Answer *answer);

/* Proves from the task's sketch if that starts with `first`, and else from the engine's own. */
static void run_prover(const Task *task, const char *name, NoteKind first, Prover *prover,
                       Answer *answer) {
    Answer said = {0};
    const Sketch *sketch = task->sketch;
    if (!sketch_starts(sketch, first)) {
        Instance *trimmed = instance_trimmed(task->instance);
        Task own = *task;
        own.instance = trimmed;
        if (engine_objection(engine_named(name), &own) == NULL)
            engine_run(engine_named(name), &own, &said);
        sketch = said.verdict == VERDICT_EMPTY ? &said.sketch : NULL;
        instance_free(trimmed);
    }
    if (sketch_starts(sketch, first)) {
        Writer writer = writer_start(task->instance, task->budget);
        prover(&writer, sketch, answer);
    } else {
        answer_unknown(answer, cause_of(task->budget), "it finds no argument");
    }
    answer_free(&said);
}

static void run_parikh(const Task *task, Answer *answer) {
    Writer writer = writer_start(task->instance, task->budget);
    prove_by_parikh(&writer, task->sketch, answer);
}

static void run_counting(const Task *task, Answer *answer) {
    run_prover(task, "counting", NOTE_PRECISION, prove_by_counting, answer);
}

static void run_ties(const Task *task, Answer *answer) {
    run_prover(task, "ties", NOTE_FACTOR, prove_by_ties, answer);
}

static const Engine PARIKH_PROVER = {"parikh proof", .run = run_parikh},
                    COUNTING_PROVER = {"counting proof", .run = run_counting},
                    TIES_PROVER = {"ties proof", .run = run_ties};

static void run_provers(Portfolio *portfolio, double searched) {
    Budget *budget = portfolio->task.budget;
    const Sketch *sketch = portfolio->task.sketch;
    if (!profile_compares_terms(&portfolio->task.profile)) {
        VEC_PUSH(portfolio->engines, &PARIKH_PROVER);
        portfolio_run(portfolio);
        return;
    }
    bool tied = sketch_starts(sketch, NOTE_FACTOR);
    VEC_PUSH(portfolio->engines, tied ? &TIES_PROVER : &COUNTING_PROVER);
    if (tied || sketch_starts(sketch, NOTE_PRECISION)) {
        Budget turn = budget_turn(budget, MAX(LEAST_ALONE_SECONDS, ALONE_SHARE * searched));
        portfolio->task.budget = &turn;
        portfolio_run(portfolio);
        portfolio->task.budget = budget;
        portfolio->engines.len = turn.stop != STOP_NONE;
    }
    VEC_PUSH(portfolio->engines, tied ? &COUNTING_PROVER : &TIES_PROVER);
    if (portfolio->answer->verdict == VERDICT_UNKNOWN)
        portfolio_run(portfolio);
}

void prove(const Instance *instance, const SolveOptions *options, Budget *budget, Answer *answer) {
    double start = wall_seconds();
    Answer proved = {0};
    Writer writer = writer_start(instance, budget);
    Portfolio portfolio = {.original = instance,
                           .options = options,
                           .answer = &proved,
                           .task = {instance, profile_of(writer.live), ENCODING_AUTO, options->seed,
                                    budget, &answer->sketch}};
    if (writer_trimmed_away(&writer)) {
        writer_finish(&writer, NULL, &proved);
        text_add(&portfolio.failures, text_string(&proved.reason));
    } else {
        writer_free(&writer);
        run_provers(&portfolio, answer->seconds);
    }
    for (uint32_t i = 0; i < proved.stages.len; i++)
        VEC_PUSH(answer->stages, proved.stages.at[i]);
    if (proved.verdict == VERDICT_EMPTY)
        proof_append(&answer->proof, &proved.proof);
    else
        text_add(&answer->unproved, budget->stop != STOP_NONE ? stop_reason(budget->stop)
                                                              : text_string(&portfolio.failures));
    answer->seconds += wall_seconds() - start;
    VEC_FREE(portfolio.engines);
    text_free(&portfolio.failures);
    answer_free(&proved);
}
