/* Any bytes are string constraints or an input error. Their instance reads back, and no model that
 * is found for them is refused, at once or when it has been saved. */
#include "front/problem.h"
#include "syntax/write_instance.h"
#include "tests/fuzz/fuzz.h"

static const double SECONDS = 0.05;

static void read_back(const Instance *instance) {
    Error error = {0};
    Text text = {0};
    write_instance(&text, instance);
    Instance *again = instance_from_text(text_string(&text), &error);
    assert(again != NULL || strstr(error.message, "the limit"));
    instance_free(again);
    text_free(&text);
    error_clear(&error);
}

static void check_saved(const Problem *problem, const Witness *witness) {
    char name[] = "saved";
    Source saved = {.name = name};
    json_t *fields = json_pack("{ss}", "verdict", "nonempty");
    problem_write_json(&saved.text, fields, problem, witness);
    Witness again;
    bool valid = problem_check(problem, &saved, &again, &(Budget){0}, &(Text){0}, &(Error){0});
    assert(valid);
    witness_free(&again);
    json_decref(fields);
    text_free(&saved.text);
}

static void look_for_model(const Problem *problem) {
    Budget budget = budget_start(SECONDS, 0, NULL);
    Answer answer = {0};
    problem_solve(problem, &(SolveOptions){.engine = engine_named("plain"), .in_process = true},
                  &budget, &answer, &(Error){0});
    assert(answer.cause != CAUSE_FAULT);
    if (answer.verdict == VERDICT_NONEMPTY)
        check_saved(problem, &answer.witness);
    answer_free(&answer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Source source;
    Problem problem = {0};
    bool read = source_from_bytes(&source, "fuzz.par", (const char *)data, size, &error) &&
                problem_read(&problem, &source, NULL, &error);
    assert(error.kind == (read ? ERROR_NONE : ERROR_INPUT));
    if (read && problem.strings) {
        read_back(problem.instance);
        look_for_model(&problem);
    }
    problem_free(&problem);
    source_free(&source);
    error_clear(&error);
    return 0;
}
