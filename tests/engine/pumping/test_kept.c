/* The embedding of frontiers. Random instances seldom depend on its finer points, because views
 * and other frontiers usually lead to a witness too. */
#include "engine/pumping/kept.h"
#include "tests/support/test.h"

enum { P, Q, R }; /* states, and the kinds that are made of them first */

static bool subsumes(Span small, Span large) {
    Instance *instance = must_read("Ops a:0 Automaton A States p q r Final States p q r "
                                   "Transitions a -> p | q | r");
    Budget budget = {0};
    Kept kept = {.goal = goal_new(instance, &(Needs){0}, (Span){0}, &budget)};
    for (uint32_t state = P; state <= R; state++)
        assert_int_equal(kind_of(kept.goal, state, NULL), state);
    assert_int_equal(kept_add(&kept, small), 0);
    bool dropped = kept_add(&kept, large) == NONE;
    goal_free(kept.goal);
    kept_free(&kept);
    instance_free(instance);
    return dropped;
}

TEST(more_tokens_and_more_bundles_are_subsumed) {
    assert_true(subsumes(KEY(LEVEL_TOP, 1, P), KEY(LEVEL_LOWER, 1, R, LEVEL_TOP, 2, P, Q)));
}

TEST(levels_must_agree) {
    assert_false(subsumes(KEY(LEVEL_LOWER, 1, P, LEVEL_TOP, 2, P, Q),
                          KEY(LEVEL_LOWER, 2, P, Q, LEVEL_TOP, 1, P, LEVEL_TOP, 1, Q)));
}

TEST(each_token_needs_its_own) {
    assert_false(subsumes(KEY(LEVEL_TOP, 2, P, P), KEY(LEVEL_TOP, 1, P, LEVEL_TOP, 2, P, Q)));
}

TEST(each_bundle_needs_its_own) {
    assert_false(
        subsumes(KEY(LEVEL_TOP, 1, P, LEVEL_TOP, 1, Q), KEY(LEVEL_TOP, 1, R, LEVEL_TOP, 2, P, Q)));
}

TEST(a_bundle_gives_way_to_one_that_has_no_other_place) {
    assert_true(subsumes(KEY(LEVEL_TOP, 1, P, LEVEL_TOP, 1, Q),
                         KEY(LEVEL_TOP, 2, P, Q, LEVEL_TOP, 2, Q, R)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(more_tokens_and_more_bundles_are_subsumed),
        cmocka_unit_test(levels_must_agree),
        cmocka_unit_test(each_token_needs_its_own),
        cmocka_unit_test(each_bundle_needs_its_own),
        cmocka_unit_test(a_bundle_gives_way_to_one_that_has_no_other_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
