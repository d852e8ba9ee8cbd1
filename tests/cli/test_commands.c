/* What the commands print and their exit codes, on good input and on faults. */
#include "tests/support/program.h"
#include "tests/support/reading.h"
#include "tests/support/test.h"

#include <jansson.h>
#include <sys/stat.h>

#define MENU "instances/examples/menu.tabg"
#define PAIRS                                                                                      \
    "Ops a:0 b:0 f:2 Vars x y Final States r Transitions a -> q b -> q f(q,q) -> r "               \
    "Equations f(x,y) = f(y,x) "

static void assert_output(Outcome outcome, int code, const char *out) {
    assert_string_equal(outcome.out, out);
    expect(outcome, code, NULL, NULL);
}

TEST(the_verdict_stands_alone_on_the_first_line) {
    assert_output(TABG("Final States q Transitions a -> p g(p) -> q", "solve", "-"), 0,
                  "nonempty\nterm: g(a)\nrun:  g:q(a:p)\n");
    assert_output(TABG("Final States q Transitions g(q) -> q", "solve", "-"), 0,
                  "empty\nno term reaches a final state; no rule ends the recursion of `q`\n");
    expect(TABG(PAIRS "Constraints q !~ q", "solve", "-", "--engine", "parikh"), 3,
           "unknown\nparikh does not apply", NULL);
}

TEST(the_reason_names_what_blocks) {
    static const char *const CASES[][2] = {
        {"Final States r Transitions a -> p g(other) -> p f(p,x) -> q g(q) -> r",
         "state; no rule produces `x`\n"},
        {"Final States r Transitions a -> e f(e,l) -> l g(l) -> r",
         "state; no rule ends the recursion of `l`\n"},
        {"Hedge H Final States r Transitions a -> e f(e* l) -> l g(l) -> r",
         "state; no rule ends the recursion of `l`\n"},
        {"Final States l Transitions a -> e n -> l c(x,l) -> l Constraints |e| > 0",
         "the constraint outright (trimming); no accepting run uses `e`; no rule produces `x`\n"},
        {"Final States q Transitions a -> q Constraints |q| = 0",
         "breaking the constraint outright"},
        {"Final States q Transitions a -> p f(p,p) -> q where 1 ~ 2, 1 !~ 2",
         "breaking a brother test outright"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        expect(TABG(CASES[i][0], "solve", "-"), 0, CASES[i][1], NULL);
}

TEST(a_formula_may_chain_inequalities) {
    expect(TABG("Ops a:0 g:1 Formula ex2 X: 2 < |X| < 4", "solve", "-"), 0, "g(g(a))", NULL);
    expect(TABG("Ops a:0 g:1 Formula ex2 X: 2 < |X| < 3", "solve", "-"), 0, "empty\n", NULL);
}

TEST(an_input_error_shows_its_place) {
    Outcome outcome = TABG("Final States q\nTransitions\n  f(q q) -> q\n", "solve", "-");
    assert_string_equal(outcome.err, "<stdin>:3:7: error: expected `,` or `)`, found `q`\n"
                                     "    f(q q) -> q\n"
                                     "        ^\n");
    assert_output(outcome, 2, "");
}

static void assert_json(Outcome outcome, int code, const char *field, const char *value) {
    json_t *answer = json_loads(outcome.out, 0, NULL);
    assert_non_null(json_string_value(json_object_get(answer, field)));
    assert_contains(json_string_value(json_object_get(answer, field)), value);
    json_decref(answer);
    expect(outcome, code, NULL, NULL);
}

TEST(every_ending_has_a_json_answer) {
    const char *odd = scratch_file("a\"b\\\xff.tabg", PAIRS);
    assert_json(TABG(NULL, "solve", odd, "--json"), 0, "file", "a\"b\\\ufffd.tabg");
    assert_json(TABG(PAIRS "Constraints false", "solve", "-", "--json"), 0, "verdict", "empty");
    assert_json(TABG("Ops (", "solve", "-", "--json"), 2, "reason", "<stdin>:1:5: error");
    assert_json(TABG(NULL, "solve", "no such file", "--json"), 2, "verdict", "error");
    assert_json(TABG(NULL, "solve", MENU, "--json", "--engine", "x"), 2, "reason", "no engine `x`");
}

TEST(a_saved_answer_is_checked) {
    Outcome solved = TABG(PAIRS, "solve", "-", "--json");
    const char *answer = scratch_file("answer.json", solved.out);
    outcome_free(&solved);
    assert_output(TABG(PAIRS, "check", "-", answer), 0, "valid\n");
    assert_output(TABG(PAIRS "Constraints |q| > 2", "check", "-", answer), 1,
                  "invalid\nthe constraint fails: |q| >= 3\n");
    expect(TABG(NULL, "check", MENU, answer), 1, "invalid\nthe instance has no symbol", NULL);
    expect(TABG("{\"verdict\": \"empty\"}", "check", MENU, "-"), 2, NULL, "holds no witness");
}

TEST(terms_are_compared_modulo_the_equations) {
    assert_output(TABG(PAIRS, "equal", "-", "f(a,f(a,b))", "f(f(b,a),a)"), 0, "equal\n");
    assert_output(TABG(PAIRS, "equal", "-", "f(a,f(a,b))", "f(f(a,a),b)"), 0, "different\n");
    expect(TABG(PAIRS, "equal", "-", "a", "f(a"), 2, NULL, "<second term>:1:4: error");
}

TEST(graphviz_reads_a_drawing) {
    Outcome drawn =
        TABG("Final States \"\\\"];\" Transitions \"\\\\\" -> \"\\\"];\"", "solve", "-", "--dot");
    expect(program_wait(program_start("dot", drawn.out, (const char *const[]){"-Tsvg", NULL})), 0,
           " &quot;];</text>", NULL);
    outcome_free(&drawn);
}

TEST(usage) {
    expect(TABG(NULL, "--help"), 0, "solve", NULL);
    expect(TABG(NULL, "--version"), 0, "\nZ3 4.", NULL);
    expect(TABG(NULL, "solve", "--help"), 0, "--timeout SECONDS", NULL);
    expect(TABG(NULL, NULL), 2, NULL, "Usage:");
    expect(TABG(NULL, "slove", MENU), 2, NULL, "did you mean `solve`?");
    expect(TABG(NULL, "solve"), 2, NULL, "usage: tabg solve FILE");
    expect(TABG(NULL, "solve", MENU, MENU), 2, NULL, "usage: tabg solve FILE");
    expect(TABG(NULL, "solve", MENU, "--timeuot=1"), 2, NULL, "did you mean --timeout?");
    expect(TABG(NULL, "solve", MENU, "--timeout"), 2, NULL, "needs a value");
    expect(TABG(NULL, "solve", MENU, "--timeout", "nan"), 2, NULL, "a number of seconds");
    expect(TABG(NULL, "solve", MENU, "--memory", "-1"), 2, NULL, "a whole number");
    expect(TABG(NULL, "solve", MENU, "--json=yes"), 2, NULL, "takes no value");
    expect(TABG(PAIRS, "solve", "--timeout=60", "--", "-"), 0, "nonempty", NULL);
}

TEST(what_is_not_an_instance) {
    expect(TABG(NULL, "solve", "instances"), 2, NULL, "instances: error: this is a directory");
    expect(TABG(NULL, "solve", tabg_path()), 2, NULL, "this is a binary file");
    expect(TABG(NULL, "solve", "/dev/zero"), 2, NULL, "this is a binary file");
    expect(TABG("", "solve", "-"), 2, NULL, "the file is empty");
    expect(TABG(NULL, "solve", "missing"), 2, NULL, "missing: error: cannot open it");
    expect(TABG(NULL, "check", MENU, "instances"), 2, NULL, "this is a directory");
}

/* Runs a line of bash, in which $0 is tabg and $1 the argument. */
static Outcome in_shell(const char *line, const char *input, const char *argument) {
    return program_wait(program_start(
        "bash", input, (const char *const[]){"-c", line, tabg_path(), argument, NULL}));
}

TEST(output_that_cannot_be_written) {
    Text long_name = {0};
    text_add(&long_name, "Final States q Transitions ");
    text_repeat(&long_name, "a", 200000);
    text_add(&long_name, " -> q");
    expect(in_shell("\"$0\" solve - >/dev/full", PAIRS, NULL), 2, NULL, "No space left on device");
    expect(in_shell("set -o pipefail; \"$0\" solve - | true", long_name.at, NULL), 2, NULL,
           "cannot write the result: Broken pipe");
    const char *log = scratch_file("log", "earlier\n");
    expect(in_shell("ulimit -f 4; \"$0\" solve - >>\"$1\"", long_name.at, log), 2, NULL,
           "cannot write the result: File too large");
    struct stat status;
    assert_int_equal(stat(log, &status), 0);
    assert_int_equal(status.st_size, strlen("earlier\n"));
    text_free(&long_name);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_verdict_stands_alone_on_the_first_line),
        cmocka_unit_test(the_reason_names_what_blocks),
        cmocka_unit_test(a_formula_may_chain_inequalities),
        cmocka_unit_test(an_input_error_shows_its_place),
        cmocka_unit_test(every_ending_has_a_json_answer),
        cmocka_unit_test(a_saved_answer_is_checked),
        cmocka_unit_test(terms_are_compared_modulo_the_equations),
        cmocka_unit_test(graphviz_reads_a_drawing),
        cmocka_unit_test(usage),
        cmocka_unit_test(what_is_not_an_instance),
        cmocka_unit_test(output_that_cannot_be_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
