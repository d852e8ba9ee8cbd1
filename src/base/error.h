/* The one way to report a failure. A zeroed error holds none, and the first one set is kept.
 * A function that takes an Error returns false, NULL or NONE after setting it. */
#ifndef TABG_BASE_ERROR_H
#define TABG_BASE_ERROR_H

#include "base/text.h"

typedef enum {
    ERROR_NONE,
    ERROR_INPUT,    /* bad input or usage, or input past a stated limit */
    ERROR_BUDGET,   /* time or memory ran out, or the work was cancelled */
    ERROR_INTERNAL, /* a fault in tabg or in a library that it uses */
} ErrorKind;

typedef struct {
    ErrorKind kind;
    char *message;
    char *file;            /* or NULL */
    uint32_t line, column; /* from 1, the column in characters; 0 when there is no place */
    char *excerpt;         /* the line and a caret under the place, or NULL */
} Error;

/* Records a failure in a file as a whole, or with no place if that is NULL. Returns false. */
bool error_record(Error *error, ErrorKind kind, const char *file, const char *format, ...)
    PRINTF_LIKE(4);
#define error_set(error, kind, ...) error_record(error, kind, NULL, __VA_ARGS__)
#define error_in_file(error, file, ...) error_record(error, ERROR_INPUT, file, __VA_ARGS__)

static inline bool error_is_set(const Error *error) {
    return error->kind != ERROR_NONE;
}

/* Appends `file:line:column: error: message`, without a newline or the excerpt. */
void error_describe(const Error *error, Text *out);

/* Frees what the error holds and makes it usable again. */
void error_clear(Error *error);

#endif
