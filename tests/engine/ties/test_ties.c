#include "tests/support/soundness.h"
#include "tests/support/test.h"

#define OPS "Ops a:0 b:0 g:1 h:1 f:2 t:2 u:3 Vars x y Automaton A Final States top Transitions "

static void expect_verdict(const char *text, Verdict expected) {
    assert_string_equal(verdict_name(verdict_of(text, "ties")), verdict_name(expected));
}

static void expect_with(const char *rules, const char *rest, Verdict expected) {
    Text text = {0};
    text_format(&text, OPS "%s %s", rules, rest);
    expect_verdict(text_string(&text), expected);
    text_free(&text);
}

/* p is an even number and q a multiple of three, both above zero. */
static const char EVEN_AND_TRIPLE[] =
    "a -> p0 | q0  g(p0) -> p1  g(p1) -> p0 | p  g(q0) -> q1  g(q1) -> q2  g(q2) -> q0 | q "
    "t(p,q) -> top";

TEST(decides_a_product_with_counts) {
    expect_with(EVEN_AND_TRIPLE, "Constraints p ~ q", VERDICT_NONEMPTY);
    expect_with(EVEN_AND_TRIPLE, "Constraints p ~ q; |p1| = 300", VERDICT_NONEMPTY);
    expect_with(EVEN_AND_TRIPLE, "Constraints p ~ q; |p1| = 301", VERDICT_EMPTY);
    expect_with(EVEN_AND_TRIPLE, "Constraints ||{p,q}|| < 2; |p1| = |q1|", VERDICT_EMPTY);
    expect_with("a -> p  b -> q  t(p,q) -> top", "Constraints p ~ q", VERDICT_EMPTY);
}

TEST(narrows_sets_of_letters) {
    const char *rules =
        "a -> p | q | r  b -> p | q  c -> p | r  d -> q | r  e -> q  u(p,q,r) -> top";
    expect_with(rules, "Constraints p ~ q; p ~ r", VERDICT_NONEMPTY);
    expect_with(rules + strlen("a -> p | q | r"), "Constraints p ~ q; p ~ r", VERDICT_EMPTY);
}

TEST(keeps_different_states_off_one_place) {
    expect_with(EVEN_AND_TRIPLE, "Constraints p ~ q; p1 !~ q1", VERDICT_EMPTY);
    expect_with(EVEN_AND_TRIPLE, "Constraints p ~ q; p1 !~ p0", VERDICT_NONEMPTY);
}

TEST(ties_nothing_when_a_side_may_be_missing) {
    /* Without q the two p may differ, and they must: one has c and the other has not. */
    const char *rules = "a -> c | q  b -> d  g(c) -> p  g(d) -> p  t(p,p) -> top  u(p,p,q) -> top";
    expect_with(rules, "Constraints p ~ q; |c| = 1", VERDICT_UNKNOWN);
    expect_with(rules, "Constraints p ~ p; |c| = 1", VERDICT_EMPTY);
    /* Without q, nothing ties p to r. */
    expect_with("a -> p | q  b -> r  t(p,r) -> top  u(p,q,r) -> top", "Constraints p ~ q; q ~ r",
                VERDICT_NONEMPTY);
}

TEST(follows_equations_that_reorder) {
    const char *combs = "a -> e | l | r  f(l,e) -> l | p  f(e,r) -> r | q  t(p,q) -> top";
    expect_with(combs, "Equations f(x,y) = f(y,x) Constraints p ~ q; |l| > 5", VERDICT_NONEMPTY);
    expect_with(combs, "Equations f(x,y) = f(y,x) Constraints p ~ q; |l| > |r|", VERDICT_EMPTY);
    expect_with(combs, "Equations t(x,x) = g(x) Constraints p ~ q; |l| > 5", VERDICT_EMPTY);
}

TEST(does_not_refute_under_other_equations) {
    expect_with("a -> e  f(e,e) -> p  g(e) -> q  t(p,q) -> top",
                "Equations f(x,x) = g(x) Constraints p ~ q", VERDICT_UNKNOWN);
}

/* One p, and any number of q, which hold |i| + 1 and |k| + 1 in unary. */
static const char COPIES[] =
    "a -> e  g(e) -> i | k | p | q  g(i) -> i | p  g(k) -> k | q  f(q,e) -> m  f(q,m) -> m "
    "t(p,m) -> top";

TEST(multiplies_the_counts_of_repeated_states) {
    expect_with(COPIES, "Constraints p ~ q; |k| = 10403; |i| > 1; |m| > 1", VERDICT_NONEMPTY);
    expect_with(COPIES, "Constraints p ~ q; |k| = 101; |i| > 1; |m| > 1", VERDICT_EMPTY);
    expect_with(COPIES, "Constraints p ~ q; |k| = 2209; |i| = |m|", VERDICT_NONEMPTY);
}

TEST(gives_each_position_of_an_ambiguous_state_its_run) {
    const char *choice = "a -> c | d  g(c) -> p  g(d) -> p  t(p,p) -> top";
    expect_with(choice, "Constraints p ~ p; |c| = 1", VERDICT_NONEMPTY);
    expect_with("a -> c | d  g(c) -> p  g(d) -> p  h(p) -> top  f(p,top) -> top",
                "Constraints p ~ p; |c| = 1; |d| = 50", VERDICT_UNKNOWN);
}

TEST(leaves_brother_tests_to_the_checker) {
    expect_with("a -> p | q  t(p,q) -> top where 1 !~ 2", "Constraints p ~ q", VERDICT_UNKNOWN);
}

/* Adds the state rN, for the numbers above zero that leave `rest` when divided by `modulus`. Its
 * run counts up through mN_0, mN_1, ... from the state sN. */
static void add_remainder(Text *text, uint32_t n, uint32_t modulus, uint32_t rest) {
    text_format(text, " a -> s%u g(s%u) -> m%u_1 g(m%u_%u) -> r%u", n, n, n, n,
                (rest + modulus - 1) % modulus, n);
    for (uint32_t i = 0; i < modulus; i++)
        text_format(text, " g(m%u_%u) -> m%u_%u", n, i, n, (i + 1) % modulus);
}

static void expect_remainders(Span moduli, Span rests, const char *more, Verdict expected) {
    Text text = {0};
    text_add(&text, "Automaton A Final States top Transitions all(r0");
    for (uint32_t n = 1; n < moduli.len; n++)
        text_format(&text, ",r%u", n);
    text_add(&text, ") -> top");
    for (uint32_t n = 0; n < moduli.len; n++)
        add_remainder(&text, n, moduli.at[n], rests.at[n]);
    text_add(&text, " Constraints ");
    for (uint32_t n = 1; n < moduli.len; n++)
        text_format(&text, "r0 ~ r%u; ", n);
    text_add(&text, more);
    expect_verdict(text_string(&text), expected);
    text_free(&text);
}

/* The whole product would have billions of states. */
TEST(multiplies_only_what_it_must) {
    Span moduli = KEY(101, 103, 107, 109, 113, 202);
    expect_remainders(moduli, KEY(99, 97, 93, 91, 87, 200), "true", VERDICT_NONEMPTY);
    expect_remainders(moduli, KEY(0, 0, 0, 0, 0, 1), "true", VERDICT_EMPTY);
    expect_remainders(moduli, KEY(99, 97, 93, 91, 87, 200), "|m0_0| = 1", VERDICT_NONEMPTY);
}

/* Two cycles meet at zero after 20 * 21 steps, and not before. */
TEST(bounds_the_counts_of_a_large_product) {
    expect_remainders(KEY(20, 21), KEY(19, 20), "m0_0 !~ m1_0; |m0_0| >= 20", VERDICT_NONEMPTY);
    expect_remainders(KEY(20, 21), KEY(19, 20), "m0_0 !~ m1_0; |m0_0| >= 21", VERDICT_EMPTY);
}

TEST(agrees_with_enumeration) {
    Tally tally = agrees_with_oracle("ties", WITH_EVERYTHING, 300, 40000, 15);
    assert_true(tally.empty > 0 && tally.nonempty > 0);
    tally = agrees_with_oracle("ties", WITH_EQUAL | WITH_COUNTS | WITH_EQUATIONS, 100, 40000, 35);
    assert_true(tally.empty > 0 && tally.nonempty > 0);
}

TEST(never_refutes_a_planted_run) {
    assert_true(spares_planted("ties", WITH_EVERYTHING, 150, 40000, 20).nonempty > 0);
    assert_true(
        spares_planted("ties", WITH_EQUAL | WITH_COUNTS | WITH_EQUATIONS, 60, 40000, 55).nonempty >
        0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decides_a_product_with_counts),
        cmocka_unit_test(narrows_sets_of_letters),
        cmocka_unit_test(keeps_different_states_off_one_place),
        cmocka_unit_test(ties_nothing_when_a_side_may_be_missing),
        cmocka_unit_test(follows_equations_that_reorder),
        cmocka_unit_test(does_not_refute_under_other_equations),
        cmocka_unit_test(multiplies_the_counts_of_repeated_states),
        cmocka_unit_test(gives_each_position_of_an_ambiguous_state_its_run),
        cmocka_unit_test(leaves_brother_tests_to_the_checker),
        cmocka_unit_test(multiplies_only_what_it_must),
        cmocka_unit_test(bounds_the_counts_of_a_large_product),
        cmocka_unit_test(agrees_with_enumeration),
        cmocka_unit_test(never_refutes_a_planted_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
