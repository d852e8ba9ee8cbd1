/* Rows as lines of JSON. */
#include "batch/row.h"

#include "syntax/read_json.h"
#include "syntax/write_json.h"

/* Just past the bracket that closes the one at `at`, or NULL. */
static const char *past_brackets(const char *at, const char *end) {
    size_t depth = 0;
    for (bool quoted = false; at < end; at++) {
        if (quoted && *at == '\\' && at + 1 < end)
            at++;
        else if (*at == '"')
            quoted = !quoted;
        else if (!quoted && (*at == '{' || *at == '['))
            depth++;
        else if (!quoted && (*at == '}' || *at == ']') && --depth == 0)
            return at + 1;
    }
    return NULL;
}

/* The key cannot lie inside a string, where its closing quote would be escaped. It may name a
 * counter of a model, but the value of that is no object. */
static Slice find_witness(Slice line) {
    static const char KEY[] = "\"witness\":";
    const char *end = line.at + line.len, *at = line.at;
    do {
        at = memmem(at, (size_t)(end - at), KEY, sizeof KEY - 1);
        if (at == NULL)
            return (Slice){end, 0};
        for (at += sizeof KEY - 1; at < end && *at == ' ';)
            at++;
    } while (at == end || *at != '{');
    const char *past = past_brackets(at, end);
    return (Slice){at, (size_t)((past ? past : end) - at)};
}

json_t *row_parse_json(Slice line, Slice *witness, Error *error) {
    *witness = find_witness(line);
    size_t before = (size_t)(witness->at - line.at);
    Source rest = {.name = mem_string("")};
    text_add_bytes(&rest.text, line.at, before);
    text_add(&rest.text, witness->len ? "0" : "");
    text_add_bytes(&rest.text, witness->at + witness->len, line.len - before - witness->len);
    json_t *fields = read_json(&rest, 0, rest.text.len, error);
    source_free(&rest);
    json_object_del(fields, "witness");
    return fields;
}

void row_write_json(Text *out, const json_t *fields, Slice witness) {
    write_json_line(out, fields, NULL, NULL);
    out->len -= 2; /* reopens the object */
    if (witness.len) {
        text_add(out, ", \"witness\": ");
        text_add_bytes(out, witness.at, witness.len);
    }
    text_add_char(out, '}');
}
