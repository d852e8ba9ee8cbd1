#include "front/xml/xml_file.h"

#include "base/bounds.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <libxml/uri.h>
#include <strings.h>

static const char SPACES[] = " \t\r\n";

/* Where the XML declaration says `encoding="name"`, or NULL. Sets *name and *end. */
static char *declared_encoding(const Text *text, const char **name, const char **end) {
    const char *close =
        text->len > 5 && !strncmp(text->at, "<?xml", 5) && isspace(text->at[5] & 0xff)
            ? strstr(text->at, "?>")
            : NULL;
    char *word = close ? memmem(text->at, (size_t)(close - text->at), "encoding", 8) : NULL;
    const char *open = word ? strpbrk(word, "\"'") : NULL;
    const char *last = open ? strchr(open + 1, *open) : NULL;
    if (last == NULL || last > close)
        return NULL;
    *name = open + 1;
    *end = last + 1;
    return word;
}

static bool read_bytes(Source *raw, FILE *stream, Error *error) {
    char chunk[1 << 14];
    for (size_t count; (count = fread(chunk, 1, sizeof chunk, stream)) > 0;) {
        text_add_bytes(&raw->text, chunk, count);
        if (memmem(chunk, count, "\0\0\0\0\0\0\0\0", 8))
            return error_in_file(error, raw->name, "this is a binary file, not text");
        if (raw->text.len > FILE_SIZE_LIMIT)
            return error_in_file(error, raw->name, "the file is larger than the limit of %d MiB",
                                 FILE_SIZE_LIMIT >> 20);
    }
    return !ferror(stream) ||
           error_in_file(error, raw->name, "cannot read it: %s", strerror(errno));
}

/* Leaves UTF-8 that declares no encoding. */
static bool decode(Source *file, Error *error) {
    Source raw = *file;
    bool fine = source_from_bytes(file, raw.name, text_string(&raw.text), raw.text.len, error);
    source_free(&raw);
    const char *name, *end;
    char *word = fine ? declared_encoding(&file->text, &name, &end) : NULL;
    if (word) {
        Text fixed = {0};
        text_add_bytes(&fixed, file->text.at, (size_t)(word - file->text.at));
        text_format(&fixed, "encoding=\"UTF-8\"%s", end);
        text_free(&file->text);
        file->text = fixed;
    }
    return fine;
}

/* libxml2 takes a zero, or a byte outside the declared encoding, for the end of a DTD, and would
 * silently lose the declarations after it. It refuses an unknown encoding itself. */
static bool is_written_in(const Source *file, const char *name, size_t length, Error *error) {
    Text encoding = {0};
    text_add_bytes(&encoding, name, length);
    iconv_t converter = iconv_open("UTF-8", text_string(&encoding));
    char *at = file->text.at;
    size_t left = strlen(at);
    bool known = (intptr_t)converter != -1;
    for (bool valid = known; valid && left > 0;) {
        char chunk[4096], *out = chunk;
        size_t room = sizeof chunk;
        valid = iconv(converter, &at, &left, &out, &room) != (size_t)-1 || errno == E2BIG;
    }
    if (known)
        iconv_close(converter);
    size_t good = known ? (size_t)(at - file->text.at) : left;
    if (good < file->text.len)
        source_error(file, good, error,
                     "this byte is not text in %s, the encoding that the file declares",
                     text_string(&encoding));
    text_free(&encoding);
    return good == file->text.len;
}

bool xml_file_read(Source *file, const char *path, Error *error) {
    bool standard = strcmp(path, "-") == 0;
    *file = (Source){.name = mem_string(standard ? "<stdin>" : path)};
    FILE *stream = standard ? stdin : fopen(path, "rbe");
    if (stream == NULL)
        return error_in_file(error, path, "cannot open it: %s", strerror(errno));
    bool whole = read_bytes(file, stream, error);
    if (!standard)
        (void)fclose(stream);
    const char *name, *end;
    bool narrow = whole && declared_encoding(&file->text, &name, &end) &&
                  strncasecmp(name, "UTF", 3) != 0 && strncasecmp(name, "UCS", 3) != 0;
    return narrow ? is_written_in(file, name, (size_t)(end - 1 - name), error)
                  : whole && decode(file, error);
}

bool xml_file_is_document(const Source *file) {
    const char *at = text_string(&file->text);
    for (;;) {
        at += strspn(at, SPACES);
        const char *close = !strncmp(at, "<!--", 4) ? "-->" : !strncmp(at, "<?", 2) ? "?>" : NULL;
        const char *end = close ? strstr(at + 2, close) : NULL;
        if (end == NULL)
            return at[0] == '<' && !close && (at[1] != '!' || !strncmp(at, "<!DOCTYPE", 9));
        at = end + strlen(close);
    }
}

char *xml_local_path(const char *url) {
    size_t scheme = strcspn(url, ":/");
    if (!strncasecmp(url, "file://localhost/", 17))
        url += 16;
    else if (!strncasecmp(url, "file:///", 8))
        url += 7;
    else if (!strncasecmp(url, "file:/", 6) && url[6] != '/')
        url += 5;
    else if (url[scheme] == ':')
        return NULL;
    char *plain = xmlURIUnescapeString(url, 0, NULL);
    char *path = mem_string(plain ? plain : url);
    xmlFree(plain);
    return path;
}

char *xml_path_url(const char *path) {
    Text url = {0};
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        if (*at < 0x80 && (isalnum(*at) || strchr("/.-_", *at)))
            text_add_char(&url, (char)*at);
        else
            text_format(&url, "%%%02X", *at);
    }
    return text_take(&url);
}
