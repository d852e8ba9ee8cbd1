/* Shorthands for the tests of simple types. Each fails the test where a promise is broken. */
#ifndef TABG_TESTS_FRONT_XML_VALUES_SIMPLE_TYPES_H
#define TABG_TESTS_FRONT_XML_VALUES_SIMPLE_TYPES_H

#include "base/names.h"
#include "base/rng.h"
#include "front/xml/values/values.h"
#include "tests/support/test.h"

static inline uint32_t restricted(ValueTypes *types, uint32_t base, const Facet *facets,
                                  size_t count) {
    Error error = {0};
    uint32_t type = value_type_restricted(types, base, facets, (uint32_t)count, &error);
    assert_string_equal(error.message ? error.message : "", "");
    return type;
}

/* These use a variable `types`. */
#define BUILTIN(name) value_type_builtin(types, name)
#define RESTRICT(base, ...)                                                                        \
    restricted(types, base, (const Facet[]){__VA_ARGS__}, COUNT_OF(((const Facet[]){__VA_ARGS__})))

/* Asks for the values from `first` on, and adds them to `keys`. Each is new, and is read back from
 * its spelling in every type. Returns how many there were, up to `most`. */
static inline uint64_t take_values(ValueTypes *types, Span all_of, uint64_t first, uint64_t most,
                                   Names *keys) {
    Text key = {0}, text = {0}, again = {0};
    uint64_t count = 0;
    for (; count < most && value_at(types, all_of, first + count, "name", &key); count++) {
        uint32_t fresh = names_size(keys);
        assert_int_equal(names_add(keys, key.at), fresh);
        for (uint32_t t = 0; t < all_of.len; t++) {
            assert_true(value_spell(types, all_of.at[t], key.at, &text));
            assert_true(value_read(types, all_of.at[t], text_string(&text), &again));
            assert_string_equal(again.at, key.at);
        }
    }
    text_free(&key);
    text_free(&text);
    text_free(&again);
    return count;
}

/* The types share just that many values, and one alone counts them too. */
static inline void assert_values(ValueTypes *types, Span all_of, uint64_t count) {
    Names keys = {0};
    assert_int_equal(take_values(types, all_of, 0, count + 1, &keys), count);
    if (all_of.len == 1)
        assert_int_equal(value_type_count(types, all_of.at[0]), count);
    names_free(&keys);
}

/* The same where the count may be only a bound. */
static inline void assert_reached(ValueTypes *types, uint32_t type, uint64_t count) {
    assert_values(types, KEY(type, type), count);
    assert_true(value_type_count(types, type) >= count);
}

static inline bool has_text(ValueTypes *types, uint32_t type, const char *text) {
    Text key = {0};
    bool has = value_read(types, type, text, &key);
    text_free(&key);
    return has;
}

static inline void assert_value_at(ValueTypes *types, uint32_t type, uint64_t index,
                                   const char *expected) {
    Text key = {0}, text = {0};
    assert_true(value_at(types, KEY(type), index, "name", &key));
    assert_true(value_spell(types, type, key.at, &text));
    assert_string_equal(text_string(&text), expected);
    text_free(&key);
    text_free(&text);
}

#endif
