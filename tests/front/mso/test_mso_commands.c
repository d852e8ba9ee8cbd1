/* Formulas as a user meets them: answers, saved models, errors and limits. */
#include "tests/support/program.h"
#include "tests/support/reading.h"
#include "tests/support/test.h"

#define RANKED "Ops a:0 b:0 g:1 f:2\nFormula\n"

/* Its one model is f(a,b). No atom names Y. */
#define PAIR                                                                                       \
    RANKED "ex2 X, Y: (all1 x: x in X <=> leaf(x)) and (all1 x: x in Y <=> label(x,b) or root(x))" \
           "and (all1 x, y: S1(x,y) => label(x,f) and label(y,a) and root(x))"                     \
           "and (all1 x, y: S2(x,y) => leaf(y)) and X !~ X and |X| >= 2"

static void expect_verdict(const char *text, const char *verdict) {
    Outcome outcome = TABG(text, "solve", "-");
    if (outcome.code != 0 || strncmp(outcome.out, verdict, strlen(verdict)) != 0)
        fail_msg("expected %s, got %s%s of\n%s", verdict, outcome.out, outcome.err, text);
    outcome_free(&outcome);
}

static void expect_judged(const char *formula, const char *nodes, int code, const char *part) {
    Text answer = {0};
    text_format(&answer, "{\"witness\": {\"nodes\": [%s]}}", nodes);
    expect(TABG(text_string(&answer), "check", scratch_file("f.mso", formula), "-"), code,
           code == 2 ? NULL : part, code == 2 ? part : NULL);
    text_free(&answer);
}

static void expect_saved_model_is_valid(const char *formula, const char *part) {
    Outcome solved = TABG(formula, "solve", "-", "--json");
    assert_contains(solved.out, part);
    assert_null(strstr(solved.out, "\"state\""));
    expect(TABG(solved.out, "check", scratch_file("f.txt", formula), "-"), 0, "valid\n", NULL);
    outcome_free(&solved);
}

TEST(a_model_comes_with_the_positions_of_its_sets) {
    expect(TABG(PAIR, "solve", "-"), 0, "nonempty\nterm: f(a,b)\nX = {1, 2}\nY = {root, 2}\n",
           NULL);
    expect(TABG(PAIR, "member", "-", "f(a,b)"), 0, "accepted\nterm: f(a,b)\nX = {1, 2}\n", NULL);
    expect(TABG(PAIR, "member", "-", "f(a,a)"), 0, "rejected\n", NULL);
    expect_saved_model_is_valid(PAIR, "\"positions\": {\"X\": [[1], [2]], \"Y\": [[], [2]]}");
}

TEST(a_huge_model_keeps_its_sets_on_the_nodes) {
    const char *formula = "Ops a:0 f:2 Formula ex2 X, Y: (all1 x: x in X <=> leaf(x)) and "
                          "(all1 x: x in Y <=> not x in X) and |X| = 1000000000000";
    expect_saved_model_is_valid(formula,
                                "{\"symbol\": \"a\", \"sets\": [\"X\"], \"children\": []}");
    expect(TABG(formula, "solve", "-"), 0, "f:[Y](a:[X],a:[X])", NULL);
}

TEST(an_unranked_model_can_be_wide) {
    expect_saved_model_is_valid("Ops r k Formula ex2 X: (all1 x: x in X <=> not root(x)) and "
                                "(all1 x: x in X => leaf(x)) and |X| = 100000",
                                "\"nonempty\"");
}

#define NODE(symbol, more, children)                                                               \
    "{\"symbol\": \"" symbol "\"," more "\"children\": [" children "]}"
#define SETS(names) "\"sets\": [" names "],"
#define PAIR_OF(right, a, b, f) NODE("a", a, "") "," NODE(right, b, "") "," NODE("f", f, "0,1")

TEST(check_judges_a_model_with_its_sets_or_without) {
    expect_judged(PAIR, PAIR_OF("b", "", "", ""), 0, "valid");
    expect_judged(PAIR, PAIR_OF("a", "", "", ""), 1, "false of this term");
    expect_judged(PAIR, PAIR_OF("b", SETS("\"X\""), SETS("\"Y\",\"X\""), SETS("\"Y\"")), 0,
                  "valid");
    expect_judged(PAIR, PAIR_OF("b", SETS("\"X\""), SETS("\"X\""), SETS("\"Y\"")), 1, "these sets");
    expect_judged(PAIR, PAIR_OF("a", SETS("\"X\""), SETS("\"X\""), SETS("\"Y\"")), 1, "X !~ X");
    expect_judged(PAIR, NODE("a", SETS("\"Z\""), ""), 1, "no leading variable `Z`");
    expect_judged(PAIR, NODE("a", SETS("7"), ""), 2, "array of strings");
}

TEST(connectives_and_quantifiers_bind_as_documented) {
    expect_verdict(RANKED "false => false => false", "nonempty");
    expect_verdict(RANKED "true or true and false", "nonempty");
    expect_verdict(RANKED "false => false <=> false", "empty");
    expect_verdict(RANKED "not ex1 x: false or true", "empty");
    expect_verdict(RANKED "ex1 x: label(x,f) and (ex1 x: leaf(x)) and ¬leaf(x) ∧ root(x)",
                   "nonempty");
    expect_verdict(RANKED "(ex2 X: (ex2 Y: X ≉ Y and all1 x: not x in X))", "nonempty");
}

TEST(a_subterm_in_two_sets_is_counted_once) {
    expect_verdict("Ops a:0 f:2 Formula ex2 X, Y: (all1 x: x in X or x in Y => leaf(x)) and "
                   "||{X,Y}|| >= 2",
                   "empty");
}

TEST(a_constraint_may_stand_under_a_quantifier) {
    const char *start = RANKED "ex2 X: (all1 x: x in X <=> label(x,a)) and |X| >= 2 and ";
    Text text = {0};
    text_format(&text, "%s all1 x: label(x,f) => X !~ X", start);
    expect_verdict(text_string(&text), "empty");
    text_clear(&text);
    text_format(&text, "%s (ex1 x: label(x,b)) and all1 x: label(x,g) => X !~ X", start);
    expect_verdict(text_string(&text), "nonempty");
    text_free(&text);
}

TEST(errors_point_at_their_place) {
    static const char *const CASES[][2] = {
        {RANKED "ex2 X: all2 Y: X ~ Y", "3:20: error: `Y` is not a variable of the leading"},
        {RANKED "ex1 x: ex2 X: |X| >= 1", "undecidable"},
        {RANKED "(ex2 X: X ~ X) and true", "3:9: error: `X` is not"},
        {RANKED "ex2 X: true and ex2 X: ||X|| = 1", "undecidable"},
        {RANKED "ex1 x: x = y", "3:12: error: the variable `y` is not bound"},
        {RANKED "(ex1 x: true) and root(x)", "`x` is not bound"},
        {RANKED "ex1 x: x in x", "`x` is a position, and a set is needed"},
        {RANKED "ex2 X: X = X", "`X` is a set, and a position is needed"},
        {RANKED "ex1 x: label(x,ff)", "3:16: error: there is no symbol `ff`"},
        {RANKED "ex1 x: a(x)", "there is no predicate `a`"},
        {RANKED "ex1 x, y: S0(x,y)", "counted from 1"},
        {RANKED "ex1 x root(x)", "expected `:`"},
        {RANKED "true true", "or the end of the formula"},
        {RANKED, "expected a formula"},
        {"Ops a:0 f Formula true", "1:9: error: `f` has no arity"},
        {"Formula true", "needs an `Ops` section"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        expect(TABG(CASES[i][0], "solve", "-"), 2, NULL, CASES[i][1]);
}

TEST(deep_nesting_is_refused_and_long_lists_are_not) {
    static const char *const OPENERS[] = {"(", "not ", "ex1 x: ", "true <=> "};
    Text text = {0};
    for (size_t i = 0; i < COUNT_OF(OPENERS); i++) {
        text_clear(&text);
        text_add(&text, RANKED);
        text_repeat(&text, OPENERS[i], 100000);
        expect(TABG(text_string(&text), "solve", "-"), 2, NULL, "nested deeper than the limit");
    }
    text_clear(&text);
    text_add(&text, RANKED "ex1 x: ");
    text_repeat(&text, "leaf(x) and ", 3000);
    text_add(&text, "label(x,f)");
    expect_verdict(text_string(&text), "empty");
    text_free(&text);
}

/* `ex2 X1, ..., X40:` and the conjunct for each n below 40, with n and n + 1 for its numbers. */
static char *over_many_sets(const char *before, const char *between, const char *after,
                            const char *end) {
    Text text = {0};
    text_add(&text, RANKED "ex2 X1");
    for (int n = 2; n <= 40; n++)
        text_format(&text, ", X%d", n);
    text_add(&text, ": ");
    for (int n = 1; n < 40; n++)
        text_format(&text, "(%s%d%s%d%s) and ", before, n, between, n + 1, after);
    text_add(&text, end);
    return text_take(&text);
}

TEST(many_sets_are_not_many_letters) {
    char *texts[] = {
        over_many_sets("all1 x: x in X", " => x in X", "", "|X1| = 2 and X40 !~ X40"),
        over_many_sets("ex1 x: x in X", " and not x in X", "", "X7 ~ X9"),
        over_many_sets("all1 x, y: S1(x,y) and x in X", " => y in X", "", "|X1| >= 1"),
        over_many_sets("|X", "| + |X", "| >= 3", "true"),
        over_many_sets("|X", "| = |X", "|", "|X1| = 2"),
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        expect_saved_model_is_valid(texts[i], "\"X40\": [");
        free(texts[i]);
    }
}

TEST(a_large_arity_is_not_many_rules) {
    const char *formula = "Ops a:0 b:0 h:0 h:40 Formula ex2 X: (all1 x: x in X <=> label(x,a)) and "
                          "|X| = 17 and ex1 x, y: root(x) and S40(x,y) and label(y,b)";
    expect_saved_model_is_valid(formula, "\"nonempty\"");
    expect(TABG(formula, "compile", "-"), 2, NULL, "grows past the size limit");
}

TEST(a_limit_names_the_subformula_that_grew) {
    /* Read from the leaves, it must remember where a was among the last 40 left children. */
    Text text = {0};
    text_add(&text, "Ops e:0 a:1 b:1 Formula (ex1 x: label(x,e)) and\n  (ex1 x0");
    for (int n = 1; n <= 40; n++)
        text_format(&text, ", x%d", n);
    text_add(&text, ": label(x0,a) and root(x40)");
    for (int n = 1; n <= 40; n++)
        text_format(&text, " and S1(x%d,x%d)", n, n - 1);
    text_add(&text, ")");
    const char *place = "while compiling the subformula at line 2, column 4: `ex1 x0, x1,";
    expect(TABG(text_string(&text), "solve", "-", "--memory", "60"), 3, place, NULL);
    expect(TABG(text_string(&text), "compile", "-", "--memory", "60"), 3, NULL, place);
    text_free(&text);
}

TEST(compile_and_to_mso_print_what_reads_back) {
    Outcome automaton = TABG(PAIR, "compile", "-");
    expect(TABG(automaton.out, "solve", "-"), 0, "term: f(a,b)", NULL);
    Outcome formula = TABG(automaton.out, "to-mso", "-");
    expect(TABG(formula.out, "solve", "-"), 0, "term: f(a,b)", NULL);
    expect(TABG(automaton.out, "compile", "-"), 0, automaton.out, NULL);
    expect(TABG(formula.out, "to-mso", "-"), 0, "Formula", NULL);
    expect(TABG("Final States q Transitions a -> q f(q,q) -> q where 1 ~ 2", "to-mso", "-"), 2,
           NULL, "brother tests");
    expect(TABG("Ops r k Formula ex1 x, y: next(x,y)", "compile", "-"), 0, "Hedge Models", NULL);
    outcome_free(&automaton);
    outcome_free(&formula);
}

TEST(info_names_the_logic) {
    expect(TABG(PAIR, "info", "-"), 0, "∃MSO[+1, ≉, |.|ℕ]\nemptiness:         decidable", NULL);
    expect(TABG(RANKED "true", "info", "-"), 0, " MSO[+1]\n", NULL);
    expect(TABG(RANKED "ex2 X, Y: X ~ Y and |X| = |Y|", "info", "-", "--json"), 0,
           "\"emptiness\": \"undecidable\"", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_model_comes_with_the_positions_of_its_sets),
        cmocka_unit_test(a_huge_model_keeps_its_sets_on_the_nodes),
        cmocka_unit_test(an_unranked_model_can_be_wide),
        cmocka_unit_test(check_judges_a_model_with_its_sets_or_without),
        cmocka_unit_test(connectives_and_quantifiers_bind_as_documented),
        cmocka_unit_test(a_subterm_in_two_sets_is_counted_once),
        cmocka_unit_test(a_constraint_may_stand_under_a_quantifier),
        cmocka_unit_test(errors_point_at_their_place),
        cmocka_unit_test(deep_nesting_is_refused_and_long_lists_are_not),
        cmocka_unit_test(many_sets_are_not_many_letters),
        cmocka_unit_test(a_large_arity_is_not_many_rules),
        cmocka_unit_test(a_limit_names_the_subformula_that_grew),
        cmocka_unit_test(compile_and_to_mso_print_what_reads_back),
        cmocka_unit_test(info_names_the_logic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
