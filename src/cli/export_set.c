#include "cli/export_set.h"

#include "base/files.h"
#include "base/process.h"
#include "batch/grid.h"
#include "batch/listing.h"
#include "cli/limits.h"
#include "cli/solving.h"
#include "front/exports.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* How the process of one instance ends when it has said all there is to say. */
enum { WRITTEN = 0, SKIPPED = 10, UNWRITABLE = 11 };

static void note_skipped(const char *path, const char *why) {
    Text line = {0}, shown = {0};
    text_format(&line, "%s: skipped: %s", path, why);
    write_terminal_text(&shown, text_string(&line));
    cli_note("%s\n", text_string(&shown));
    text_free(&line);
    text_free(&shown);
}

static int export_one(const Args *args, ExportOptions options, const char *path,
                      const char *folder) {
    Error error = {0};
    Budget budget;
    Problem problem = {0};
    Text script = {0}, place = {0}, why = {0};
    bool made = cli_start_budget(args, &budget, &error) && cli_load(args, path, &problem, &error) &&
                problem_export(&script, &problem, options, &budget, &error);
    cli_guard_release();
    int code = made ? WRITTEN : SKIPPED;
    if (!made) {
        if (error.line)
            text_format(&why, "line %u, column %u: ", error.line, error.column);
        text_add(&why, error.message);
        note_skipped(path, text_string(&why));
    } else if (!place_below(folder, path, ".smt2", &place, &error) ||
               !file_save(text_string(&place), &script, &error)) {
        cli_fail(&error);
        code = UNWRITABLE;
    }
    error_clear(&error);
    problem_free(&problem);
    text_free(&script);
    text_free(&place);
    text_free(&why);
    return code;
}

static int export_apart(const Args *args, ExportOptions options, const char *path,
                        const char *folder) {
    pid_t child = process_fork(STDERR_FILENO);
    if (child == 0)
        process_end(export_one(args, options, path, folder));
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0) {
        note_skipped(path, strerror(errno));
        return SKIPPED;
    }
    int code = WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_INTERNAL;
    if (code == WRITTEN || code == SKIPPED || code == UNWRITABLE)
        return code;
    Text why = {0};
    if (code == EXIT_UNKNOWN)
        text_add(&why, "it ran into a limit");
    else
        process_describe_end(&why, status);
    note_skipped(path, text_string(&why));
    text_free(&why);
    return SKIPPED;
}

static int export_listed(const Args *args, ExportOptions options, const Listing *listing,
                         const char *folder) {
    uint32_t written = 0, count = listing->files.len;
    Text text = {0};
    (void)signal(SIGCHLD, SIG_DFL); /* if it is ignored, there is no status to wait for */
    for (uint32_t i = 0; i < count; i++) {
        listing_path(listing, i, &text);
        int code = export_apart(args, options, text_string(&text), folder);
        text_free(&text);
        if (code == UNWRITABLE)
            return EXIT_BAD_INPUT;
        written += code == WRITTEN;
    }
    text_format(&text, "%u of %u exported to %s\n", written, count, folder);
    return cli_print(&text, written ? EXIT_ANSWERED : EXIT_BAD_INPUT);
}

int cli_export_set(const Args *args, ExportOptions options, const char *folder) {
    Error error = {0};
    Listing listing = {0};
    double seconds;
    size_t bytes;
    bool fine = cli_read_limits(args, &seconds, &bytes, &error) &&
                (*folder || error_set(&error, ERROR_INPUT, "--out needs the name of a folder"));
    for (uint32_t i = 0; fine && i < args->operands.len; i++)
        fine = listing_add(&listing, args->operands.at[i], &error);
    listing_close(&listing);
    if (fine && listing.files.len == 0)
        fine = error_set(&error, ERROR_INPUT, "there are no instances to export");
    options.always_status = true;
    int code = fine && folder_make(folder, &error) ? export_listed(args, options, &listing, folder)
                                                   : cli_fail(&error);
    listing_free(&listing);
    return code;
}
