#include "batch/report.h"

#include "batch/results_read.h"
#include "solve/engines.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* Labels tell configurations apart, so all must be known before a contradiction is worded. */
typedef struct {
    VEC(Row) rows;
    Arena arena;
    uint32_t cut_short; /* rows that ended at a lower limit than their configuration has */
} Rows;

static bool keep_row(void *context, const Row *row, Text *why) {
    (void)why;
    Rows *rows = context;
    VEC_PUSH(rows->rows, *row);
    VEC_LAST(rows->rows).file = arena_string(&rows->arena, row->file);
    VEC_LAST(rows->rows).digest = arena_string(&rows->arena, row->digest);
    VEC_LAST(rows->rows).reason =
        measure_answered(&row->measure) ? "" : arena_string(&rows->arena, row->reason);
    return true;
}

/* Rows whose setups differ at most in their limits, shard and version. */
typedef struct {
    Setup widest;
    bool varies, repeats; /* in its limits; an instance */
} Series;

static void widen(Series *series, const Setup *setup) {
    unsigned wider = setup_wider_limits(setup, &series->widest);
    series->varies |= (setup_differences(setup, &series->widest) & SETUP_LIMITS) != 0;
    if (wider & SETUP_TIMEOUT)
        series->widest.timeout = setup->timeout;
    if (wider & SETUP_MEMORY)
        series->widest.megabytes = setup->megabytes;
    if (wider)
        memcpy(series->widest.version, setup->version, sizeof setup->version);
}

/* A batch that was retried has several limits and no instance twice. It is one configuration, with
 * the highest limits. Looks at the rows from `first` on that are from `least_shards` or more. */
static void join_retries(Rows *rows, uint32_t first, uint32_t least_shards) {
    const unsigned loose = SETUP_LIMITS | SETUP_SHARD | SETUP_VERSION;
    VEC(Series) all = {0};
    Names files = {0};
    Table seen = {0}; /* (series, file) */
    uint32_t *series_of = mem_nones(rows->rows.len);
    for (uint32_t i = first; i < rows->rows.len; i++) {
        const Row *row = &rows->rows.at[i];
        if (row->setup.shards < least_shards)
            continue;
        uint32_t s = 0, known = table_size(&seen);
        while (s < all.len && (setup_differences(&all.at[s].widest, &row->setup) & ~loose))
            s++;
        if (s == all.len)
            VEC_PUSH(all, (Series){.widest = row->setup});
        widen(&all.at[s], &row->setup);
        all.at[s].repeats |= table_add(&seen, KEY(s, names_add(&files, row->file))) < known;
        series_of[i] = s;
    }
    for (uint32_t i = first; i < rows->rows.len; i++) {
        const Series *series = series_of[i] < all.len ? &all.at[series_of[i]] : NULL;
        if (series == NULL || !series->varies || series->repeats)
            continue;
        Row *row = &rows->rows.at[i];
        Setup joined = series->widest;
        rows->cut_short += !measure_answered(&row->measure) &&
                           row->measure.ending <= ENDING_MEMORY &&
                           setup_wider_limits(&joined, &row->setup);
        joined.shard = row->setup.shard;
        joined.shards = row->setup.shards;
        row->setup = joined;
    }
    free(series_of);
    table_free(&seen);
    names_free(&files);
    VEC_FREE(all);
}

static bool read_file(const char *path, FILE *input, Rows *rows, Text *warnings, Error *error) {
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "<stdin>" : path;
    FILE *stream = standard ? input : fopen(path, "rbe");
    if (stream == NULL)
        return error_in_file(error, path, "cannot open it: %s", strerror(errno));
    ResultsShape shape = {0};
    uint32_t first = rows->rows.len;
    bool fine = results_read(stream, name, keep_row, rows, &shape, error);
    join_retries(rows, first, 1);
    if (fine && shape.cut_line)
        text_format(warnings, "%s:%u: warning: the last row was cut short, and is left out\n", name,
                    shape.cut_line);
    if (fine && shape.totals_line)
        text_format(warnings,
                    "%s:%u: warning: this looks like a row of totals, and is not counted\n", name,
                    shape.totals_line);
    VEC_FREE(shape.layout.columns);
    if (!standard)
        (void)fclose(stream);
    return fine;
}

/* A key of `shards` is (configuration, how many shards, which). */
static void warn_of_missing_shards(const Table *shards, Text *out) {
    Table splits = {0}; /* (configuration, how many shards) */
    Names warnings = {0};
    Text warning = {0};
    for (uint32_t i = 0; i < table_size(shards); i++)
        table_add(&splits, (Span){table_key(shards, i).at, 2});
    for (uint32_t i = 0; i < table_size(&splits); i++) {
        Span split = table_key(&splits, i);
        uint32_t missing = 1;
        while (table_find_joined(shards, split, KEY(missing)) != NONE)
            missing++;
        text_clear(&warning);
        text_format(&warning, "tabg: warning: there is no row from shard %u/%u\n", missing,
                    split.at[1]);
        uint32_t known = names_size(&warnings);
        if (missing <= split.at[1] && names_add(&warnings, text_string(&warning)) == known)
            text_add(out, text_string(&warning));
    }
    text_free(&warning);
    names_free(&warnings);
    table_free(&splits);
}

/* A name that was retyped would split one run into two configurations. */
static void warn_of_unknown_names(const Scores *scores, Text *out) {
    for (uint32_t c = 0; c < scores->configurations.len; c++) {
        const Setup *setup = &scores->configurations.at[c].setup;
        bool engine = engine_named(setup->engine) || strcmp(setup->engine, "auto") == 0;
        if (engine && encoding_named(setup->encoding) != ENCODING_KINDS)
            continue;
        text_format(out, "tabg: warning: some rows have the unknown %s `",
                    engine ? "encoding" : "engine");
        write_terminal_text(out, engine ? setup->encoding : setup->engine);
        text_add(out, "`, and count as a configuration of their own\n");
    }
}

/* Rows from before and after an edit are not about one instance. */
static void warn_of_edits(const Rows *rows, Text *out) {
    Names files = {0};
    Ids first = {0}; /* by file: its first row with a digest */
    for (uint32_t i = 0; i < rows->rows.len; i++) {
        const Row *row = &rows->rows.at[i];
        if (row->digest[0] == '\0')
            continue;
        uint32_t file = names_add(&files, row->file);
        if (file == first.len)
            VEC_PUSH(first, i);
        if (strcmp(rows->rows.at[first.at[file]].digest, row->digest) != 0) {
            text_add(out, "tabg: warning: some files changed between their rows, such as ");
            write_terminal_text(out, row->file);
            text_add_char(out, '\n');
            break;
        }
    }
    VEC_FREE(first);
    names_free(&files);
}

bool report_read(const char *const *paths, uint32_t count, FILE *input, Scores *scores,
                 Text *warnings, Error *error) {
    Table shards = {0};
    Rows rows = {0};
    bool fine = true;
    for (uint32_t i = 0; fine && i < count; i++)
        fine = read_file(paths[i], input, &rows, warnings, error);
    join_retries(&rows, 0, 2); /* a shard may have had nothing to retry */
    if (rows.cut_short)
        text_format(warnings,
                    "tabg: warning: undecided rows that had lower limits than the others: %u\n",
                    rows.cut_short);
    if (fine && rows.rows.len == 0)
        fine = error_set(error, ERROR_INPUT, "there are no rows to report");
    for (uint32_t i = 0; fine && i < rows.rows.len; i++) {
        const Setup *setup = &rows.rows.at[i].setup;
        table_add(&shards, KEY(scores_configuration(scores, setup), setup->shards, setup->shard));
    }
    for (uint32_t i = 0; fine && i < rows.rows.len; i++)
        scores_add(scores, &rows.rows.at[i]);
    warn_of_missing_shards(&shards, warnings);
    warn_of_edits(&rows, warnings);
    warn_of_unknown_names(scores, warnings);
    if (scores->repeats)
        text_format(
            warnings,
            "tabg: warning: rows left out as repeats of an instance and its options: %llu\n",
            (unsigned long long)scores->repeats);
    table_free(&shards);
    VEC_FREE(rows.rows);
    arena_free(&rows.arena);
    return fine;
}

bool holds_results(const char *path) {
    struct stat status;
    FILE *stream = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
    if (stream == NULL)
        return false;
    ResultsShape shape = {0};
    Error ignored = {0};
    results_read(stream, path, NULL, NULL, &shape, &ignored);
    error_clear(&ignored);
    VEC_FREE(shape.layout.columns);
    (void)fclose(stream);
    return shape.rows > 0;
}
