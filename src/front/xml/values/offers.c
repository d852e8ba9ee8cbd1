#include "front/xml/values/offers.h"

#include "base/bounds.h"
#include "front/xml/values/moments.h"
#include "front/xml/values/pattern.h"
#include "front/xml/values/scales.h"

enum {
    PLAIN_ROUNDS = MOST_SCALES + 1,
    ROUND_BOUNDS = PLAIN_ROUNDS,
    ROUND_WORDS,
    ROUND_RANDOM = ROUND_WORDS + PALETTE_COUNT,
    ROUND_EMPTY,
    ROUND_COUNT,
    PLAIN_MISSES = 24,
    WORD_MISSES = 3000,
    BINARY_LENGTHS = 6,
};

static bool plain_text(const Offers *offers, Text *out) {
    static const char *const LANGUAGES[] = {"en", "fr", "de", "es", "it",
                                            "nl", "pt", "sv", "ja", "zh"};
    const ValueType *type = &offers->type;
    unsigned long long number = offers->rank + 1;
    if (type->language) {
        text_add(out, LANGUAGES[offers->rank % COUNT_OF(LANGUAGES)]);
        if (offers->rank >= COUNT_OF(LANGUAGES))
            text_format(out, "-x-%llu", number);
        return offers->round == 0;
    }
    text_add(out, type->primitive == PRIMITIVE_URI && offers->round == 0 ? "http://example.com/"
                  : primitive_is_name(type->primitive)                   ? "{}"
                                                                         : "");
    text_format(out, offers->round == 0 ? "%s-%llu" : "%s%llu", offers->hint, number);
    return offers->round <= 1;
}

static bool plain_moment(const Offers *offers, Text *out) {
    const ValueType *type = &offers->type;
    Text usual = {0};
    primitive_key(type->primitive, usual_moment(type->primitive), &usual);
    const char *start =
        type->low.key && key_order(usual.at, type->low.key) != ORDER_GREATER  ? type->low.key
        : type->high.key && key_order(usual.at, type->high.key) != ORDER_LESS ? type->high.key
                                                                              : usual.at;
    bool found =
        offers->round < MOMENT_WALKS && moment_walk(start, offers->round, offers->rank, out);
    text_free(&usual);
    return found;
}

/* A round for each length. Where items are plenty, none comes twice, as IDs need. */
static bool plain_list(const Offers *offers, Text *out) {
    const ValueType *type = &offers->type;
    uint64_t length = (uint64_t)MAX(type->least, 1U) + offers->round, rest = offers->rank,
             items = value_type_count(offers->types, type->parts.at[0]);
    bool found = length <= MIN(type->most, (uint32_t)VALUE_LENGTH_LIMIT) && items > 0,
         plenty = items > UINT32_MAX;
    Text key = {0}, item = {0};
    for (uint64_t i = 0; found && i < length; i++, rest /= items) {
        found =
            value_at(offers->types, type->parts,
                     plenty ? offers->rank * length + i : (rest + i) % items, offers->hint, &key) &&
            value_spell(offers->types, type->parts.at[0], key.at, &item);
        text_format(out, "%s%s", i ? " " : "", text_string(&item));
    }
    text_free(&key);
    text_free(&item);
    return found && rest == 0;
}

static bool plain(const Offers *offers, Text *out) {
    Primitive primitive = offers->type.primitive;
    if (offers->type.variety == VARIETY_LIST)
        return plain_list(offers, out);
    if (primitive >= PRIMITIVE_DURATION)
        return plain_moment(offers, out);
    if (primitive == PRIMITIVE_DECIMAL || primitive >= PRIMITIVE_FLOAT)
        return number_at(&offers->type, offers->round, offers->rank, out);
    if (primitive < PRIMITIVE_BOOLEAN)
        return plain_text(offers, out);
    text_add(out, offers->rank ? "false" : "true");
    return primitive == PRIMITIVE_BOOLEAN && offers->round == 0 && offers->rank < 2;
}

/* Appends a pattern for the texts of some octets, without spaces. */
static void write_binary_lengths(const ValueType *type, Text *out) {
    static const char *const TAILS[] = {"", "[^ =]{2}==", "[^ =]{3}="};
    uint32_t least = MIN(type->least, (uint32_t)VALUE_LENGTH_LIMIT),
             most =
                 MIN(type->most, least + (type->patterned ? 20 * BINARY_LENGTHS : BINARY_LENGTHS));
    if (type->primitive == PRIMITIVE_HEX)
        text_format(out, type->patterned ? ".{%u,}" : "[0-9A-F]{%u,}", 2 * least);
    for (uint32_t octets = least; type->primitive == PRIMITIVE_BASE64 && octets <= most; octets++)
        text_format(out, "%s[^ =]{%u}%s", out->len ? "|" : "", octets / 3 * 4, TAILS[octets % 3]);
}

/* Its words, less those that would be refused for what its patterns do not say. */
static Words *words_of(const Offers *offers) {
    const ValueType *type = &offers->type;
    Regexes *rx = &offers->types->rx;
    Text more = {0};
    bool text = type->variety == VARIETY_ATOMIC && primitive_is_text(type->primitive);
    if (type->primitive == PRIMITIVE_HEX || type->primitive == PRIMITIVE_BASE64)
        write_binary_lengths(type, &more);
    text_add(&more, type->primitive == PRIMITIVE_URI
                        ? "([a-zA-Z][a-zA-Z0-9+.\\-]*:/{0,3}[^/#%\\[\\]][^#%\\[\\]]*|[^:/"
                          "#%\\[\\]]*(/[^#%\\[\\]]*)?)(#[^#%\\[\\]]*)?"
                    : primitive_is_name(type->primitive) ? "[^:]*"
                                                         : "");
    uint32_t term = type->variety == VARIETY_LIST
                        ? rx_spaced(rx, offers->types->all.at[type->parts.at[0]].pattern[SURE],
                                    type->least, type->most)
                    : more.len ? pattern_known(rx, more.at, SURE)
                               : RX_ANYTHING;
    text_free(&more);
    return words_new(rx, rx_all_of(rx, KEY(term, normal_texts(offers->types, type, SURE))),
                     text ? type->least : 0,
                     text                               ? type->most
                     : type->primitive == PRIMITIVE_HEX ? (uint32_t)MIN(2ULL * type->most, NONE)
                                                        : NONE);
}

static bool offer(Offers *offers, Text *out) {
    const ValueType *type = &offers->type;
    if (offers->round < PLAIN_ROUNDS)
        return plain(offers, out);
    if (offers->round == ROUND_EMPTY)
        return offers->rank == 0;
    if (offers->round == ROUND_BOUNDS) {
        const char *key = offers->rank ? type->high.key : type->low.key;
        write_known_text(offers->types, key ? key : "L", out);
        return offers->rank < 2 && type->primitive >= PRIMITIVE_FLOAT;
    }
    /* Without a pattern, the plain rounds leave out few numbers, moments and lists. */
    if (!type->patterned && (type->variety == VARIETY_LIST || type->primitive == PRIMITIVE_DECIMAL))
        return false;
    offers->words = offers->words ? offers->words : words_of(offers);
    Text word = {0};
    bool found =
        offers->round == ROUND_RANDOM
            ? words_random(offers->words, offers->rank, &word)
            : words_at(offers->words, (Palette)(offers->round - ROUND_WORDS), offers->rank, &word);
    text_format(out, "%s%s", primitive_is_name(type->primitive) ? "{}" : "", text_string(&word));
    text_free(&word);
    return found;
}

bool offers_next(Offers *offers, uint64_t known, Text *text) {
    for (; offers->round < ROUND_COUNT; offers->round++, offers->rank = offers->misses = 0) {
        text_clear(text);
        /* Between two numbers that are known, a pattern may refuse some more. */
        uint64_t repeats =
            offers->type.primitive == PRIMITIVE_DECIMAL ? PLAIN_MISSES * known : known;
        if (offers->misses++ <
                (offers->round < PLAIN_ROUNDS ? repeats + PLAIN_MISSES : known + WORD_MISSES) &&
            offer(offers, text)) {
            offers->rank++;
            return true;
        }
    }
    return false;
}

void offers_free(Offers *offers) {
    if (offers->words)
        words_free(offers->words);
}
