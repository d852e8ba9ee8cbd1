/* Strings, numbered in the order they first appear. A stored string never moves. */
#ifndef TABG_BASE_NAMES_H
#define TABG_BASE_NAMES_H

#include "base/table.h"
#include "base/text.h"

typedef struct {
    Table table;
} Names;

uint32_t names_add(Names *names, const char *name);

/* The same for `length` bytes, none of them zero. */
uint32_t names_add_bytes(Names *names, const char *bytes, size_t length);

/* Adds `wish`, or `wish` with a number appended if that is taken. The result is always new. */
uint32_t names_add_fresh(Names *names, const char *wish);

/* The number of a name, or NONE. */
uint32_t names_find(const Names *names, const char *name);

/* The stored name that `name` most likely misspells, or NULL. */
const char *names_nearest(const Names *names, const char *name);

/* Appends a short list of some names for a message: `a`, `b`, `c` and 7 more. */
void names_describe(const Names *names, Span ids, Text *out);

static inline uint32_t names_size(const Names *names) {
    return table_size(&names->table);
}

static inline const char *names_get(const Names *names, uint32_t id) {
    return (const char *)table_key(&names->table, id).at;
}

static inline Names names_copy(const Names *names) {
    return (Names){table_copy(&names->table)};
}

static inline void names_free(Names *names) {
    table_free(&names->table);
}

#endif
