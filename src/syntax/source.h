/* Text as people save it, made into one form: UTF-8 with no byte-order mark, no zero byte and
 * LF line ends. Everything that reads a user's file starts here. */
#ifndef TABG_SYNTAX_SOURCE_H
#define TABG_SYNTAX_SOURCE_H

#include "base/error.h"

typedef struct {
    char *name;
    Text text;
    bool legacy; /* the bytes were not UTF-8 and were read as Windows-1252 */
} Source;

/* Reads a file, or standard input for "-". Call source_free whatever the result. */
bool source_read(Source *source, const char *path, Error *error);
bool source_from_bytes(Source *source, const char *name, const char *bytes, size_t count,
                       Error *error);
/* Its name and its text, to be kept past the reading. */
Source source_copy(const Source *source);
void source_free(Source *source);

/* As source_read, but leaves the bytes as they are, for a format that declares its encoding. */
bool source_read_bytes(Source *source, const char *path, Error *error);

/* The line and the column, from 1, of a byte of the text. */
void source_locate(const Source *source, size_t offset, uint32_t *line, uint32_t *column);

/* Finds the lines of rising offsets in linear time. Zeroed, it is at the start. */
typedef struct {
    size_t offset;
    uint32_t breaks;
} LineCounter;

static inline uint32_t source_line(const Source *source, LineCounter *counter, size_t offset) {
    for (; counter->offset < offset; counter->offset++)
        counter->breaks += source->text.at[counter->offset] == '\n';
    return counter->breaks + 1;
}

/* Records bad input at a byte of the text, with an excerpt. Returns false. */
bool source_error(const Source *source, size_t offset, Error *error, const char *format, ...)
    PRINTF_LIKE(4);

uint32_t utf8_beyond_ascii(const char *text, size_t *length);

/* The character at `text`, and in *length its bytes; NONE and 1 where it is not UTF-8. */
static inline uint32_t utf8_next(const char *text, size_t *length) {
    *length = 1;
    return (unsigned char)*text < 0x80 ? (uint32_t)*text : utf8_beyond_ascii(text, length);
}

/* Whether a character is white space of any width, or an invisible mark that editors leave. */
static inline bool character_is_blank(uint32_t code) {
    if (code < 0x80)
        return code == ' ' || (code >= '\t' && code <= '\r');
    return code == 0x85 || code == 0xa0 || (code >= 0x2000 && code <= 0x200b) || code == 0x200e ||
           code == 0x200f || (code >= 0x2028 && code <= 0x202f) || code == 0x205f ||
           code == 0x2060 || code == 0x3000 || code == 0xfeff;
}

/* Whether a character is what an editor makes of a typed double quote. */
static inline bool character_is_curly_quote(uint32_t code) {
    return code >= 0x201c && code <= 0x201e;
}

#endif
