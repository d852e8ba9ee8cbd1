#include "batch/row.h"

#include "syntax/source.h"
#include "syntax/write_json.h"

#include <ctype.h>
#include <math.h>

static const struct {
    const char *verdict, *cause, *label;
} ENDINGS[ENDING_KINDS] = {
    [ENDING_NONEMPTY] = {"nonempty", NULL, "nonempty"},
    [ENDING_EMPTY] = {"empty", NULL, "empty"},
    [ENDING_TIME] = {"unknown", "time", "timeout"},
    [ENDING_MEMORY] = {"unknown", "memory", "memout"},
    [ENDING_INAPPLICABLE] = {"unknown", "inapplicable", "n/a"},
    [ENDING_GAVE_UP] = {"unknown", "gave up", "gave up"},
    [ENDING_BAD_INPUT] = {"error", "input", "error"},
    [ENDING_CRASH] = {"error", "crash", "crash"},
};

static const char *const STANDINGS[PROOF_STANDINGS] = {"", "none", "invalid", "valid"};

const char *ending_label(Ending ending) {
    return ENDINGS[ending].label;
}

unsigned setup_differences(const Setup *a, const Setup *b) {
    bool timeout = fabs(a->timeout - b->timeout) > 1e-6 + a->timeout * 1e-10; /* it is rounded */
    return (strcmp(a->engine, b->engine) ? SETUP_ENGINE : 0U) |
           (strcmp(a->encoding, b->encoding) ? SETUP_ENCODING : 0U) |
           (timeout ? SETUP_TIMEOUT : 0U) | (a->megabytes != b->megabytes ? SETUP_MEMORY : 0U) |
           (a->seed != b->seed ? SETUP_SEED : 0U) |
           (a->shard != b->shard || a->shards != b->shards ? SETUP_SHARD : 0U) |
           (strcmp(a->version, b->version) ? SETUP_VERSION : 0U);
}

static bool allows_more(double limit, double other) {
    return other > 0 && (limit <= 0 || limit > other);
}

unsigned setup_wider_limits(const Setup *a, const Setup *b) {
    return setup_differences(a, b) &
           ((allows_more(a->timeout, b->timeout) ? SETUP_TIMEOUT : 0U) |
            (allows_more((double)a->megabytes, (double)b->megabytes) ? SETUP_MEMORY : 0U));
}

static void describe(const Setup *setup, unsigned parts, bool typed, Text *out) {
    const char *dashes = typed ? "--" : "", *gap = typed ? " " : "=";
    Text words = {0};
    if (parts & SETUP_ENGINE)
        text_format(&words, " %s%s", typed ? "--engine " : "", setup->engine);
    if (parts & SETUP_ENCODING)
        text_format(&words, " %s%s", typed ? "--encoding " : "", setup->encoding);
    if (parts & SETUP_TIMEOUT)
        text_format(&words, " %stimeout%s%.12g", dashes, gap, setup->timeout);
    if (parts & SETUP_MEMORY)
        text_format(&words, " %smemory%s%llu", dashes, gap, (unsigned long long)setup->megabytes);
    if (parts & SETUP_SEED)
        text_format(&words, " %sseed%s%llu", dashes, gap, (unsigned long long)setup->seed);
    if (parts & SETUP_SHARD)
        text_format(&words, " %sshard%s%u/%u", dashes, gap, setup->shard, setup->shards);
    if (parts & SETUP_VERSION)
        text_format(&words, " v%s", setup->version);
    text_add(out, words.len ? words.at + 1 : "");
    text_free(&words);
}

void setup_describe(const Setup *setup, unsigned parts, Text *out) {
    describe(setup, parts, true, out);
}

void setup_label(const Setup *setup, unsigned parts, Text *out) {
    describe(setup, parts, false, out);
}

bool setup_read_shard(Setup *setup, const char *text) {
    char *end = NULL;
    unsigned long long shard = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end != '/' || !isdigit((unsigned char)end[1]))
        return false;
    unsigned long long shards = strtoull(end + 1, &end, 10);
    setup->shard = (uint32_t)shard;
    setup->shards = (uint32_t)shards;
    return *end == '\0' && shard >= 1 && shard <= shards && shards < NONE;
}

static bool take_string(const json_t *fields, const char *key, const char **string, Text *why) {
    const char *value = json_string_value(json_object_get(fields, key));
    if (value == NULL) {
        text_format(why, "`%s` is missing, or is not text", key);
        return false;
    }
    *string = value;
    return true;
}

static const char *string_or(const json_t *fields, const char *key, const char *otherwise) {
    const char *value = json_string_value(json_object_get(fields, key));
    return value ? value : otherwise;
}

static bool take_word(const json_t *fields, const char *key, char *word, Text *why) {
    const char *value = "";
    if (!take_string(fields, key, &value, why))
        return false;
    if (snprintf(word, SETUP_WORD, "%s", value) >= SETUP_WORD) {
        text_format(why, "`%s` is too long", key);
        return false;
    }
    for (; *word; word++) /* a spreadsheet may have capitalised it */
        *word = (char)tolower((unsigned char)*word);
    return true;
}

static bool take_number(const json_t *fields, const char *key, double *number, Text *why) {
    const json_t *value = json_object_get(fields, key);
    *number = json_number_value(value);
    if (json_is_number(value) && *number >= 0 && *number < 0x1p63)
        return true;
    text_format(why, "`%s` is missing, or is not a number from 0 up", key);
    return false;
}

static bool take_whole(const json_t *fields, const char *key, uint64_t *whole, Text *why) {
    double number = 0;
    bool fine = take_number(fields, key, &number, why);
    *whole = fine ? (uint64_t)number : 0;
    return fine;
}

static bool has(const json_t *fields, const char *key) {
    return json_object_get(fields, key) && !json_is_null(json_object_get(fields, key));
}

static bool take_format(const json_t *fields, Text *why) {
    double format = json_number_value(json_object_get(fields, "format"));
    if (format > ROW_FORMAT)
        text_format(why, "it has format %g, which needs a later tabg", format);
    else if (format != ROW_FORMAT)
        text_add(why, "it has no `format`, so batch or compare did not write it");
    return format == ROW_FORMAT;
}

/* A cause that a later version adds reads as the most general one of its verdict. */
static bool take_ending(const json_t *fields, Ending *ending, Text *why) {
    const char *verdict = string_or(fields, "verdict", ""), *cause = string_or(fields, "cause", "");
    *ending = strcmp(verdict, "unknown") == 0 ? ENDING_GAVE_UP
              : strcmp(verdict, "error") == 0 ? ENDING_BAD_INPUT
                                              : ENDING_KINDS;
    for (Ending kind = 0; kind < ENDING_KINDS; kind++)
        if (strcmp(ENDINGS[kind].verdict, verdict) == 0 &&
            (ENDINGS[kind].cause == NULL || strcmp(ENDINGS[kind].cause, cause) == 0))
            *ending = kind;
    if (*ending == ENDING_KINDS)
        text_format(why, "`verdict` must be nonempty, empty, unknown or error, not `%s`", verdict);
    return *ending != ENDING_KINDS;
}

static bool take_expected(const json_t *fields, Verdict *expected, Text *why) {
    const char *name = string_or(fields, "expected", "unknown");
    for (*expected = VERDICT_UNKNOWN; *expected <= VERDICT_NONEMPTY; ++*expected)
        if (strcmp(name, verdict_name(*expected)) == 0)
            return true;
    text_format(why, "`expected` must be nonempty, empty or unknown, not `%s`", name);
    return false;
}

static bool take_setup(const json_t *fields, Setup *setup, Text *why) {
    const json_t *options = json_object_get(fields, "options");
    if (!json_is_object(options)) {
        text_add(why, "`options` is missing");
        return false;
    }
    uint64_t shard = 0, shards = 0;
    if (!take_word(fields, "version", setup->version, why) ||
        !take_word(options, "engine", setup->engine, why) ||
        !take_word(options, "encoding", setup->encoding, why) ||
        !take_number(options, "timeout", &setup->timeout, why) ||
        !take_whole(options, "memory", &setup->megabytes, why) ||
        !take_whole(options, "seed", &setup->seed, why) ||
        !take_whole(options, "shard", &shard, why) || !take_whole(options, "shards", &shards, why))
        return false;
    setup->shard = (uint32_t)shard;
    setup->shards = (uint32_t)shards;
    if (shard >= 1 && shard <= shards && shards < NONE)
        return true;
    text_add(why, "`shard` must be from 1 to `shards`");
    return false;
}

bool row_from_fields(Row *row, const json_t *fields, Text *why) {
    *row = (Row){.file = "",
                 .reason = string_or(fields, "reason", ""),
                 .unproved = string_or(fields, "unproved", ""),
                 .digest = string_or(fields, "digest", "")};
    Measure *measure = &row->measure;
    for (ProofStanding standing = PROOF_MISSING; standing < PROOF_STANDINGS; standing++)
        if (strcasecmp(string_or(fields, "proof_check", ""), STANDINGS[standing]) == 0)
            measure->proof = standing;
    return take_format(fields, why) && take_string(fields, "file", &row->file, why) &&
           take_ending(fields, &measure->ending, why) &&
           take_expected(fields, &measure->expected, why) &&
           take_number(fields, "seconds", &measure->seconds, why) &&
           take_number(fields, "cpu_seconds", &measure->cpu_seconds, why) &&
           take_whole(fields, "peak_memory_bytes", &measure->peak_bytes, why) &&
           (!has(fields, "formula_size") ||
            take_whole(fields, "formula_size", &measure->formula_size, why)) &&
           take_setup(fields, &row->setup, why);
}

static bool has_word(const json_t *fields, const char *key) {
    const char *text = string_or(fields, key, "");
    return *text && !isdigit((unsigned char)*text) && *text != '=';
}

/* Totals have one label at most, so a run's row that was damaged does not pass for them. */
bool fields_are_totals(const json_t *fields) {
    int words = has(fields, "file") + has_word(fields, "verdict") + has_word(fields, "expected") +
                has_word(json_object_get(fields, "options"), "engine");
    return words <= 1 && (has(fields, "seconds") || has(fields, "cpu_seconds") ||
                          has(fields, "peak_memory_bytes") || has(fields, "formula_size") ||
                          has(fields, "format"));
}

void row_set_ending(json_t *fields, Ending ending) {
    json_object_set_new(fields, "verdict", json_string(ENDINGS[ending].verdict));
    if (ENDINGS[ending].cause)
        json_object_set_new(fields, "cause", json_string(ENDINGS[ending].cause));
}

void row_set_proof(json_t *fields, ProofStanding standing) {
    json_object_set_new(fields, "proof_check", json_string(STANDINGS[standing]));
}

void row_set_setup(json_t *fields, const Setup *setup) {
    json_object_set_new(fields, "version", json_string(setup->version));
    json_object_set_new(fields, "options",
                        json_pack("{ss ss so sI sI sI sI}", "engine", setup->engine, "encoding",
                                  setup->encoding, "timeout", json_seconds(setup->timeout),
                                  "memory", (json_int_t)setup->megabytes, "seed",
                                  (json_int_t)setup->seed, "shard", (json_int_t)setup->shard,
                                  "shards", (json_int_t)setup->shards));
    json_object_set_new(fields, "format", json_integer(ROW_FORMAT));
}

void row_name_of_path(const char *path, Text *name) {
    for (size_t length = 0; *path; path += length) {
        uint32_t code = utf8_next(path, &length);
        if (code == NONE || code == '\r')
            text_format(name, "\\x%02X", (unsigned char)*path);
        else
            text_add_bytes(name, path, length);
    }
}

void row_path_of_name(const char *name, Text *path) {
    while (*name) {
        if (strncmp(name, "\\x", 2) == 0 && isxdigit((unsigned char)name[2]) &&
            isxdigit((unsigned char)name[3])) {
            text_add_char(path, (char)strtol((const char[]){name[2], name[3], 0}, NULL, 16));
            name += 4;
        } else {
            text_add_char(path, *name++);
        }
    }
}
