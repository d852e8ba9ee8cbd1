/* A program written against the header of release 1.1.0, which calls every function that it added.
 * It must keep passing unchanged. It uses nothing of the project but tabg.h and tests/compat. */
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>
#include <tabg.h>

/* After setjmp.h and stdarg.h, which it needs. */
#include <cmocka.h>

#define TEST(name) static void name(void **unused __attribute__((unused)))

/* A program that is not compiled again has these numbers built in. */
_Static_assert(TABG_ERROR_PROOF == 5 && TABG_INCLUDED == 5 && TABG_NOT_INCLUDED == 6 &&
                   TABG_EQUIVALENT == 7 && TABG_NOT_EQUIVALENT == 8 && TABG_DECIDABLE == 0 &&
                   TABG_UNDECIDABLE == 1 && TABG_NOT_SETTLED == 2 && TABG_CAUSE_NONE == 0 &&
                   TABG_CAUSE_TIME == 1 && TABG_CAUSE_MEMORY == 2 && TABG_CAUSE_CANCELLED == 3 &&
                   TABG_CAUSE_GAVE_UP == 4 && TABG_CAUSE_INAPPLICABLE == 5 &&
                   TABG_CAUSE_SIZE == 6 && TABG_CAUSE_FAULT == 7 && TABG_AIM_LEAST == 0 &&
                   TABG_AIM_GREATEST == 1 && TABG_AIM_SMALLEST == 2 && TABG_ROUTE_BOTH == 0 &&
                   TABG_ROUTE_AUTOMATON == 1 && TABG_ROUTE_POLYNOMIALS == 2 &&
                   TABG_COVER_DOCUMENT == 0 && TABG_COVER_IMPOSSIBLE == 1 &&
                   TABG_COVER_UNSETTLED == 2,
               "a constant has changed");

#define LISTS                                                                                      \
    "Final States top Transitions a -> id b -> id nil -> top cons(id,top) -> top\n"                \
    "Constraints id !~ id"

static tabg_instance *parsed(const char *text) {
    tabg_instance *instance = tabg_parse(text, strlen(text), NULL, NULL);
    assert_non_null(instance);
    return instance;
}

/* These two free what they are given. */

static void assert_text(char *text, const char *part) {
    assert_non_null(text);
    if (strstr(text, part) == NULL)
        fail_msg("expected \"%s\" in:\n%s", part, text);
    tabg_string_free(text);
}

static void assert_verdict(tabg_answer *answer, tabg_verdict verdict) {
    assert_non_null(answer);
    assert_int_equal(tabg_answer_verdict(answer), verdict);
    tabg_answer_free(answer);
}

static void count_call(void *calls, const char *text) {
    assert_non_null(text);
    ++*(int *)calls;
}

TEST(an_instance_can_be_read) {
    tabg_instance *ranked = parsed("Final States r Transitions a -> q f(q,q) -> r where 1 ~ 2"),
                  *hedge = parsed("Hedge H Final States r Transitions a -> q f(q*) -> r");
    assert_int_equal(tabg_instance_decidability(ranked), TABG_DECIDABLE);
    assert_int_equal(tabg_instance_symbols(ranked), 2);
    assert_int_equal(tabg_instance_states(ranked), 2);
    assert_int_equal(tabg_instance_rules(ranked), 2);
    assert_string_equal(tabg_symbol_name(ranked, tabg_rule_symbol(ranked, 1)), "f");
    assert_int_equal(tabg_symbol_arity(ranked, tabg_rule_symbol(ranked, 1)), 2);
    assert_true(tabg_state_is_final(ranked, tabg_rule_target(ranked, 1)));
    assert_string_equal(tabg_state_name(ranked, tabg_rule_child(ranked, 1, 0)), "q");
    size_t left = 0, right = 0;
    bool equal = false;
    assert_true(tabg_rule_test(ranked, 1, 0, &left, &right, &equal));
    assert_true(left == 1 && right == 2 && equal);
    size_t star = tabg_rule_regex(hedge, 1);
    assert_int_equal(tabg_regex_op(hedge, star), TABG_OP_STAR);
    assert_int_equal(tabg_regex_op(hedge, tabg_regex_part(hedge, star, 0)), TABG_OP_SET);
    assert_text(tabg_info(ranked, TABG_FORMAT_JSON), "\"states\": 2");
    tabg_instance_free(ranked);
    tabg_instance_free(hedge);
}

TEST(an_empty_answer_is_explained_and_proved) {
    tabg_instance *lists = parsed(LISTS), *over = tabg_require(lists, "|id| >= 3", NULL);
    tabg_options *options = tabg_options_new();
    int calls = 0;
    tabg_options_set_progress(options, count_call, &calls);
    tabg_options_set_proof(options, true);
    tabg_answer *answer = tabg_explain(over, options, NULL);
    assert_true(calls > 0);
    assert_int_equal(tabg_answer_cause(answer), TABG_CAUSE_NONE);
    assert_true(tabg_answer_seconds(answer) > 0 && tabg_answer_formula_size(answer) > 0);
    assert_true(tabg_answer_steps(answer) > 0 && tabg_answer_step_seconds(answer, 0) >= 0);
    assert_true(tabg_answer_step_name(answer, 0) && tabg_answer_step_outcome(answer, 0));
    assert_int_equal(tabg_conflict_size(answer), 2);
    assert_string_equal(tabg_conflict_text(answer, 0), "id !~ id");
    assert_int_equal(tabg_conflict_line(answer, 0), 2);
    assert_true(tabg_conflict_is_minimal(answer));
    assert_non_null(strstr(tabg_conflict_supplies(answer), "2"));
    assert_string_equal(tabg_answer_unproved(answer), "");
    char *proof = tabg_answer_proof(answer);
    assert_true(tabg_check_proof(over, NULL, proof, strlen(proof), NULL, NULL));
    assert_false(tabg_check_proof(lists, NULL, proof, strlen(proof), NULL, NULL));
    calls = 0;
    assert_true(
        tabg_proof_scripts(over, NULL, proof, strlen(proof), count_call, &calls, NULL, NULL));
    assert_true(calls > 0);
    tabg_string_free(proof);
    tabg_answer_free(answer);
    tabg_options_free(options);
    tabg_instance_free(lists);
    tabg_instance_free(over);
}

TEST(witnesses_are_listed_and_optimised) {
    tabg_instance *lists = parsed(LISTS);
    tabg_answer *all = tabg_list(lists, 10, NULL, NULL),
                *best = tabg_optimise(lists, TABG_AIM_GREATEST, "|id|", NULL, NULL);
    assert_int_equal(tabg_list_size(all), 5);
    assert_true(tabg_list_is_exhausted(all));
    assert_verdict(tabg_list_item(all, 4), TABG_NONEMPTY);
    assert_string_equal(tabg_optimum_value(best), "2");
    assert_string_equal(tabg_optimum_bound(best), "2");
    assert_true(tabg_optimum_is_proved(best));
    assert_string_equal(tabg_answer_unfinished(best), "");
    tabg_answer_free(all);
    tabg_answer_free(best);
    tabg_instance_free(lists);
}

TEST(languages_are_compared) {
    tabg_instance *all = parsed("Final States q Transitions z -> q s(q) -> q"),
                  *even = parsed("Final States e Transitions z -> e s(e) -> o s(o) -> e"),
                  *odd = tabg_complement(even, NULL, NULL),
                  *least = tabg_minimise(even, false, NULL, NULL);
    assert_verdict(tabg_include(odd, all, NULL, NULL), TABG_INCLUDED);
    assert_verdict(tabg_include(odd, even, NULL, NULL), TABG_NOT_INCLUDED);
    assert_verdict(tabg_equivalent(even, least, NULL, NULL), TABG_EQUIVALENT);
    tabg_answer *answer = tabg_equivalent(even, all, NULL, NULL);
    assert_string_equal(tabg_answer_accepted_by(answer), "B");
    assert_verdict(answer, TABG_NOT_EQUIVALENT);
    tabg_instance_free(all);
    tabg_instance_free(even);
    tabg_instance_free(odd);
    tabg_instance_free(least);
}

/* The text of an exported formula may change, so no model of one can be kept. */
TEST(a_model_is_asked_for_and_judged) {
    tabg_instance *chain =
        parsed("Final States q Transitions z -> q s(q) -> q Constraints |q| = 3");
    tabg_options *options = tabg_options_new();
    tabg_options_set_get_model(options, true);
    assert_text(tabg_export(chain, "flow", 0, options, NULL), "(get-model)");
    tabg_error *error = NULL;
    assert_null(tabg_read_model(chain, "flow", 0, "sat ()", 6, NULL, &error));
    assert_int_equal(tabg_error_kind_of(error), TABG_ERROR_WITNESS);
    tabg_error_free(error);
    tabg_options_free(options);
    tabg_instance_free(chain);
}

TEST(equations_are_solved) {
    tabg_instance *automaton = tabg_hilbert_instance("x*x = 9", NULL);
    assert_int_equal(tabg_instance_decidability(automaton), TABG_UNDECIDABLE);
    tabg_answer *answer = tabg_hilbert("x*x = 9", TABG_ROUTE_BOTH, NULL, NULL);
    assert_int_equal(tabg_solution_size(answer), 1);
    assert_string_equal(tabg_solution_variable(answer, 0), "x");
    assert_string_equal(tabg_solution_value(answer, 0), "3");
    assert_verdict(answer, TABG_NONEMPTY);
    tabg_instance_free(automaton);
}

static void count_document(void *documents, tabg_cover_part part, const char *text) {
    assert_int_equal(part, TABG_COVER_DOCUMENT);
    count_call(documents, text);
}

TEST(a_schema_has_documents) {
    tabg_schema *schema =
        tabg_schema_load("tests/compat/1.1.0/shelf.dtd", "shelf", NULL, 0, NULL, NULL);
    assert_non_null(schema);
    int documents = 0;
    assert_true(tabg_schema_cover(schema, count_document, &documents, NULL, NULL));
    assert_true(documents > 0);
    assert_true(tabg_schema_require(schema, "|book| = 2", NULL));
    tabg_verdict verdict = TABG_UNKNOWN;
    assert_text(tabg_schema_sample(schema, &verdict, NULL, NULL), "<book");
    assert_int_equal(verdict, TABG_NONEMPTY);
    char *faults = tabg_schema_check(schema, "tests/compat/1.1.0/shelf.xml", NULL, NULL);
    assert_string_equal(faults, "");
    tabg_string_free(faults);
    tabg_schema_free(schema);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_instance_can_be_read),
        cmocka_unit_test(an_empty_answer_is_explained_and_proved),
        cmocka_unit_test(witnesses_are_listed_and_optimised),
        cmocka_unit_test(languages_are_compared),
        cmocka_unit_test(a_model_is_asked_for_and_judged),
        cmocka_unit_test(equations_are_solved),
        cmocka_unit_test(a_schema_has_documents),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
