#include "base/names.h"

#include <ctype.h>

enum { SHORT_WORDS = 32, LONGEST_COMPARED = 64, MOST_DESCRIBED = 3, ENOUGH_DESCRIBED = 30 };

/* A string as a key: its bytes and at least one zero. Uses `room` when it fits. */
static uint32_t *pack(const char *bytes, size_t length, uint32_t *room, Span *key) {
    size_t count = length / sizeof(uint32_t) + 1;
    uint32_t *heap = count > SHORT_WORDS ? NEW(uint32_t, count) : NULL;
    uint32_t *words = heap ? heap : room;
    words[count - 1] = 0;
    if (length)
        memcpy(words, bytes, length);
    *key = (Span){words, (uint32_t)count};
    return heap;
}

uint32_t names_add_bytes(Names *names, const char *bytes, size_t length) {
    uint32_t room[SHORT_WORDS];
    Span key;
    uint32_t *heap = pack(bytes, length, room, &key);
    uint32_t id = table_add(&names->table, key);
    free(heap);
    return id;
}

uint32_t names_add(Names *names, const char *name) {
    return names_add_bytes(names, name, strlen(name));
}

uint32_t names_find(const Names *names, const char *name) {
    uint32_t room[SHORT_WORDS];
    Span key;
    uint32_t *heap = pack(name, strlen(name), room, &key);
    uint32_t id = table_find(&names->table, key);
    free(heap);
    return id;
}

uint32_t names_add_fresh(Names *names, const char *wish) {
    uint32_t fresh = names_size(names);
    if (names_add(names, wish) == fresh)
        return fresh;
    Text name = {0};
    uint32_t suffix = fresh;
    do {
        text_clear(&name);
        text_format(&name, "%s_%u", wish, suffix++);
    } while (names_add(names, text_string(&name)) != fresh);
    text_free(&name);
    return fresh;
}

static bool alike(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Edit distance with swaps of neighbours, ignoring case. */
static size_t distance(const char *a, size_t n, const char *b, size_t m) {
    size_t rows[3][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= n; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3], *earlier = rows[(i + 1) % 3];
        for (size_t j = 0; j <= m; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = MIN(MIN(above[j], row[j - 1]) + 1, above[j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                row[j] = MIN(row[j], earlier[j - 2] + 1);
        }
    }
    return rows[n % 3][m];
}

const char *names_nearest(const Names *names, const char *name) {
    size_t length = strlen(name), best = length / 3 + 1;
    const char *nearest = NULL;
    for (uint32_t id = 0; id < names_size(names) && length <= LONGEST_COMPARED; id++) {
        const char *other = names_get(names, id);
        size_t other_length = strlen(other);
        if (other_length > LONGEST_COMPARED)
            continue;
        size_t edits = distance(name, length, other, other_length);
        if (edits < best) {
            best = edits;
            nearest = other;
        }
    }
    return nearest;
}

void names_describe(const Names *names, Span ids, Text *out) {
    size_t start = out->len;
    uint32_t shown = 0;
    for (; shown < MIN(ids.len, MOST_DESCRIBED) && out->len - start < ENOUGH_DESCRIBED; shown++) {
        const char *before = shown == 0 ? "" : shown + 1 == ids.len ? " and " : ", ";
        text_format(out, "%s`%s`", before, names_get(names, ids.at[shown]));
    }
    if (shown < ids.len)
        text_format(out, " and %u more", ids.len - shown);
}
