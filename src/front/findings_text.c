#include "front/findings_text.h"

#include "syntax/write_json.h"

static void write_conflict(Text *out, const Findings *findings) {
    uint32_t count = findings->conflict.list.len;
    if (count == 0)
        text_add(out, "it is empty even with no constraint\n");
    else
        text_format(out, "no term meets %s%s:\n", count == 1 ? "this" : "these together",
                    findings->minimal ? "" : " (fewer may conflict too)");
    for (uint32_t i = 0; i < count; i++) {
        const Statement *statement = &findings->conflict.list.at[i];
        if (statement->line)
            text_format(out, "  line %u: %s\n", statement->line, statement->text);
        else
            text_format(out, "  required: %s\n", statement->text);
    }
    text_add(out, text_string(&findings->supplies));
}

static void write_optimum(Text *out, const Findings *findings) {
    const char *best = findings->minimising ? "least" : "greatest";
    if (findings->unbounded) {
        text_format(out, "value: unbounded; this witness has %s, and there is no %s\n",
                    text_string(&findings->value), best);
        return;
    }
    text_format(out, "value: %s, %sproved the %s", text_string(&findings->value),
                findings->optimal ? "" : "not ", best);
    if (!findings->optimal && findings->bound.len)
        text_format(out, "; none is %s %s", findings->minimising ? "below" : "above",
                    text_string(&findings->bound));
    text_add_char(out, '\n');
}

void write_findings(Text *out, const Findings *findings, const Answer *answer) {
    uint32_t count = listed_count(findings, answer);
    if (findings->explained)
        write_conflict(out, findings);
    if (findings->optimised)
        write_optimum(out, findings);
    if (findings->listed && count)
        text_format(out, "%u witness%s; there %s\n", count, count == 1 ? "" : "es",
                    findings->exhausted ? "are no more" : "may be more");
    if (findings->unfinished.len)
        text_format(out, "the search ended early: %s\n", text_string(&findings->unfinished));
}

static json_t *json_lines(const Text *text) {
    json_t *lines = json_array();
    char *copy = mem_string(text_string(text)), *rest = NULL;
    for (const char *line = strtok_r(copy, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        json_array_append_new(lines, json_text(line));
    free(copy);
    return lines;
}

void add_findings_fields(json_t *fields, const Findings *findings) {
    if (findings->explained) {
        json_t *conflict = json_array();
        for (uint32_t i = 0; i < findings->conflict.list.len; i++) {
            const Statement *statement = &findings->conflict.list.at[i];
            json_array_append_new(conflict,
                                  json_pack("{sI so}", "line", (json_int_t)statement->line, "text",
                                            json_text(statement->text)));
        }
        json_object_set_new(fields, "conflict", conflict);
        json_object_set_new(fields, "minimal", json_boolean(findings->minimal));
        json_object_set_new(fields, "supplies", json_lines(&findings->supplies));
    }
    if (findings->optimised) {
        json_object_set_new(fields, "value", json_string(findings_value(findings)));
        json_object_set_new(fields, "optimal", json_boolean(findings->optimal));
    }
    if (findings->bound.len)
        json_object_set_new(fields, "bound", json_string(text_string(&findings->bound)));
    if (findings->listed)
        json_object_set_new(fields, "exhausted", json_boolean(findings->exhausted));
    if (findings->unfinished.len)
        json_object_set_new(fields, "unfinished", json_text(text_string(&findings->unfinished)));
}
