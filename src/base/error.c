#include "base/error.h"

bool error_record(Error *error, ErrorKind kind, const char *file, const char *format, ...) {
    if (error_is_set(error))
        return false;
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    *error = (Error){
        .kind = kind, .message = text_take(&message), .file = file ? mem_string(file) : NULL};
    return false;
}

void error_describe(const Error *error, Text *out) {
    if (error->file && error->line)
        text_format(out, "%s:%u:%u: ", error->file, error->line, error->column);
    else if (error->file)
        text_format(out, "%s: ", error->file);
    text_format(out, "error: %s", error->message ? error->message : "");
}

void error_clear(Error *error) {
    free(error->message);
    free(error->file);
    free(error->excerpt);
    *error = (Error){0};
}
