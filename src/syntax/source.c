#include "syntax/source.h"

#include "base/bounds.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 1 << 16, EXCERPT_REACH = 60 };

uint32_t utf8_beyond_ascii(const char *text, size_t *length) {
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return NONE;
    size_t count = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> count);
    for (size_t i = 1; i < count; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return NONE;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    if (code < LEAST[count] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
        return NONE;
    *length = count;
    return code;
}

typedef struct {
    size_t good, bad; /* characters beyond ASCII, and bytes that are part of none */
    size_t first_bad;
} Utf8Census;

/* A length up to which the text is ASCII, found eight bytes at a time. */
static size_t ascii_start(const Text *text) {
    size_t at = 0;
    for (uint64_t bytes; at + sizeof bytes <= text->len; at += sizeof bytes) {
        memcpy(&bytes, text->at + at, sizeof bytes);
        if (bytes & UINT64_C(0x8080808080808080))
            break;
    }
    return at;
}

static Utf8Census count_utf8(const Text *text) {
    Utf8Census census = {0};
    for (size_t at = ascii_start(text), length = 0; at < text->len; at += length) {
        if (utf8_next(text->at + at, &length) == NONE && census.bad++ == 0)
            census.first_bad = at;
        census.good += length > 1;
    }
    return census;
}

/* The wide encoding that a byte-order mark, or the place of the zero bytes, shows; or NULL. */
static const char *wide_encoding(const Text *raw) {
    const char *bytes = raw->at;
    if (raw->len >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4)))
        return "UTF-32";
    if (raw->len >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2)))
        return "UTF-16";
    size_t sample = MIN(raw->len, (size_t)4096), zeros[2] = {0, 0};
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (zeros[1] * 8 > sample && zeros[0] * 8 < zeros[1])
        return "UTF-16LE";
    return zeros[0] * 8 > sample && zeros[1] * 8 < zeros[0] ? "UTF-16BE" : NULL;
}

static bool convert(Text *text, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    Text result = {0};
    text_add(&result, "");
    char *in = text->at;
    size_t left = text->len;
    bool valid = true;
    while (valid && left > 0) {
        char chunk[4096], *out = chunk;
        size_t room = sizeof chunk;
        valid = iconv(converter, &in, &left, &out, &room) != (size_t)-1 || errno == E2BIG;
        text_add_bytes(&result, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    text_free(valid ? text : &result);
    if (valid)
        *text = result;
    return valid;
}

/* Drops a leading byte-order mark and a closing Ctrl-Z, and makes every line end LF. Returns
 * whether there was a mark. */
static bool tidy(Text *text) {
    bool marked = strncmp(text->at, "\xef\xbb\xbf", 3) == 0;
    size_t kept = marked ? 0 : (size_t)(strchrnul(text->at, '\r') - text->at);
    for (size_t at = marked ? 3 : kept; at < text->len; at++) {
        char c = text->at[at];
        if (c != '\r' || text->at[at + 1] != '\n')
            text->at[kept++] = (char)(c == '\r' ? '\n' : c);
    }
    text->len = kept > 0 && text->at[kept - 1] == '\x1a' ? kept - 1 : kept;
    text->at[text->len] = '\0';
    return marked;
}

static bool decode(Source *source, Error *error) {
    Text *text = &source->text;
    text_add(text, "");
    const char *wide = wide_encoding(text);
    if (wide && !convert(text, wide))
        return error_in_file(error, source->name,
                             "this is a binary file, or %s text that is cut or damaged", wide);
    if (memchr(text->at, '\0', text->len))
        return error_in_file(error, source->name, "this is a binary file, not text");
    bool marked = tidy(text);
    Utf8Census census = count_utf8(text);
    /* Read as Latin-1, a name that is written once in each encoding would become two names. */
    if (census.bad > 0 && (marked || census.good >= census.bad))
        return source_error(source, census.first_bad, error,
                            "this byte is not UTF-8, though the rest is; save the file as UTF-8");
    source->legacy = census.bad > 0;
    return !source->legacy || convert(text, "WINDOWS-1252") ||
           error_in_file(error, source->name, "this text is not UTF-8, UTF-16 or Latin-1");
}

static bool too_large(const Source *source, Error *error) {
    return error_in_file(error, source->name, "the file is larger than the limit of %d MiB",
                         FILE_SIZE_LIMIT >> 20);
}

static bool read_all(Source *source, int file, Error *error) {
    struct stat status;
    if (fstat(file, &status) == 0 && S_ISDIR(status.st_mode))
        return error_in_file(error, source->name, "this is a directory, not a file");
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > FILE_SIZE_LIMIT)
        return too_large(source, error);
    for (;;) {
        char chunk[CHUNK];
        ssize_t count = read(file, chunk, sizeof chunk);
        if (count == 0)
            return true;
        if (count < 0 && errno != EINTR)
            return error_in_file(error, source->name, "cannot read it: %s", strerror(errno));
        if (count > 0 && memchr(chunk, '\0', (size_t)count) &&
            memmem(chunk, (size_t)count, "\0\0\0\0\0\0\0\0", 8))
            return error_in_file(error, source->name, "this is a binary file, not text");
        text_add_bytes(&source->text, chunk, count > 0 ? (size_t)count : 0);
        if (source->text.len > FILE_SIZE_LIMIT)
            return too_large(source, error);
    }
}

bool source_read_bytes(Source *source, const char *path, Error *error) {
    bool standard = strcmp(path, "-") == 0;
    *source = (Source){.name = mem_string(standard ? "<stdin>" : path)};
    int file = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return error_in_file(error, path, "cannot open it: %s", strerror(errno));
    bool whole = read_all(source, file, error);
    if (!standard)
        close(file);
    return whole;
}

bool source_read(Source *source, const char *path, Error *error) {
    return source_read_bytes(source, path, error) && decode(source, error);
}

bool source_from_bytes(Source *source, const char *name, const char *bytes, size_t count,
                       Error *error) {
    *source = (Source){.name = mem_string(name)};
    if (count > FILE_SIZE_LIMIT)
        return too_large(source, error);
    text_add_bytes(&source->text, bytes, count);
    return decode(source, error);
}

Source source_copy(const Source *source) {
    Source copy = {.name = mem_string(source->name)};
    text_add_bytes(&copy.text, text_string(&source->text), source->text.len);
    return copy;
}

void source_free(Source *source) {
    free(source->name);
    text_free(&source->text);
    *source = (Source){0};
}

static bool starts_character(char byte) {
    return ((unsigned char)byte & 0xc0) != 0x80;
}

void source_locate(const Source *source, size_t offset, uint32_t *line, uint32_t *column) {
    *line = *column = 1;
    for (size_t at = 0; at < offset; at++) {
        if (source->text.at[at] == '\n') {
            ++*line;
            *column = 1;
        } else {
            *column += starts_character(source->text.at[at]);
        }
    }
}

/* An excerpt goes on a little past its reach rather than cut a character in two. */
static bool within_reach(size_t distance, char byte) {
    return distance < EXCERPT_REACH + (starts_character(byte) ? 0U : 3U);
}

/* The line round a place, cut to a readable width, and a caret under the place. */
static char *excerpt_at(const Source *source, size_t offset) {
    const char *text = text_string(&source->text);
    size_t begin = offset, end = offset;
    while (begin > 0 && text[begin - 1] != '\n' && within_reach(offset - begin, text[begin]))
        begin--;
    while (text[end] && text[end] != '\n' && within_reach(end - offset, text[end]))
        end++;
    bool cut = begin > 0 && text[begin - 1] != '\n';
    Text out = {0};
    text_add(&out, cut ? "  ..." : "  ");
    for (size_t at = begin, length = 0; at < end; at += length) {
        uint32_t code = utf8_next(text + at, &length);
        if (code == NONE || code < ' ' || (code >= 0x7f && code < 0xa0))
            text_add_char(&out, code == NONE ? '?' : ' ');
        else
            text_add_bytes(&out, text + at, length);
    }
    text_add(&out, text[end] && text[end] != '\n' ? "...\n" : "\n");
    text_add(&out, cut ? "     " : "  ");
    for (size_t at = begin; at < offset; at++)
        if (starts_character(text[at]))
            text_add_char(&out, ' ');
    text_add_char(&out, '^');
    return text_take(&out);
}

bool source_error(const Source *source, size_t offset, Error *error, const char *format, ...) {
    if (error_is_set(error))
        return false;
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    error_in_file(error, source->name, "%s", text_string(&message));
    text_free(&message);
    offset = MIN(offset, source->text.len);
    source_locate(source, offset, &error->line, &error->column);
    error->excerpt = excerpt_at(source, offset);
    return false;
}
