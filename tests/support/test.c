#include "tests/support/test.h"

#include "syntax/write_instance.h"
#include "tests/support/from_text.h"

void assert_contains(const char *text, const char *part) {
    if (strstr(text, part) == NULL)
        fail_msg("expected \"%s\" in:\n%s", part, text);
}

Instance *must_read(const char *text) {
    Error error = {0};
    Instance *instance = instance_from_text(text, &error);
    if (instance == NULL) {
        fail_msg("%u:%u: %s\n%s", error.line, error.column, error.message, text);
        abort();
    }
    return instance;
}

Instance *must_load(const char *path) {
    Error error = {0};
    Source source;
    if (!source_read(&source, path, &error))
        fail_msg("%s: %s", path, error.message);
    Instance *instance = must_read(text_string(&source.text));
    source_free(&source);
    return instance;
}

char *instance_text(const Instance *instance) {
    Text text = {0};
    write_instance(&text, instance);
    return text_take(&text);
}

Answer solve_with(const Instance *instance, const char *engine, uint64_t work) {
    SolveOptions options = {.engine = engine ? engine_named(engine) : NULL, .in_process = true};
    assert_true(engine == NULL || options.engine != NULL);
    Budget budget = {.work = work};
    Answer answer = {0};
    solve(instance, &options, &budget, &answer);
    for (uint32_t i = 0; i < answer.stages.len; i++)
        if (strcmp(answer.stages.at[i].outcome, "refused by the checker") == 0)
            fail_msg("the checker refused a witness of %s: %s\n%s", answer.stages.at[i].name,
                     text_string(&answer.reason), instance_text(instance));
    return answer;
}

Verdict verdict_of(const char *text, const char *engine) {
    Instance *instance = must_read(text);
    Answer answer = solve_with(instance, engine, ALL_IT_TAKES);
    Verdict verdict = answer.verdict;
    answer_free(&answer);
    instance_free(instance);
    return verdict;
}

static uint64_t from_environment(const char *name, uint64_t usual) {
    const char *value = getenv(name);
    return value ? strtoull(value, NULL, 10) : usual;
}

/* ASan is several times slower, and needs fewer cases to go through the same code. */
uint64_t test_cases(uint64_t usual) {
#ifdef __SANITIZE_ADDRESS__
    usual = (usual + 2) / 3;
#endif
    return from_environment("TABG_CASES", usual);
}

uint64_t test_first_seed(void) {
    return from_environment("TABG_SEED", 0);
}

void assert_enough(uint64_t count, uint64_t usual, uint32_t percent) {
    if (count * 100 < test_cases(usual) * percent)
        fail_msg("only %llu of %llu cases counted, and %u%% must", (unsigned long long)count,
                 (unsigned long long)test_cases(usual), percent);
}
