/* The header's functions that look into instances and answers, read models and solve equations. */
#include "tabg.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

#include <sys/resource.h>
#include <sys/wait.h>

static tabg_instance *parsed(const char *text) {
    tabg_instance *instance = tabg_parse(text, strlen(text), NULL, NULL);
    assert_non_null(instance);
    return instance;
}

static void assert_has(char *text, const char *part) {
    assert_contains(text, part);
    tabg_string_free(text);
}

TEST(ranked_rules_read_back) {
    tabg_instance *it = parsed("Final States r Transitions a -> q f(q,r) -> r where 1 !~ 2");
    assert_int_equal(tabg_instance_symbols(it), 2);
    assert_int_equal(tabg_instance_states(it), 2);
    assert_int_equal(tabg_instance_rules(it), 2);
    assert_string_equal(tabg_symbol_name(it, tabg_rule_symbol(it, 1)), "f");
    assert_int_equal(tabg_symbol_arity(it, tabg_rule_symbol(it, 1)), 2);
    assert_string_equal(tabg_state_name(it, tabg_rule_child(it, 1, 0)), "q");
    assert_true(tabg_state_is_final(it, tabg_rule_target(it, 1)));
    assert_false(tabg_state_is_final(it, tabg_rule_target(it, 0)));
    size_t left = 0, right = 0;
    bool equal = true;
    assert_true(tabg_rule_test(it, 1, 0, &left, &right, &equal));
    assert_true(left == 1 && right == 2 && !equal);
    assert_false(tabg_rule_test(it, 1, 1, &left, &right, &equal));
    assert_null(tabg_state_name(it, tabg_rule_child(it, 1, 2)));
    assert_null(tabg_symbol_name(it, tabg_rule_symbol(it, 2)));
    assert_int_equal(tabg_rule_regex(it, 0), SIZE_MAX);
    assert_int_equal(tabg_instance_decidability(it), TABG_DECIDABLE);
    assert_has(tabg_info(it, TABG_FORMAT_JSON), "\"rules_with_tests\": 1");
    assert_has(tabg_info(it, TABG_FORMAT_TEXT), "final states:");
    tabg_instance_free(it);
}

TEST(hedge_rules_read_back) {
    tabg_instance *it = parsed("Hedge H Final States r Transitions a -> q f(q r*) -> r");
    size_t whole = tabg_rule_regex(it, 1), star = tabg_regex_part(it, whole, 1),
           state = tabg_regex_part(it, star, 0);
    assert_int_equal(tabg_regex_op(it, whole), TABG_OP_SEQUENCE);
    assert_int_equal(tabg_regex_op(it, star), TABG_OP_STAR);
    assert_int_equal(tabg_regex_op(it, state), TABG_OP_SET);
    assert_int_equal(tabg_regex_part(it, state, 0), tabg_rule_target(it, 1));
    assert_int_equal(tabg_regex_part(it, whole, 2), SIZE_MAX);
    assert_int_equal(tabg_symbol_arity(it, tabg_rule_symbol(it, 1)), SIZE_MAX);
    tabg_instance_free(it);
}

static void cancel(void *options, const char *engines) {
    assert_true(*engines);
    tabg_options_set_cancelled(options, true);
}

static void assert_cause(tabg_answer *answer, tabg_cause cause) {
    assert_int_equal(tabg_answer_cause(answer), cause);
    tabg_answer_free(answer);
}

TEST(unknown_has_a_cause_and_progress_may_cancel) {
    const char *endless = "x^2 = 2y^2, y > 0";
    tabg_instance *it = tabg_hilbert_instance(endless, NULL);
    assert_int_equal(tabg_instance_decidability(it), TABG_UNDECIDABLE);
    tabg_options *options = tabg_options_new();
    tabg_options_set_engine(options, "parikh");
    assert_cause(tabg_solve(it, options, NULL), TABG_CAUSE_INAPPLICABLE);
    tabg_options_set_engine(options, "auto");
    tabg_options_set_timeout(options, 0.15);
    assert_cause(tabg_hilbert(endless, TABG_ROUTE_BOTH, options, NULL), TABG_CAUSE_TIME);
    tabg_options_set_timeout(options, 0);
    tabg_options_set_progress(options, cancel, options);
    assert_cause(tabg_solve(it, options, NULL), TABG_CAUSE_CANCELLED);
    tabg_options_free(options);
    tabg_instance_free(it);
}

TEST(equations_are_solved_without_a_process) {
    for (tabg_route route = TABG_ROUTE_BOTH; route <= TABG_ROUTE_POLYNOMIALS; route++) {
        tabg_answer *answer = tabg_hilbert("x*y = 6, x > y, y > 1", route, NULL, NULL);
        assert_int_equal(tabg_solution_size(answer), 2);
        assert_string_equal(tabg_solution_variable(answer, 1), "y");
        assert_string_equal(tabg_solution_value(answer, 0), "3");
        assert_null(tabg_solution_value(answer, 2));
        assert_non_null(tabg_witness_root_state(answer));
        assert_has(tabg_answer_write(answer, TABG_FORMAT_TEXT), "nonempty\nx = 3\ny = 2\n");
        assert_has(tabg_answer_write(answer, TABG_FORMAT_JSON), "\"y\": \"2\"");
        size_t steps = tabg_answer_steps(answer);
        assert_non_null(tabg_answer_step_outcome(answer, steps - 1));
        assert_null(tabg_answer_step_name(answer, steps));
        assert_true(tabg_answer_seconds(answer) > 0 && tabg_answer_step_seconds(answer, 0) > 0);
        assert_cause(answer, TABG_CAUSE_NONE);
    }
    tabg_answer *none = tabg_hilbert("x^2 = 4y + 3", TABG_ROUTE_BOTH, NULL, NULL);
    assert_int_equal(tabg_answer_verdict(none), TABG_EMPTY);
    assert_int_equal(tabg_solution_size(none), 0);
    tabg_answer_free(none);
    struct rusage children;
    getrusage(RUSAGE_CHILDREN, &children);
    assert_int_equal(children.ru_maxrss, 0);
    tabg_error *error = NULL;
    assert_null(tabg_hilbert("x = = 1", TABG_ROUTE_BOTH, NULL, &error));
    assert_int_equal(tabg_error_column(error), 5);
    tabg_error_free(error);
}

TEST(equations_are_solved_by_workers) {
    tabg_options *options = tabg_options_new();
    tabg_options_set_workers(options, 2);
    for (tabg_route route = TABG_ROUTE_BOTH; route <= TABG_ROUTE_POLYNOMIALS; route++) {
        tabg_answer *answer = tabg_hilbert("x*y = 6, x > y, y > 1", route, options, NULL);
        assert_has(tabg_answer_write(answer, TABG_FORMAT_TEXT), "nonempty\nx = 3\ny = 2\n");
        assert_cause(answer, TABG_CAUSE_NONE);
    }
    tabg_options_set_timeout(options, 0.15);
    assert_cause(tabg_hilbert("x^2 = 2y^2, y > 0", TABG_ROUTE_BOTH, options, NULL),
                 TABG_CAUSE_TIME);
    tabg_options_free(options);
    struct rusage children;
    getrusage(RUSAGE_CHILDREN, &children);
    assert_true(children.ru_maxrss > 0);
    assert_int_equal(waitpid(-1, NULL, WNOHANG), -1);
}

TEST(a_model_is_a_witness_of_its_own_instance) {
    tabg_instance *three =
                      parsed("Final States q Transitions z -> q s(q) -> q Constraints |q| = 3"),
                  *four = parsed("Final States q Transitions z -> q s(q) -> q Constraints |q| = 4");
    tabg_options *options = tabg_options_new();
    tabg_options_set_get_model(options, true);
    char *script = tabg_export(three, "flow", 0, options, NULL);
    Outcome z3 = program_wait(program_start("z3", script, (const char *const[]){"-in", NULL}));
    tabg_answer *answer = tabg_read_model(three, "flow", 0, z3.out, strlen(z3.out), NULL, NULL);
    assert_int_equal(tabg_witness_size(answer), 3);
    assert_true(tabg_answer_formula_size(answer) > 0);
    tabg_error *error = NULL;
    assert_null(tabg_read_model(four, "flow", 0, z3.out, strlen(z3.out), NULL, &error));
    assert_int_equal(tabg_error_kind_of(error), TABG_ERROR_WITNESS);
    tabg_error_free(error);
    tabg_answer_free(answer);
    outcome_free(&z3);
    tabg_string_free(script);
    tabg_options_free(options);
    tabg_instance_free(three);
    tabg_instance_free(four);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranked_rules_read_back),
        cmocka_unit_test(hedge_rules_read_back),
        cmocka_unit_test(unknown_has_a_cause_and_progress_may_cancel),
        cmocka_unit_test(equations_are_solved_without_a_process),
        cmocka_unit_test(equations_are_solved_by_workers),
        cmocka_unit_test(a_model_is_a_witness_of_its_own_instance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
