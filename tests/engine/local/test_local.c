#include "tests/support/soundness.h"
#include "tests/support/test.h"

TEST(local_search_finds_planted_runs) {
    assert_int_equal(spares_planted("local", WITH_EVERYTHING, 200, ALL_IT_TAKES, 100).unknown, 0);
    assert_int_equal(agrees_with_oracle("local", WITH_EVERYTHING, 100, 5, 35).empty, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(local_search_finds_planted_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
