#include "front/hilbert/hilbert.h"

#include "check/check.h"
#include "front/hilbert/direct.h"
#include "solve/worker.h"

#include <poll.h>

static const double FIRST_TURN_SECONDS = 0.1;
enum { WAIT_MILLISECONDS = 20, USUAL_WORKER_BYTES = 1 << 30 };

/* An engine is given only an instance, so the reduction travels behind a view of its automaton. */
typedef struct {
    Instance view;
    const Reduction *reduction;
} Errand;

static void run_errand(const Task *task, Answer *answer) {
    const Errand *errand = (const Errand *)task->instance;
    solve_polynomials(errand->reduction, (uint32_t)task->seed, task->budget, answer);
}

static const Engine POLYNOMIALS = {"polynomials", "works on the polynomials", NULL, run_errand};

/* The route of the polynomials, as its parent sees it. Z3 can be slow to stop on products, so it is
 * in a process that can be killed. */
typedef struct {
    const Reduction *reduction;
    const SolveOptions *options;
    Budget *budget;
    Worker worker;
    Answer said;
    atomic_bool decided;
} Rival;

static void start_rival(Rival *rival) {
    Errand errand = {*rival->reduction->instance, rival->reduction};
    Task task = {.instance = &errand.view, .seed = rival->options->seed, .budget = rival->budget};
    if (!worker_start(&rival->worker, &POLYNOMIALS, &task))
        answer_unknown(&rival->said, CAUSE_FAULT, "no process could be started");
}

static void check_verdict(Rival *rival, double seconds) {
    Text why = {0};
    if (rival->said.verdict == VERDICT_NONEMPTY &&
        !check_witness(rival->reduction->instance, &rival->said.witness, rival->budget, &why))
        answer_unknown(&rival->said, CAUSE_FAULT,
                       "the checker did not accept the run of a solution: %s", text_string(&why));
    text_free(&why);
    rival->said.engine = POLYNOMIALS.name;
    VEC_PUSH(rival->said.stages,
             (Stage){POLYNOMIALS.name, verdict_name(rival->said.verdict), seconds});
    atomic_store(&rival->decided, rival->said.verdict != VERDICT_UNKNOWN);
}

static void listen_to_rival(Rival *rival, int milliseconds) {
    size_t most_bytes = rival->budget->memory ? rival->budget->memory : USUAL_WORKER_BYTES;
    struct pollfd pipe = {rival->worker.pipe, POLLIN, 0};
    while (rival->worker.process && poll(&pipe, 1, milliseconds) > 0)
        if (!worker_read(&rival->worker))
            check_verdict(rival, worker_finish(&rival->worker, &rival->said));
    if (worker_bytes(&rival->worker) > most_bytes) {
        worker_finish(&rival->worker, NULL);
        answer_stopped(&rival->said, STOP_MEMORY);
    }
}

static void on_progress(void *context, const char *engines) {
    Rival *rival = context;
    listen_to_rival(rival, 0);
    if (rival->options->progress)
        rival->options->progress(rival->options->context, engines);
}

static void solve_automaton(Rival *rival, Answer *answer) {
    SolveOptions options = *rival->options;
    options.progress = on_progress;
    options.context = rival;
    Budget until_decided = budget_start(0, 0, &rival->decided);
    until_decided.parent = rival->budget;
    solve(rival->reduction->instance, &options, &until_decided, answer);
}

static void race_routes(Rival *rival, HilbertRoute route, Answer *answer) {
    if (route != ROUTE_AUTOMATON)
        start_rival(rival);
    if (route != ROUTE_POLYNOMIALS)
        solve_automaton(rival, answer);
    while (answer->verdict == VERDICT_UNKNOWN && rival->worker.process &&
           !budget_check(rival->budget))
        listen_to_rival(rival, WAIT_MILLISECONDS);
    worker_finish(&rival->worker, NULL);
}

/* Returns whether the route has ended. With 0 seconds it has all the time that is left. */
static bool polynomials_turn(Rival *rival, double seconds) {
    double start = thread_seconds();
    Budget slice = budget_slice(rival->budget, seconds),
           *budget = seconds > 0 ? &slice : rival->budget;
    if (rival->options->progress)
        rival->options->progress(rival->options->context, POLYNOMIALS.name);
    solve_polynomials(rival->reduction, (uint32_t)rival->options->seed, budget, &rival->said);
    if (rival->said.verdict == VERDICT_UNKNOWN && budget->stop != STOP_NONE) {
        answer_free(&rival->said);
        return false;
    }
    check_verdict(rival, thread_seconds() - start);
    return true;
}

static bool automaton_turn(const Rival *rival, double seconds, Answer *answer) {
    Budget slice = budget_slice(rival->budget, seconds),
           *budget = seconds > 0 ? &slice : rival->budget;
    answer_free(answer);
    solve(rival->reduction->instance, rival->options, budget, answer);
    return budget->stop == STOP_NONE;
}

/* With no process to spare, the routes take turns, afresh and for twice as long in each round. */
static void alternate_routes(Rival *rival, HilbertRoute route, Answer *answer) {
    bool polynomials = route != ROUTE_AUTOMATON, automaton = route != ROUTE_POLYNOMIALS;
    double seconds = FIRST_TURN_SECONDS;
    while ((polynomials || automaton) && answer->verdict == VERDICT_UNKNOWN &&
           !budget_check(rival->budget)) {
        polynomials = polynomials && !polynomials_turn(rival, automaton ? seconds : 0);
        if (atomic_load(&rival->decided))
            return;
        automaton = automaton && !automaton_turn(rival, polynomials ? seconds : 0, answer);
        seconds *= 2;
    }
}

static void explain_unknown(const Rival *rival, HilbertRoute route, Answer *answer) {
    Stop stop = rival->budget->stop;
    /* Once its engines have run, `solve` has said whether the class is decidable. */
    if (route != ROUTE_POLYNOMIALS && answer->cause != CAUSE_INAPPLICABLE &&
        rival->said.reason.len == 0 && stop == STOP_NONE)
        return;
    if (rival->said.reason.len)
        answer_unknown(answer, rival->said.cause, "%s", text_string(&rival->said.reason));
    else if (stop != STOP_NONE)
        answer_stopped(answer, stop);
    Profile profile = profile_of(rival->reduction->instance);
    if (profile_decidability(&profile) == UNDECIDABLE)
        text_add(&answer->reason, "; this class of automata is undecidable, like Hilbert's tenth "
                                  "problem, so no method settles every case");
}

static void read_values(const Reduction *reduction, HilbertAnswer *result) {
    result->count = reduction_unknowns(reduction);
    result->values = reduction_values(reduction, &result->answer.witness);
    if (!polynomials_hold(&reduction->polynomials, result->values))
        answer_unknown(&result->answer, CAUSE_FAULT,
                       "the values of the witness could not be confirmed");
}

void hilbert_solve(const Reduction *reduction, HilbertRoute route, const SolveOptions *options,
                   Budget *budget, HilbertAnswer *result) {
    double start = wall_seconds();
    Answer *answer = &result->answer;
    Rival rival = {.reduction = reduction, .options = options, .budget = budget};
    (options->in_process ? alternate_routes : race_routes)(&rival, route, answer);
    result->route = answer->verdict == VERDICT_UNKNOWN ? route : ROUTE_AUTOMATON;
    if (answer->verdict == VERDICT_UNKNOWN && atomic_load(&rival.decided)) {
        answer_free(answer);
        *answer = rival.said;
        rival.said = (Answer){0};
        result->route = ROUTE_POLYNOMIALS;
    }
    if (answer->verdict == VERDICT_UNKNOWN)
        explain_unknown(&rival, route, answer);
    if (answer->verdict == VERDICT_NONEMPTY)
        read_values(reduction, result);
    answer_free(&rival.said);
    answer->seconds = wall_seconds() - start;
}

void hilbert_answer_free(HilbertAnswer *result) {
    answer_free(&result->answer);
    numbers_free(result->values, result->count);
    *result = (HilbertAnswer){0};
}
