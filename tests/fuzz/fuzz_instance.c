/* Any bytes are an instance or an input error, and an instance that is written reads back. */
#include "syntax/write_instance.h"
#include "tests/fuzz/fuzz.h"

static void write_and_read_back(const Instance *instance) {
    Text text = {0};
    Error error = {0};
    write_instance(&text, instance);
    Instance *again = instance_from_text(text_string(&text), &error);
    assert(again != NULL || strstr(error.message, "the limit"));
    if (again) {
        assert(instance_states(again) == instance_states(instance));
        assert(signature_size(&again->signature) == signature_size(&instance->signature));
        assert(again->automaton.rules.len == instance->automaton.rules.len);
        assert(again->hedge.rules.len == instance->hedge.rules.len);
        assert(again->theory.equations.len == instance->theory.equations.len);
    }
    instance_free(again);
    error_clear(&error);
    text_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Source source;
    Parser parser = {0};
    Sections sections = {0};
    Statements statements = {0};
    Instance *instance = NULL;
    if (source_from_bytes(&source, "fuzz", (const char *)data, size, &error) &&
        parser_open(&parser, &source, &error) && sections_find(&parser, &sections))
        instance = read_instance(&parser, &sections, size % 8 ? NULL : "A", &statements);
    assert(error.kind == (instance ? ERROR_NONE : ERROR_INPUT));
    if (instance)
        write_and_read_back(instance);
    instance_free(instance);
    statements_free(&statements);
    VEC_FREE(sections);
    parser_close(&parser);
    source_free(&source);
    error_clear(&error);
    return 0;
}
