/* In the engine the methods race, so the quickest could hide another's wrong refutation. Here each
 * runs alone, for an amount of work that is the same on every machine. */
#include "automata/trim.h"
#include "check/check.h"
#include "engine/pumping/attempt.h"
#include "engine/pumping/proposer.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"

enum { WORK = 6000, MOST_CASES = 6, ORACLE_RUNS = 600, PATIENCE_SECONDS = 60 };

typedef struct {
    uint64_t seed;
    uint64_t refuted[METHOD_COUNT], found[METHOD_COUNT];
} Trials;

static void fail_on(const Trials *trials, const Instance *instance, const char *fault) {
    char *text = instance_text(instance);
    (void)fputs(text, stderr);
    free(text);
    fail_msg("seed %llu: %s", (unsigned long long)trials->seed, fault);
}

static Verdict verdict_alone(Trials *trials, Proposer *proposer, Span needs, Method method) {
    Attempt *attempt =
        attempt_new(proposer->instance, &proposer->needs, needs, 1U << method, proposer->budget);
    Run run = {0};
    Verdict verdict = attempt_run(attempt, WORK, &run);
    if (verdict == VERDICT_NONEMPTY && !check_run(proposer->instance, &run, proposer->budget, NULL))
        fail_on(trials, proposer->instance, "the search spelt a run that is no witness");
    trials->refuted[method] += verdict == VERDICT_EMPTY;
    trials->found[method] += verdict == VERDICT_NONEMPTY;
    run_free(&run);
    attempt_free(attempt);
    return verdict;
}

/* Whether some method refutes the case, which no other may then solve. */
static bool case_is_refuted(Trials *trials, Proposer *proposer, Span needs) {
    bool said[VERDICT_NONEMPTY + 1] = {false};
    /* A dive's witness may belong to another case, and a dive refutes nothing. */
    for (Method method = 0; method < METHOD_DIVES; method++)
        said[verdict_alone(trials, proposer, needs, method)] = true;
    assert_int_not_equal(verdict_alone(trials, proposer, needs, METHOD_DIVES), VERDICT_EMPTY);
    if (said[VERDICT_EMPTY] && said[VERDICT_NONEMPTY])
        fail_on(trials, proposer->instance, "one method refutes a case that another solves");
    return said[VERDICT_EMPTY];
}

static bool all_cases_are_refuted(Trials *trials, const Instance *instance) {
    Budget budget = {0};
    Instance *trimmed = instance_trimmed(instance);
    Proposer *proposer = trimmed->automaton.rules.len ? proposer_new(trimmed, &budget) : NULL;
    SmtResult result = proposer ? SMT_SAT : SMT_UNSAT;
    bool refuted = true;
    for (uint32_t i = 0; refuted && result == SMT_SAT && i < MOST_CASES; i++) {
        Ids needs = {0};
        result = proposer_next(proposer, PATIENCE_SECONDS, &needs);
        refuted = result != SMT_SAT || case_is_refuted(trials, proposer, ids_span(&needs));
        VEC_FREE(needs);
    }
    if (proposer)
        proposer_free(proposer);
    instance_free(trimmed);
    return refuted && result == SMT_UNSAT;
}

TEST(no_method_refutes_a_planted_run) {
    Trials trials = {0};
    for (uint64_t i = 0; i < test_cases(250); i++) {
        Rng rng = {trials.seed = test_first_seed() + i};
        Run planted;
        Instance *instance =
            planted_instance(&rng, 3 + (uint32_t)trials.seed % 3,
                             5 + 3 * ((uint32_t)trials.seed % 4), WITH_DECIDABLE, &planted);
        if (all_cases_are_refuted(&trials, instance))
            fail_on(&trials, instance, "every case of a planted instance is refuted");
        run_free(&planted);
        instance_free(instance);
    }
    assert_true(trials.found[METHOD_SEARCH] > 0 && trials.found[METHOD_GUIDED_SEARCH] > 0 &&
                trials.found[METHOD_DIVES] > 0);
}

TEST(each_method_agrees_with_enumeration) {
    Trials trials = {0};
    for (uint64_t i = 0; i < test_cases(350); i++) {
        Rng rng = {trials.seed = test_first_seed() + i};
        Instance *instance = random_instance(&rng, 4, WITH_DECIDABLE);
        if (all_cases_are_refuted(&trials, instance) &&
            oracle_verdict(instance, ORACLE_RUNS, NULL) == VERDICT_NONEMPTY)
            fail_on(&trials, instance, "every case of a nonempty instance is refuted");
        instance_free(instance);
    }
    for (Method method = 0; method < METHOD_DIVES; method++)
        assert_true(trials.refuted[method] > 0);
}

/* Both tied words can be of any length, so only subsumption can end this search. */
TEST(the_search_alone_ends_on_infinitely_many_runs) {
    Instance *instance = must_read("Ops z:0 s:1 tie:2 Automaton A States even odd x y top "
                                   "Final States top Transitions z -> even s(even) -> odd | x "
                                   "s(odd) -> even | y tie(x,y) -> top Constraints x ~ y");
    Budget budget = {0};
    Trials trials = {0};
    Ids needs = {0};
    Proposer *proposer = proposer_new(instance, &budget);
    assert_int_equal(proposer_next(proposer, PATIENCE_SECONDS, &needs), SMT_SAT);
    assert_int_equal(verdict_alone(&trials, proposer, ids_span(&needs), METHOD_SEARCH),
                     VERDICT_EMPTY);
    VEC_FREE(needs);
    proposer_free(proposer);
    instance_free(instance);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_method_refutes_a_planted_run),
        cmocka_unit_test(each_method_agrees_with_enumeration),
        cmocka_unit_test(the_search_alone_ends_on_infinitely_many_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
