/* Requirements, conflicts, lists and optima as a user meets them, in the program and the header. */
#include "syntax/write_tree.h"
#include "tabg.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

#define EXAMS scratch_file("exams.tabg", TIMETABLE)
#define PASSWORD "instances/strings/password.par"

static const char TIMETABLE[] =
    "Final States list\n"
    "Transitions\n"
    "thu -> day  fri -> day\n"
    "east -> hall  west -> hall\n"
    "at(day, hall) -> place\n"
    "art -> course  law -> course  maths -> course  music -> course  latin -> course\n"
    "kim -> staff  lee -> staff\n"
    "exam(course, place, staff) -> exam\n"
    "nil -> list  cons(exam, list) -> list\n"
    "Constraints\n"
    "course !~ course;\n"
    "place !~ place;\n"
    "||staff|| = 2\n";

static const char TREES[] = "Final States t Transitions a -> l f(l,l) -> t f(l,t) -> t f(t,l) -> t "
                            "f(t,t) -> t Constraints |l| = 6",
                  NUMBERS[] = "Final States q Transitions z -> q s(q) -> q",
                  ROWS[] = "Hedge H Final States r Transitions a -> p b -> p row(p*) -> r\n"
                           "Constraints p !~ p",
                  FORMULA[] = "Ops a:0 b:0 f:2 Formula ex2 X:\n(all1 x: x in X <=> leaf(x)) and\n"
                              "(ex1 x: label(x,a)) and X !~ X",
                  WORDS[] = "counter int n, any; automaton w { init s; accepting s;\n"
                            "s -> s [#a, #b] { n += 1 }; s -> s [#x] { n += 2 }; };\n"
                            "constraint n <= 2;";

TEST(a_conflict_is_in_the_users_words) {
    expect(
        TABG(NULL, "solve", EXAMS, "--require", "|exam| ≥ 5 /* all */", "--explain"), 0,
        "together:\n  line 12: place !~ place\n  required: |exam| ≥ 5\n`place` has only 4 values\n",
        NULL);
    expect(TABG(ROWS, "solve", "-", "--require", "|r| = 1; |p| > 2", "--explain", "--json"), 0,
           "[{\"line\": 2, \"text\": \"p !~ p\"}, {\"line\": 0, \"text\": \"|p| > 2\"}], "
           "\"minimal\": true, \"supplies\": [\"`p` has only 2 values\"]",
           NULL);
    expect(TABG(ROWS, "solve", "-", "--require", "|p| < ||p||", "--explain", "--json"), 0,
           "\"supplies\": []", NULL);
    expect(TABG(FORMULA, "solve", "-", "--require", "|X| = 3", "--explain"), 0,
           "line 2: all1 x: x in X <=> leaf(x)\n  line 3: X !~ X\n  required: |X| = 3\n", NULL);
    expect(TABG(WORDS, "solve", "-", "--require", "any = 7; n > 2", "--explain"), 0,
           ":\n  line 3: n <= 2\n  required: n > 2\n", NULL);
}

TEST(check_and_proofs_take_requirements) {
    const char *proof = scratch_path("exams.proof");
    expect(TABG(NULL, "solve", EXAMS, "--require", "|exam| = 5", "--proof", proof), 0, "empty",
           NULL);
    expect(TABG(NULL, "check", EXAMS, proof, "--require", "|exam| = 5"), 0, "valid", NULL);
    expect(TABG(NULL, "check", EXAMS, proof), 1, "invalid", NULL);
    Outcome best = TABG(NULL, "solve", EXAMS, "--maximize", "|exam|", "--json");
    expect(TABG(best.out, "check", EXAMS, "-", "--require", "|exam| = 4"), 0, "valid", NULL);
    expect(TABG(best.out, "check", EXAMS, "-", "--require", "|exam| = 3"), 1, "invalid", NULL);
    expect(best, 0, "\"value\": \"4\", \"optimal\": true", NULL);
}

TEST(a_saved_model_meets_requirements_on_free_counters) {
    const char *words = scratch_file("words.par", WORDS);
    Outcome saved = TABG(NULL, "solve", words, "--json");
    expect(TABG(saved.out, "check", words, "-", "--require", "any = 0"), 0, "valid", NULL);
    expect(TABG(saved.out, "check", words, "-", "--require", "any = 1"), 1, "invalid", NULL);
    expect(saved, 0, "\"any\": \"0\"", NULL);
}

TEST(lists_end_only_when_that_is_proved) {
    expect(TABG(TREES, "solve", "-", "--witnesses", "50"), 0, "\n42 witnesses; there are no more",
           NULL);
    expect(TABG(TREES, "solve", "-", "--witnesses", "41"), 0, "\n41 witnesses; there may be", NULL);
    expect(TABG(NULL, "solve", "instances/examples/menu.tabg", "--witnesses", "1000"), 0,
           "\n1000 witnesses; there may be", NULL);
    expect(TABG(ROWS, "solve", "-", "--witnesses", "9"), 0, "\n5 witnesses; there are no", NULL);
    expect(TABG(FORMULA, "solve", "-", "--witnesses", "9"), 0, "\n3 witnesses; there are no", NULL);
    expect(TABG(WORDS, "solve", "-", "--witnesses", "9", "--require", "any > n"), 0,
           "\n8 witnesses; there are no", NULL);
}

TEST(optima_are_proved_or_marked) {
    expect(TABG(NUMBERS, "solve", "-", "--maximise", "|q|", "--require", "7*|q| < 1000"), 0,
           "value: 142, proved the greatest", NULL);
    expect(TABG(NUMBERS, "solve", "-", "--minimise", "1 - |q|", "--json"), 0,
           "\"value\": \"unbounded\", \"optimal\": false", NULL);
    expect(TABG(NUMBERS, "solve", "-", "--maximise", "||q||", "--timeout", "0.3"), 0,
           ", not proved the greatest", NULL);
    expect(TABG(ROWS, "solve", "-", "--smallest", "--require", "|p| > 1"), 0, "value: 3, proved",
           NULL);
    expect(TABG(FORMULA, "solve", "-", "--maximise", "|X|"), 0, "value: 2, proved", NULL);
    expect(TABG(WORDS, "solve", "-", "--maximise", "3*n + 1"), 0, "value: 7, proved", NULL);
    expect(TABG(WORDS, "solve", "-", "--minimise", "any"), 0, "value: unbounded", NULL);
    expect(TABG(WORDS, "solve", "-", "--smallest", "--require", "n = 2"), 0, "value: 1, proved",
           NULL);
}

TEST(senseless_questions_are_refused) {
    expect(TABG(NULL, "solve", EXAMS, "--smallest", "--witnesses", "2"), 2, NULL, "cannot follow");
    expect(TABG(NULL, "solve", EXAMS, "--witnesses", "0"), 2, NULL, "from 1");
    expect(TABG(NULL, "solve", EXAMS, "--explain", "--dot"), 2, NULL, "cannot show");
    expect(TABG(NULL, "solve", EXAMS, "--maximise", "|exams|"), 2, NULL, "did you mean `exam`");
    expect(TABG(NULL, "solve", EXAMS, "--maximise", "|exam| > 2"), 2, NULL, "--maximise:1:8:");
    expect(TABG(NULL, "solve", EXAMS, "--require", ""), 2, NULL, "expected a constraint");
    expect(TABG(NULL, "solve", EXAMS, "--require", "|exam| = 5 % 2"), 2, NULL, "no operator");
    expect(TABG(NULL, "solve", EXAMS, "--maximise", "|exam| % 2"), 2, NULL, "no operator");
    expect(TABG(NULL, "solve", PASSWORD, "--require", "pins = 1"), 2, NULL, "not declared");
}

static void expect_tree(const char *text, const char *tree) {
    Instance *instance = must_read(text);
    Answer answer = solve_with(instance, NULL, ALL_IT_TAKES);
    Text out = {0};
    write_witness_within(&out, instance, &answer.witness, 24);
    assert_contains(text_string(&out), tree);
    text_free(&out);
    answer_free(&answer);
    instance_free(instance);
}

TEST(a_wide_witness_becomes_a_tree) {
    expect_tree("Final States l Transitions aaaa -> p g(p,p) -> q nil -> l cons(q,l) -> l "
                "Constraints |q| = 2",
                "term: cons(\n        g(aaaa,aaaa),\n      cons(\n"
                "        g(aaaa,aaaa),\n        nil))\nrun:  cons:l(\n");
    expect_tree("Hedge H Final States r Transitions section -> p section(p p) -> r",
                "term: section(\n        section,\n        section)\n");
}

TEST(the_header_asks_the_same) {
    tabg_instance *exams = tabg_load(EXAMS, NULL, NULL),
                  *rows = tabg_parse(ROWS, strlen(ROWS), NULL, NULL);
    tabg_error *error = NULL;
    assert_null(tabg_require(exams, "|exams| = 5", &error));
    assert_int_equal(tabg_error_column(error), 2);
    tabg_instance *five = tabg_require(exams, "|exam| = 5", NULL);
    tabg_answer *why = tabg_explain(five, NULL, NULL), *list = tabg_list(rows, 9, NULL, NULL),
                *best = tabg_optimise(exams, TABG_AIM_GREATEST, "|exam|", NULL, NULL),
                *last = tabg_list_item(list, 4);
    assert_int_equal(tabg_conflict_size(why), 2);
    assert_string_equal(tabg_conflict_text(why, 0), "place !~ place");
    assert_int_equal(tabg_conflict_line(why, 0), 12);
    assert_true(tabg_conflict_is_minimal(why));
    assert_string_equal(tabg_conflict_supplies(why), "`place` has only 4 values\n");
    assert_int_equal(tabg_list_size(list), 5);
    assert_true(tabg_list_is_exhausted(list));
    assert_null(tabg_list_item(list, 5));
    assert_int_equal(tabg_witness_size(last), 3);
    assert_string_equal(tabg_optimum_value(best), "4");
    assert_string_equal(tabg_optimum_bound(best), "4");
    assert_true(tabg_optimum_is_proved(best));
    assert_string_equal(tabg_answer_unfinished(best), "");
    tabg_answer *answers[] = {why, list, best, last};
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        tabg_answer_free(answers[i]);
    tabg_instance_free(five);
    tabg_instance_free(rows);
    tabg_instance_free(exams);
    tabg_error_free(error);
}

TEST(requirements_add_up_on_each_kind) {
    const char *const TEXTS[][3] = {{FORMULA, "|X| > 1", "|X| < 2"}, {WORDS, "n > 1", "n < 2"}};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        tabg_instance *read = tabg_parse(TEXTS[i][0], strlen(TEXTS[i][0]), NULL, NULL),
                      *one = tabg_require(read, TEXTS[i][1], NULL),
                      *two = tabg_require(one, TEXTS[i][2], NULL);
        tabg_answer *fine = tabg_explain(one, NULL, NULL), *clash = tabg_explain(two, NULL, NULL);
        assert_int_equal(tabg_answer_verdict(fine), TABG_NONEMPTY);
        assert_string_equal(tabg_conflict_text(clash, tabg_conflict_size(clash) - 1), TEXTS[i][2]);
        tabg_answer_free(fine);
        tabg_answer_free(clash);
        tabg_instance_free(read);
        tabg_instance_free(one);
        tabg_instance_free(two);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_conflict_is_in_the_users_words),
        cmocka_unit_test(check_and_proofs_take_requirements),
        cmocka_unit_test(a_saved_model_meets_requirements_on_free_counters),
        cmocka_unit_test(lists_end_only_when_that_is_proved),
        cmocka_unit_test(optima_are_proved_or_marked),
        cmocka_unit_test(senseless_questions_are_refused),
        cmocka_unit_test(a_wide_witness_becomes_a_tree),
        cmocka_unit_test(the_header_asks_the_same),
        cmocka_unit_test(requirements_add_up_on_each_kind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
