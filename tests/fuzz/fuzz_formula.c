/* Any bytes are a formula or an input error. A formula compiles or meets a limit, its automaton
 * reads back, and no model that is found for it is refused by the checker. */
#include "front/problem.h"
#include "syntax/write_instance.h"
#include "tests/fuzz/fuzz.h"

static const double SECONDS = 0.05;

static void compile_and_read_back(Problem *problem) {
    Error error = {0};
    Budget budget = budget_start(SECONDS, 0, NULL);
    const Instance *instance = problem_automaton(problem, &budget, &error);
    assert(error.kind != ERROR_INTERNAL && (instance == NULL) == error_is_set(&error));
    Text text = {0};
    if (instance) {
        write_instance(&text, instance);
        Instance *again = instance_from_text(text_string(&text), &error);
        assert(again != NULL || strstr(error.message, "the limit"));
        instance_free(again);
    }
    text_free(&text);
    error_clear(&error);
}

static void look_for_model(const Problem *problem) {
    Budget budget = budget_start(SECONDS, 0, NULL);
    Answer answer = {0};
    Text text = {0};
    problem_solve(problem, &(SolveOptions){.engine = engine_named("plain"), .in_process = true},
                  &budget, &answer, &(Error){0});
    assert(strstr(text_string(&answer.reason), "the checker refused") == NULL);
    if (answer.verdict == VERDICT_NONEMPTY)
        problem_write_witness(&text, problem, &answer.witness, 40);
    text_free(&text);
    answer_free(&answer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Source source;
    Problem problem = {0};
    bool read = source_from_bytes(&source, "fuzz", (const char *)data, size, &error) &&
                problem_read(&problem, &source, NULL, &error);
    assert(error.kind == (read ? ERROR_NONE : ERROR_INPUT));
    if (problem.formula) {
        compile_and_read_back(&problem);
        look_for_model(&problem);
    }
    problem_free(&problem);
    source_free(&source);
    error_clear(&error);
    return 0;
}
