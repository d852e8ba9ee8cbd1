#include "front/xml/query/query.h"

#include "front/xml/schema/xml_names.h"

#include <ctype.h>
#include <string.h>

Vocabulary vocabulary_of(Schema *schema) {
    Vocabulary known = {.schema = schema};
    Text name = {0};
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        const Element *element = &schema->elements.at[e];
        const char *local = schema_string(schema, element->name.local);
        names_add(&known.elements, local);
        Span own = element->type != NONE ? ids_span(&schema->types.at[element->type].attributes)
                                         : (Span){0};
        for (uint32_t i = 0; i < own.len; i++) {
            text_clear(&name);
            text_format(&name, "%s@%s", local,
                        schema_string(schema, schema->attributes.at[own.at[i]].name.local));
            names_add(&known.attributes, text_string(&name));
        }
    }
    for (uint32_t a = 0; a < schema->attributes.len; a++) {
        text_clear(&name);
        text_format(&name, "@%s", schema_string(schema, schema->attributes.at[a].name.local));
        names_add(&known.attributes, text_string(&name));
    }
    text_free(&name);
    return known;
}

void vocabulary_free(Vocabulary *vocabulary) {
    names_free(&vocabulary->elements);
    names_free(&vocabulary->attributes);
}

typedef struct {
    const Vocabulary *known;
    Schema *schema;
    const Source *source;
    const char *text;
    size_t at;
    bool strict;
    Error *error;
} Reader;

/* The bytes of the letter or digit at `at`, or 0. The signs of a constraint are neither. */
static size_t letter_length(const char *at) {
    size_t length = 0;
    uint32_t code = utf8_next(at, &length);
    if (code < 0x80)
        return isalnum((int)code) || code == '_';
    bool sign = code == 0xac || (code >= 0x2000 && code <= 0x2bff) || character_is_blank(code);
    return sign ? 0 : length;
}

bool starts_xml_name(const char *at) {
    return letter_length(at) > 0 && !isdigit((unsigned char)*at);
}

static bool is_known(const Reader *reader, size_t length) {
    char *name = mem_granted(strndup(reader->text + reader->at, length));
    bool known = names_find(&reader->schema->strings, name) != NONE;
    free(name);
    return known;
}

/* A name may hold `:`, `.` and `-` anywhere. At its end they are taken only if the schema has it
 * so. */
static size_t name_length(const Reader *reader) {
    const char *name = reader->text + reader->at;
    size_t length = 0, signs = 0;
    for (size_t more; (more = letter_length(name + length + signs)) > 0;) {
        length += signs + more;
        signs = strspn(name + length, ":.-");
    }
    while (signs > 0 && !is_known(reader, length + signs))
        signs--;
    return length + signs;
}

static bool take(Reader *reader, const char *sign) {
    bool there = strncmp(reader->text + reader->at, sign, strlen(sign)) == 0;
    reader->at += there ? strlen(sign) : 0;
    return there;
}

static bool fail(const Reader *reader, const char *expected) {
    return source_error(reader->source, reader->at, reader->error, "expected %s", expected);
}

static uint32_t namespace_of(Schema *schema, const char *prefix, size_t length) {
    uint32_t wanted = names_add_bytes(&schema->strings, prefix, length);
    for (uint32_t i = 0; i < table_size(&schema->prefixes); i++)
        if (table_key(&schema->prefixes, i).at[0] == wanted)
            return table_key(&schema->prefixes, i).at[1];
    return strcmp(schema_string(schema, wanted), "xml") == 0
               ? names_add(&schema->strings, XML_SPACE)
               : NONE;
}

static bool read_test(Reader *reader, NameTest *test) {
    *test = (NameTest){NONE, NONE};
    if (take(reader, "*"))
        return true;
    const char *name = reader->text + reader->at;
    if (!starts_xml_name(name))
        return fail(reader, "a name");
    size_t length = name_length(reader);
    const char *colon = reader->schema->is_xsd ? memchr(name, ':', length) : NULL;
    if (colon)
        test->space = namespace_of(reader->schema, name, (size_t)(colon - name));
    if (colon && test->space == NONE && reader->strict)
        return source_error(reader->source, reader->at, reader->error,
                            "the schema declares no prefix `%.*s`", (int)(colon - name), name);
    size_t skipped = colon ? (size_t)(colon - name) + 1 : 0;
    test->local = names_add_bytes(&reader->schema->strings, name + skipped, length - skipped);
    reader->at += length;
    return true;
}

static bool fail_unknown(const Reader *reader, size_t at, const char *what, const char *name,
                         const Names *known) {
    const char *nearest = names_nearest(known, name);
    return source_error(reader->source, at, reader->error, "there is no %s `%s`%s%s%s", what, name,
                        nearest ? "; did you mean `" : "", nearest ? nearest : "",
                        nearest ? "`?" : "");
}

/* In an XML Schema, xsi:type and wildcards can give an element attributes that its type lacks. */
static bool check_attribute(const Reader *reader, size_t at, NameTest owner, NameTest test) {
    if (!reader->strict || test.local == NONE)
        return true;
    const Schema *schema = reader->schema;
    const char *local = schema_string(schema, test.local);
    if (strcmp(local, "xmlns") == 0 || strncmp(local, "xmlns:", 6) == 0)
        return source_error(reader->source, at, reader->error,
                            "a namespace declaration is not counted or compared");
    Text name = {0};
    text_format(&name, "%s@%s", owner.local == NONE ? "" : schema_string(schema, owner.local),
                local);
    const char *whole = text_string(&name);
    bool fine = names_find(&reader->known->attributes,
                           schema->is_xsd ? strchr(whole, '@') : whole) != NONE ||
                fail_unknown(reader, at, "attribute", whole, &reader->known->attributes);
    text_free(&name);
    return fine;
}

static void skip_blanks(Reader *reader) {
    reader->at += strspn(reader->text + reader->at, " \t\n");
}

/* A value stands between single or double quotes, and has no escapes, as in XPath. A number needs
 * none. */
static bool read_value(Reader *reader, uint32_t *text) {
    const char *at = reader->text + reader->at;
    bool quoted = *at == '"' || *at == '\'';
    const char *end = quoted ? strchr(at + 1, *at) : at + strspn(at, "+-.0123456789");
    if (end == NULL || end == at)
        return fail(reader, "a value between quotes");
    *text = names_add_bytes(&reader->schema->strings, at + quoted, (size_t)(end - at) - quoted);
    reader->at += (size_t)(end - at) + quoted;
    return true;
}

/* `own` is what `.` stands for. */
static bool read_predicates(Reader *reader, Step *step, NameTest own) {
    while (take(reader, "[")) {
        if (step->predicate_count == MOST_PREDICATES)
            return source_error(reader->source, reader->at, reader->error,
                                "a step can have at most %d values", MOST_PREDICATES);
        Predicate *predicate = &step->predicates[step->predicate_count++];
        skip_blanks(reader);
        size_t start = reader->at;
        predicate->attribute = own;
        if (!take(reader, ".")) {
            if (!take(reader, "@") || !starts_xml_name(reader->text + reader->at))
                return fail(reader, "`.` or an attribute, as in [@lang = \"fr\"]");
            if (!read_test(reader, &predicate->attribute) ||
                !check_attribute(reader, start, step->test, predicate->attribute))
                return false;
        }
        skip_blanks(reader);
        if (!take(reader, "="))
            return fail(reader, "`=`");
        skip_blanks(reader);
        if (!read_value(reader, &predicate->text))
            return false;
        skip_blanks(reader);
        if (!take(reader, "]"))
            return fail(reader, "`]`");
    }
    return true;
}

static bool read_element(Reader *reader, Step *step) {
    size_t start = reader->at;
    if (reader->text[start] == '@')
        return true;
    if (!read_test(reader, &step->test))
        return false;
    const char *name =
        step->test.local == NONE ? NULL : schema_string(reader->schema, step->test.local);
    if (reader->strict && name && names_find(&reader->known->elements, name) == NONE)
        return fail_unknown(reader, start, "element", name, &reader->known->elements);
    return read_predicates(reader, step, (NameTest){NONE, NONE});
}

static bool read_steps(Reader *reader, Query *query) {
    size_t start = reader->at;
    bool descends = take(reader, "//") || !take(reader, "/");
    do {
        if (query->len == MOST_STEPS)
            return source_error(reader->source, reader->at, reader->error,
                                "a path can have at most %d steps", MOST_STEPS);
        if (query->len > 0 && !descends && reader->text[reader->at] == '@')
            break;
        VEC_PUSH(*query, (Step){.test = {NONE, NONE}, .descends = descends});
        if (!read_element(reader, &VEC_LAST(*query)))
            return false;
        bool comment = strncmp(reader->text + reader->at, "// ", 3) == 0 ||
                       strncmp(reader->text + reader->at, "/* ", 3) == 0;
        if (comment)
            break;
        descends = take(reader, "//");
    } while (descends || take(reader, "/"));
    if (!take(reader, "@"))
        return true;
    Step last = {.attribute = true};
    if (!starts_xml_name(reader->text + reader->at))
        return fail(reader, "the name of an attribute");
    if (!read_test(reader, &last.test) ||
        !check_attribute(reader, start, VEC_LAST(*query).test, last.test) ||
        !read_predicates(reader, &VEC_LAST(*query), last.test))
        return false;
    VEC_PUSH(*query, last);
    return true;
}

bool query_read(Query *query, const Vocabulary *vocabulary, const Source *source, size_t *offset,
                bool strict, Error *error) {
    Reader reader = {
        vocabulary, vocabulary->schema, source, text_string(&source->text), *offset, strict, error};
    bool fine = read_steps(&reader, query);
    *offset = reader.at;
    return fine;
}

bool text_key(const Schema *schema, uint32_t values, const char *text, Text *key) {
    return value_read(schema->values,
                      values == NONE ? value_type_builtin(schema->values, "token") : values, text,
                      key);
}

bool predicate_matches(const Schema *schema, Predicate predicate, uint32_t values,
                       const char *key) {
    Text own = {0};
    bool matches = text_key(schema, values, schema_string(schema, predicate.text), &own) &&
                   strcmp(text_string(&own), key) == 0;
    text_free(&own);
    return matches;
}
