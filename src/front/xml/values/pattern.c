#include "front/xml/values/pattern.h"

#include "base/bounds.h"
#include "syntax/source.h"

enum { QUOTED_BYTES = 60, LONGEST_PROPERTY = 64 };

typedef struct {
    Regexes *rx;
    const char *start, *at;
    Reading reading;
    uint32_t depth;
    Error *error;
} Parser;

static bool fail(Parser *p, const char *what) {
    size_t place = 1, shown = strnlen(p->start, QUOTED_BYTES);
    for (const char *c = p->start; c < p->at; c++)
        place += (*c & 0xc0) != 0x80;
    while (shown > 0 && (p->start[shown] & 0xc0) == 0x80)
        shown--;
    error_set(p->error, ERROR_INPUT, "in the pattern '%.*s%s', at character %zu: %s", (int)shown,
              p->start, p->start[shown] ? "..." : "", place, what);
    return false;
}

static bool take(Parser *p, char c) {
    bool found = *p->at == c;
    p->at += found;
    return found;
}

static bool descend(Parser *p) {
    return ++p->depth <= NESTING_LIMIT ||
           error_set(p->error, ERROR_INPUT, "a pattern is nested deeper than the limit of %d",
                     NESTING_LIMIT);
}

static CharClass negated(Parser *p, CharClass class) {
    return class_minus(&p->rx->chars, (CharClass){{CHARS_ALL, CHARS_ALL}}, class);
}

static bool read_property(Parser *p, CharClass *class) {
    char name[LONGEST_PROPERTY] = {0};
    size_t length = take(p, '{') ? strcspn(p->at, "}") : 0;
    if (length == 0 || p->at[length] != '}')
        return fail(p, "expected a name in braces, as in \\p{Lu}");
    memcpy(name, p->at, MIN(length, sizeof name - 1));
    if (*name < 'A' || *name > 'Z' || !class_named(&p->rx->chars, name, class))
        return fail(p, "this is no category or block of Unicode");
    p->at += length + 1;
    return true;
}

/* Reads one character into *code, or an escape for many into *class with *code NONE. */
static bool read_character(Parser *p, uint32_t *code, CharClass *class) {
    if (!take(p, '\\')) {
        size_t length;
        *code = utf8_next(p->at, &length);
        if (*code == 0 || *code == NONE)
            return fail(p, *code ? "this is not UTF-8" : "expected ']'");
        p->at += length;
        return true;
    }
    char letter = *p->at, name[] = {(char)(letter | 0x20), '\0'};
    if (letter == '\0' || !strchr("nrt\\|.?*+(){}-[]^sSiIcCdDwWpP", letter))
        return fail(p, "XML Schema has no such escape");
    p->at++;
    *code = letter == 'n' ? '\n' : letter == 'r' ? '\r' : letter == 't' ? '\t' : (uint32_t)letter;
    if (!strchr("sicdwp", *name))
        return true;
    *code = NONE;
    if (*name == 'p' ? !read_property(p, class) : !class_named(&p->rx->chars, name, class))
        return false;
    if (letter != *name)
        *class = negated(p, *class);
    return true;
}

/* A dash that makes no range and a bracket that opens no class stand for themselves, as some
 * validators have it. */
static bool read_members(Parser *p, Ids *ranges, CharClass *escapes) {
    do {
        uint32_t first = NONE, last;
        CharClass class = {0};
        if (*p->at == ']')
            return fail(p, "a bracket in a class needs a backslash");
        if (!read_character(p, &first, &class))
            return false;
        if (first == NONE) {
            for (Reading r = SURE; r <= MAYBE; r++)
                escapes->in[r] = chars_or(&p->rx->chars, escapes->in[r], class.in[r]);
            continue;
        }
        last = first;
        if (*p->at == '-' && !strchr("[]", p->at[1]) && strncmp(p->at, "--[", 3) != 0) {
            p->at++;
            if (!read_character(p, &last, &class))
                return false;
            if (last == NONE || last < first)
                return fail(p, "a range must end in one character, not before its first");
        }
        ids_append(ranges, KEY(first, last));
    } while (*p->at != ']' && strncmp(p->at, "-[", 2) != 0);
    return true;
}

/* After the opening bracket. */
static bool read_class(Parser *p, CharClass *class) {
    bool negative = take(p, '^');
    Ids ranges = {0};
    *class = (CharClass){{CHARS_NONE, CHARS_NONE}};
    bool read = descend(p) && read_members(p, &ranges, class);
    uint32_t listed = chars_ranges(&p->rx->chars, ids_span(&ranges));
    VEC_FREE(ranges);
    if (!read)
        return false;
    for (Reading r = SURE; r <= MAYBE; r++)
        class->in[r] = chars_or(&p->rx->chars, class->in[r], listed);
    if (negative)
        *class = negated(p, *class);
    if (take(p, '-') && take(p, '[')) {
        CharClass less;
        if (!read_class(p, &less))
            return false;
        *class = class_minus(&p->rx->chars, *class, less);
    }
    p->depth--;
    return take(p, ']') || fail(p, "expected ']'");
}

static bool read_count(Parser *p, uint32_t *count) {
    const char *start = p->at;
    uint64_t value = 0;
    for (; *p->at >= '0' && *p->at <= '9' && value <= PATTERN_COUNT_LIMIT; p->at++)
        value = value * 10 + (uint64_t)(*p->at - '0');
    *count = (uint32_t)value;
    if (value > PATTERN_COUNT_LIMIT)
        return error_set(p->error, ERROR_INPUT, "a count in a pattern is over the limit of %d",
                         PATTERN_COUNT_LIMIT);
    return p->at > start || fail(p, "expected a number");
}

static bool read_quantifier(Parser *p, uint32_t *term) {
    uint32_t least = *p->at == '+', most = *p->at == '?' ? 1 : NONE;
    if (take(p, '{')) {
        if (!read_count(p, &least))
            return false;
        if (!take(p, ','))
            most = least;
        else if (*p->at != '}' && !read_count(p, &most))
            return false;
        if (most < least)
            return fail(p, "the second count is less than the first");
        if (!take(p, '}'))
            return fail(p, "expected '}'");
    } else if (!take(p, '?') && !take(p, '*') && !take(p, '+')) {
        return true;
    }
    *term = rx_repeat(p->rx, *term, least, most);
    return true;
}

static bool read_branches(Parser *p, uint32_t *term);

static bool read_atom(Parser *p, uint32_t *term) {
    if (take(p, '(')) {
        if (!descend(p) || !read_branches(p, term))
            return false;
        p->depth--;
        return take(p, ')') || fail(p, "expected ')'");
    }
    if (strchr("?*+]", *p->at))
        return fail(p, *p->at == ']' ? "this bracket needs a backslash" : "nothing to repeat");
    CharClass class;
    uint32_t code = NONE;
    if (!(take(p, '[')   ? read_class(p, &class)
          : take(p, '.') ? class_named(&p->rx->chars, ".", &class)
                         : read_character(p, &code, &class)))
        return false;
    *term = rx_set(p->rx, code == NONE ? class.in[p->reading]
                                       : chars_ranges(&p->rx->chars, KEY(code, code)));
    return true;
}

static bool read_branches(Parser *p, uint32_t *term) {
    Ids branches = {0}, pieces = {0};
    bool read = true;
    do {
        pieces.len = 0;
        while (read && !strchr("|)", *p->at)) {
            uint32_t piece = RX_NOTHING;
            read = read_atom(p, &piece) && read_quantifier(p, &piece);
            VEC_PUSH(pieces, piece);
        }
        VEC_PUSH(branches, rx_sequence(p->rx, ids_span(&pieces)));
    } while (read && take(p, '|'));
    *term = rx_any_of(p->rx, ids_span(&branches));
    VEC_FREE(branches);
    VEC_FREE(pieces);
    return read;
}

uint32_t pattern_read(Regexes *rx, const char *pattern, Reading reading, Error *error) {
    if (strnlen(pattern, PATTERN_SIZE_LIMIT + 1) > PATTERN_SIZE_LIMIT) {
        error_set(error, ERROR_INPUT, "a pattern is longer than the limit of %d bytes",
                  PATTERN_SIZE_LIMIT);
        return NONE;
    }
    Parser p = {rx, pattern, pattern, reading, 0, error};
    uint32_t term;
    bool read = read_branches(&p, &term) && (!*p.at || fail(&p, "this ')' closes nothing"));
    return read ? term : NONE;
}

uint32_t pattern_known(Regexes *rx, const char *pattern, Reading reading) {
    Error error = {0};
    uint32_t term = pattern_read(rx, pattern, reading, &error);
    INVARIANT(term != NONE);
    return term;
}
