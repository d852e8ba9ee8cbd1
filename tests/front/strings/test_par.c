/* The grammar of string constraints, its errors, and saved models, through the program. */
#include "batch/row.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

#define X "counter int x; "
#define LOOP(label) "automaton a { init s; s -> s " label "; accepting s; };"

static const char EXAMPLE[] = "instances/strings/password.par";

TEST(the_whole_grammar_is_read) {
    static const char *const CASES[][2] = {
        {"constraint false && true || true;", "empty"},
        {"constraint true || true && false;", "nonempty"},
        {"constraint (false && true) || !!true;", "nonempty"},
        {X "constraint 2 x - -3*x + 1 = -x - 11;", "x = -2\n"},
        {X "constraint x = 2000000011;", "x = 2000000011\n"},
        {"constraint true = 4; /* later */ counter int true, idle;", "true = 4\nidle = 0\n"},
        {X LOOP("[#q] { x -= 3 }") "constraint x = -6;", "word 1 = \"qq\"\nx = -6\n"},
        {X LOOP("[any] { x += 5, x -= -1 }") "constraint x = 1;", "word 1 = \"a\"\n"},
        {X LOOP("[34] { x += 1 }") "constraint x = 1;", "\"\\\"\"\n"},
        {X LOOP("[65535] { x += 1 }") "constraint x = 1;", "\"\\uffff\"\n"},
        {X LOOP("[9, 3] { x += 1 }") "constraint x != 0;", "empty"},
        {X LOOP("[1] { x += 0 }") "constraint x != 0;", "empty"},
        {"synchronised {}; automaton a { init init; init -> accepting [#h] {};"
         "accepting -> z [#i]; accepting z; };",
         "word 1 = \"\"\nword 2 = \"hi\"\n"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Outcome outcome = TABG(CASES[i][0], "solve", "-", "--jobs", "1");
        bool empty = strcmp(CASES[i][1], "empty") == 0;
        assert_int_equal(outcome.out[0], empty ? 'e' : 'n');
        expect(outcome, 0, CASES[i][1], NULL);
    }
}

TEST(only_a_transition_on_an_accepting_path_claims_a_counter) {
    static const char *const CASES[][2] = {
        {LOOP("[1]; s -> trap [1] { x += 1 }"), "x = 7\n"},
        {LOOP("[1]; island -> s [1] { x += 1 }"), "x = 7\n"},
        {LOOP("[1]; s -> t [1] { x += 1 }") LOOP("[1] { x += 2 }"), "empty\n"},
        {LOOP("[1] { x += 7 }") LOOP("[1]; s -> t [1] { x += 1 }"), "x = 7\n"},
        {"automaton a { init t; init s; t -> s [1] { x += 7 }; accepting s; };", "empty\n"},
        {"automaton a { init s; s -> s [1] { x += 7 }; };", "empty\n"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Text text = {0};
        text_format(&text, X "%s constraint x = 7;", CASES[i][0]);
        Outcome outcome = TABG(text.at, "solve", "-", "--jobs", "1");
        assert_int_equal(outcome.out[0], CASES[i][1][0] == 'e' ? 'e' : 'n');
        expect(outcome, 0, CASES[i][1], NULL);
        text_free(&text);
    }
}

TEST(errors_have_a_place) {
    static const char *const CASES[][2] = {
        {"counter x;", ":1:9: error: expected `int`, but found `x`"},
        {"counter int x", ":1:14: error: expected `;`, but the file ends"},
        {"counter int x, x;", ":1:16: error: the counter `x` is declared twice"},
        {X "\nconstraint y = 1;", ":2:12: error: the counter `y` is not declared"},
        {X "\nconstraint x;", ":2:13: error: expected `=`"},
        {X "\nconstraint x = 1000000000000000000;", ":2:16: error: the limit"},
        {X "\n/* open", ":2:1: error: this comment is never closed"},
        {"automaton a { accepting s; };", ":1:11: error: the automaton `a` has no `init`"},
        {LOOP("[65536]"), ":1:31: error: the limit for a character code is 65535"},
        {LOOP("[#ab]"), ":1:32: error: expected one letter"},
        {LOOP("[1] { x += 2147483648 }"), ":1:41: error: the limit for a step"},
        {LOOP("[1] { x += 1 }") "\n" LOOP("[1] { x += 1 }"),
         ":2:23: error: the counter `x` already"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        expect(TABG(CASES[i][0], "solve", "-"), 2, NULL, CASES[i][1]);
    expect(TABG(NULL, "solve", scratch_file("slip.par", "synchronized {};")), 2, NULL,
           "`synchronised`");
}

TEST(nesting_has_a_limit_and_a_chain_has_none) {
    static const char *const PIECES[] = {"true && ", "(", "!", "true && true || "};
    for (size_t i = 0; i < COUNT_OF(PIECES); i++) {
        Text text = {0};
        text_add(&text, "constraint ");
        for (int n = 0; n < 100000; n++)
            text_add(&text, PIECES[i]);
        text_add(&text, "true;");
        expect(TABG(text.at, "solve", "-"), i ? 2 : 0, NULL, i ? "nested too deeply" : NULL);
        text_free(&text);
    }
}

TEST(the_translation_has_limits) {
    Text ranges = {0}, tallies = {0};
    text_add(&ranges, "automaton a { init s; accepting s;");
    for (int i = 0; i < 5000; i++)
        text_format(&ranges, "s -> s [%d, %d];", i, 65535 - i);
    text_add(&ranges, "};");
    for (int i = 0; i < 90000; i++)
        text_format(&tallies, "counter int x%d; constraint x%d < 999999999999999999;", i, i);
    expect(TABG(ranges.at, "info", "-"), 2, NULL, "this is too large");
    expect(TABG(tallies.at, "info", "-"), 2, NULL, "this is too large");
    text_free(&ranges);
    text_free(&tallies);
}

TEST(a_saved_answer_is_checked_with_its_model) {
    Outcome solved = TABG(NULL, "solve", EXAMPLE, "--json");
    expect(TABG(solved.out, "check", EXAMPLE, "-"), 0, "valid", NULL);
    char *digit = strstr(solved.out, "]]}");
    assert_non_null(digit);
    digit[-2] = '9';
    expect(TABG(solved.out, "check", EXAMPLE, "-"), 1, "`digits` does not accept word 2", NULL);
    outcome_free(&solved);
}

TEST(a_model_alone_is_checked) {
    static const struct {
        const char *counters, *words;
        int code;
        const char *out, *err;
    } CASES[] = {
        {"\"x\": \"3\"", "[1, 1]", 0, "valid", NULL},
        {"\"x\": 5", "[1, 1]", 1, "does not accept word 1", NULL},
        {"\"x\": 3", "[1, 4294967297]", 1, "does not accept word 1", NULL},
        {"\"x\": 2", "[1, 1]", 1, "constraint 1", NULL},
        {"", "[1, 1]", 1, "`x` has no value", NULL},
        {"\"x\": 3", "[1, 1], []", 1, "number 1 and 2", NULL},
        {"\"x\": \"many\"", "[1, 1]", 2, NULL, "model.counters.x"},
        {"\"x\": 3", "[\"a\"]", 2, NULL, "model.words[0]"},
    };
    const char *file = scratch_file(
        "two.par", X LOOP("[1] { x += 1 }; s -> s [1] { x += 2 }") "constraint x > 2;");
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Text text = {0};
        text_format(&text, "{\"model\": {\"counters\": {%s}, \"words\": [%s]}}", CASES[i].counters,
                    CASES[i].words);
        expect(TABG(text.at, "check", file, "-"), CASES[i].code, CASES[i].out, CASES[i].err);
        text_free(&text);
    }
}

TEST(a_batch_finds_the_files_and_keeps_their_models) {
    Outcome outcome = TABG(NULL, "batch", "instances/strings", "--out", "-");
    assert_contains(outcome.out, "\"expected\": \"nonempty\"");
    expect(outcome, 0, "\"pin\": \"4\"", NULL);
}

TEST(a_counter_may_be_named_like_a_field_of_a_row) {
    const char *file = scratch_file("fields.par", "counter int witness, model, verdict, file;"
                                                  "constraint witness = 3;");
    Outcome batch = TABG(NULL, "batch", file, "--out", "-");
    Slice witness;
    json_t *fields = row_parse_json((Slice){batch.out, strlen(batch.out)}, &witness, &(Error){0});
    const json_t *counters = json_object_get(json_object_get(fields, "model"), "counters");
    assert_string_equal(json_string_value(json_object_get(counters, "witness")), "3");
    assert_contains(witness.at, "\"nodes\"");
    expect(TABG(batch.out, "check", file, "-"), 0, "valid", NULL);
    json_decref(fields);
    outcome_free(&batch);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_whole_grammar_is_read),
        cmocka_unit_test(only_a_transition_on_an_accepting_path_claims_a_counter),
        cmocka_unit_test(errors_have_a_place),
        cmocka_unit_test(nesting_has_a_limit_and_a_chain_has_none),
        cmocka_unit_test(the_translation_has_limits),
        cmocka_unit_test(a_saved_answer_is_checked_with_its_model),
        cmocka_unit_test(a_model_alone_is_checked),
        cmocka_unit_test(a_batch_finds_the_files_and_keeps_their_models),
        cmocka_unit_test(a_counter_may_be_named_like_a_field_of_a_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
