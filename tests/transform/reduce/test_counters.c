#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"
#include "transform/reduce/counters.h"

static bool count(const char *constraint, uint64_t most, Counted *counted) {
    Text text = {0};
    text_format(&text,
                "Ops a:0 g:1 Automaton A States q Final States q Transitions a -> q g(q) -> q "
                "Constraints %s",
                constraint);
    Instance *instance = must_read(text_string(&text));
    SizeLimit limit = {.most = most, .budget = &(Budget){0}};
    bool fine = counters_into_states(instance, &limit, counted);
    assert_true(fine != limit.passed);
    instance_free(instance);
    text_free(&text);
    return fine;
}

static uint32_t states_for(const char *constraint) {
    Counted counted;
    assert_true(count(constraint, 1000, &counted));
    uint32_t states = instance_states(counted.instance);
    assert_int_equal(counted.origin.len, states);
    counted_free(&counted);
    return states;
}

TEST(makes_only_the_values_that_matter) {
    assert_int_equal(states_for("|q| >= 5"), 5);
    assert_int_equal(states_for("|q| <= 5"), 5);
    assert_int_equal(states_for("|q| != 5"), 6);
    assert_int_equal(states_for("|q| >= 2; 2*|q| <= 9"), 4);
    assert_int_equal(states_for("100000000000000000000*|q| = 300000000000000000000"), 3);
    assert_int_equal(states_for("|q| >= 5 or q ~ q"), 1);
}

TEST(stops_at_the_limit) {
    Counted counted;
    assert_false(count("|q| >= 1000000000000000000000", 1000, &counted));
    assert_null(counted.instance);
}

TEST(keeps_the_language) {
    uint64_t accepted = 0;
    for (uint64_t seed = test_first_seed(), left = test_cases(300); left > 0; seed++, left--) {
        Rng rng = {seed};
        unsigned features = seed % 2 ? WITH_EVERYTHING : WITH_COUNTS | WITH_BOOLEAN | WITH_TESTS;
        Instance *instance = random_instance(&rng, 4, features);
        SizeLimit limit = {.most = 20000, .budget = &(Budget){0}};
        Counted counted;
        Terms terms = {0};
        if (counters_into_states(instance, &limit, &counted)) {
            assert_true(seed % 2 || counted.instance->constraint.conds.at[0].kind == COND_TRUE);
            oracle_all_terms(&instance->signature, 4, &terms);
        }
        for (uint32_t term = 0; term < terms_size(&terms); term++) {
            bool expected = oracle_accepts(instance, &terms, term);
            if (oracle_accepts(counted.instance, &terms, term) != expected)
                fail_msg("seed %llu, term %u", (unsigned long long)seed, term);
            accepted += expected;
        }
        terms_free(&terms);
        counted_free(&counted);
        instance_free(instance);
    }
    assert_true(accepted > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(makes_only_the_values_that_matter),
        cmocka_unit_test(stops_at_the_limit),
        cmocka_unit_test(keeps_the_language),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
