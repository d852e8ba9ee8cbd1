/* The spellings of an instance, and the errors with their places. */
#include "front/problem.h"
#include "tests/support/reading.h"
#include "tests/support/test.h"

#define HEAD "Ops a:0 b:0 g:1 f:2 Vars x y Automaton A States p q r Final States q Transitions "

static void assert_reading_has(const char *text, const char *automaton, const char *part) {
    char *reading = reading_of(text, strlen(text), automaton);
    assert_contains(reading, part);
    free(reading);
}

static void assert_constraint(const char *constraint, const char *written) {
    Text text = {0}, wanted = {0};
    text_format(&text, HEAD "Constraints %s", constraint);
    text_format(&wanted, "Constraints\n%s\n", written);
    assert_reading_has(text.at, NULL, wanted.at);
    text_free(&text);
    text_free(&wanted);
}

TEST(timbuk_as_it_is_written) {
    const char *clean = "Ops a:0 f:2 Automaton A States p q Final States q Transitions "
                        "a -> p a -> q f(p,q) -> q";
    static const char *const SPELLINGS[] = {
        "Ops a:0 f:2 Automaton A States p:0 q:0 Final States q:0 Transitions a->p a()->q f(p,q)->q",
        "Ops a: 0 f :2 a:0. Automaton A. States p q p. Final States q q. Transitions "
        "a -> p. a -> q. f( p , q ) -> q.",
        "Ops\nAutomaton A\nStates p\nFinal\nStates\nq\nTransitions\na -> p | q\nf(p,\nq)\n-> q",
        "Ops a:0, f:2 Automaton A States p, q Final States q Transitions a → p|q f(p,q) → q",
        "// x\nOps a:0 % Final States p\nf:2 /* \" (* */ Automaton A (* // /* *) States p q "
        "Final States \"q\" Transitions a -> p// -> r\na -> q% -> r\nf(p,q) -> q",
    };
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++)
        assert_reads_as(SPELLINGS[i], clean);
}

TEST(names) {
    static const char *const BARE[] = {
        "007",
        "123456789012345678901234567890",
        "[q_1|q_2]",
        "[0,-5,0]",
        "[[a] %b//\"]",
        "q'",
        "book@isbn",
        "font-face",
        "_",
        "état",
        "состояние",
        "状態",
        "q₁",
    };
    for (size_t i = 0; i < COUNT_OF(BARE); i++) {
        Text text = {0};
        text_format(&text, "Final States %s Transitions %s()->%s Constraints |%s|>0;%s~%s", BARE[i],
                    BARE[i], BARE[i], BARE[i], BARE[i], BARE[i]);
        Instance *instance = must_read(text.at);
        assert_int_equal(instance_states(instance), 1);
        assert_string_equal(state_name(instance, 0), BARE[i]);
        assert_string_equal(symbol_name(&instance->signature, 0), BARE[i]);
        instance_free(instance);
        text_free(&text);
    }
    assert_reading_has("States 7 007 q Q Final States Transitions", NULL, "States 7 007 q Q\n");
    assert_reading_has("States \"a\\\"\\\\ b\" Final States Transitions", NULL, "\"a\\\"\\\\ b\"");
    assert_reading_has("Ops f:2 Final States Transitions f(q) -> q", NULL, "Ops f:2 f:1\n");
    assert_reading_has(HEAD "a -> q where -> q where(q) -> where", NULL,
                       "a -> q\n\"where\" -> q\n\"where\"(q) -> \"where\"\n");
}

TEST(tests_bind_every_target) {
    assert_reads_as(HEAD "f(p,p) -> q | r WHERE 1 ≈ 2, 2 ≉ 1",
                    HEAD "f(p,p) -> q where 1 ~ 2, 2 !~ 1 f(p,p) -> r where 1 ~ 2, 2 !~ 1");
}

TEST(rules_between_states) {
    assert_reads_as(HEAD "a -> p p -> q q -> r | p", HEAD "a -> p a -> q a -> r");
    assert_reads_as(HEAD "f(r,r) -> p where 1 ~ 2 p -> q", HEAD "f(r,r) -> p | q where 1 ~ 2");
    assert_reading_has(HEAD "p() -> q", NULL, " p:0\n");
    assert_reading_has(HEAD "p -> undeclared", NULL, " p:0\n");
    assert_reading_has("Ops p States p q Final States q Transitions p -> q", NULL, "Ops p:0\n");
    assert_reading_has("Hedge H States p q Final States q Transitions p -> q", NULL, "\np -> q\n");
    assert_refused(HEAD "p -> q\nConstraints |{r,p}| = 1", "2:17: a constraint cannot name `p`");
}

TEST(constraints) {
    assert_constraint("p ~ p or q ~ q and not r ~ r", "p ~ p or q ~ q and not r ~ r");
    assert_constraint("(p ~ p or q ~ q) and r ~ r", "p ~ p or q ~ q;\nr ~ r");
    assert_constraint("p ~ p => q ~ q => r ~ r", "not p ~ p or not q ~ q or r ~ r");
    assert_constraint("p ~ p <=> q ~ q => r ~ r", "p ~ p <=> not q ~ q or r ~ r");
    assert_constraint("¬ p ≈ p ∧ q ≉ q ∨ ‖r‖ ≠ 2", "not p ~ p and q !~ q or ||r|| != 2");
    assert_constraint("q ≈\u0338 q;; |r| =\u0338 2;", "q !~ q;\n|r| != 2");
    assert_constraint("NOT not p !~ p AND TRUE Or false", "p !~ p");
    assert_constraint("|p|<3;|q|>3;|r|≤1;|r|≥1", "|p| <= 2;\n|q| >= 4;\n|r| <= 1;\n|r| >= 1");
    assert_constraint("1+2*|p|-|q| = |p|- -4", "|p| - |q| = 3");
    assert_constraint("-||{q,p,q}|| >= -100000000000000000000",
                      "||{p,q}|| <= 100000000000000000000");
    assert_constraint("|{}| > 0", "false");
}

TEST(hedges) {
    assert_reading_has("Ops b n Hedge H Final States b Transitions b(k w* (n | w)?+ ()) -> b | c "
                       "n -> n n() -> k",
                       NULL,
                       "b(k w* (n | w)* ()) -> b\nb(k w* (n | w)* ()) -> c\nn -> n\nn -> k\n");
    assert_refused("Hedge H Final States Transitions\nf(p,q) -> q", "2:4: in a Hedge, children");
    assert_refused("Hedge H Final States Transitions\nf(p q) -> q where 1 ~ 2",
                   "2:13: a Hedge has no");
    assert_refused("Hedge H Final States Transitions Equations\na = b",
                   "2:1: a Hedge has no equations");
}

TEST(equations_must_be_flat) {
    assert_reads_as(HEAD "Equations f(x,a()) ≈ g(x); x = x a = b",
                    HEAD "Equations f(x,a) = g(x) a = b");
    assert_refused(HEAD "Equations\nf(g(x),y) = f(x,y)",
                   "2:3: the equation is not flat: this side");
    assert_refused(HEAD "Equations\ng(x) = x",
                   "2:1: the equation is not flat: one side has height 0");
    assert_refused(HEAD "Equations\ng(a) = a", "height 0");
    assert_refused(HEAD "Equations\ng(x) = f(x,y)",
                   "2:8: the equation is not flat: the variable `y`");
    assert_refused(HEAD "Equations\nx = a", "the variable `x` is on one side only");
    assert_refused(HEAD "Equations\nf(x,z) = f(z,x)", "2:5: `z` is not declared");
    assert_reading_has(HEAD "Equations\na = c", NULL, "2:5: warning: `c` is in neither");
}

TEST(several_automata) {
    const char *text = "Ops a:0\nAutomaton A Final States p Transitions a -> p Constraints p ~ p\n"
                       "Automaton B Final States q Transitions a -> q";
    assert_reading_has(text, NULL,
                       "3:1: the file has several automata; choose one with --automaton: A, B");
    assert_reading_has(text, "C", "there is no automaton `C`; the file has: A, B");
    assert_reading_has(text, "A", "Transitions\na -> p\nConstraints\np ~ p\n");
    char *second = reading_of(text, strlen(text), "B");
    assert_string_equal(second,
                        "Ops a:0\nAutomaton B\nStates q\nFinal States q\nTransitions\na -> q\n");
    free(second);
}

TEST(warnings) {
    assert_reading_has("Vars x\nTRS R g(x) -> x\nFinal States q Transitions", NULL,
                       "file:2:1: warning: skipped the TRS section");
    assert_reading_has(HEAD "\nEquations Abs Rules g(g(x)) = x", NULL,
                       "file:2:1: warning: skipped the named Equations section");
    assert_reading_has("States q Transitions a -> q", NULL, "warning: there is no `Final States`");
}

TEST(errors_have_their_place) {
    static const char *const CASES[][2] = {
        {"", "1:1: the file is empty"},
        {"// only\n/* comments */\n", "the file is empty"},
        {HEAD "\nf(p q) -> q", "2:5: expected `,` or `)`, found `q`"},
        {HEAD "\nf(p,) -> q", "2:5: expected a state, found `)`"},
        {HEAD "\na q", "2:3: expected `->`, found `q`"},
        {HEAD "\na ->\n\n", "2:5: expected a state, but the text ends"},
        {HEAD "\nété -> q #", "2:10: expected a rule, found `#`; a name with that character needs"},
        {HEAD "\na -> q §", "2:8: expected a rule, found the character U+00A7"},
        {HEAD "\nf(p,p) -> q where 1 ~ 3", "2:23: there is no child 3"},
        {HEAD "\nf(p,p) -> q where 0 ~ 1", "2:19: there is no child 0"},
        {HEAD "\nf(p,p) -> q where 1 = 2", "2:21: expected `~` or `!~`"},
        {HEAD "\n /* a -> q", "2:2: this comment is never closed"},
        {HEAD "\na -> \"q\n\"", "2:6: this quoted name is not closed"},
        {HEAD "\na -> \"\"", "2:6: a name cannot be empty"},
        {HEAD "\na -> \"q\\n\"", "2:8: the only escapes"},
        {HEAD "\na -> [q\n]", "2:6: this [ is not closed"},
        {"Ops f:x", "1:7: expected an arity"},
        {"Automaton A B States", "1:13: expected `States`"},
        {HEAD "a -> total Constraints\n|totl| = 1",
         "2:2: there is no state `totl`; did you mean `total`?"},
        {HEAD "Constraints\n|q| >= 1.5", "2:10: expected `;`"},
        {HEAD "Constraints\nq >= 1", "2:3: expected `~` or `!~` (a count is written |q|)"},
        {HEAD "Constraints\n|q|| = 1", "2:3: expected `|`, found `||`"},
        {HEAD "Constraints\n1 <= |q| ~ 2", "2:10: expected `;`"},
        {HEAD "Constraints\nq ~ q\np ~ p", "3:1: expected `;`"},
        {HEAD "Constraints\n(q ~ q", "2:7: expected `)`"},
        {HEAD "Constraints\nq ~ q and", "expected a constraint, but the text ends"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(CASES[i][0], CASES[i][1]);
}

static Verdict status_of(const char *comment) {
    Text text = {0};
    text_format(&text, "%s\n" HEAD, comment);
    Error error = {0};
    Source source;
    Problem problem = {0};
    assert_true(source_from_bytes(&source, "file", text.at, text.len, &error));
    assert_true(problem_read(&problem, &source, NULL, &error));
    Verdict status = problem.expected;
    problem_free(&problem);
    source_free(&source);
    text_free(&text);
    return status;
}

TEST(the_status_comment) {
    assert_int_equal(status_of("// status: empty"), VERDICT_EMPTY);
    assert_int_equal(status_of("// a\n//STATUS :\u00a0NonEmpty \n// status: empty"),
                     VERDICT_NONEMPTY);
    assert_int_equal(status_of("// status: emptyish"), VERDICT_UNKNOWN);
    assert_int_equal(status_of("// the status: empty"), VERDICT_UNKNOWN);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timbuk_as_it_is_written),
        cmocka_unit_test(names),
        cmocka_unit_test(tests_bind_every_target),
        cmocka_unit_test(rules_between_states),
        cmocka_unit_test(constraints),
        cmocka_unit_test(hedges),
        cmocka_unit_test(equations_must_be_flat),
        cmocka_unit_test(several_automata),
        cmocka_unit_test(warnings),
        cmocka_unit_test(errors_have_their_place),
        cmocka_unit_test(the_status_comment),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
