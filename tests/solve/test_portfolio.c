#include "base/process.h"
#include "solve/portfolio.h"
#include "tests/support/soundness.h"
#include "tests/support/test.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static void spin(const Task *task, Answer *answer) {
    while (!budget_check(task->budget))
        continue;
    answer_empty(answer, "said with a spent budget");
}

static void lie(const Task *task, Answer *answer) {
    (void)task;
    Run run = {0};
    run_add(&run, 0, 0, (Span){0});
    answer_run(answer, &run);
}

static void crash(const Task *task, Answer *answer) {
    (void)task, (void)answer;
    (void)raise(SIGKILL);
}

static void hoard(const Task *task, Answer *answer) {
    enum { BYTES = 300 << 20 };
    char *block = memset(mem_resize(NULL, BYTES, 1), 1, BYTES);
    spin(task, answer);
    answer_unknown(answer, CAUSE_GAVE_UP, "%d", block[task->seed]);
    free(block);
}

static void refute_slowly(const Task *task, Answer *answer) {
    Budget slice = budget_slice(task->budget, 0.12);
    while (!budget_check(&slice))
        continue;
    answer_empty(answer, "after some work");
}

static const Engine SPIN = {"spin", "", NULL, spin}, LIE = {"lie", "", NULL, lie},
                    CRASH = {"crash", "", NULL, crash}, HOARD = {"hoard", "", NULL, hoard},
                    SLOW = {"slow", "", NULL, refute_slowly};

/* Races the engines on an empty instance, one at a time. Returns the verdict. */
static Verdict race(const Engine *const *engines, bool in_process, Budget budget,
                    const char *failure) {
    Instance *instance = must_read("Final States q Transitions a -> q Constraints |q| >= 2");
    Answer answer = {0};
    SolveOptions options = {.jobs = 1, .in_process = in_process};
    Portfolio portfolio = {.original = instance,
                           .options = &options,
                           .answer = &answer,
                           .task = {.instance = instance, .budget = &budget}};
    for (; *engines; engines++)
        VEC_PUSH(portfolio.engines, *engines);
    portfolio_run(&portfolio);
    assert_contains(text_string(&portfolio.failures), failure);
    assert_true(waitpid(-1, NULL, WNOHANG) == -1 && errno == ECHILD);
    Verdict verdict = answer.verdict;
    VEC_FREE(portfolio.engines);
    text_free(&portfolio.failures);
    answer_free(&answer);
    instance_free(instance);
    return verdict;
}

#define ENGINES(...) ((const Engine *const[]){__VA_ARGS__, NULL})

TEST(no_engine_starves_another) {
    for (int in_process = 0; in_process < 2; in_process++)
        assert_int_equal(race(ENGINES(&SPIN, &SLOW), in_process, (Budget){0}, ""), VERDICT_EMPTY);
}

TEST(a_false_witness_is_refused) {
    for (int in_process = 0; in_process < 2; in_process++)
        assert_int_equal(race(ENGINES(&LIE), in_process, (Budget){0}, "the constraint fails"),
                         VERDICT_UNKNOWN);
}

TEST(empty_from_a_spent_budget_is_not_believed) {
    for (int in_process = 0; in_process < 2; in_process++)
        assert_int_equal(race(ENGINES(&SPIN), in_process, budget_start(0.05, 0, NULL), ""),
                         VERDICT_UNKNOWN);
}

TEST(a_crash_ends_one_engine_only) {
    assert_int_equal(race(ENGINES(&CRASH, &SLOW), false, (Budget){0}, "signal 9"), VERDICT_EMPTY);
}

TEST(a_worker_over_the_memory_limit_is_ended) {
    size_t limit = resident_bytes(getpid()) + (100 << 20);
    assert_int_equal(race(ENGINES(&HOARD), false, budget_start(0, limit, NULL), "memory limit"),
                     VERDICT_UNKNOWN);
}

TEST(auto_decides_random_decidable_instances) {
    Tally tally = agrees_with_oracle(NULL, WITH_DECIDABLE, 200, ALL_IT_TAKES, 65);
    assert_int_equal(tally.unknown, 0);
    assert_int_equal(spares_planted(NULL, WITH_EVERYTHING, 100, ALL_IT_TAKES, 100).unknown, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_engine_starves_another),
        cmocka_unit_test(a_false_witness_is_refused),
        cmocka_unit_test(empty_from_a_spent_budget_is_not_believed),
        cmocka_unit_test(a_crash_ends_one_engine_only),
        cmocka_unit_test(a_worker_over_the_memory_limit_is_ended),
        cmocka_unit_test(auto_decides_random_decidable_instances),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
