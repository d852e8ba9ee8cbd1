#include "tests/support/soundness.h"
#include "tests/support/test.h"

#define LIST "Final States top Transitions nil -> top cons(id,top) -> top "

static void assert_built(const char *text) {
    if (verdict_of(text, "construct") != VERDICT_NONEMPTY)
        fail_msg("%s", text);
}

TEST(builds_thousands_of_keys) {
    assert_built(LIST "o -> n | id s(n) -> n | id Constraints id !~ id; |id| >= 5000");
    assert_built(LIST "a -> n | id f(n,n) -> n | id Constraints ||id|| = 3000; |id| = 4000");
}

TEST(builds_keys_within_keys) {
    assert_built(
        LIST "a -> n | k f(n,n) -> n | k p(k,k) -> id Constraints id !~ id; k !~ k; |id| >= 500");
}

TEST(makes_the_skeleton_differ) {
    assert_built(
        LIST "a -> n f(n,n) -> n m -> mark p(mark,n) -> id Constraints id !~ id; |mark| >= 500");
}

TEST(shares_values_out_among_overlapping_keys) {
    assert_built(
        "Final States top Transitions a -> i | j b -> i | j c -> i d -> i t(i,i,j,j) -> top "
        "Constraints {i,j} !~ {i,j}");
}

TEST(builds_an_exponential_witness_from_few_nodes) {
    assert_built(
        "Final States top Transitions a -> leaf f(leaf,leaf) -> top f(top,top) -> top where 1 ~ 2 "
        "Constraints |leaf| = 1099511627776");
}

TEST(an_empty_part_is_not_an_empty_whole) {
    /* Every short way to an id gives the same term, so the first parts are empty. */
    Text text = {0};
    text_add(&text, LIST "a -> id b -> n0 g(n500) -> id ");
    for (int i = 0; i < 500; i++)
        text_format(&text, "g(n%d) -> n%d ", i, i + 1);
    text_add(&text, "Constraints id !~ id; |id| >= 2");
    assert_built(text_string(&text));
    text_free(&text);
}

/* The rules are put in several orders, each of which must give a witness within some work. */
static void assert_built_in_any_order(const char **rules, uint32_t count, const char *constraint) {
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(4); seed++) {
        Rng rng = {seed};
        Text text = {0};
        text_add(&text, "Final States top Transitions");
        for (uint32_t left = count; left > 0; left--) {
            uint32_t drawn = rng_below(&rng, left);
            const char *rule = rules[drawn];
            rules[drawn] = rules[left - 1];
            rules[left - 1] = rule;
            text_format(&text, " %s", rule);
        }
        text_format(&text, " Constraints %s", constraint);
        Instance *instance = must_read(text_string(&text));
        Answer answer = solve_with(instance, "construct", 20000);
        if (answer.verdict != VERDICT_NONEMPTY)
            fail_msg("%s", text_string(&text));
        answer_free(&answer);
        instance_free(instance);
        text_free(&text);
    }
}

/* Each of the 20 times 15 pairs is needed. */
TEST(builds_a_composite_key_of_two_foreign_keys) {
    const char *rules[] = {"o -> n | x | y | to_x | to_y",
                           "s(n) -> n | x | y | to_x | to_y",
                           "nil -> xs | ys | links",
                           "cons(x,xs) -> xs",
                           "cons(y,ys) -> ys",
                           "cons(link,links) -> links",
                           "pair(to_x,to_y) -> link",
                           "base(xs,ys,links) -> top"};
    assert_built_in_any_order(rules, COUNT_OF(rules),
                              "x !~ x; y !~ y; link !~ link; |x| = 20; |y| = 15; |link| = 300; "
                              "||{x,to_x}|| <= 20; ||{y,to_y}|| <= 15");
}

/* There are 1, 1, 2, 4, 9, 21, 51 such trees of the sizes from 1. Those 89 have 553 positions, and
 * 11 of size 8 have 88 more. */
TEST(builds_different_trees_within_their_least_size) {
    const char *rules[] = {"nil -> top", "cons(id,top) -> top", "a -> n",      "a -> id",
                           "g(n) -> n",  "g(n) -> id",          "f(n,n) -> n", "f(n,n) -> id"};
    assert_built_in_any_order(rules, COUNT_OF(rules), "id !~ id; |id| = 100; |{n,id}| <= 641");
    assert_int_equal(verdict_of(LIST "a -> n | id g(n) -> n | id f(n,n) -> n | id Constraints "
                                     "id !~ id; |id| = 100; |{n,id}| <= 640",
                                "counting"),
                     VERDICT_EMPTY);
}

TEST(construction_is_sound) {
    Tally tally = agrees_with_oracle("construct", WITH_EVERYTHING, 150, 2000, 65);
    assert_true(tally.empty > 0 && tally.nonempty > 0);
    assert_true(spares_planted("construct", WITH_EVERYTHING, 80, 2000, 85).nonempty > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(builds_thousands_of_keys),
        cmocka_unit_test(builds_keys_within_keys),
        cmocka_unit_test(makes_the_skeleton_differ),
        cmocka_unit_test(shares_values_out_among_overlapping_keys),
        cmocka_unit_test(builds_an_exponential_witness_from_few_nodes),
        cmocka_unit_test(an_empty_part_is_not_an_empty_whole),
        cmocka_unit_test(builds_a_composite_key_of_two_foreign_keys),
        cmocka_unit_test(builds_different_trees_within_their_least_size),
        cmocka_unit_test(construction_is_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
