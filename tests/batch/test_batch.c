/* batch, compare and report, as a user runs them. */
#include "tests/support/program.h"
#include "tests/support/test.h"

#include <iconv.h>
#include <jansson.h>
#include <sys/stat.h>
#include <unistd.h>

#define CHAIN "Ops a:0 g:1 Automaton A States q Final States q Transitions a -> q g(q) -> q\n"

static const char FULL[] = "// status: nonempty\n" CHAIN;
static const char HOLLOW[] = "// status: empty\nAutomaton A Final States q Transitions g(q) -> q\n";

static const char *folder(const char *name) {
    assert_int_equal(mkdir(scratch_path(name), 0700), 0);
    return scratch_path(name);
}

/* The bytes of a file, which the caller frees. */
static Text bytes_of(const char *path) {
    Text text = {0};
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    text_add(&text, "");
    for (int byte; (byte = getc(file)) != EOF;)
        text_add_char(&text, (char)byte);
    assert_int_equal(fclose(file), 0);
    return text;
}

static void put_bytes(const char *path, const char *bytes, size_t count) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, count, file), count);
    assert_int_equal(fclose(file), 0);
}

static size_t occurrences(const char *path, const char *part) {
    Text text = bytes_of(path);
    size_t count = 0;
    for (const char *at = text.at; (at = strstr(at, part)); at++)
        count++;
    text_free(&text);
    return count;
}

/* The report has these numbers of instances and of solved ones, and nothing to warn of. */
static void expect_total(const char *results, unsigned long instances, unsigned long solved) {
    Outcome outcome = TABG(NULL, "report", results);
    assert_string_equal(outcome.err, "");
    assert_contains(outcome.out, "\ntotal ");
    char *at = strstr(outcome.out, "\ntotal ") + strlen("\ntotal ");
    assert_int_equal(strtoul(at, &at, 10), instances);
    assert_int_equal(strtoul(at, &at, 10), solved);
    expect(outcome, 0, NULL, NULL);
}

TEST(walks_folders_for_instances) {
    const char *top = folder("walk"), *out = scratch_path("walk/results");
    folder("walk/below");
    folder("walk/.hidden");
    scratch_file("walk/a.tabg", FULL);
    scratch_file("walk/bad.tabg", "Automaton A Transitions f( -> q");
    scratch_file("walk/below/A0053", "\xef\xbb\xbf(* by hand *)\r\n" CHAIN);
    scratch_file("walk/below/b.1", HOLLOW);
    scratch_file("walk/README", "These are instances.\n");
    scratch_file("walk/a.tabg~", FULL);
    scratch_file("walk/.hidden/c.tabg", FULL);
    assert_int_equal(symlink("..", scratch_path("walk/below/loop")), 0);
    assert_int_equal(symlink("nowhere", scratch_path("walk/gone.tabg")), 0);
    expect(TABG(NULL, "batch", top, scratch_path("walk/below/"), scratch_path("walk/a.tabg"),
                "--out", out),
           0, "bad.tabg:1:28: error:", "skipped as not instances: 2");
    expect_total(out, 5, 3);
    expect(TABG(NULL, "batch", top, "--out", out, "--resume"), 0, NULL, "5 of 5 done");
    expect(TABG(NULL, "batch", folder("nothing")), 2, NULL, "no instances");
    expect(TABG(NULL, "batch", scratch_path("absent")), 2, NULL, "cannot open it");
}

TEST(a_row_is_an_answer_with_its_measures_and_options) {
    const char *file = scratch_file("row.tabg", FULL);
    Outcome outcome =
        TABG(NULL, "batch", file, "--out", "-", "--timeout", "100", "--memory", "900");
    json_t *row = json_loads(outcome.out, 0, NULL);
    const char *verdict = "", *expected = "", *engine = "", *version = "";
    double cpu = 0, timeout = 0;
    json_int_t peak = 0, memory = 0, format = 0;
    assert_int_equal(json_unpack(row, "{ss ss ss ss sF sI s{sF sI} sI}", "verdict", &verdict,
                                 "expected", &expected, "engine", &engine, "version", &version,
                                 "cpu_seconds", &cpu, "peak_memory_bytes", &peak, "options",
                                 "timeout", &timeout, "memory", &memory, "format", &format),
                     0);
    assert_string_equal(verdict, "nonempty");
    assert_string_equal(expected, "nonempty");
    assert_true(peak > 0 && timeout == 100 && memory == 900 && format == 1);
    expect(TABG(NULL, "check", file, scratch_file("row.json", outcome.out)), 0, NULL, NULL);
    json_decref(row);
    expect(outcome, 0, NULL, "total");
}

TEST(a_contradicted_status_is_loud) {
    const char *file = scratch_file("lie.tabg", "// status: empty\n" CHAIN);
    const char *out = scratch_path("lie.csv");
    expect(TABG(NULL, "batch", file, "--out", out), 1, "WRONG: ", "WRONG: ");
    expect(TABG(NULL, "batch", file, "--out", out, "--resume"), 1, "WRONG: ", NULL);
    expect(TABG(NULL, "report", out), 1, "contradicts the status empty", NULL);
}

TEST(limits_are_hard) {
    const char *stuck = scratch_path("stuck.tabg");
    assert_int_equal(mkfifo(stuck, 0600), 0);
    expect(TABG(NULL, "batch", stuck, "--timeout", "0.05", "--out", "-"), 0, "\"cause\": \"time\"",
           "timeout");
    const char *greedy = scratch_file("greedy.tabg", CHAIN "Constraints |q| = 900000");
    expect(TABG(NULL, "batch", greedy, "--encoding", "states", "--memory", "20", "--out", "-"), 0,
           "\"cause\": \"memory\"", "memout");
}

TEST(results_are_never_lost_or_mixed) {
    const char *file = scratch_file("keep.tabg", FULL), *out = scratch_path("keep.jsonl");
    expect(TABG(NULL, "batch", file, "--out", out), 0, NULL, NULL);
    Text before = bytes_of(out);
    expect(TABG(NULL, "batch", file, "--out", out), 2, NULL, "exists already");
    expect(TABG(NULL, "batch", file, "--out", out, "--resume", "--timeout", "5"), 2, NULL,
           "keep.jsonl:1:1: error: this row was made with other options: --timeout 60, not "
           "--timeout 5");
    expect(TABG(NULL, "batch", file, "--out", out, "--resume", "--shard", "1/2"), 2, NULL, "shard");
    expect(TABG(NULL, "compare", file, "--out", out, "--resume"), 2, NULL, "--encoding auto");
    expect(TABG(NULL, "report", out, "--html", out), 2, NULL, "holds results");
    expect(TABG(NULL, "batch", file, "--out", out, "--resume", "--jobs", "3"), 0, NULL, NULL);
    Text after = bytes_of(out);
    assert_string_equal(before.at, after.at);
    const char *notes = scratch_file("notes.csv", "my notes");
    expect(TABG(NULL, "batch", file, "--out", notes, "--resume"), 2, NULL, "not a results file");
    assert_int_equal(occurrences(notes, "my notes"), 1);
    expect(TABG(NULL, "batch", file, "--out", "/dev/full"), 2, NULL, "cannot write it");
    expect(TABG(NULL, "batch", file, "--resume"), 2, NULL, "--out");
    expect(TABG(NULL, "batch", file, "--shard", "0/2"), 2, NULL, "from 1 to N");
    text_free(&before);
    text_free(&after);
}

TEST(resumes_wherever_the_file_was_cut) {
    const char *top = folder("cut");
    scratch_file("cut/a.tabg", HOLLOW);
    scratch_file("cut/\xc3\xa9\n\"b\".tabg", FULL);
    scratch_file("cut/\xe9\r.tabg", FULL);
    for (int csv = 0; csv <= 1; csv++) {
        const char *out = scratch_path(csv ? "cut.csv" : "cut.jsonl");
        expect(TABG(NULL, "batch", top, "--out", out, "--jobs", "1"), 0, NULL, NULL);
        Text whole = bytes_of(out);
        size_t in_a_character = (size_t)(strchr(whole.at, '\xa9') - whole.at);
        for (size_t kept = 0; kept <= whole.len; kept++) {
            if (kept % 53 && kept + 4 < whole.len && kept - in_a_character > 2)
                continue;
            put_bytes(out, whole.at, kept);
            expect(TABG(NULL, "batch", top, "--out", out, "--resume"), 0, NULL, NULL);
            expect_total(out, 3, 3);
        }
        text_free(&whole);
    }
}

TEST(resuming_makes_the_rows_of_edited_files_again) {
    const char *top = folder("edit");
    scratch_file("edit/b.tabg", FULL);
    for (int csv = 0; csv <= 1; csv++) {
        const char *out = scratch_path(csv ? "edit.csv" : "edit.jsonl");
        scratch_file("edit/a.tabg", "Transitions f(");
        scratch_file("edit/c.tabg", FULL);
        expect(TABG(NULL, "batch", top, "--out", out), 0, NULL, NULL);
        expect_total(out, 3, 2);
        scratch_file("edit/a.tabg", FULL);
        scratch_file("edit/c.tabg", HOLLOW);
        expect(TABG(NULL, "batch", top, "--out", out, "--resume"), 0, NULL, "have changed: 2");
        expect_total(out, 3, 3);
        assert_int_equal(occurrences(out, "no term reaches"), 1);
        expect(TABG(NULL, "batch", top, "--out", out, "--resume"), 0, NULL, "3 of 3 done");
    }
    scratch_file("edit/b.tabg", CHAIN);
    expect(TABG(NULL, "batch", top, "--out", scratch_path("later.csv"), "--seed", "1"), 0, NULL,
           NULL);
    expect(TABG(NULL, "report", scratch_path("edit.csv"), scratch_path("later.csv")), 0, NULL,
           "changed between their rows");
}

TEST(a_row_of_totals_is_kept_and_not_counted) {
    static const char *const TOTALS[] = {"Total,,,,,0.5,0.5,9000,,,,,,,,,180,0,0,3,3,,3\n",
                                         "Summe,1,,,,0.5\n", ",,,,,=SUM(F2:F2)"};
    const char *file = scratch_file("sum.tabg", FULL), *out = scratch_path("sum.csv");
    expect(TABG(NULL, "batch", file, "--out", out), 0, NULL, NULL);
    Text rows = bytes_of(out);
    for (size_t i = 0; i < COUNT_OF(TOTALS); i++) {
        Text text = {0};
        text_format(&text, "%s%s", rows.at, TOTALS[i]);
        put_bytes(out, text.at, text.len);
        expect(TABG(NULL, "batch", file, "--out", out, "--resume"), 0, NULL, "1 of 1 done");
        expect(TABG(NULL, "report", out), 0, NULL,
               "sum.csv:3: warning: this looks like a row of t");
        assert_int_equal(occurrences(out, text.at), 1);
        text_free(&text);
    }
    text_free(&rows);
}

TEST(a_name_of_another_format_gets_a_warning) {
    const char *out = scratch_path("rows.tsv");
    expect(TABG(NULL, "batch", scratch_file("tsv.tabg", FULL), "--out", out), 0, NULL,
           "rows.tsv: warning: the rows are written as JSON Lines");
    expect_total(out, 1, 1);
}

TEST(memory_takes_a_unit) {
    static const char *const SIZES[][2] = {{"2G", "\"memory\": 2048,"},
                                           {"1.5gb", "\"memory\": 1536,"},
                                           {"700 MiB", "\"memory\": 700,"},
                                           {"512001K", "\"memory\": 501,"}};
    static const char *const WRONG[] = {"", "G", "-1", "1.5", "2GG", "2X", "1e3", "9999999999T"};
    const char *file = scratch_file("unit.tabg", FULL);
    for (size_t i = 0; i < COUNT_OF(SIZES); i++)
        expect(TABG(NULL, "batch", file, "--out", "-", "--memory", SIZES[i][0]), 0, SIZES[i][1],
               NULL);
    for (size_t i = 0; i < COUNT_OF(WRONG); i++)
        expect(TABG(NULL, "solve", file, "--memory", WRONG[i]), 2, NULL, "--memory must be");
}

TEST(damage_before_the_end_is_an_error) {
    const char *top = folder("damage");
    scratch_file("damage/a.tabg", HOLLOW);
    scratch_file("damage/b.tabg", HOLLOW);
    for (int csv = 0; csv <= 1; csv++) {
        const char *out = scratch_path(csv ? "damage.csv" : "damage.jsonl");
        expect(TABG(NULL, "batch", top, "--out", out), 0, NULL, NULL);
        Text text = bytes_of(out);
        *strstr(text.at, "empty") = '"';
        put_bytes(out, text.at, text.len);
        expect(TABG(NULL, "batch", top, "--out", out, "--resume"), 2, NULL,
               csv ? "damage.csv:2:" : "damage.jsonl:1:");
        assert_int_equal(occurrences(out, ".tabg"), 2);
        text_free(&text);
    }
    expect(TABG("le\": 1}\n{\"file\": 1}\n", "report", "-"), 2, NULL, "<stdin>:1:1: error");
    expect(TABG("{\"format\": 2}\n", "report", "-"), 2, NULL, "later tabg");
}

/* Saves a file again in another encoding, with CRLF and after `mark`. */
static void save_as(const char *path, const char *encoding, const char *mark) {
    Text old = bytes_of(path), text = {0};
    text_add(&text, mark);
    for (const char *at = old.at; *at; at++)
        text_add_bytes(&text, *at == '\n' ? "\r\n" : at, *at == '\n' ? 2 : 1);
    size_t room = text.len * 4, left = text.len;
    char *converted = NEW(char, room), *in = text.at, *out = converted;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    put_bytes(path, converted, (size_t)(out - converted));
    free(converted);
    text_free(&old);
    text_free(&text);
}

TEST(reads_results_as_people_save_them) {
    static const char *const FORMS[][2] = {
        {"UTF-8", "\xef\xbb\xbf"}, {"UTF-16", ""}, {"UTF-16BE", ""}, {"LATIN1", ""}};
    const char *top = folder("saved"), *first = scratch_file("saved/caf\xc3\xa9.tabg", FULL);
    scratch_file("saved/th\xc3\xa9.tabg", FULL);
    for (size_t i = 0; i < 2 * COUNT_OF(FORMS); i++) {
        const char *out = scratch_path(i % 2 ? "saved.csv" : "saved.jsonl");
        unlink(out);
        expect(TABG(NULL, "batch", first, "--out", out), 0, NULL, NULL);
        save_as(out, FORMS[i / 2][0], FORMS[i / 2][1]);
        expect_total(out, 1, 1);
        expect(TABG(NULL, "batch", top, "--out", out, "--resume"), 0, NULL, "1 of 2 done");
        expect_total(out, 2, 2);
        assert_int_equal(occurrences(out, "\xc3\xa9.tabg"), 2);
    }
}

TEST(continues_a_spreadsheet_in_its_own_form) {
    const char *top = folder("sheet"), *file = scratch_file("sheet/a.tabg", FULL);
    scratch_file("sheet/b.tabg", FULL);
    Text text = {0};
    text_format(
        &text,
        "My run\r\nNote;Verdict;File;seconds;cpu_seconds;peak_memory_bytes;version;"
        "option_engine;option_encoding;option_timeout;option_memory;option_seed;"
        "option_shard;option_shards;format\r\n"
        "\"fast;\r\nvery\";nonempty;%s;12,5;1,5E-03;2.097\u202f152;0.9;Auto;auto;60;0;0;1;1;"
        "1\r\n;;;\r\n",
        file);
    const char *out = scratch_file("sheet.csv", text_string(&text));
    expect(TABG(NULL, "batch", top, "--out", out, "--resume"), 0, NULL, "another version");
    assert_int_equal(occurrences(out, text_string(&text)), 1);
    assert_int_equal(occurrences(out, "uto;auto;60;0;0;1;1;1\r\n"), 2);
    expect(TABG(NULL, "report", out), 0, "1/1 in 12.50 s", NULL);
    text_free(&text);
}

TEST(names_stay_text) {
    const char *out = scratch_path("names.csv"), *page = scratch_path("names.html");
    const char *top = folder("names");
    scratch_file("names/=<img src=x>,\"&.tabg", FULL);
    char *program = realpath(tabg_path(), NULL);
    const char *const words[] = {"-C",    top, program,    "batch", "=<img src=x>,\"&.tabg",
                                 "--out", out, "--resume", NULL};
    expect(program_wait(program_start("env", NULL, words)), 0, NULL, NULL);
    expect(program_wait(program_start("env", NULL, words)), 0, NULL, "1 of 1 done");
    free(program);
    assert_int_equal(occurrences(out, "\n\"'=<img src=x>,\"\"&.tabg\",nonempty,"), 1);
    expect(TABG(NULL, "report", out, "--html", page), 0, NULL, NULL);
    assert_int_equal(occurrences(page, "<td>=&lt;img src=x&gt;,&quot;&amp;.tabg</td>"), 1);
    assert_int_equal(occurrences(page, "<img"), 0);
    assert_int_equal(occurrences(page, "http"), 0);
    expect(TABG(NULL, "batch", top, "--out", out, "--resume"), 2, NULL, "where the batch began");
}

TEST(compares_the_four_encodings_or_named_engines) {
    const char *top = folder("four"), *out = scratch_path("four.jsonl");
    scratch_file("four/natural.tabg", CHAIN "Constraints |q| = 3");
    scratch_file("four/integer.tabg", CHAIN "b -> p g(p) -> q Constraints |q| - |p| = 3");
    expect(TABG(NULL, "compare", top, "--out", out), 0, "\nstates              1     0    1", NULL);
    assert_int_equal(occurrences(out, "\n"), 8);
    expect(TABG(NULL, "compare", top, "--out", out, "--resume"), 0, "virtual best", "8 of 8");
    expect(TABG(NULL, "compare", top, "--engine", "plain,parikh"), 0, "natural.tabg: parikh\n",
           NULL);
    expect(TABG(NULL, "compare", top, "--engine", "plain,"), 2, NULL, "there is no engine");
}

static void add_row(Text *rows, const char *file, const char *encoding, const char *verdict,
                    int seconds) {
    text_format(rows,
                "{\"file\": \"%s\", \"verdict\": \"%s\", \"seconds\": %d, \"cpu_seconds\": 1, "
                "\"peak_memory_bytes\": 1, \"formula_size\": %d, \"version\": \"1\", \"options\": "
                "{\"engine\": \"auto\", \"encoding\": \"%s\", \"timeout\": 10, \"memory\": 0, "
                "\"seed\": 0, \"shard\": 1, \"shards\": 1}, \"format\": 1}\n",
                file, verdict, seconds, seconds * 30, encoding);
}

TEST(scores_are_as_defined) {
    Text rows = {0};
    add_row(&rows, "a", "depth", "empty", 1);
    add_row(&rows, "a", "flow", "empty", 4);
    add_row(&rows, "b", "depth", "unknown", 10);
    add_row(&rows, "./b", "flow", "nonempty", 2);
    add_row(&rows, "c", "depth", "unknown", 10);
    add_row(&rows, "c", "flow", "unknown", 10);
    add_row(&rows, "d", "flow", "empty", 7);
    add_row(&rows, "a", "flow", "empty", 9);
    expect(TABG(text_string(&rows), "report", "-"), 0,
           "3 of the 4 instances have a row from every configuration, and are compared.\n\n"
           "configuration  solved  only  gave up  time s  CPU s  PAR-2  size\n"
           "depth               1     0        2    1.00   3.00  41.00   210\n"
           "flow                2     1        1    6.00   3.00  26.00   160\n"
           "virtual best        2     -        1    3.00   3.00  23.00   130\n",
           "repeats of an instance and its options: 1");
    add_row(&rows, "d", "depth", "nonempty", 1);
    expect(TABG(text_string(&rows), "report", "-"), 1,
           "DISAGREEMENT: d: flow says empty and depth says nonempty", NULL);
    add_row(&rows, "a", "flow.", "empty", 1);
    expect(TABG(text_string(&rows), "report", "-"), 1, NULL, "the unknown encoding `flow.`");
    text_free(&rows);
}

TEST(the_page_shows_only_what_was_measured) {
    Text rows = {0};
    add_row(&rows, "a", "depth", "unknown", 10);
    Outcome alone = TABG(text_string(&rows), "report", "-", "--html", "-");
    assert_null(strstr(alone.out, "<svg id=\"scatter\""));
    expect(alone, 0, "<svg id=\"cactus\"", NULL);
    add_row(&rows, "a", "flow", "empty", 4);
    expect(TABG(text_string(&rows), "report", "-", "--html", "-"), 0, "<svg id=\"scatter\"", NULL);
    expect(TABG(text_string(&rows), "report", "-", "--html", "-"), 0,
           "<td>0/1, 1 gave up</td><td>1/1 in 4.00 s</td>", NULL);
    text_free(&rows);
}

/* The files in tests/compat/results stay as their release wrote them. */
TEST(released_results_report_and_resume) {
    static const char *const SAVED[] = {
        "tests/compat/results/1.0.0.jsonl", "tests/compat/results/1.0.0.csv",
        "tests/compat/results/1.1.0.jsonl", "tests/compat/results/1.1.0.csv"};
    for (size_t i = 0; i < COUNT_OF(SAVED); i++) {
        const char *saved = SAVED[i];
        bool csv = i % 2;
        expect_total(saved, 3, 2);
        Text text = bytes_of(saved);
        const char *out = scratch_file(csv ? "old.csv" : "old.jsonl", text.at);
        expect(TABG(NULL, "batch", "tests/compat/results/instances", scratch_file("new.tabg", FULL),
                    "--timeout", "30", "--memory", "2000", "--out", out, "--resume"),
               0, NULL, "3 of 4 done");
        assert_int_equal(occurrences(out, text.at), 1);
        assert_int_equal(occurrences(out, "new.tabg"), 1);
        text_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walks_folders_for_instances),
        cmocka_unit_test(a_row_is_an_answer_with_its_measures_and_options),
        cmocka_unit_test(a_contradicted_status_is_loud),
        cmocka_unit_test(limits_are_hard),
        cmocka_unit_test(results_are_never_lost_or_mixed),
        cmocka_unit_test(resumes_wherever_the_file_was_cut),
        cmocka_unit_test(resuming_makes_the_rows_of_edited_files_again),
        cmocka_unit_test(a_row_of_totals_is_kept_and_not_counted),
        cmocka_unit_test(a_name_of_another_format_gets_a_warning),
        cmocka_unit_test(memory_takes_a_unit),
        cmocka_unit_test(damage_before_the_end_is_an_error),
        cmocka_unit_test(reads_results_as_people_save_them),
        cmocka_unit_test(continues_a_spreadsheet_in_its_own_form),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(compares_the_four_encodings_or_named_engines),
        cmocka_unit_test(scores_are_as_defined),
        cmocka_unit_test(the_page_shows_only_what_was_measured),
        cmocka_unit_test(released_results_report_and_resume),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
