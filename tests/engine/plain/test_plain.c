#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"

TEST(the_plain_witness_is_a_smallest) {
    uint32_t compared = 0;
    for (uint64_t seed = 0; seed < test_cases(300); seed++) {
        Rng rng = {seed};
        Instance *instance = random_instance(&rng, 6, 0);
        Answer answer = solve_with(instance, "plain", ALL_IT_TAKES);
        uint32_t size = 0;
        assert_int_equal(answer.verdict, VERDICT_NONEMPTY);
        if (oracle_verdict(instance, 3000, &size) == VERDICT_NONEMPTY) {
            assert_int_equal(run_positions_clamped(&answer.witness.run), size);
            compared++;
        }
        answer_free(&answer);
        instance_free(instance);
    }
    assert_enough(compared, 300, 34);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plain_witness_is_a_smallest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
