/* With the limit on bounds lowered to 2 or 3, tiny instances take the way of those past 2^30. */
#include "automata/trim.h"
#include "check/check.h"
#include "engine/pumping/pumping.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"
#include "transform/reduce/carries.h"

enum { WORK = 600, ORACLE_RUNS = 1500, MOST_SIZE = 300 };

typedef struct {
    uint64_t carried[VERDICT_NONEMPTY + 1]; /* the verdicts for which bounds were made small */
} Trials;

static void fail_on(uint64_t seed, const Instance *instance, const char *fault) {
    char *text = instance_text(instance);
    (void)fputs(text, stderr);
    free(text);
    fail_msg("seed %llu: %s", (unsigned long long)seed, fault);
}

/* Whether it has a bound past the limit, and stays tiny when all such bounds are made small. */
static bool is_suitable(const Instance *instance, uint32_t bound) {
    Ids large = {0};
    for (uint32_t c = 0; c < instance->constraint.conds.len; c++)
        if (mpz_cmp_ui(instance->constraint.conds.at[c].bound, bound) >= 0)
            VEC_PUSH(large, c);
    SizeLimit limit = {.most = MOST_SIZE, .budget = &(Budget){0}};
    Counted counted = {0};
    bool suitable = large.len > 0 && instance->automaton.rules.len > 0 &&
                    carries_into_states(instance, ids_span(&large), bound, &limit, &counted);
    counted_free(&counted);
    VEC_FREE(large);
    return suitable;
}

static Verdict lowered_verdict(Trials *trials, uint64_t seed, const Instance *instance) {
    PumpingLimits limits = {2 + (uint32_t)(seed % 2), seed % 3 ? 0 : MOST_SIZE};
    Instance *trimmed = instance_trimmed(instance);
    Budget budget = {.work = WORK};
    Answer answer = {0};
    if (is_suitable(trimmed, limits.bound)) {
        bool carried =
            pumping_decide(&(Task){.instance = trimmed, .budget = &budget}, limits, &answer);
        if (answer.verdict == VERDICT_UNKNOWN && budget.stop == STOP_NONE)
            fail_on(seed, instance, "pumping ends with no verdict and at no limit");
        if (answer.verdict == VERDICT_NONEMPTY &&
            !check_witness(instance, &answer.witness, &(Budget){0}, NULL))
            fail_on(seed, instance, "the checker refuses the witness");
        trials->carried[answer.verdict] += carried;
    }
    Verdict verdict = answer.verdict;
    answer_free(&answer);
    instance_free(trimmed);
    return verdict;
}

/* Adds a bound on one state, alone or beside its classes. It asks for one exact count, which a
 * weakened case seldom meets by chance. */
static void ask_for_count(Rng *rng, Instance *instance) {
    Constraint constraint = constraint_copy(&instance->constraint, NULL);
    uint32_t earlier = constraint_root(&constraint);
    uint32_t set = constraint_set(&constraint, KEY(rng_below(rng, instance_states(instance))));
    Sum sum = {0};
    mpz_t number;
    mpz_init_set_ui(number, 1);
    sum_add(&sum, number, set, false);
    if (rng_percent(rng, 30))
        sum_add(&sum, number, set, true);
    mpz_set_ui(number, 3 + rng_below(rng, 5));
    uint32_t added = cond_linear(&constraint, &sum, REL_EQ, number);
    instance_constrain(instance, &constraint, cond_and(&constraint, KEY(earlier, added)));
    mpz_clear(number);
}

static void report(const Trials *trials) {
    print_message("with carries: %llu empty, %llu nonempty, %llu unknown\n",
                  (unsigned long long)trials->carried[VERDICT_EMPTY],
                  (unsigned long long)trials->carried[VERDICT_NONEMPTY],
                  (unsigned long long)trials->carried[VERDICT_UNKNOWN]);
}

TEST(agrees_with_enumeration) {
    enum { CASES = 600 };
    Trials trials = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        Instance *instance = random_instance(&rng, 3, WITH_DECIDABLE & ~WITH_COUNTS);
        ask_for_count(&rng, instance);
        if (lowered_verdict(&trials, seed, instance) == VERDICT_EMPTY &&
            oracle_verdict(instance, ORACLE_RUNS, NULL) == VERDICT_NONEMPTY)
            fail_on(seed, instance, "pumping says empty on a nonempty instance");
        instance_free(instance);
    }
    report(&trials);
    assert_true(trials.carried[VERDICT_EMPTY] > 0);
    assert_enough(trials.carried[VERDICT_NONEMPTY], CASES, 1);
}

TEST(spares_planted_runs) {
    enum { CASES = 400 };
    Trials trials = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        Run planted;
        Instance *instance = planted_instance(
            &rng, 3, 12, seed % 4 ? WITH_COUNTS | WITH_TESTS | WITH_BOOLEAN : WITH_DECIDABLE,
            &planted);
        if (lowered_verdict(&trials, seed, instance) == VERDICT_EMPTY)
            fail_on(seed, instance, "pumping says empty on a planted instance");
        run_free(&planted);
        instance_free(instance);
    }
    report(&trials);
    assert_enough(trials.carried[VERDICT_NONEMPTY], CASES, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_enumeration),
        cmocka_unit_test(spares_planted_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
