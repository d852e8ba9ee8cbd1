/* Options, and the start and end of a call that uses them. */
#include "api/objects.h"
#include "base/process.h"

#include <unistd.h>

struct tabg_options {
    SolveOptions solving;
    bool get_model;
    double seconds;
    size_t bytes;
    uint64_t size;
    bool proof;
    atomic_bool cancelled;
};

const char *tabg_version(void) {
    return TABG_VERSION;
}

void tabg_string_free(char *string) {
    free(string);
}

tabg_options *tabg_options_new(void) {
    return NEW(tabg_options, 1);
}

void tabg_options_free(tabg_options *options) {
    free(options);
}

void tabg_options_set_timeout(tabg_options *options, double seconds) {
    options->seconds = seconds;
}

void tabg_options_set_memory(tabg_options *options, size_t bytes) {
    options->bytes = MIN(bytes, SIZE_MAX / 2);
}

void tabg_options_set_max_size(tabg_options *options, uint64_t size) {
    options->size = MIN(size, LARGEST_SIZE_LIMIT);
}

void tabg_options_set_workers(tabg_options *options, unsigned workers) {
    options->solving.jobs = workers;
}

void tabg_options_set_progress(tabg_options *options,
                               void (*progress)(void *context, const char *engines),
                               void *context) {
    options->solving.progress = progress;
    options->solving.context = context;
}

void tabg_options_set_get_model(tabg_options *options, bool wanted) {
    options->get_model = wanted;
}

void tabg_options_set_seed(tabg_options *options, uint64_t seed) {
    options->solving.seed = seed;
}

void tabg_options_set_proof(tabg_options *options, bool wanted) {
    options->proof = wanted;
}

bool tabg_options_set_engine(tabg_options *options, const char *name) {
    if (engine_named(name) == NULL && strcmp(name, "auto") != 0)
        return false;
    options->solving.engine = engine_named(name);
    return true;
}

bool tabg_options_set_encoding(tabg_options *options, const char *name) {
    if (encoding_named(name) == ENCODING_KINDS)
        return false;
    options->solving.encoding = encoding_named(name);
    return true;
}

void tabg_options_set_cancelled(tabg_options *options, bool cancelled) {
    atomic_store(&options->cancelled, cancelled);
}

void call_start(Call *call, const tabg_options *options, uint64_t usual_size) {
    static const tabg_options DEFAULTS = {0};
    options = options ? options : &DEFAULTS;
    size_t bytes = options->bytes ? resident_bytes(getpid()) + options->bytes : 0;
    *call = (Call){.solving = options->solving,
                   .proof = options->proof,
                   .start = wall_seconds(),
                   .get_model = options->get_model,
                   .budget = budget_start(options->seconds, bytes, &options->cancelled),
                   .limit = {options->size ? options->size : usual_size, &call->budget, false}};
    call->solving.in_process = options->solving.jobs == 0;
}

Problem *call_borrow(Call *call, const tabg_instance *instance) {
    Problem *problem = &call->borrowed[call->borrowed_count++];
    *problem = instance->problem;
    problem->compiled = NULL;
    return problem;
}

const Instance *call_automaton(Call *call, const tabg_instance *instance) {
    return error_is_set(&call->error)
               ? NULL
               : problem_automaton(call_borrow(call, instance), &call->budget, &call->error);
}

bool call_end(Call *call, tabg_error **error) {
    for (uint32_t i = 0; i < call->borrowed_count; i++)
        problem_free(&(Problem){.compiled = call->borrowed[i].compiled});
    bool fine = !error_is_set(&call->error);
    error_hand_over(&call->error, error);
    return fine;
}

char *call_end_text(Call *call, Text *text, tabg_error **error) {
    if (call_end(call, error))
        return text_take(text);
    text_free(text);
    return NULL;
}
