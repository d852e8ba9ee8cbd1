#include "syntax/write_json.h"

#include "syntax/source.h"

#include <math.h>

json_t *json_text(const char *bytes) {
    Text clean = {0};
    for (size_t length = 0; *bytes; bytes += length) {
        bool valid = utf8_next(bytes, &length) != NONE;
        text_add_bytes(&clean, valid ? bytes : "\xef\xbf\xbd", valid ? length : 3);
    }
    json_t *string = json_string(text_string(&clean));
    text_free(&clean);
    return string;
}

json_t *json_seconds(double seconds) {
    return json_real(round(seconds * 1e6) / 1e6);
}

static json_t *stats_of(const Answer *answer) {
    json_t *stages = json_array();
    for (uint32_t i = 0; i < answer->stages.len; i++) {
        const Stage *stage = &answer->stages.at[i];
        json_array_append_new(stages,
                              json_pack("{ss ss so}", "name", stage->name, "outcome",
                                        stage->outcome, "seconds", json_seconds(stage->seconds)));
    }
    return stages;
}

json_t *answer_fields(const char *file, const Answer *answer, bool with_stats) {
    json_t *fields =
        json_pack("{so ss}", "file", json_text(file), "verdict", verdict_name(answer->verdict));
    if (answer->engine)
        json_object_set_new(fields, "engine", json_string(answer->engine));
    if (answer->verdict != VERDICT_NONEMPTY)
        json_object_set_new(fields, "reason", json_text(text_string(&answer->reason)));
    json_object_set_new(fields, "seconds", json_seconds(answer->seconds));
    if (answer->formula_size)
        json_object_set_new(fields, "formula_size", json_integer((json_int_t)answer->formula_size));
    if (with_stats)
        json_object_set_new(fields, "stats", stats_of(answer));
    return fields;
}

void add_proof_fields(json_t *fields, const Answer *answer) {
    json_object_set_new(fields, "proof", json_boolean(proof_exists(&answer->proof)));
    if (answer->unproved.len)
        json_object_set_new(fields, "unproved", json_text(text_string(&answer->unproved)));
}

json_t *error_fields(const char *file, const Error *error) {
    Text reason = {0};
    error_describe(error, &reason);
    json_t *fields = json_pack("{so ss so}", "file", json_text(file), "verdict", "error", "reason",
                               json_text(text_string(&reason)));
    text_free(&reason);
    if (error->line) {
        json_object_set_new(fields, "line", json_integer(error->line));
        json_object_set_new(fields, "column", json_integer(error->column));
    }
    return fields;
}

static int append(const char *bytes, size_t count, void *out) {
    text_add_bytes(out, bytes, count);
    return 0;
}

static void write_value(Text *out, const json_t *value) {
    json_dump_callback(value, append, out, JSON_ENCODE_ANY | JSON_REAL_PRECISION(12));
}

static void write_string(Text *out, const char *before, const char *text) {
    json_t *string = json_text(text);
    text_add(out, before);
    write_value(out, string);
    json_decref(string);
}

static void write_nodes(Text *out, const Instance *instance, const Run *run) {
    Table heads = {0};
    Arena arena = {0};
    VEC(const char *) encoded = {0};
    Text head = {0};
    text_add(out, "{\"nodes\": [");
    for (uint32_t node = 0; node < run_size(run); node++) {
        uint32_t symbol = run_symbol(run, node), state = run_state(run, node);
        uint32_t id = table_add(&heads, KEY(symbol, state));
        if (id >= encoded.len) {
            text_clear(&head);
            write_string(&head, "{\"symbol\": ", symbol_name(&instance->signature, symbol));
            if (state != NONE)
                write_string(&head, ", \"state\": ", state_name(instance, state));
            text_add(&head, ", \"children\": [");
            VEC_PUSH(encoded, arena_string(&arena, text_string(&head)));
        }
        text_add(out, node ? ", " : "");
        text_add(out, encoded.at[id]);
        Span children = run_children(run, node);
        for (uint32_t i = 0; i < children.len; i++)
            text_format(out, i ? ", %u" : "%u", children.at[i]);
        text_add(out, "]}");
    }
    text_add(out, "]}");
    text_free(&head);
    VEC_FREE(encoded);
    arena_free(&arena);
    table_free(&heads);
}

static void write_counts(Text *out, const Instance *instance, const Witness *witness) {
    write_string(out, "{\"root\": ", state_name(instance, witness->root_state));
    text_add(out, ", \"rules\": [");
    for (uint32_t r = 0; r < witness->times.len; r++) {
        Span rule = table_key(&witness->rules, r);
        write_string(out, r ? ", {\"symbol\": " : "{\"symbol\": ",
                     symbol_name(&instance->signature, rule.at[0]));
        text_add(out, ", \"children\": [");
        for (uint32_t i = 2; i < rule.len; i++)
            write_string(out, i > 2 ? ", " : "", state_name(instance, rule.at[i]));
        write_string(out, "], \"state\": ", state_name(instance, rule.at[1]));
        text_add(out, ", \"times\": \"");
        text_add_number(out, &witness->times.at[r]);
        text_add(out, "\"}");
    }
    text_add(out, "]}");
}

void write_witness_json(Text *out, const Instance *instance, const Witness *witness) {
    if (witness_is_counts(witness))
        write_counts(out, instance, witness);
    else
        write_nodes(out, instance, &witness->run);
}

void write_json_line(Text *out, const json_t *fields, const Instance *instance,
                     const Witness *witness) {
    write_value(out, fields);
    if (witness) {
        out->len--; /* reopens the object */
        text_add(out, ", \"witness\": ");
        write_witness_json(out, instance, witness);
        text_add_char(out, '}');
    }
    text_add_char(out, '\n');
}
