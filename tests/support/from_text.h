/* An instance from a string, for tests and fuzz targets. */
#ifndef TABG_TESTS_SUPPORT_FROM_TEXT_H
#define TABG_TESTS_SUPPORT_FROM_TEXT_H

#include "syntax/read_instance.h"

#include <string.h>

static inline Instance *instance_from_text(const char *text, Error *error) {
    Source source;
    Parser parser = {0};
    Sections sections = {0};
    Statements statements = {0};
    Instance *instance = NULL;
    if (source_from_bytes(&source, "<text>", text, strlen(text), error) &&
        parser_open(&parser, &source, error) && sections_find(&parser, &sections))
        instance = read_instance(&parser, &sections, NULL, &statements);
    statements_free(&statements);
    VEC_FREE(sections);
    parser_close(&parser);
    source_free(&source);
    return instance;
}

#endif
