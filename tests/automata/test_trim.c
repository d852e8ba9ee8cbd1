#include "automata/trim.h"
#include "check/check.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"

TEST(trimming_keeps_the_language) {
    uint32_t accepted = 0, dropped = 0;
    for (uint64_t seed = 0; seed < test_cases(300); seed++) {
        Rng rng = {seed};
        Instance *instance = random_instance(&rng, 4, WITH_EVERYTHING);
        Instance *trimmed = instance_trimmed(instance), *compact = instance_compacted(trimmed);
        Terms terms = {0};
        oracle_all_terms(&instance->signature, 4, &terms);
        for (uint32_t term = 0; term < terms_size(&terms); term++) {
            bool member = oracle_accepts(instance, &terms, term);
            assert_int_equal(oracle_accepts(trimmed, &terms, term), member);
            assert_int_equal(oracle_accepts(compact, &terms, term), member);
            accepted += member;
        }
        dropped += instance->automaton.rules.len - trimmed->automaton.rules.len;
        terms_free(&terms);
        instance_free(compact);
        instance_free(trimmed);
        instance_free(instance);
    }
    assert_enough(accepted, 300, 34);
    assert_enough(dropped, 300, 34);
}

TEST(trimming_keeps_planted_runs) {
    for (uint64_t seed = 0; seed < test_cases(1000); seed++) {
        Rng rng = {seed};
        Run planted;
        Instance *instance = planted_instance(&rng, 6, 20, WITH_EVERYTHING, &planted);
        Instance *trimmed = instance_trimmed(instance);
        assert_true(check_run(trimmed, &planted, &(Budget){0}, NULL));
        instance_free(trimmed);
        instance_free(instance);
        run_free(&planted);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trimming_keeps_the_language),
        cmocka_unit_test(trimming_keeps_planted_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
