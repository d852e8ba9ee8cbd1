#include "tests/support/reading.h"

#include "front/problem.h"
#include "syntax/write_instance.h"
#include "tests/support/from_text.h"
#include "tests/support/test.h"

char *reading_of(const char *bytes, size_t count, const char *automaton) {
    Error error = {0};
    Source source;
    Problem problem = {0};
    Text out = {0};
    bool read = source_from_bytes(&source, "file", bytes, count, &error) &&
                problem_read(&problem, &source, automaton, &error);
    text_add(&out, text_string(&problem.warnings));
    if (read)
        write_instance(&out, problem.instance);
    else
        text_format(&out, "%u:%u: %s", error.line, error.column, error.message);
    error_clear(&error);
    problem_free(&problem);
    source_free(&source);
    return text_take(&out);
}

void assert_reads_as(const char *text, const char *clean) {
    Instance *found = must_read(text), *wanted = must_read(clean);
    char *found_text = instance_text(found), *wanted_text = instance_text(wanted);
    if (strcmp(found_text, wanted_text) != 0)
        fail_msg("%s\nreads as\n%sand not as\n%s", text, found_text, wanted_text);
    free(found_text);
    free(wanted_text);
    instance_free(found);
    instance_free(wanted);
}

void assert_input_error(Error *error, const char *part) {
    assert_int_equal(error->kind, ERROR_INPUT);
    Text found = {0};
    text_format(&found, "%u:%u: %s", error->line, error->column, error->message);
    assert_contains(text_string(&found), part);
    text_free(&found);
    error_clear(error);
}

void assert_refused(const char *text, const char *part) {
    Error error = {0};
    if (instance_from_text(text, &error))
        fail_msg("this was read, and should have failed with \"%s\":\n%.400s", part, text);
    assert_input_error(&error, part);
}

void text_repeat(Text *text, const char *piece, size_t times) {
    while (times-- > 0)
        text_add(text, piece);
}
