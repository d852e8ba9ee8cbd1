#include "syntax/read_json.h"

#include <errno.h>

/* The same bytes with plain quotes and spaces between the values. Padding keeps each place. */
static Text straightened(const char *bytes, size_t count) {
    Text out = {0};
    bool in_string = false, curly = false, escaped = false;
    for (size_t at = 0, length = 0; at < count; at += length) {
        uint32_t code = utf8_next(bytes + at, &length);
        bool quote =
            !escaped && (code == '"' || ((curly || !in_string) && character_is_curly_quote(code)));
        if (quote)
            text_add(&out, code == '"' ? "\"" : in_string ? "\"  " : "  \"");
        else if (!in_string && length > 1 && character_is_blank(code))
            text_add_bytes(&out, "   ", length);
        else
            text_add_bytes(&out, bytes + at, length);
        curly = quote ? code != '"' : curly;
        in_string ^= quote;
        escaped = in_string && !escaped && code == '\\';
    }
    return out;
}

/* Jansson often has no message for a refused allocation, or a wrong one. */
static json_t *parse(const char *bytes, size_t count, json_error_t *fault, bool *refused) {
    errno = 0;
    json_t *value = json_loadb(bytes, count, JSON_REJECT_DUPLICATES, fault);
    *refused = value == NULL && (errno == ENOMEM || fault->text[0] == '\0' ||
                                 json_error_code(fault) == json_error_out_of_memory);
    return value;
}

json_t *read_json(const Source *source, size_t begin, size_t end, Error *error) {
    const char *bytes = text_string(&source->text) + begin;
    json_error_t fault;
    bool refused = false;
    json_t *value = parse(bytes, end - begin, &fault, &refused);
    if (value == NULL && !refused) {
        Text plain = straightened(bytes, end - begin);
        value = parse(text_string(&plain), plain.len, &fault, &refused);
        text_free(&plain);
    }
    if (refused)
        error_record(error, ERROR_BUDGET, source->name, "the system refused memory to read it");
    else if (value == NULL)
        source_error(source, begin + (size_t)MAX(fault.position - 1, 0), error,
                     "this is not JSON: %s", fault.text);
    return value;
}
