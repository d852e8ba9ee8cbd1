/* Any bytes are a pattern or an input error. The values of a pattern differ, match it, and are no
 * more than it counts. */
#include "front/xml/values/values.h"
#include "tests/fuzz/fuzz.h"

enum { VALUES_TRIED = 4 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text pattern = {0}, key = {0}, text = {0}, again = {0};
    text_add_bytes(&pattern, data, size);
    ValueTypes *types = value_types_new();
    Error error = {0};
    uint32_t base = value_type_builtin(types, size % 2 ? "string" : "token");
    uint32_t type =
        value_type_restricted(types, base, &(Facet){FACET_PATTERN, pattern.at}, 1, &error);
    assert(error.kind == (type == NONE ? ERROR_INPUT : ERROR_NONE));
    for (uint64_t i = 0; type != NONE && i < VALUES_TRIED; i++) {
        if (!value_at(types, (Span){&type, 1}, i, "name", &key))
            break;
        assert(strcmp(key.at, text_string(&again)) != 0 && i < value_type_count(types, type));
        assert(value_spell(types, type, key.at, &text));
        assert(value_read(types, type, text.at, &again) && !strcmp(again.at, key.at));
    }
    value_types_free(types);
    error_clear(&error);
    text_free(&pattern);
    text_free(&key);
    text_free(&text);
    text_free(&again);
    return 0;
}
