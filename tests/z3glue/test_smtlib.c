#include "tests/support/program.h"
#include "tests/support/test.h"
#include "z3glue/smtlib.h"

/* Asserts that the script has `part`, and that both programs give the answer. */
static void assert_solved(const Formula *formula, const char *part, const char *answer) {
    Text script = {0};
    smtlib_comment(&script, "one\r(assert false)\n\n(assert false)");
    smtlib_write(&script, formula, (ScriptStyle){.status = SMT_UNKNOWN});
    assert_contains(text_string(&script), part);
    const char *path = scratch_file("script.smt2", text_string(&script));
    const char *const commands[][4] = {{"z3", path}, {"cvc5", "--strict-parsing", path}};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        Outcome outcome = program_wait(program_start(commands[i][0], NULL, commands[i] + 1));
        assert_string_equal(outcome.out, answer);
        outcome_free(&outcome);
    }
    text_free(&script);
}

TEST(keeps_awkward_names_apart) {
    static const char *const NAMES[] = {"and", "and%", "",   "%",  "|",     "%7C", "\\",
                                        "@x",  ".x",   "\n", "$5", "a ; b", "木"};
    Formula formula = formula_new();
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        formula_assert(&formula, expr_eq(&formula, expr_int(&formula, "%s", NAMES[i]),
                                         expr_small(&formula, 3 - (long)i)));
    assert_solved(&formula, "(= |a ; b| (- 8))", "sat\n");
    formula_free(&formula);
}

TEST(writes_cardinalities_as_sums) {
    Formula formula = formula_new();
    Expr a = expr_bool(&formula, "a"), b = expr_bool(&formula, "b"), c = expr_bool(&formula, "c");
    formula_assert(&formula, expr_at_most(&formula, KEY(a, b, c), 1));
    formula_assert(&formula, a);
    assert_solved(&formula, "QF_LIA", "sat\n");
    formula_assert(&formula, c);
    assert_solved(&formula, "QF_LIA", "unsat\n");
    formula_free(&formula);
}

TEST(names_the_logic_of_what_is_asserted) {
    Formula formula = formula_new();
    Expr x = expr_int(&formula, "x"), square = expr_product(&formula, x, x);
    assert_solved(&formula, "QF_UF", "sat\n");
    formula_assert(&formula, expr_lt(&formula, square, EXPR_ZERO));
    assert_solved(&formula, "QF_NIA", "unsat\n");
    formula_free(&formula);
}

TEST(multiplies_only_variables_by_numbers) {
    Formula formula = formula_new();
    Expr x = expr_int(&formula, "x"), sum = expr_sum(&formula, KEY(x, EXPR_ONE));
    Expr triple = expr_product(&formula, expr_small(&formula, 3), sum);
    formula_assert(&formula, expr_eq(&formula, triple, expr_small(&formula, 6)));
    assert_solved(&formula, "(declare-const $5 Int)\n(assert (= $5 (+ |x%| 1)))", "sat\n");
    formula_assert(&formula, expr_eq(&formula, x, EXPR_ZERO));
    assert_solved(&formula, "(* 3 $5)", "unsat\n");
    formula_free(&formula);
}

TEST(writes_deep_and_shared_expressions_in_linear_space) {
    enum { DEPTH = 200000 };
    Formula formula = formula_new();
    Expr a = expr_bool(&formula, "a"), deep = a, shared = a;
    for (uint32_t i = 0; i < DEPTH; i++) {
        deep = expr_not(&formula, expr_and(&formula, KEY(a, deep)));
        shared = expr_or(&formula, KEY(shared, expr_not(&formula, shared)));
    }
    formula_assert(&formula, expr_eq(&formula, deep, shared));
    Text script = {0};
    smtlib_write(&script, &formula, (ScriptStyle){.status = SMT_SAT});
    assert_contains(text_string(&script), "(set-info :status sat)");
    assert_in_range(script.len, DEPTH, 100 * DEPTH);
    text_free(&script);
    formula_free(&formula);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_awkward_names_apart),
        cmocka_unit_test(writes_cardinalities_as_sums),
        cmocka_unit_test(names_the_logic_of_what_is_asserted),
        cmocka_unit_test(multiplies_only_variables_by_numbers),
        cmocka_unit_test(writes_deep_and_shared_expressions_in_linear_space),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
