/* How many values a type has. Each number here is at least the true one, since proofs rest on it.
 */
#include "base/numbers.h"
#include "front/xml/values/scales.h"
#include "front/xml/values/words.h"

enum { MOST_WRITTEN_OUT = 70000, MOST_DESCRIBED = 8 };

static uint64_t listed_count(ValueTypes *types, uint32_t number) {
    const ValueType *type = &types->all.at[number];
    uint64_t count = type->unread;
    for (uint32_t i = 0; i < names_size(type->listed); i++)
        count += value_may_have(types, number, names_get(type->listed, i));
    return count;
}

/* No more than its texts, and if those are few, the values that they have. */
static uint64_t count_by_texts(ValueTypes *types, uint32_t number) {
    uint32_t term = normal_texts(types, &types->all.at[number], MAYBE);
    uint64_t texts = words_count(&types->rx, term, 0, NONE), rank = 0;
    if (texts > MOST_WRITTEN_OUT)
        return texts;
    Words *words = words_new(&types->rx, term, 0, NONE);
    Names keys = {0};
    Text text = {0}, key = {0};
    for (; words_at(words, PALETTE_WHOLE, rank, &text); rank++)
        if (value_read(types, number, text_string(&text), &key))
            names_add(&keys, key.at);
    uint64_t count = words_complete(words) ? names_size(&keys) : texts;
    words_free(words);
    names_free(&keys);
    text_free(&text);
    text_free(&key);
    return count;
}

/* The members' values are counted once, where they are few and can all be found. */
static uint64_t union_count(ValueTypes *types, Span members) {
    uint64_t unfound = 0;
    Names keys = {0};
    Text key = {0};
    for (uint32_t i = 0; i < members.len; i++) {
        uint64_t count = value_type_count(types, members.at[i]), index = 0;
        for (; count <= MOST_WRITTEN_OUT && index < count &&
               value_at(types, KEY(members.at[i]), index, "value", &key);
             index++)
            names_add(&keys, key.at);
        unfound = saturated_sum(unfound, count - index);
    }
    uint64_t count = saturated_sum(unfound, names_size(&keys));
    names_free(&keys);
    text_free(&key);
    return count;
}

static uint64_t count_of(ValueTypes *types, uint32_t number) {
    ValueType type = types->all.at[number];
    if (type.listed)
        return listed_count(types, number);
    if (type.variety == VARIETY_UNION)
        return union_count(types, type.parts);
    if (type.variety == VARIETY_ATOMIC && primitive_is_text(type.primitive))
        return words_count(&types->rx, normal_texts(types, &type, MAYBE), type.least, type.most);
    bool point = type.low.key && type.high.key && strcmp(type.low.key, type.high.key) == 0;
    uint64_t count =
        type.variety == VARIETY_LIST
            ? saturated_powers(value_type_count(types, type.parts.at[0]), type.least, type.most)
        : type.primitive == PRIMITIVE_BOOLEAN ? 2
        : type.primitive == PRIMITIVE_DECIMAL ? decimals_count(&type)
        : type.primitive == PRIMITIVE_HEX || type.primitive == PRIMITIVE_BASE64
            ? saturated_powers(256, type.least, type.most)
        /* Some validators tell a float's two zeros apart, and durations that are as long. */
        : point && type.primitive > PRIMITIVE_DURATION ? 1
                                                       : UINT64_MAX;
    /* One prefix can stand for any namespace. */
    uint64_t texts =
        type.patterned && !(type.traits & TRAIT_QNAME) ? count_by_texts(types, number) : UINT64_MAX;
    return MIN(count, texts);
}

uint64_t value_type_count(ValueTypes *types, uint32_t type) {
    if (!types->all.at[type].counted) {
        uint64_t count = count_of(types, type);
        types->all.at[type].count = count;
        types->all.at[type].counted = true;
    }
    return types->all.at[type].count;
}

void value_type_describe(ValueTypes *types, uint32_t type, Text *out) {
    uint64_t count = value_type_count(types, type);
    text_format(out, "has %sonly %llu value%s",
                types->all.at[type].patterned && !types->all.at[type].listed ? "a pattern with "
                                                                             : "",
                (unsigned long long)count, count == 1 ? "" : "s");
    Text key = {0};
    bool shown = count > 0 && count <= MOST_DESCRIBED &&
                 value_at(types, KEY(type), count - 1, "value", &key);
    for (uint64_t i = 0; shown && i < count && value_at(types, KEY(type), i, "value", &key); i++) {
        text_add(out, i ? ", " : ": ");
        write_known_text(types, key.at, out);
    }
    text_free(&key);
}
