#include "batch/csv.h"

#include "syntax/source.h"
#include "syntax/write_json.h"

#include <math.h>
#include <strings.h>

/* Spreadsheets hold no longer cell. */
enum { LONGEST_WITNESS = 32767 };

/* A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe
 * comes first. The apostrophe is among them so that reading can undo this. */
static const char FORMULA_STARTS[] = "=+-@\t\n'";

static const char OPTION_PREFIX[] = "option_";

/* The format comes last and has one character, so a row that was cut anywhere lacks it. */
static const struct {
    const char *name;
    bool numeric;
} COLUMNS[] = {
    {"file", false},          {"verdict", false},
    {"expected", false},      {"cause", false},
    {"engine", false},        {"seconds", true},
    {"cpu_seconds", true},    {"peak_memory_bytes", true},
    {"formula_size", true},   {"reason", false},
    {"line", true},           {"column", true},
    {"witness", false},       {"version", false},
    {"option_engine", false}, {"option_encoding", false},
    {"option_timeout", true}, {"option_memory", true},
    {"option_seed", true},    {"option_shard", true},
    {"option_shards", true},  {"digest", false},
    {"proof_check", false},   {"proof_file", false},
    {"unproved", false},      {"format", true},
};

static uint32_t column_named(const char *name) {
    for (uint32_t column = 0; column < COUNT_OF(COLUMNS); column++)
        if (strcasecmp(COLUMNS[column].name, name) == 0)
            return column;
    return NONE;
}

/* The key of a column among the options, or NULL. */
static const char *option_of(uint32_t column) {
    size_t length = sizeof OPTION_PREFIX - 1;
    const char *name = COLUMNS[column].name;
    return strncmp(name, OPTION_PREFIX, length) == 0 ? name + length : NULL;
}

bool csv_holds_proofs(const CsvLayout *layout) {
    for (uint32_t i = 0; i < layout->columns.len; i++)
        if (layout->columns.at[i] == column_named("proof_check"))
            return true;
    return false;
}

void csv_usual_layout(CsvLayout *layout, bool proofs) {
    layout->separator = ',';
    layout->columns.len = 0;
    for (uint32_t column = 0; column < COUNT_OF(COLUMNS); column++)
        if (proofs || column < column_named("proof_check") || column > column_named("unproved"))
            VEC_PUSH(layout->columns, column);
}

/* Reads one cell. Returns the start of the next, or NULL after the last. `quoted` says whether it
 * starts inside quotes, and then whether the text ended inside them. */
static const char *read_cell(const char *at, char separator, bool *quoted, Text *cell) {
    text_clear(cell);
    if (!*quoted) {
        at += strspn(at, " ");
        *quoted = *at == '"';
        at += *quoted;
    }
    for (; *quoted && *at; at++) {
        *quoted = *at != '"' || at[1] == '"';
        at += *at == '"' && *quoted;
        text_add_bytes(cell, at, *quoted ? 1 : 0);
    }
    const char *end = strchrnul(at, separator), *last = end;
    while (last > at && last[-1] == ' ')
        last--;
    text_add_bytes(cell, at, (size_t)(last - at));
    return *end ? end + 1 : NULL;
}

bool csv_ends_quoted(const CsvLayout *layout, const char *line, bool quoted) {
    Text cell = {0};
    while (line)
        line = read_cell(line, layout->separator, &quoted, &cell);
    text_free(&cell);
    return quoted;
}

static bool read_header_with(CsvLayout *layout, const char *at, char separator) {
    Ids columns = {0};
    Text cell = {0};
    bool seen[COUNT_OF(COLUMNS)] = {false}, quoted = false;
    while (at) {
        at = read_cell(at, separator, &quoted, &cell);
        uint32_t column = column_named(cell.at);
        VEC_PUSH(columns, column != NONE && !seen[column] ? column : NONE);
        if (column != NONE)
            seen[column] = true;
    }
    bool header =
        seen[column_named("file")] && seen[column_named("verdict")] && seen[column_named("format")];
    if (header) {
        layout->separator = separator;
        layout->columns.len = 0;
        ids_append(&layout->columns, ids_span(&columns));
    }
    VEC_FREE(columns);
    text_free(&cell);
    return header;
}

bool csv_read_header(CsvLayout *layout, const char *record) {
    if (strcasestr(record, "verdict") == NULL)
        return false;
    for (const char *separator = ",;\t|"; *separator; separator++)
        if (read_header_with(layout, record, *separator))
            return true;
    return false;
}

/* Drops the signs between groups of three digits. */
static void ungroup(char *whole) {
    char *kept = whole;
    size_t length = 0;
    for (const char *at = whole; *at; at += length) {
        bool sign = character_is_blank(utf8_next(at, &length)) || strchr(",.'", *at);
        if (at == whole || !sign || strspn(at + length, "0123456789") != 3 || strpbrk(at, "eE"))
            kept = (char *)memmove(kept, at, length) + length;
    }
    *kept = '\0';
}

/* What is not a number stays text, for the reader of the row to refuse. */
static json_t *number_of(CsvLayout *layout, uint32_t column, char *cell) {
    const char *name = COLUMNS[column].name;
    if (!strstr(name, "seconds") && !strstr(name, "timeout"))
        ungroup(cell);
    char *comma = strchr(cell, ','), *end = NULL;
    if (comma) {
        *comma = '.';
        layout->decimal_comma = true;
    }
    double number = strtod(cell, &end);
    return *end == '\0' && isfinite(number) ? json_real(number) : json_text(cell);
}

static json_t *text_of(const char *cell) {
    return json_text(cell + (cell[0] == '\'' && cell[1] && strchr(FORMULA_STARTS, cell[1])));
}

json_t *csv_read_row(CsvLayout *layout, const char *record) {
    json_t *options = json_object(), *fields = json_pack("{so}", "options", options);
    Text cell = {0};
    bool quoted = false;
    for (uint32_t i = 0; record && i < layout->columns.len; i++) {
        record = read_cell(record, layout->separator, &quoted, &cell);
        uint32_t column = layout->columns.at[i];
        if (column == NONE || cell.len == 0 || column == column_named("witness"))
            continue;
        const char *option = option_of(column);
        json_object_set_new(option ? options : fields, option ? option : COLUMNS[column].name,
                            COLUMNS[column].numeric ? number_of(layout, column, cell.at)
                                                    : text_of(cell.at));
    }
    text_free(&cell);
    return fields;
}

static void write_cell(Text *out, const char *cell) {
    bool formula = cell[0] && strchr(FORMULA_STARTS, cell[0]);
    bool quoted = formula || strpbrk(cell, "\",;|\t\r\n ");
    text_add(out, quoted ? "\"" : "");
    text_add(out, formula ? "'" : "");
    for (; *cell; cell++)
        text_add_bytes(out, *cell == '"' ? "\"\"" : cell, *cell == '"' ? 2 : 1);
    text_add(out, quoted ? "\"" : "");
}

void csv_write_header(Text *out, const CsvLayout *layout) {
    for (uint32_t i = 0; i < layout->columns.len; i++) {
        text_add_bytes(out, &layout->separator, i ? 1 : 0);
        text_add(out, layout->columns.at[i] == NONE ? "" : COLUMNS[layout->columns.at[i]].name);
    }
}

static void spell_value(Text *cell, const CsvLayout *layout, const json_t *value) {
    if (json_is_string(value)) {
        text_add(cell, json_string_value(value));
    } else if (json_is_number(value)) {
        text_format(cell, "%.15g", json_number_value(value));
        char *point = strchr(cell->at, '.');
        if (point && layout->decimal_comma)
            *point = ',';
    }
}

void csv_write_row(Text *out, const CsvLayout *layout, const json_t *fields, Slice witness) {
    Text cell = {0};
    for (uint32_t i = 0; i < layout->columns.len; i++) {
        uint32_t column = layout->columns.at[i];
        text_add_bytes(out, &layout->separator, i ? 1 : 0);
        if (column == NONE)
            continue;
        text_clear(&cell);
        const char *option = option_of(column);
        if (column == column_named("witness"))
            text_add_bytes(&cell, witness.at, witness.len <= LONGEST_WITNESS ? witness.len : 0);
        else
            spell_value(&cell, layout,
                        option ? json_object_get(json_object_get(fields, "options"), option)
                               : json_object_get(fields, COLUMNS[column].name));
        write_cell(out, text_string(&cell));
    }
    text_free(&cell);
}
