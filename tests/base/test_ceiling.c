/* A container's memory limit, from control groups laid out in a scratch folder. */
#include "base/ceiling.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

#include <sys/stat.h>

static size_t limit_of(const char *listing) {
    return control_group_limit(scratch_file("listing", listing), scratch_path("groups"));
}

TEST(the_least_limit_on_the_way_up_counts) {
    static const char *const FOLDERS[] = {"groups", "groups/a", "groups/a/b", "groups/memory"};
    for (size_t i = 0; i < COUNT_OF(FOLDERS); i++)
        assert_int_equal(mkdir(scratch_path(FOLDERS[i]), 0700), 0);
    scratch_file("groups/a/b/memory.max", "max\n");
    assert_int_equal(limit_of("0::/a/b\n"), SIZE_MAX);
    scratch_file("groups/a/memory.max", "2000\n");
    scratch_file("groups/memory.max", "3000\n");
    assert_int_equal(limit_of("0::/a/b\n"), 2000);
    assert_int_equal(limit_of("0::/\n"), 3000);
    scratch_file("groups/memory/memory.limit_in_bytes", "1000\n");
    assert_int_equal(limit_of("5:cpu:/a\n4:memory:/docker/unseen\n0::/\n"), 1000);
    assert_int_equal(control_group_limit(scratch_path("absent"), "groups"), SIZE_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_least_limit_on_the_way_up_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
