/* Proofs as a user meets them: in `solve`, `include`, `check`, `batch` and the header. */
#include "tabg.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

#include <unistd.h>

#define KEYS(count)                                                                                \
    "Final States top Transitions a -> \"my id\" b -> \"my id\" nil -> top "                       \
    "cons(\"my id\",top) -> top Constraints \"my id\" !~ \"my id\"; |\"my id\"| >= " #count

static void assert_unsat(const char *script) {
    expect(program_wait(program_start("cvc5", NULL, (const char *const[]){script, NULL})), 0,
           "unsat\n", NULL);
}

TEST(a_proof_fits_its_instance_and_not_its_twin) {
    const char *over = scratch_file("over.tabg", KEYS(3)),
               *fits = scratch_file("fits.tabg", KEYS(2)), *proof = scratch_path("keys.proof");
    expect(TABG(NULL, "solve", fits, "--proof", proof, "--json"), 0, "\"proof\": false", NULL);
    assert_int_not_equal(access(proof, F_OK), 0);
    expect(TABG(NULL, "solve", over, "--proof", proof, "--json"), 0, "\"proof\": true", NULL);
    expect(TABG(NULL, "check", over, proof), 0, "valid\n", NULL);
    expect(TABG(NULL, "check", fits, proof), 1, "`contradiction`, line", NULL);
    expect(TABG(NULL, "check", over, proof, "--smtlib", scratch_path("new/scripts")), 0, "valid\n",
           NULL);
    assert_unsat(scratch_path("new/scripts/claim-1.smt2"));
    expect(TABG(NULL, "solve", over, "--proof", over), 2, NULL, "it is an input");
    expect(TABG(NULL, "solve", over, "--proof", scratch_path("none/keys.proof")), 2, NULL, "error");
}

TEST(each_kind_of_file_has_proofs) {
    static const char *const TEXTS[] = {
        "Hedge H Final States r Transitions a -> p row((p p)*) -> r Constraints |p| = 3",
        "Ops a:0 g:1 Formula ex1 x: leaf(x) and label(x,g)",
        "counter int n; synchronised { automaton a { init s; s -> t [1]; t -> s [1]; accepting s; "
        "};"
        "automaton b { init s; s -> s [any] { n += 1 }; accepting s; }; }; constraint n = 3;",
        "Final States q Transitions a -> p g(p) -> q Constraints |p| = 0",
        "Final States t Transitions a -> p b -> q z -> t c(p,t) -> t c(q,t) -> t "
        "Constraints 17*|p| + 19*|q| = 287",
    };
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        const char *proof = scratch_path("kind.proof");
        expect(TABG(TEXTS[i], "solve", "-", "--proof", proof, "--json"), 0, "\"proof\": true",
               NULL);
        expect(TABG(TEXTS[i], "check", "-", proof), 0, "valid\n", NULL);
    }
}

TEST(inclusion_has_a_proof_or_says_that_it_has_none) {
    const char *a = scratch_file("a.tabg", KEYS(1)), *proof = scratch_path("in.proof"),
               *b =
                   scratch_file("b.tabg", "Final States one two Transitions a -> x b -> x nil -> z "
                                          "cons(x,z) -> one cons(x,one) -> two"),
               *less = scratch_file("less.tabg", "Final States one Transitions a -> x b -> x "
                                                 "nil -> z cons(x,z) -> one cons(x,one) -> two");
    expect(TABG(NULL, "include", a, b, "--proof", proof), 0, "included\n", NULL);
    expect(TABG(NULL, "check", a, b, proof), 0, "valid\n", NULL);
    expect(TABG(NULL, "check", a, less, proof), 1, "invalid\n", NULL);
    expect(TABG(NULL, "check", a, proof), 1, "step 1, `pairs`", NULL);
    expect(TABG(NULL, "include", a, a, "--proof", proof), 0, "there is no proof: ", NULL);
}

TEST(a_malformed_proof_is_an_error_with_its_place) {
    const char *over = scratch_file("over.tabg", KEYS(3));
    expect(TABG("tabg-proof 2; contradiction;", "check", over, "-"), 2, NULL,
           ":1:12: error: this proof has format 2");
    expect(TABG("tabg-proof 1;\nflow (", "check", over, "-"), 2, NULL, ":2:6: error: expected");
    expect(TABG("tabg-proof 1; flow instance", "check", over, "-"), 2, NULL, "error: expected");
    expect(TABG("tabg-proof 1;", "check", over, "-"), 1, "no `contradiction`", NULL);
}

TEST(a_batch_says_which_verdicts_are_proved) {
    const char *over = scratch_file("over.tabg", KEYS(3)),
               *fits = scratch_file("fits.tabg", KEYS(2)), *folder = scratch_path("proofs"),
               *rows = scratch_path("rows.jsonl"), *table = scratch_path("rows.csv"),
               *plain = scratch_path("plain.csv");
    expect(TABG(NULL, "batch", over, fits, "--proofs", folder, "--out", "-"), 0,
           "\"proof_check\": \"valid\"", "proved");
    Text proof = {0};
    text_format(&proof, "%s%s.proof", folder, over);
    expect(TABG(NULL, "check", over, text_string(&proof)), 0, "valid\n", NULL);
    text_free(&proof);
    expect(TABG(NULL, "batch", over, fits, "--out", rows), 0, NULL, NULL);
    expect(TABG(NULL, "batch", over, fits, "--out", rows, "--resume", "--proofs", folder), 0,
           "proved", "they lack proofs: 1");
    expect(TABG(NULL, "batch", over, "--out", table, "--proofs", folder), 0, NULL, NULL);
    expect(TABG(NULL, "report", table), 0, "proved", NULL);
    expect(TABG(NULL, "batch", over, "--out", plain), 0, NULL, NULL);
    expect(TABG(NULL, "batch", over, "--out", plain, "--resume", "--proofs", folder), 2, NULL,
           "no column `proof_check`");
}

static void count_script(void *count, const char *script) {
    assert_contains(script, "(check-sat)");
    ++*(int *)count;
}

TEST(the_header_proves_and_checks) {
    tabg_instance *over = tabg_parse(KEYS(3), strlen(KEYS(3)), NULL, NULL),
                  *fits = tabg_parse(KEYS(2), strlen(KEYS(2)), NULL, NULL);
    tabg_options *options = tabg_options_new();
    tabg_answer *bare = tabg_solve(over, options, NULL);
    assert_null(tabg_answer_proof(bare));
    tabg_options_set_proof(options, true);
    tabg_answer *answer = tabg_solve(over, options, NULL),
                *same = tabg_include(over, over, options, NULL);
    assert_contains(tabg_answer_unproved(same), "a B with constraints");
    char *proof = tabg_answer_proof(answer);
    assert_true(tabg_check_proof(over, NULL, proof, strlen(proof), NULL, NULL));
    int scripts = 0;
    assert_true(
        tabg_proof_scripts(over, NULL, proof, strlen(proof), count_script, &scripts, NULL, NULL));
    assert_int_equal(scripts, 1);
    tabg_error *error = NULL;
    assert_false(tabg_check_proof(fits, NULL, proof, strlen(proof), NULL, &error));
    assert_int_equal(tabg_error_kind_of(error), TABG_ERROR_PROOF);
    tabg_error_free(error);
    tabg_string_free(proof);
    tabg_answer_free(bare);
    tabg_answer_free(answer);
    tabg_answer_free(same);
    tabg_options_free(options);
    tabg_instance_free(over);
    tabg_instance_free(fits);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_proof_fits_its_instance_and_not_its_twin),
        cmocka_unit_test(each_kind_of_file_has_proofs),
        cmocka_unit_test(inclusion_has_a_proof_or_says_that_it_has_none),
        cmocka_unit_test(a_malformed_proof_is_an_error_with_its_place),
        cmocka_unit_test(a_batch_says_which_verdicts_are_proved),
        cmocka_unit_test(the_header_proves_and_checks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
