/* Slips get a warning with their place, and what is meant gets none. */
#include "front/problem.h"
#include "tests/support/reading.h"
#include "tests/support/test.h"

#define LIST "Final States list\nTransitions\na -> item\nnil -> list\n"
#define CHAIN "Final States q Transitions z -> q s(q) -> q Constraints\n"
#define PERCENT                                                                                    \
    "warning: `%` starts a comment, so the rest of this line is not read; a constraint has no "    \
    "remainder or percentage\n"

static void assert_warnings(const char *text, const char *warnings) {
    Error error = {0};
    Source source;
    Problem problem;
    assert_true(source_from_bytes(&source, "f", text, strlen(text), &error));
    problem_read(&problem, &source, NULL, &error);
    assert_string_equal(text_string(&problem.warnings), warnings);
    assert_true(*warnings || !error_is_set(&error));
    error_clear(&error);
    problem_free(&problem);
    source_free(&source);
}

TEST(a_state_that_no_rule_produces) {
    assert_warnings(LIST "cons(itme, list) -> list",
                    "f:5:6: warning: no rule produces the state `itme`; did you mean `item`?\n");
    assert_warnings("Hedge H " LIST "cons(Item* lsit) -> list",
                    "f:5:6: warning: no rule produces the state `Item`; did you mean `item`?\n"
                    "f:5:12: warning: no rule produces the state `lsit`; did you mean `list`?\n");
    assert_warnings("Final States tabel Transitions a -> table",
                    "f:1:14: warning: no rule produces the state `tabel`; did you mean `table`?\n");
    assert_warnings("States q12 " LIST "b -> q21 Constraints |q12| > 0",
                    "f:5:23: warning: no rule produces the state `q12`; did you mean `q21`?\n");
    assert_warnings("States p Final States q Transitions p -> p p -> q",
                    "f:1:37: warning: no rule produces the state `p`\n");
    assert_warnings("States spare " LIST "cons(item, list) -> list", "");
}

TEST(a_misspelt_target) {
    assert_warnings(LIST "cons(item, list) -> lsit",
                    "f:5:21: warning: the state `lsit` is not final, and nothing uses it; did you "
                    "mean `list`?\n");
    assert_warnings("Final States q10 Transitions a -> q10 g(q10) -> q11", "");
}

TEST(many_dead_states_get_one_line) {
    Text text = {0};
    text_add(&text, LIST);
    for (int i = 0; i < 1000; i++)
        text_format(&text, "g(item%d) -> list\n", i);
    assert_warnings(text.at, "f:5:3: warning: no rule produces the states `item0`, `item1`, "
                             "`item2` and 997 more\n");
    text_free(&text);
    assert_warnings("Final States q10 Transitions a -> q10 f(q11,q12) -> q10",
                    "f:1:41: warning: no rule produces the states `q11` and `q12`\n");
}

TEST(a_constant_used_as_a_state) {
    assert_warnings(LIST "cons(item, nil) -> list",
                    "f:5:12: warning: `nil` is a constant, but is used here as a state that no "
                    "rule produces; did you mean `list`?\n");
    assert_warnings("Ops leaf:0 Final States top Transitions wrap(leaf) -> top",
                    "f:1:46: warning: `leaf` is a constant, but is used here as a state that no "
                    "rule produces; add a rule such as `leaf() -> leaf`\n");
}

TEST(a_state_read_as_a_constant) {
    assert_warnings(LIST "item -> list",
                    "f:5:1: warning: `item` is a state, but is read here as a constant; write "
                    "`item()` if that is meant, or else list both states under `States`\n");
    assert_warnings("Hedge H " LIST "b | item -> list",
                    "f:5:5: warning: `item` is a state, but is read here as a constant; write "
                    "`item()` if that is meant\n");
    assert_warnings(LIST "item() -> list", "");
    assert_warnings(LIST "item -> list | item", "");
    assert_warnings("Ops item:0 " LIST "item -> list", "");
    assert_warnings("States item " LIST "item -> list", "");
}

TEST(a_percent_sign_in_a_constraint) {
    assert_warnings(CHAIN "1 = |q| % 2", "f:2:9: " PERCENT);
    assert_warnings(CHAIN "|q| % 2 = 1", "f:2:5: " PERCENT);
    assert_warnings(CHAIN "1 = ||q|| % n and true", "f:2:11: " PERCENT);
    assert_warnings(CHAIN "|q| = 7 % |q|", "f:2:9: " PERCENT);
    assert_warnings(CHAIN "|q| >= 50% of them", "f:2:10: " PERCENT);
    assert_warnings("Ops a:0 Formula\nex2 X: 1 = |X| % 2", "f:2:16: " PERCENT);
    assert_warnings(CHAIN "|q| >= 2 % a list of two", "");
    assert_warnings(CHAIN "|q| >= 2 % 2 at least", "");
    assert_warnings(CHAIN "|q| >= 2; % 2\n|q| <= 3\n% 3", "");
    assert_warnings("Ops z:0 % 1\n" CHAIN "true", "");
}

TEST(several_left_sides) {
    assert_reads_as("Final States d Transitions mon | tue -> d | e nil | f(d,e) -> d",
                    "Final States d Transitions mon -> d mon -> e tue -> d tue -> e nil -> d "
                    "f(d,e) -> d");
    assert_reads_as(
        "Final States q Transitions f(p,q) | g(q,q,p) -> q where 1 !~ 2",
        "Final States q Transitions f(p,q) -> q where 1 !~ 2 g(q,q,p) -> q where 1 !~ 2");
    assert_reads_as("Hedge H Final States q Transitions a | b(q | q q)* -> q",
                    "Hedge H Final States q Transitions a -> q b(q | q q)* -> q");
    assert_reads_as("States p Final States q Transitions a -> p p | b -> q",
                    "States p Final States q Transitions a -> p b -> q a -> q");
    assert_reads_as("Final States q\nTransitions\nops | vars | states -> q\nops(q) | a -> q",
                    "Final States q Transitions ops -> q vars -> q states -> q ops(q) -> q a -> q");
    assert_refused("Transitions f(q,q) | g(q) -> q where 1 ~ 2", "there is no child 2");
    assert_refused("Transitions a | -> q", "expected a symbol");
    Text text = {0};
    text_add(&text, "Transitions ");
    text_repeat(&text, "a | ", 5000);
    text_add(&text, "a -> q");
    text_repeat(&text, " | q", 5000);
    assert_refused(text.at, "more than the limit");
    text_free(&text);
}

TEST(chained_inequalities) {
    assert_reads_as(CHAIN "4 <= |q| <= 5", CHAIN "4 <= |q| and |q| <= 5");
    assert_reads_as(CHAIN "not 1 < -2 + ||q|| = 2*|q| != 8 or q ~ q",
                    CHAIN "not (1 < -2 + ||q|| and -2 + ||q|| = 2*|q| and 2*|q| != 8) or q ~ q");
    assert_refused(CHAIN "1 <= |q| <=", "2:12: expected a number");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_state_that_no_rule_produces),
        cmocka_unit_test(a_misspelt_target),
        cmocka_unit_test(many_dead_states_get_one_line),
        cmocka_unit_test(a_constant_used_as_a_state),
        cmocka_unit_test(a_state_read_as_a_constant),
        cmocka_unit_test(a_percent_sign_in_a_constraint),
        cmocka_unit_test(several_left_sides),
        cmocka_unit_test(chained_inequalities),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
