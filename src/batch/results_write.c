#include "batch/results_write.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const double PAUSE_PER_SECOND_SAVING = 9;
enum { LOCK_ATTEMPTS = 50, LOCK_PAUSE_MICROSECONDS = 20000 };

static bool cannot_write(const ResultsFile *results, Error *error) {
    return error_in_file(error, results->path, "cannot write it: %s", strerror(errno));
}

static bool was_replaced(const ResultsFile *results) {
    struct stat opened, named;
    return fstat(results->file, &opened) == 0 && stat(results->path, &named) == 0 &&
           opened.st_ino != named.st_ino;
}

/* A batch that was just killed may hold its lock a moment longer. Some cluster file systems have no
 * locks, and the work goes on there without one. A batch that replaces the file lets go of the old
 * one, which is then of no use. */
static bool lock(const ResultsFile *results, Error *error) {
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
        bool held = flock(results->file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
        if (was_replaced(results))
            break;
        if (held)
            return true;
        usleep(LOCK_PAUSE_MICROSECONDS);
    }
    return error_in_file(error, results->path,
                         "another batch is writing it; give each batch a file of its own");
}

static bool is_regular(int file) {
    struct stat status;
    return fstat(file, &status) == 0 && S_ISREG(status.st_mode);
}

static bool open_locked(ResultsFile *results, Error *error) {
    results->file = open(results->path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (results->file < 0)
        return cannot_write(results, error);
    return !is_regular(results->file) || lock(results, error);
}

static bool read_rows(const char *path, RowTaker *take, void *context, ResultsShape *shape,
                      Error *error) {
    FILE *stream = fopen(path, "rbe");
    if (stream == NULL)
        return error_in_file(error, path, "cannot open it: %s", strerror(errno));
    bool fine = results_read(stream, path, take, context, shape, error);
    (void)fclose(stream);
    return fine;
}

bool results_open(ResultsFile *results, const char *path, RowTaker *resume, void *context,
                  Error *error) {
    *results = (ResultsFile){.path = path};
    if (strcmp(path, "-") == 0) {
        results->path = "<stdout>";
        results->file = dup(STDOUT_FILENO);
        return results->file >= 0 || cannot_write(results, error);
    }
    if (!open_locked(results, error))
        return false;
    if (!is_regular(results->file) || lseek(results->file, 0, SEEK_END) == 0)
        return true;
    if (resume == NULL)
        return error_in_file(error, path,
                             "it exists already; add --resume to continue it, or choose another "
                             "name, or remove it");
    return read_rows(path, resume, context, &results->shape, error);
}

/* Drops the stale rows, puts in the replacements, and converts to UTF-8, since rows in that cannot
 * follow text in another encoding. The file is replaced whole or not at all. */
static bool rewrite(ResultsFile *results, Span stale, Error *error) {
    Text copy = {0};
    ResultsShape shape = {.copy = &copy, .dropped = stale, .replacements = results->waiting};
    bool fine = read_rows(results->path, NULL, NULL, &shape, error) &&
                file_save(results->path, &copy, error);
    if (fine) {
        close(results->file);
        fine = open_locked(results, error);
    }
    results->shape.unended = false;
    while (results->waiting.len)
        free(VEC_POP(results->waiting));
    VEC_FREE(shape.layout.columns);
    text_free(&copy);
    return fine;
}

/* Ends the line, writes it and frees it. */
static bool write_line(const ResultsFile *results, Text *line, Error *error) {
    text_add(line, results->shape.crlf ? "\r\n" : "\n");
    bool fine = write_all(results->file, line->at, line->len) || cannot_write(results, error);
    text_free(line);
    return fine;
}

static bool has_extension(const ResultsFile *results, const char *extension) {
    const char *dot = strrchr(results->path, '.');
    return dot && strcasecmp(dot + 1, extension) == 0;
}

bool results_are_misnamed(const ResultsFile *results) {
    static const char *const OTHERS[] = {"tsv",  "tab",    "psv",     "xls", "xlsx", "ods",  "htm",
                                         "html", "xml",    "md",      "tex", "pdf",  "yaml", "yml",
                                         "db",   "sqlite", "parquet", "gz",  "xz",   "zst",  "zip"};
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++)
        if (has_extension(results, OTHERS[i]))
            return results->shape.layout.columns.len == 0;
    return false;
}

bool results_prepare(ResultsFile *results, Span stale, bool proofs, Error *error) {
    if (results->path == NULL)
        return true;
    ResultsShape *shape = &results->shape;
    if (proofs && shape->layout.columns.len && !csv_holds_proofs(&shape->layout))
        return error_in_file(error, results->path,
                             "it has no column `proof_check`; choose another --out");
    bool anew = shape->foreign || stale.len > 0;
    if (anew && !rewrite(results, stale, error))
        return false;
    if (!anew && shape->cut_line && ftruncate(results->file, (off_t)shape->whole) != 0)
        return cannot_write(results, error);
    Text line = {0};
    if (shape->unended && !write_line(results, &line, error))
        return false;
    if (shape->rows || shape->layout.columns.len || !has_extension(results, "csv"))
        return true;
    csv_usual_layout(&shape->layout, proofs);
    csv_write_header(&line, &shape->layout);
    return write_line(results, &line, error);
}

bool results_put(ResultsFile *results, uint32_t replaced, const json_t *fields, Slice witness,
                 Error *error) {
    if (results->path == NULL)
        return true;
    Text line = {0};
    if (results->shape.layout.columns.len)
        csv_write_row(&line, &results->shape.layout, fields, witness);
    else
        row_write_json(&line, fields, witness);
    if (replaced == 0)
        return write_line(results, &line, error);
    VEC_RESIZE(results->waiting, MAX(results->waiting.len, replaced + 1));
    results->waiting.at[replaced] = text_take(&line);
    return true;
}

bool results_catch_up(ResultsFile *results, Error *error) {
    double start = wall_seconds();
    if (results->waiting.len == 0 || start < results->next_save)
        return true;
    bool fine = rewrite(results, (Span){0}, error);
    malloc_trim(0); /* or later jobs would inherit the copy's memory, and be charged for it */
    results->next_save = wall_seconds() + (wall_seconds() - start) * PAUSE_PER_SECOND_SAVING;
    return fine;
}

bool results_close(ResultsFile *results, Error *error) {
    bool fine = results->waiting.len == 0 || rewrite(results, (Span){0}, error);
    if (results->path && results->file >= 0 && close(results->file) != 0)
        fine = cannot_write(results, error);
    VEC_FREE(results->waiting);
    VEC_FREE(results->shape.layout.columns);
    *results = (ResultsFile){0};
    return fine;
}
