/* From a text to its value, and back. */
#include "front/xml/values/pattern.h"
#include "front/xml/values/type.h"
#include "front/xml/values/words.h"

#include <ctype.h>
#include <string.h>

enum { KEPT_SPELLINGS = 3, LIST_LETTER = 'L' };

static void normalise(WhiteSpace white, const char *text, Text *out) {
    text_clear(out);
    for (size_t run; *text; text += run) {
        run = white == WHITE_PRESERVE ? strlen(text) : strcspn(text, " \t\n\r");
        if (run > 0) {
            text_add_bytes(out, text, run);
            continue;
        }
        run = white == WHITE_REPLACE ? 1 : strspn(text, " \t\n\r");
        if (white == WHITE_REPLACE || (out->len && text[run]))
            text_add_char(out, ' ');
    }
}

static bool is_inside(const char *key, Bound bound, Order side) {
    Order order = bound.key ? key_order(key, bound.key) : side;
    return order == side || (order == ORDER_EQUAL && !bound.open);
}

static bool has_room_for_digits(const ValueType *type, const char *key) {
    const char *digits = key + 1 + strspn(key + 1, "-0"), *point = strchr(digits, '.');
    return strlen(digits) - (point != NULL) <= type->total_digits &&
           (point ? strlen(point + 1) : 0) <= type->fraction_digits;
}

/* The prefix of a name in a namespace is not known here, so its pattern is not tested. */
static bool read_atom(ValueTypes *types, const ValueType *type, const char *text, Text *key) {
    const char *local =
        primitive_is_name(type->primitive) && *text == '{' ? strrchr(text, '}') : NULL;
    bool fits = (local && local > text + 1) ||
                rx_may_match(&types->rx, type->pattern[MAYBE], local ? local + 1 : text);
    if (!fits || !primitive_key(type->primitive, text, key))
        return false;
    uint32_t length = type->least > 0 || type->most != NONE ? key_length(key->at) : NONE;
    return (length == NONE || (length >= type->least && length <= type->most)) &&
           is_inside(key->at, type->low, ORDER_GREATER) &&
           is_inside(key->at, type->high, ORDER_LESS) &&
           (type->primitive != PRIMITIVE_DECIMAL || has_room_for_digits(type, key->at));
}

static bool read_value(ValueTypes *types, uint32_t number, const char *text, Text *normal,
                       Text *key);

static bool read_list(ValueTypes *types, const ValueType *type, const char *text, Text *key) {
    Text word = {0}, normal = {0}, item = {0};
    uint32_t length = 0;
    bool fits = rx_may_match(&types->rx, type->pattern[MAYBE], text);
    text_add_char(key, types->flat_lists ? PRIMITIVE_STRING : LIST_LETTER);
    for (; fits && *text; length++, text += word.len + (text[word.len] == ' ')) {
        text_clear(&word);
        text_add_bytes(&word, text, strcspn(text, " "));
        fits = read_value(types, type->parts.at[0], word.at, &normal, &item);
        text_format(key, "%s%s", length ? " " : "", fits ? item.at + types->flat_lists : "");
    }
    text_free(&word);
    text_free(&normal);
    text_free(&item);
    return fits && length >= type->least && length <= type->most;
}

static bool read_value(ValueTypes *types, uint32_t number, const char *text, Text *normal,
                       Text *key) {
    const ValueType *type = &types->all.at[number];
    bool fits = false;
    text_clear(key);
    if (type->variety == VARIETY_UNION) {
        for (uint32_t i = 0; !fits && i < type->parts.len; i++)
            fits = read_value(types, type->parts.at[i], text, normal, key);
        fits = fits && rx_may_match(&types->rx, type->pattern[MAYBE], text_string(normal));
    } else {
        normalise(type->white, text, normal);
        fits = (type->variety == VARIETY_LIST ? read_list : read_atom)(types, type,
                                                                       text_string(normal), key);
    }
    return fits && (type->listed == NULL || names_find(type->listed, key->at) != NONE);
}

static bool spells_itself(const char *key) {
    return *key >= PRIMITIVE_ANY && *key <= PRIMITIVE_BASE64;
}

/* The first text stays, and the others make way for later ones. */
static void remember(ValueTypes *types, const char *key, const char *text) {
    uint32_t value = names_add(&types->spelt, key), own = names_add(&types->spellings, text);
    while (types->spellings_of.len < (value + 1) * KEPT_SPELLINGS)
        VEC_PUSH(types->spellings_of, own);
    uint32_t *kept = types->spellings_of.at + (size_t)value * KEPT_SPELLINGS;
    if (own != kept[0] && own != kept[1]) {
        kept[2] = kept[1];
        kept[1] = own;
    }
}

bool value_read(ValueTypes *types, uint32_t type, const char *text, Text *key) {
    Text normal = {0};
    bool fits = read_value(types, type, text, &normal, key);
    if (fits && !(spells_itself(key->at) && strcmp(key->at + 1, text_string(&normal)) == 0))
        remember(types, key->at, text_string(&normal));
    text_free(&normal);
    return fits;
}

/* Way 0 is the key itself. NULL if there is no such way. */
static const char *known_text(const ValueTypes *types, const char *key, uint32_t way) {
    if (way == 0)
        return spells_itself(key) ? key + 1 : NULL;
    uint32_t value = names_find(&types->spelt, key);
    return value == NONE ? NULL
                         : names_get(&types->spellings,
                                     types->spellings_of.at[value * KEPT_SPELLINGS + way - 1]);
}

void write_known_text(const ValueTypes *types, const char *key, Text *out) {
    const char *text = known_text(types, key, 0) ? key + 1 : known_text(types, key, 1);
    text_add(out, text ? text : key + 1);
}

/* Appends a pattern for other texts of the value that one text has. */
static void write_forms(Primitive primitive, const char *text, Text *out) {
    bool number = primitive == PRIMITIVE_DECIMAL || primitive == PRIMITIVE_FLOAT ||
                  primitive == PRIMITIVE_DOUBLE,
         fraction = strchr(text, '.');
    if (primitive == PRIMITIVE_BOOLEAN) {
        text_add(out, *text == 't' ? "1" : "0");
        return;
    }
    if (number)
        text_add(out, *text == '-' ? "-0*" : "\\+?0*");
    for (text += number ? strspn(text, "+-0") : 0; *text && *text != 'Z'; text++)
        text_format(out,
                    primitive == PRIMITIVE_HEX     ? "[%c%c]"
                    : *text == '.' || *text == '+' ? "\\%c"
                                                   : "%c",
                    *text, tolower(*text));
    if (number || primitive == PRIMITIVE_DATE_TIME || primitive == PRIMITIVE_TIME)
        text_add(out, fraction ? "0*" : "(\\.0+)?");
    text_add(out, *text                                      ? "(Z|\\+00:00)"
                  : number && primitive != PRIMITIVE_DECIMAL ? "([eE]\\+?0+)?"
                                                             : "");
}

static bool reads_as(ValueTypes *types, uint32_t type, const Text *text, const char *key) {
    Text normal = {0}, found = {0};
    bool same =
        read_value(types, type, text_string(text), &normal, &found) && strcmp(found.at, key) == 0;
    text_free(&normal);
    text_free(&found);
    return same;
}

/* Looks among those forms for one that passes the patterns, as `007` does `[0-9]{3}`. */
static bool spell_by_pattern(ValueTypes *types, uint32_t type, uint32_t part, const char *key,
                             Text *text) {
    const ValueType *own = &types->all.at[part];
    bool found = false;
    for (uint32_t i = 0; own->variety == VARIETY_UNION && !found && i < own->parts.len; i++)
        found = spell_by_pattern(types, type, own->parts.at[i], key, text);
    if (own->variety != VARIETY_ATOMIC || *key != (char)own->primitive ||
        *key < PRIMITIVE_BOOLEAN || !(own->patterned || types->all.at[type].patterned))
        return found;
    Text forms = {0};
    Error error = {0};
    text_clear(text);
    write_known_text(types, key, text);
    write_forms(own->primitive, text_string(text), &forms);
    uint32_t term = pattern_read(&types->rx, text_string(&forms), SURE, &error);
    if (term != NONE) {
        term =
            rx_all_of(&types->rx, KEY(term, own->pattern[SURE], types->all.at[type].pattern[SURE]));
        Words *words = words_new(&types->rx, term, 0, (uint32_t)text->len + 64);
        found = words_at(words, PALETTE_WHOLE, 0, text) && reads_as(types, type, text, key);
        words_free(words);
    }
    error_clear(&error);
    text_free(&forms);
    return found;
}

bool value_spell(ValueTypes *types, uint32_t type, const char *key, Text *text) {
    /* Xerces compares enumerated octets as they are written. */
    uint32_t first = *key == PRIMITIVE_HEX && types->all.at[type].listed;
    for (uint32_t way = 0; way <= KEPT_SPELLINGS; way++) {
        const char *known = known_text(types, key, (first + way) % (KEPT_SPELLINGS + 1));
        text_clear(text);
        text_add(text, known ? known : "");
        if (known && reads_as(types, type, text, key))
            return true;
    }
    return spell_by_pattern(types, type, type, key, text);
}

/* Only text has just one spelling. */
bool value_may_have(ValueTypes *types, uint32_t type, const char *key) {
    const ValueType *own = &types->all.at[type];
    Text text = {0};
    bool has = own->variety == VARIETY_ATOMIC &&
                       (*key != (char)own->primitive || primitive_is_text(own->primitive))
                   ? value_spell(types, type, key, &text)
                   : own->listed == NULL || own->unread > 0 || names_find(own->listed, key) != NONE;
    text_free(&text);
    return has;
}
