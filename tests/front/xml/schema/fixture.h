/* Schemas and documents as files in a scratch folder, in which the tests run. */
#ifndef TABG_TESTS_FRONT_XML_SCHEMA_FIXTURE_H
#define TABG_TESTS_FRONT_XML_SCHEMA_FIXTURE_H

#include "front/xml/schema/judge.h"
#include "front/xml/schema/read_schema.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

#include <unistd.h>

/* The built-in types have no prefix, and the schema's own names have `t`. */
#define XSD_IN(space, body)                                                                        \
    "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' xmlns:u='urn:u' "            \
    "elementFormDefault='qualified' targetNamespace='" space "'>" body "</schema>"
#define XSD(body) XSD_IN("urn:t", body)
/* For the start tag of a root. */
#define IN_T                                                                                       \
    " xmlns='urn:t' xmlns:i='http://www.w3.org/2001/XMLSchema-instance' "                          \
    "xmlns:s='http://www.w3.org/2001/XMLSchema'"

static inline int enter_scratch(void **state __attribute__((unused))) {
    return setenv("XML_CATALOG_FILES", "", 1) == 0 ? chdir(scratch_path("")) : -1;
}

static inline const char *put(const char *path, const char *text) {
    scratch_file(path, text);
    return path;
}

static inline void add_times(Text *text, const char *part, uint32_t times) {
    while (times-- > 0)
        text_add(text, part);
}

static inline void describe_error(const Error *error, Text *out) {
    error_describe(error, out);
    text_format(out, "\n%s", error->excerpt ? error->excerpt : "");
}

static inline Schema schema_of(const char *text) {
    Schema schema;
    Error error = {0};
    if (!schema_read(&schema, put("schema", text), NULL, &(Budget){0}, &error))
        fail_msg("%s\n%s", error.message, text);
    return schema;
}

/* "valid", "invalid: " and the faults, or the error; of the schema alone if the document is NULL.
 * The caller frees it. */
static inline char *outcome_of(const char *path, const FileAccess *access, const char *text,
                               bool as_file) {
    Schema schema;
    Document document = {0};
    Error error = {0};
    Budget budget = {0};
    Text out = {0};
    bool valid = schema_read(&schema, path, access, &budget, &error);
    if (valid && text && as_file)
        valid = schema_judge_file(&schema, text, &document, &budget, &error);
    else if (valid && text)
        valid = schema_judge(&schema, "doc", text, strlen(text), &document, &budget, &error);
    if (error_is_set(&error))
        describe_error(&error, &out);
    else
        text_format(&out, "%s%s", valid ? "valid" : "invalid: ", text_string(&document.faults));
    document_free(&document);
    schema_free(&schema);
    error_clear(&error);
    return text_take(&out);
}

/* The outcome is "valid" if that is expected, and otherwise holds what is. Frees it. */
static inline void assert_outcome(char *outcome, const char *expected, const char *about) {
    if (strcmp(expected, "valid") == 0 ? strcmp(outcome, "valid") != 0 : !strstr(outcome, expected))
        fail_msg("expected \"%s\", got \"%s\" for %.500s", expected, outcome, about);
    free(outcome);
}

static inline void judges(const char *schema, const char *document, const char *expected) {
    assert_outcome(outcome_of(put("schema", schema), NULL, document, false), expected,
                   document ? document : schema);
}

static inline void checks(const char *schema, const char *document, const char *expected) {
    assert_outcome(outcome_of(put("schema", schema), NULL, put("doc", document), true), expected,
                   document);
}

static inline void reads(const char *schema, const char *expected) {
    judges(schema, NULL, expected);
}

static inline const Element *element_called(const Schema *schema, const char *local) {
    uint32_t e = 0;
    while (e + 1 < schema->elements.len &&
           strcmp(schema_string(schema, schema->elements.at[e].name.local), local) != 0)
        e++;
    assert_string_equal(schema_string(schema, schema->elements.at[e].name.local), local);
    return &schema->elements.at[e];
}

static inline const Type *type_of(const Schema *schema, const char *element) {
    return &schema->types.at[element_called(schema, element)->type];
}

#endif
