/* The tokens of a `.par` file, one at a time. After an error, every token is the end. */
#ifndef TABG_FRONT_STRINGS_SCANNER_H
#define TABG_FRONT_STRINGS_SCANNER_H

#include "base/names.h"
#include "model/answer.h"
#include "syntax/source.h"

typedef enum { SCANNED_END, SCANNED_NAME, SCANNED_NUMBER, SCANNED_MARK } Scanned;

typedef struct {
    const Source *source;
    Error *error;
    Scanned kind;
    size_t start, end; /* of the token */
    Verdict status;
} Scanner;

Scanner scanner_open(const Source *source, Error *error);
void scanner_advance(Scanner *in);
bool scanner_at(const Scanner *in, const char *token);
bool scanner_next_is(const Scanner *in, const char *token);
bool scanner_accept(Scanner *in, const char *token);
void scanner_expect(Scanner *in, const char *token);

/* Fails at the token, which is not `what`. */
void scanner_wanted(Scanner *in, const char *what);

/* Each takes a token, or fails. A name is added to `names` even then. */
uint32_t scanner_name(Scanner *in, Names *names, const char *what);
long scanner_number(Scanner *in, long most, const char *what);

#define scanner_fail(in, offset, ...)                                                              \
    (source_error((in)->source, (offset), (in)->error, __VA_ARGS__), (in)->kind = SCANNED_END)

static inline const char *scanner_text(const Scanner *in) {
    return text_string(&in->source->text) + in->start;
}

#endif
