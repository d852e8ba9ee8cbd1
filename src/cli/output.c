#include "cli/output.h"

#include "base/files.h"
#include "cli/guard.h"

#include <errno.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

/* The terminal is one for the whole process, and so is this. */
static bool progress_shown;

static uint32_t columns_of(int terminal) {
    struct winsize size = {0};
    return ioctl(terminal, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
}

uint32_t cli_width(void) {
    return isatty(STDOUT_FILENO) ? columns_of(STDOUT_FILENO) : 0;
}

void cli_progress(const char *line) {
    if (line ? !isatty(STDERR_FILENO) : !progress_shown)
        return;
    (void)fprintf(stderr, "\r%.*s\033[K", (int)columns_of(STDERR_FILENO) - 1, line ? line : "");
    progress_shown = line != NULL;
}

void cli_note(const char *format, ...) {
    cli_progress(NULL);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
}

/* Where the output is a file that a full disk has cut short, takes back the part that was written.
 */
static bool print_whole(const Text *out) {
    struct stat before, after;
    bool to_file = fstat(STDOUT_FILENO, &before) == 0 && S_ISREG(before.st_mode);
    size_t written = write_some(STDOUT_FILENO, out->at, out->len);
    if (written == out->len)
        return true;
    cli_note("tabg: error: cannot write the result: %s\n", strerror(errno));
    /* Another size shows that someone else writes there too. */
    if (to_file && fstat(STDOUT_FILENO, &after) == 0 &&
        after.st_size == before.st_size + (off_t)written &&
        ftruncate(STDOUT_FILENO, before.st_size) == 0)
        lseek(STDOUT_FILENO, before.st_size, SEEK_SET);
    return false;
}

int cli_print(Text *out, int code) {
    cli_guard_release();
    cli_progress(NULL);
    if (!print_whole(out))
        code = EXIT_BAD_INPUT;
    text_free(out);
    return code;
}

int cli_fail(Error *error) {
    cli_guard_release();
    Text out = {0};
    error_describe(error, &out);
    cli_note("%s%s\n", error->file ? "" : "tabg: ", text_string(&out));
    if (error->excerpt)
        cli_note("%s\n", error->excerpt);
    int code = error->kind == ERROR_INPUT    ? EXIT_BAD_INPUT
               : error->kind == ERROR_BUDGET ? EXIT_UNKNOWN
                                             : EXIT_INTERNAL;
    text_free(&out);
    error_clear(error);
    return code;
}

bool cli_save(const char *path, const Text *text, Error *error) {
    cli_guard_release();
    return file_save(path, text, error);
}
