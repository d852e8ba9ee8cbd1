/* Any bytes are an input error, a model that is refused, or a witness that the checker accepts. */
#include "solve/export.h"
#include "tests/fuzz/fuzz.h"

static void read_back(const Source *source, const Instance *instance, ExportOptions options) {
    Error error = {0};
    Answer answer = {0};
    bool read = export_read_model(instance, &options, source, &(Budget){0}, &answer, &error);
    assert(read ? answer.verdict == VERDICT_NONEMPTY && !error_is_set(&error)
                : error.kind == ERROR_NONE || (error.kind == ERROR_INPUT && error.line > 0));
    answer_free(&answer);
    error_clear(&error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Source source;
    Instance *instance = instance_from_text(
        "Final States q Transitions a -> q g(q) -> q Constraints |q| >= 2", &error);
    if (source_from_bytes(&source, "fuzz.model", (const char *)data, size, &error)) {
        read_back(&source, instance, (ExportOptions){.encoding = EXPORT_FLOW});
        read_back(&source, instance, (ExportOptions){.encoding = EXPORT_BOUNDED, .nodes = 3});
    }
    instance_free(instance);
    source_free(&source);
    error_clear(&error);
    return 0;
}
