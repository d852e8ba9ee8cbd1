#include "encode/counting/relaxation.h"
#include "tests/support/soundness.h"
#include "tests/support/test.h"

#define LIST "Final States top Transitions nil -> top cons(id,top) -> top "
#define DIGITS "c0 -> d c1 -> d c2 -> d c3 -> d "

/* That many different ids can be had, and one more cannot. */
static void assert_supply(const char *automaton, int most) {
    for (int more = 0; more < 2; more++) {
        Text text = {0};
        text_format(&text, "Vars x y z Automaton A %s Constraints id !~ id; |id| >= %d", automaton,
                    most + more);
        if (verdict_of(text_string(&text), more ? "counting" : "construct") !=
            (more ? VERDICT_EMPTY : VERDICT_NONEMPTY))
            fail_msg("%s", text_string(&text));
        text_free(&text);
    }
}

TEST(cardinalities_are_exact) {
    assert_supply(LIST DIGITS "p(d,d) -> id", 16);
    assert_supply(LIST DIGITS "p(d,d) -> id where 1 !~ 2", 12);
    assert_supply(LIST DIGITS "p(d,d) -> id Equations p(x,y) = p(y,x)", 10);
    assert_supply(LIST DIGITS "p(d,d) -> id where 1 !~ 2 Equations p(x,y) = p(y,x)", 6);
    assert_supply(LIST DIGITS "p(d,d,d) -> id Equations p(x,y,z) = p(y,z,x)", 24);
    assert_supply(LIST DIGITS "p(d,d) -> id g(d) -> id Equations p(x,x) = g(x)", 16);
    assert_supply(LIST DIGITS "p(d,d) -> id Equations c0 = c1 p(x,c2) = p(c2,x)", 7);
    assert_supply(
        LIST "c0 -> d c1 -> d c2 -> d p(d,d,d,d,d) -> id where 1 !~ 2, 1 !~ 3, 2 !~ 3, 4 ~ 5", 18);
}

TEST(products_of_classes_are_bounded) {
    assert_supply(LIST "o -> u | e s(u) -> u | e p(e,e) -> id Constraints ||e|| <= 5", 25);
    assert_supply(
        LIST
        "o -> u | e s(u) -> u | e p(e,e) -> id Equations p(x,y) = p(y,x) Constraints ||e|| <= 5",
        15);
    assert_supply(LIST DIGITS "o -> u | e s(u) -> u | e p(e,d) -> id Constraints e ~ e", 4);
}

TEST(counts_beyond_64_bits_are_exact) {
    const char *words =
        LIST "a -> w0 b -> w0 p(w0,w0) -> w1 p(w1,w1) -> w2 p(w2,w2) -> w3 p(w3,w3) -> w4 "
             "p(w4,w4) -> w5 p(w5,w5) -> w6 p(w6,w6) -> id Constraints id !~ id; |id| >= ";
    for (int more = 0; more < 2; more++) {
        Text text = {0};
        text_format(&text, "%s34028236692093846346337460743176821145%d", words, 6 + more);
        Instance *instance = must_read(text_string(&text));
        Formula formula = formula_new();
        assert_true(counting_encode(&formula, instance, &(Budget){0}));
        Smt *smt = smt_new();
        smt_load(smt, &formula, SMT_SIMPLEX, 0);
        assert_int_equal(smt_check(smt, (Span){0}, &(Budget){0}), more ? SMT_UNSAT : SMT_SAT);
        smt_free(smt);
        formula_free(&formula);
        instance_free(instance);
        text_free(&text);
    }
}

TEST(a_term_is_not_a_part_of_itself) {
    assert_int_equal(
        verdict_of("Final States top Transitions a -> u g(u) -> u | e g(e) -> v g(v) -> v | w "
                   "h(w) -> top Constraints e ~ w",
                   "counting"),
        VERDICT_EMPTY);
}

TEST(refutes_in_an_undecidable_class) {
    assert_int_equal(verdict_of(LIST DIGITS
                                "g(d) -> id | other cons(other,top) -> top Constraints id !~ id; "
                                "other ~ other; |id| - |other| >= 5",
                                "counting"),
                     VERDICT_EMPTY);
}

TEST(agrees_with_enumeration) {
    assert_true(agrees_with_oracle("counting", WITH_EVERYTHING, 150, 600, 20).empty > 0);
}

TEST(spares_planted_runs) {
    /* It finds no witness, so `construct` shows that the relaxations were decided. */
    spares_planted("construct", WITH_EVERYTHING, 40, 600, 85);
    spares_planted("counting", WITH_EVERYTHING, 40, 600, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cardinalities_are_exact),
        cmocka_unit_test(products_of_classes_are_bounded),
        cmocka_unit_test(counts_beyond_64_bits_are_exact),
        cmocka_unit_test(a_term_is_not_a_part_of_itself),
        cmocka_unit_test(refutes_in_an_undecidable_class),
        cmocka_unit_test(agrees_with_enumeration),
        cmocka_unit_test(spares_planted_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
