#include "front/xml/schema/xml_file.h"

#include "front/xml/schema/xml_names.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <strings.h>

/* Where the XML declaration names an encoding, or NULL. */
static const char *declared_encoding(const Text *text, size_t *length) {
    const char *close =
        text->len > 5 && !strncmp(text->at, "<?xml", 5) && isspace(text->at[5] & 0xff)
            ? strstr(text->at, "?>")
            : NULL;
    const char *word = close ? memmem(text->at, (size_t)(close - text->at), "encoding", 8) : NULL;
    const char *open = word ? strpbrk(word, "\"'") : NULL;
    const char *last = open ? strchr(open + 1, *open) : NULL;
    if (last == NULL || last > close)
        return NULL;
    *length = (size_t)(last - open - 1);
    return open + 1;
}

static bool convert(Source *file, const char *encoding, size_t declared_at, Error *error) {
    iconv_t converter = strchr(encoding, '/') ? NULL : iconv_open("UTF-8", encoding);
    if (converter == NULL || (intptr_t)converter == -1)
        return source_error(file, declared_at, error, "the encoding `%s` is not known", encoding);
    char *at = file->text.at;
    size_t left = strlen(at);
    Text result = {0};
    for (bool valid = true; valid && left > 0;) {
        char chunk[4096], *out = chunk;
        size_t room = sizeof chunk;
        valid = iconv(converter, &at, &left, &out, &room) != (size_t)-1 || errno == E2BIG;
        text_add_bytes(&result, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    bool whole = at == file->text.at + file->text.len;
    text_free(&file->text);
    file->text = result;
    return whole || source_error(file, result.len, error,
                                 "this byte is not text in %s, the encoding that the file declares",
                                 encoding);
}

bool xml_file_decode(Source *file, Error *error) {
    size_t length = 0;
    const char *name = declared_encoding(&file->text, &length);
    Text encoding = {0};
    text_add_bytes(&encoding, name ? name : "", length);
    /* A declaration that can be read byte by byte is in no wide encoding, whatever it says. */
    bool narrow = length > 0 && strncasecmp(name, "UTF-16", 6) != 0 &&
                  strncasecmp(name, "UTF-32", 6) != 0 && strncasecmp(name, "UCS", 3) != 0;
    bool fine = !narrow || convert(file, encoding.at, (size_t)(name - file->text.at), error);
    text_free(&encoding);
    if (!fine)
        return false;
    Source raw = *file;
    fine = source_from_bytes(file, raw.name, text_string(&raw.text), raw.text.len, error);
    source_free(&raw);
    return fine;
}

static const char *after_remarks(const char *at) {
    for (;;) {
        at += strspn(at, XML_SPACES);
        const char *close = !strncmp(at, "<!--", 4) ? "-->" : !strncmp(at, "<?", 2) ? "?>" : NULL;
        const char *end = close ? strstr(at + 2, close) : NULL;
        if (end == NULL)
            return close ? "" : at;
        at = end + strlen(close);
    }
}

XmlFileKind xml_file_kind(const Source *file) {
    const char *at = after_remarks(text_string(&file->text));
    bool has_doctype = strncmp(at, "<!DOCTYPE", 9) == 0;
    if (at[0] != '<' || (at[1] == '!' && !has_doctype))
        return FILE_DTD;
    at += has_doctype ? 9 + strspn(at + 9, XML_SPACES) : 1;
    const char *end = at + strcspn(at, XML_SPACES "[/>");
    const char *colon = memchr(at, ':', (size_t)(end - at)), *local = colon ? colon + 1 : at;
    bool is_schema = end - local == 6 && strncmp(local, "schema", 6) == 0;
    return is_schema && (!has_doctype || strstr(at, XSD_SPACE)) ? FILE_XSD : FILE_DOCUMENT;
}

char *xml_local_path(const char *url) {
    if (!strncasecmp(url, "file://localhost/", 17))
        url += 16;
    else if (!strncasecmp(url, "file:///", 8))
        url += 7;
    else if (!strncasecmp(url, "file:", 5))
        url += 5;
    else if (url[strcspn(url, ":/")] == ':')
        return NULL;
    if (strspn(url, "/\\") > 1) /* a host comes next */
        return NULL;
    char *path = mem_string(url), *out = path;
    for (; *url; url++) {
        bool escape = *url == '%' && isxdigit(url[1] & 0xff) && isxdigit(url[2] & 0xff);
        long code = escape ? strtol((char[]){url[1], url[2], '\0'}, NULL, 16) : 0;
        *out++ = (char)(code ? code : *url);
        url += code ? 2 : 0;
    }
    *out = '\0';
    return path;
}

char *xml_path_url(const char *path) {
    Text url = {0};
    text_add(&url, "file://");
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        if (*at < 0x80 && (isalnum(*at) || strchr("/.-_", *at)))
            text_add_char(&url, (char)*at);
        else
            text_format(&url, "%%%02X", *at);
    }
    return text_take(&url);
}
