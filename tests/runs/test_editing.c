#include "check/check.h"
#include "runs/draft.h"
#include "runs/shrink.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"

/* Whatever is put where, the census kept by differences says what the checker says. */
TEST(the_census_agrees_with_the_checker) {
    uint32_t verdicts[2] = {0, 0};
    for (uint64_t seed = 0; seed < 300; seed++) {
        Rng rng = {seed};
        Run planted;
        Budget budget = {0};
        Instance *instance = planted_instance(&rng, 4, 16, WITH_EVERYTHING, &planted);
        Draft *draft = draft_new(instance, &planted, &budget);
        for (int edit = 0; edit < 10; edit++) {
            uint32_t place = rng_below(&rng, draft->positions.len);
            uint32_t state = node_state(&draft->forest, draft_node(draft, place));
            uint32_t other = draft_node(draft, rng_below(&rng, draft->positions.len));
            uint32_t node =
                forest_run_on_class(&draft->forest, state, node_class(&draft->forest, other), &rng);
            node = node == NONE ? draft->smallest[state] : node;
            uint32_t root = edit % 2 ? draft_with(draft, place, node)
                                     : draft_with_everywhere(draft, place, node, NONE, &rng);
            draft_propose(draft, root);
            Run run = forest_run(&draft->forest, root);
            bool accepted = check_run(instance, &run, &budget, NULL);
            /* Another rule with the same states may pass where the chosen one fails its tests. */
            if (draft->census.broken == 0)
                assert_int_equal(draft_seems_witness(draft), accepted);
            verdicts[accepted]++;
            (node_size(&draft->forest, root) < 100 && rng_percent(&rng, 50) ? draft_keep
                                                                            : draft_drop)(draft);
            run_free(&run);
        }
        draft_free(draft);
        run_free(&planted);
        instance_free(instance);
    }
    assert_true(verdicts[0] > 100 && verdicts[1] > 100);
}

TEST(shrinking_keeps_a_witness_and_comes_near_the_smallest) {
    uint64_t before = 0, after = 0, least = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        Rng rng = {seed};
        Run run;
        Instance *instance = planted_instance(
            &rng, 3, 30, WITH_EQUAL | WITH_DIFFERENT | WITH_TESTS | WITH_EQUATIONS, &run);
        uint32_t smallest = 0;
        uint64_t planted = run_positions_clamped(&run);
        shrink_run(instance, &run, &(Budget){0});
        assert_true(check_run(instance, &run, &(Budget){0}, NULL));
        assert_true(run_positions_clamped(&run) <= planted);
        if (oracle_verdict(instance, 1500, &smallest) == VERDICT_NONEMPTY) {
            before += planted;
            after += run_positions_clamped(&run);
            least += smallest;
        }
        run_free(&run);
        instance_free(instance);
    }
    assert_true(before > 2 * least);
    assert_in_range(after, least, least + least / 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_census_agrees_with_the_checker),
        cmocka_unit_test(shrinking_keeps_a_witness_and_comes_near_the_smallest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
