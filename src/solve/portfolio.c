#include "solve/portfolio.h"

#include "base/ceiling.h"
#include "base/process.h"
#include "check/check.h"
#include "solve/worker.h"
#include "z3glue/smt.h"

#include <poll.h>
#include <unistd.h>

static const double FIRST_TURN_SECONDS = 0.05, SHORTEST_SLICE_SECONDS = 0.04,
                    PROGRESS_SECONDS = 0.2;
enum { POLL_MILLISECONDS = 10 };

bool portfolio_settle(Portfolio *portfolio, const Engine *engine, Answer *said, double seconds) {
    Answer *answer = portfolio->answer;
    INVARIANT(answer->verdict == VERDICT_UNKNOWN);
    const char *outcome =
        said->verdict == VERDICT_UNKNOWN ? "gave up" : verdict_name(said->verdict);
    Text why = {0};
    if (said->verdict == VERDICT_NONEMPTY) {
        double start = wall_seconds();
        if (!check_witness(portfolio->original, &said->witness, portfolio->task.budget, &why)) {
            outcome =
                portfolio->task.budget->stop == STOP_NONE ? "refused by the checker" : "stopped";
            answer_unknown(said, CAUSE_FAULT, "the checker did not accept its witness: %s",
                           text_string(&why));
        }
        VEC_PUSH(answer->stages, (Stage){"checker",
                                         !why.len                                    ? "accepted"
                                         : portfolio->task.budget->stop == STOP_NONE ? "refused"
                                                                                     : "stopped",
                                         wall_seconds() - start});
    }
    text_free(&why);
    VEC_PUSH(answer->stages, (Stage){engine->name, outcome, seconds});
    bool decided = said->verdict != VERDICT_UNKNOWN;
    if (!decided && said->cause == CAUSE_CLASS_SIZE)
        budget_stop(portfolio->task.budget, STOP_CLASS_SIZE);
    if (decided || portfolio->engines.len == 1) {
        answer->engine = said->engine ? said->engine : engine->name;
        answer->formula_size = said->formula_size;
    }
    if (decided) {
        answer->verdict = said->verdict;
        text_add(&answer->reason, text_string(&said->reason));
        answer->witness = said->witness;
        answer->sketch = said->sketch;
        answer->proof = said->proof;
        said->witness = (Witness){0};
        said->sketch = (Sketch){0};
        said->proof = (Proof){0};
    } else {
        text_format(&portfolio->failures, "%s%s: %s", portfolio->failures.len ? "; " : "",
                    engine->name, text_string(&said->reason));
    }
    answer_free(said);
    return decided;
}

static void report_progress(const Portfolio *portfolio, const bool *ended) {
    if (portfolio->options->progress == NULL)
        return;
    Text names = {0};
    for (uint32_t i = 0; i < portfolio->engines.len; i++)
        if (!ended[i])
            text_format(&names, "%s%s", names.len ? ", " : "", portfolio->engines.at[i]->name);
    portfolio->options->progress(portfolio->options->context, text_string(&names));
    text_free(&names);
}

static void run_turns(Portfolio *portfolio) {
    uint32_t count = portfolio->engines.len, left = count;
    bool *ended = NEW(bool, count), decided = false;
    double *spent = NEW(double, count), seconds = FIRST_TURN_SECONDS;
    for (uint32_t turn = 0; left > 0 && !decided && !budget_check(portfolio->task.budget); turn++) {
        uint32_t i = turn % count;
        seconds *= turn > 0 && i == 0 ? 2 : 1;
        if (ended[i])
            continue;
        report_progress(portfolio, ended);
        Budget slice = budget_slice(portfolio->task.budget, seconds);
        Task task = portfolio->task;
        task.budget = left > 1 ? &slice : task.budget;
        Answer said = {0};
        double start = thread_seconds();
        engine_run(portfolio->engines.at[i], &task, &said);
        spent[i] += thread_seconds() - start;
        ended[i] = said.verdict != VERDICT_UNKNOWN || task.budget->stop == STOP_NONE;
        left -= ended[i];
        decided =
            ended[i] && portfolio_settle(portfolio, portfolio->engines.at[i], &said, spent[i]);
        answer_free(&said);
    }
    for (uint32_t i = 0; i < count; i++)
        if (!ended[i] && spent[i] > 0)
            VEC_PUSH(portfolio->answer->stages,
                     (Stage){portfolio->engines.at[i]->name, "stopped", spent[i]});
    free(ended);
    free(spent);
}

typedef struct {
    Portfolio *portfolio;
    uint32_t count, left, jobs;
    size_t most_bytes;
    Worker *workers;
    bool *ended, *running;
    double *given; /* seconds for which each was let run, over its share */
    double slice_end, reported;
} Race;

/* Ends a worker, and takes what it said unless it is stopped for lack of memory. Returns whether
 * that is now the answer. */
static bool finish(Race *race, uint32_t i, bool out_of_memory) {
    Answer said = {0};
    double seconds = worker_finish(&race->workers[i], &said);
    if (out_of_memory)
        answer_stopped(&said, STOP_MEMORY);
    race->ended[i] = true;
    race->left--;
    race->running[i] = false;
    race->slice_end = 0;
    return portfolio_settle(race->portfolio, race->portfolio->engines.at[i], &said, seconds);
}

/* Lets those run that have had the least of their share, so that none starves. */
static void schedule(Race *race, double elapsed) {
    for (uint32_t i = 0; i < race->count; i++) {
        uint32_t ahead = 0;
        for (uint32_t j = 0; j < race->count; j++)
            ahead += !race->ended[j] &&
                     (j < i ? race->given[j] <= race->given[i] : race->given[j] < race->given[i]);
        bool run = !race->ended[i] && ahead < race->jobs;
        if (run && race->workers[i].process == 0 &&
            !worker_start(&race->workers[i], race->portfolio->engines.at[i],
                          &race->portfolio->task)) {
            finish(race, i, false);
            return;
        }
        worker_let_run(&race->workers[i], run);
        race->running[i] = run;
    }
    race->slice_end = elapsed + MAX(SHORTEST_SLICE_SECONDS, elapsed / 16);
}

static size_t memory_limit(const Budget *budget) {
    while (budget->parent)
        budget = budget->parent;
    return budget->memory ? budget->memory : memory_ceiling();
}

/* Over the limit, the largest worker goes, and the others may still answer. */
static void enforce_memory(Race *race) {
    size_t total = resident_bytes(getpid()), most = 0;
    uint32_t largest = NONE;
    for (uint32_t i = 0; i < race->count; i++) {
        size_t bytes = race->ended[i] ? 0 : worker_bytes(&race->workers[i]);
        total += bytes;
        largest = bytes > most ? i : largest;
        most = MAX(most, bytes);
    }
    if (total <= race->most_bytes || largest == NONE)
        return;
    finish(race, largest, true);
    if (race->left == 0)
        budget_stop(race->portfolio->task.budget, STOP_MEMORY);
}

/* Waits a moment for the workers. Returns whether one has decided. */
static bool listen(Race *race) {
    struct pollfd *pipes = NEW(struct pollfd, race->count);
    for (uint32_t i = 0; i < race->count; i++)
        pipes[i] =
            (struct pollfd){race->workers[i].process ? race->workers[i].pipe : -1, POLLIN, 0};
    bool decided = false;
    if (poll(pipes, race->count, POLL_MILLISECONDS) > 0)
        for (uint32_t i = 0; !decided && i < race->count; i++)
            decided = pipes[i].revents && !worker_read(&race->workers[i]) && finish(race, i, false);
    free(pipes);
    return decided;
}

static void run_workers(Portfolio *portfolio) {
    uint32_t count = portfolio->engines.len;
    Race race = {.portfolio = portfolio,
                 .count = count,
                 .left = count,
                 .jobs = portfolio->options->jobs ? portfolio->options->jobs : usable_cores(),
                 .most_bytes = memory_limit(portfolio->task.budget),
                 .workers = NEW(Worker, count),
                 .ended = NEW(bool, count),
                 .running = NEW(bool, count),
                 .given = NEW(double, count)};
    smt_preload();
    double start = wall_seconds(), elapsed = 0, memory_checked = 0;
    while (race.left > 0 && !budget_check(portfolio->task.budget)) {
        if (elapsed >= race.slice_end)
            schedule(&race, elapsed);
        if (listen(&race))
            break;
        double now = wall_seconds() - start;
        for (uint32_t i = 0; i < count; i++)
            race.given[i] +=
                race.running[i] ? (now - elapsed) / engine_share(portfolio->engines.at[i]) : 0;
        elapsed = now;
        if (elapsed > memory_checked + POLL_MILLISECONDS * 1e-3) {
            memory_checked = elapsed;
            enforce_memory(&race);
        }
        if (elapsed > race.reported + PROGRESS_SECONDS) {
            race.reported = elapsed;
            report_progress(portfolio, race.ended);
        }
    }
    for (uint32_t i = 0; i < count; i++)
        worker_kill(&race.workers[i]);
    for (uint32_t i = 0; i < count; i++)
        if (race.workers[i].process)
            VEC_PUSH(portfolio->answer->stages, (Stage){portfolio->engines.at[i]->name, "stopped",
                                                        worker_finish(&race.workers[i], NULL)});
    free(race.workers);
    free(race.ended);
    free(race.running);
    free(race.given);
}

void portfolio_run(Portfolio *portfolio) {
    (portfolio->options->in_process ? run_turns : run_workers)(portfolio);
}
