#include "front/strings/scanner.h"

enum { QUOTED_BYTES = 40 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static void note_status(Scanner *in, const char *comment) {
    comment += strspn(comment, " \t");
    if (strncmp(comment, "status:", strlen("status:")) != 0)
        return;
    comment += strlen("status:");
    comment += strspn(comment, " \t");
    for (Verdict verdict = VERDICT_EMPTY; verdict <= VERDICT_NONEMPTY; verdict++)
        if (strncmp(comment, verdict_name(verdict), strlen(verdict_name(verdict))) == 0)
            in->status = verdict;
}

/* Stops at a comment that is never closed. */
static const char *past_blanks(Scanner *in, const char *at) {
    for (;;) {
        size_t length;
        const char *close = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (close) {
            at = close + 2;
        } else if (at[0] == '/' && at[1] == '/') {
            note_status(in, at + 2);
            at += strcspn(at, "\n");
        } else if (character_is_blank(utf8_next(at, &length))) {
            at += length;
        } else {
            return at;
        }
    }
}

void scanner_advance(Scanner *in) {
    static const char PAIRS[][3] = {"->", "+=", "-=", "<=", ">=", "!=", "&&", "||", "/*"};
    if (error_is_set(in->error))
        return;
    const char *text = text_string(&in->source->text), *at = past_blanks(in, text + in->end);
    in->start = (size_t)(at - text);
    in->kind = *at == '\0'      ? SCANNED_END
               : is_letter(*at) ? SCANNED_NAME
               : is_digit(*at)  ? SCANNED_NUMBER
                                : SCANNED_MARK;
    size_t length = 0;
    if (in->kind == SCANNED_MARK) {
        utf8_next(at, &length);
        for (size_t i = 0; i < COUNT_OF(PAIRS); i++)
            length += at[0] == PAIRS[i][0] && at[1] == PAIRS[i][1];
    } else {
        while (is_digit(at[length]) || (in->kind == SCANNED_NAME && is_letter(at[length])))
            length++;
    }
    in->end = in->start + length;
    if (scanner_at(in, "/*"))
        scanner_fail(in, in->start, "this comment is never closed");
}

Scanner scanner_open(const Source *source, Error *error) {
    Scanner in = {.source = source, .error = error};
    scanner_advance(&in);
    return in;
}

bool scanner_at(const Scanner *in, const char *token) {
    size_t length = in->end - in->start;
    return in->kind != SCANNED_END && strlen(token) == length &&
           memcmp(scanner_text(in), token, length) == 0;
}

bool scanner_next_is(const Scanner *in, const char *token) {
    Scanner ahead = *in;
    scanner_advance(&ahead);
    return scanner_at(&ahead, token);
}

bool scanner_accept(Scanner *in, const char *token) {
    bool there = scanner_at(in, token);
    if (there)
        scanner_advance(in);
    return there;
}

void scanner_wanted(Scanner *in, const char *what) {
    if (in->kind == SCANNED_END)
        scanner_fail(in, in->start, "expected %s, but the file ends", what);
    else
        scanner_fail(in, in->start, "expected %s, but found `%.*s`", what,
                     (int)MIN(in->end - in->start, QUOTED_BYTES), scanner_text(in));
}

void scanner_expect(Scanner *in, const char *token) {
    if (scanner_accept(in, token))
        return;
    Text quoted = {0};
    text_format(&quoted, "`%s`", token);
    scanner_wanted(in, text_string(&quoted));
    text_free(&quoted);
}

uint32_t scanner_name(Scanner *in, Names *names, const char *what) {
    if (in->kind != SCANNED_NAME)
        scanner_wanted(in, what);
    uint32_t name = names_add_bytes(names, scanner_text(in), in->end - in->start);
    scanner_advance(in);
    return name;
}

long scanner_number(Scanner *in, long most, const char *what) {
    if (in->kind != SCANNED_NUMBER) {
        scanner_wanted(in, what);
        return 0;
    }
    long number = strtol(scanner_text(in), NULL, 10);
    if (number > most)
        scanner_fail(in, in->start, "the limit for %s is %ld", what, most);
    scanner_advance(in);
    return MIN(number, most);
}
