#include "tests/support/soundness.h"
#include "tests/support/test.h"

/* Any number of q, each one of a, b, c. */
#define LIST                                                                                       \
    "Ops a:0 b:0 c:0 nil:0 cons:2 Automaton A States q top Final States top Transitions "          \
    "a -> q b -> q c -> q nil -> top cons(q,top) -> top Constraints "

/* Any number of q, each a unary number. */
#define NUMBERS                                                                                    \
    "Ops z:0 s:1 nil:0 cons:2 Automaton A States n q top Final States top Transitions "            \
    "z -> n | q s(n) -> n | q nil -> top cons(q,top) -> top Constraints "

/* Copies of a word with at most two m, each of which marks one m. */
#define MARKERS                                                                                    \
    "Ops z:0 s:1 m:1 cons:2 nil:0 tie:2 Automaton A States pre mark post w c0 c1 c2 model l top "  \
    "Final States top Transitions z -> pre | c0 s(pre) -> pre m(pre) -> pre | mark "               \
    "s(mark) -> post | w m(mark) -> post | w s(post) -> post | w m(post) -> post | w "             \
    "m(c0) -> c1 m(c1) -> c2 s(c0) -> c0 | model s(c1) -> c1 | model s(c2) -> c2 | model "         \
    "nil -> l cons(w,l) -> l tie(model,l) -> top Constraints model ~ w; mark !~ mark; "

/* A left comb beside a right comb. */
#define COMBS                                                                                      \
    "Ops a:0 f:2 t:2 Vars x y Automaton A States e l r u v top Final States top Transitions "      \
    "a -> e | l | r f(l,e) -> l | u f(e,r) -> r | v t(u,v) -> top "

/* Full binary trees, so the leaves are a power of two. */
#define DOUBLING                                                                                   \
    "Ops a:0 f:2 Automaton A States leaf q Final States q Transitions a -> leaf "                  \
    "f(leaf,leaf) -> q f(q,q) -> q where 1 ~ 2 Constraints "

static void assert_empty(const char *text) {
    assert_int_equal(verdict_of(text, "pumping"), VERDICT_EMPTY);
}

static void assert_nonempty(const char *text) {
    assert_int_equal(verdict_of(text, "pumping"), VERDICT_NONEMPTY);
}

TEST(ends_on_infinitely_many_runs) {
    assert_nonempty(MARKERS "|w| >= 2");
    assert_empty(MARKERS "|w| >= 3");
}

TEST(compares_modulo_the_equations) {
    assert_empty(COMBS "Constraints u ~ v; |l| >= 4");
    assert_nonempty(COMBS "Equations f(x,y) = f(y,x) Constraints u ~ v; |l| >= 4");
}

TEST(sees_that_equal_brothers_repeat_a_key) {
    assert_empty("Ops z:0 s:1 g:1 f:2 Automaton A States n id e top Final States top Transitions "
                 "z -> n s(n) -> n | id g(id) -> e g(e) -> e f(e,e) -> top where 1 ~ 2 "
                 "Constraints id !~ id");
}

TEST(finds_both_positions_of_a_negated_atom) {
    assert_nonempty(LIST "not q !~ q; not q ~ q; |q| <= 3");
    assert_empty(LIST "not q !~ q; not q ~ q; |q| <= 2");
}

TEST(keeps_the_cases_of_a_disjunction_apart) {
    assert_nonempty(LIST "q !~ q or q ~ q; |q| >= 4");
    assert_empty(LIST "q !~ q or q ~ q; |q| >= 4; ||q|| != 1");
}

TEST(takes_sums_that_mix_positions_and_classes) {
    assert_nonempty(NUMBERS "2*||q|| + |q| = 9; q !~ q; |n| <= 3");
    assert_empty(NUMBERS "2*||q|| + |q| = 9; q !~ q; |n| <= 2");
}

TEST(takes_coefficients_of_any_size) {
    assert_nonempty(NUMBERS "100000000000000000000*||q|| + |n| = 200000000000000000001; |n| <= 2");
    assert_empty(NUMBERS "100000000000000000000*||q|| + |n| >= 300000000000000000000; |n| <= 2");
}

TEST(tries_inequalities_that_are_not_natural) {
    assert_nonempty(LIST "|q| - ||q|| >= 2; ||q|| >= 2");
    assert_empty(MARKERS "|w| >= 3; |pre| - |post| >= 1");
}

TEST(decides_bounds_past_its_counters) {
    assert_nonempty(DOUBLING "|leaf| >= 1099511627776");
    assert_empty(DOUBLING "|leaf| >= 1099511627777; |leaf| <= 2199023255551");
    assert_nonempty(DOUBLING "|leaf| = 1267650600228229401496703205376");
}

TEST(decides_a_large_bound_on_positions_and_classes) {
    assert_nonempty(DOUBLING "|leaf| + 3*||leaf|| = 1099511627779");
    assert_empty(DOUBLING "|leaf| + 3*||leaf|| = 1099511627781");
}

/* To count `n` up to its bound would take more states than there is memory for. */
TEST(counts_only_for_the_bounds_that_a_run_fails) {
    assert_nonempty("Ops a:0 z:0 s:1 f:2 t:2 Automaton A States leaf q n top Final States top "
                    "Transitions a -> leaf f(leaf,leaf) -> q f(q,q) -> q where 1 ~ 2 z -> n "
                    "s(n) -> n t(q,n) -> top Constraints |leaf| >= 1099511627776; "
                    "|n| <= 1267650600228229401496703205376");
}

TEST(says_when_a_bound_that_is_not_natural_is_too_large) {
    Instance *instance = must_read(DOUBLING "|leaf| - ||leaf|| >= 1099511627776");
    Answer answer = solve_with(instance, "pumping", ALL_IT_TAKES);
    assert_int_equal(answer.verdict, VERDICT_UNKNOWN);
    assert_contains(text_string(&answer.reason), "counts no further than");
    answer_free(&answer);
    instance_free(instance);
}

TEST(agrees_with_enumeration) {
    Tally tally = agrees_with_oracle("pumping", WITH_DECIDABLE, 200, 10000, 65);
    assert_int_equal(tally.gave_up, 0);
    assert_true(tally.empty > 0 && tally.nonempty > 0);
}

TEST(spares_planted_runs) {
    Tally tally = spares_planted("pumping", WITH_EVERYTHING, 100, 2000, 85);
    assert_int_equal(tally.gave_up, 0);
    assert_true(tally.nonempty > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ends_on_infinitely_many_runs),
        cmocka_unit_test(compares_modulo_the_equations),
        cmocka_unit_test(sees_that_equal_brothers_repeat_a_key),
        cmocka_unit_test(finds_both_positions_of_a_negated_atom),
        cmocka_unit_test(keeps_the_cases_of_a_disjunction_apart),
        cmocka_unit_test(takes_sums_that_mix_positions_and_classes),
        cmocka_unit_test(takes_coefficients_of_any_size),
        cmocka_unit_test(tries_inequalities_that_are_not_natural),
        cmocka_unit_test(decides_bounds_past_its_counters),
        cmocka_unit_test(decides_a_large_bound_on_positions_and_classes),
        cmocka_unit_test(counts_only_for_the_bounds_that_a_run_fails),
        cmocka_unit_test(says_when_a_bound_that_is_not_natural_is_too_large),
        cmocka_unit_test(agrees_with_enumeration),
        cmocka_unit_test(spares_planted_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
