#include "batch/results_read.h"

#include "base/bounds.h"
#include "syntax/source.h"

#include <errno.h>

/* Lines that may stand above the header of a CSV file, such as a title. */
enum { MOST_TITLE_LINES = 5 };

typedef struct {
    FILE *stream;
    const char *name;
    ResultsShape *shape;
    Error *error;
    Text ahead; /* bytes that come before those of the stream */
    size_t ahead_taken;
    uint64_t offset;
    uint32_t line;
    Text raw;
    Source decoded; /* the last line */
    bool ended;     /* by a line end */
    bool readable;
    Text record;
    uint32_t record_line, titles;
    bool may_be_cut; /* the record, if it is not a row, could be the start of one */
    uint32_t column; /* of what is wrong with it */
} Reader;

static int next_byte(Reader *reader) {
    if (reader->ahead_taken < reader->ahead.len)
        return (unsigned char)reader->ahead.at[reader->ahead_taken++];
    return getc_unlocked(reader->stream);
}

static bool next_is(Reader *reader, char wanted) {
    bool from_ahead = reader->ahead_taken < reader->ahead.len;
    int byte = next_byte(reader);
    if (byte != wanted && from_ahead)
        reader->ahead_taken--;
    else if (byte != wanted && byte != EOF)
        (void)ungetc(byte, reader->stream);
    return byte == wanted;
}

/* UTF-16 and UTF-32 cannot be cut into lines as bytes, so they are decoded whole. */
static bool decode_if_wide(Reader *reader) {
    char chunk[4096];
    text_add_bytes(&reader->ahead, chunk, fread(chunk, 1, 4, reader->stream));
    const char *head = reader->ahead.at;
    if (!memchr(head, '\0', reader->ahead.len) && head[0] != '\xff' && head[0] != '\xfe')
        return true;
    for (size_t count = 1; count > 0 && reader->ahead.len <= FILE_SIZE_LIMIT;) {
        count = fread(chunk, 1, sizeof chunk, reader->stream);
        text_add_bytes(&reader->ahead, chunk, count);
    }
    Source whole;
    bool fine =
        source_from_bytes(&whole, reader->name, reader->ahead.at, reader->ahead.len, reader->error);
    text_clear(&reader->ahead);
    text_add(&reader->ahead, text_string(&whole.text));
    source_free(&whole);
    reader->shape->foreign = true;
    return fine;
}

/* Returns false at the end of the file. */
static bool next_line(Reader *reader) {
    char chunk[256];
    size_t held = 0;
    int byte;
    text_clear(&reader->raw);
    while ((byte = next_byte(reader)) != EOF && byte != '\n' && byte != '\r' &&
           reader->raw.len <= FILE_SIZE_LIMIT) {
        chunk[held++] = (char)byte;
        if (held == sizeof chunk) {
            text_add_bytes(&reader->raw, chunk, held);
            held = 0;
        }
    }
    text_add_bytes(&reader->raw, chunk, held);
    if (byte == EOF && reader->raw.len == 0)
        return false;
    reader->ended = byte != EOF;
    if (reader->ended)
        reader->shape->crlf = byte == '\r' && next_is(reader, '\n');
    reader->offset += reader->raw.len + (reader->ended ? 1U + reader->shape->crlf : 0);
    reader->line++;
    Error fault = {0};
    source_free(&reader->decoded);
    reader->readable &=
        source_from_bytes(&reader->decoded, reader->name, reader->raw.at, reader->raw.len, &fault);
    error_clear(&fault);
    return true;
}

static bool is_csv(const Reader *reader) {
    return reader->shape->layout.columns.len > 0;
}

/* Quotes are not heeded, since they may be what is wrong. But a last line with no end must have its
 * `format`, or the separators in its quoted cells would make up for those that were cut. */
static bool looks_like_a_row(Reader *reader, const char *line) {
    if (!reader->ended) {
        json_t *fields = csv_read_row(&reader->shape->layout, line);
        bool whole = json_object_get(fields, "format") != NULL;
        json_decref(fields);
        return whole;
    }
    uint32_t cells = 1;
    for (; *line; line++)
        cells += *line == reader->shape->layout.separator;
    return cells >= reader->shape->layout.columns.len;
}

/* A line, and in CSV those that a quoted cell runs into. Returns false at the end of the file. */
static bool next_record(Reader *reader, bool *legacy, bool *unclosed) {
    text_clear(&reader->record);
    reader->record_line = reader->line + 1;
    reader->readable = reader->may_be_cut = true;
    reader->column = 1;
    *legacy = *unclosed = false;
    while (next_line(reader)) {
        const char *line = text_string(&reader->decoded.text);
        /* A stray quote must not make the rows after it pass for one that was cut. */
        reader->may_be_cut &= !(*unclosed && looks_like_a_row(reader, line));
        text_add(&reader->record, *unclosed ? "\n" : "");
        text_add(&reader->record, line);
        *legacy |= reader->decoded.legacy;
        *unclosed = is_csv(reader) && csv_ends_quoted(&reader->shape->layout, line, *unclosed);
        if (!*unclosed)
            break;
    }
    return reader->line >= reader->record_line;
}

static bool starts_alike(const char *a, const char *b) {
    return strncmp(a, b, MIN(strlen(a), strlen(b))) == 0;
}

static bool starts_a_header(const char *record) {
    CsvLayout layout = {0};
    Text header = {0};
    csv_usual_layout(&layout, false);
    csv_write_header(&header, &layout);
    bool starts = strlen(record) < header.len && starts_alike(record, text_string(&header));
    text_free(&header);
    VEC_FREE(layout.columns);
    return starts;
}

static json_t *json_fields(Reader *reader, Text *why) {
    Slice witness;
    Error fault = {0};
    const char *record = text_string(&reader->record);
    json_t *fields = row_parse_json((Slice){record, reader->record.len}, &witness, &fault);
    reader->may_be_cut =
        fields == NULL && starts_alike(record, reader->shape->rows > 0 ? "{" : "{\"file\"");
    if (fields == NULL) {
        reader->column = fault.column;
        text_add(why, fault.message);
    }
    error_clear(&fault);
    return fields;
}

/* Only CSV may have a title. Above rows of JSON it is more likely a damaged row. */
static json_t *refuse_titles(Reader *reader, Text *why) {
    reader->record_line = 1;
    reader->may_be_cut = false;
    text_add(why, "this is not a row of results, though rows of JSON follow");
    return NULL;
}

/* The fields of the record. Without them, `why` is left empty if the record is only to be skipped.
 */
static json_t *record_fields(Reader *reader, bool unclosed, Text *why) {
    const char *record = text_string(&reader->record);
    ResultsShape *shape = reader->shape;
    if (!reader->readable) {
        reader->may_be_cut &= shape->rows > 0 || is_csv(reader) || *reader->raw.at == '{';
        text_add(why, "this is not text");
    } else if (unclosed) {
        text_add(why, "a quote in this row is never closed");
    } else if (record[strspn(record, " \t,;\"")] == '\0' && (reader->ended || !is_csv(reader))) {
        return NULL;
    } else if (!is_csv(reader) && (shape->rows > 0 || record[strspn(record, " \t")] == '{')) {
        return reader->titles > 0 ? refuse_titles(reader, why) : json_fields(reader, why);
    } else if (csv_read_header(&shape->layout, record)) {
        reader->titles = 0;
    } else if (is_csv(reader)) {
        json_t *fields = csv_read_row(&shape->layout, record);
        reader->may_be_cut &=
            json_object_get(fields, "format") == NULL && !looks_like_a_row(reader, record);
        if (!fields_are_totals(fields))
            return fields;
        shape->totals_line = shape->totals_line ? shape->totals_line : reader->record_line;
        json_decref(fields);
    } else if (reader->line == 1 && starts_a_header(record)) {
        text_add(why, "the header is cut short");
    } else {
        reader->titles++;
    }
    return NULL;
}

static bool only_blanks_follow(Reader *reader) {
    for (int byte; (byte = next_byte(reader)) != EOF;)
        if (!strchr(" \t\r\n", byte))
            return false;
    return true;
}

static bool refuse(Reader *reader, const Text *why) {
    if (error_is_set(reader->error))
        return false;
    error_in_file(reader->error, reader->name, "%s", text_string(why));
    reader->error->line = reader->record_line;
    reader->error->column = reader->column;
    return false;
}

/* Returns whether the reading goes on. */
static bool take_record(Reader *reader, bool unclosed, RowTaker *take, void *context) {
    Text why = {0};
    Row row;
    json_t *fields = record_fields(reader, unclosed, &why);
    bool fine = why.len == 0;
    if (fields) {
        text_add(&why, "this is not a row of results: ");
        fine = row_from_fields(&row, fields, &why);
    }
    if (!fine && reader->may_be_cut && only_blanks_follow(reader)) {
        reader->shape->cut_line = reader->record_line;
    } else if (!fine) {
        refuse(reader, &why);
    } else if (fields) {
        text_clear(&why);
        reader->shape->rows++;
        reader->shape->row_line = reader->record_line;
        fine = take == NULL || take(context, &row, &why) || refuse(reader, &why);
    }
    json_decref(fields);
    text_free(&why);
    return fine;
}

/* A spreadsheet needs its byte-order mark to know that the text is UTF-8. */
static void copy_record(const Reader *reader, bool is_row) {
    static const char MARK[] = "\xef\xbb\xbf";
    bool marked = reader->line == 1 && strncmp(text_string(&reader->raw), MARK, strlen(MARK)) == 0;
    const ResultsShape *shape = reader->shape;
    const char *other = is_row && shape->rows < shape->replacements.len
                            ? shape->replacements.at[shape->rows]
                            : NULL;
    text_format(shape->copy, "%s%s%s", marked ? MARK : "",
                other ? other : text_string(&reader->record), reader->shape->crlf ? "\r\n" : "\n");
}

bool results_read(FILE *stream, const char *name, RowTaker *take, void *context,
                  ResultsShape *shape, Error *error) {
    Reader reader = {.stream = stream, .name = name, .shape = shape, .error = error};
    bool more = decode_if_wide(&reader), legacy = false, unclosed = false;
    uint64_t rows = 0;
    while (more && reader.titles <= MOST_TITLE_LINES && next_record(&reader, &legacy, &unclosed) &&
           take_record(&reader, unclosed, take, context)) {
        shape->whole = reader.offset;
        shape->unended = !reader.ended;
        shape->foreign |= legacy;
        if (shape->copy &&
            (shape->rows == rows || !span_contains(shape->dropped, (uint32_t)shape->rows)))
            copy_record(&reader, shape->rows > rows);
        rows = shape->rows;
    }
    if (ferror(stream))
        error_in_file(error, name, "cannot read it: %s", strerror(errno));
    if (reader.titles > 0)
        error_in_file(error, name,
                      "this is not a results file: it has neither rows of JSON nor a CSV header "
                      "with the columns file, verdict and format");
    text_free(&reader.ahead);
    text_free(&reader.raw);
    text_free(&reader.record);
    source_free(&reader.decoded);
    return !error_is_set(error);
}
