/* The values that some types share, found one by one and kept. */
#include "front/xml/values/offers.h"

struct Supply {
    Names keys;
    uint32_t lead;        /* the type whose texts are offered */
    uint32_t next_listed; /* in its enumeration */
    VEC(Offers) leaves;
    uint32_t leaf;
};

static Bound tighter(Bound own, Bound other, Order side) {
    return own.key == NULL || (other.key && key_order(other.key, own.key) == side) ? other : own;
}

/* The patterns of a union and of text are on the same words as its own. Those of a number need not
 * be, since one value has many texts. */
static void narrow(Regexes *rx, ValueType *type, const ValueType *by) {
    bool alike = by->variety == type->variety && by->primitive == type->primitive;
    if (by->variety == VARIETY_UNION ||
        (alike && (primitive_is_text(type->primitive) || !type->patterned))) {
        type->pattern[SURE] = rx_all_of(rx, KEY(type->pattern[SURE], by->pattern[SURE]));
        type->patterned |= by->patterned;
    }
    if (!alike)
        return;
    type->white = MAX(type->white, by->white);
    type->language |= by->language;
    type->least = MAX(type->least, by->least);
    type->most = MIN(type->most, by->most);
    type->total_digits = MIN(type->total_digits, by->total_digits);
    type->fraction_digits = MIN(type->fraction_digits, by->fraction_digits);
    type->low = tighter(type->low, by->low, ORDER_GREATER);
    type->high = tighter(type->high, by->high, ORDER_LESS);
}

static void add_leaves(ValueTypes *types, Supply *supply, uint32_t number, Span all_of,
                       const char *hint, Table *met) {
    ValueType type = types->all.at[number];
    uint32_t known = table_size(met);
    if (table_add(met, KEY(number)) < known)
        return;
    if (type.variety == VARIETY_UNION && type.listed == NULL) {
        for (uint32_t i = 0; i < 2 * type.parts.len; i++) {
            uint32_t member = type.parts.at[i < type.parts.len ? i : i - type.parts.len];
            if (i >= type.parts.len ||
                !(types->all.at[member].traits & (TRAIT_ID | TRAIT_IDREF | TRAIT_ENTITY)))
                add_leaves(types, supply, member, all_of, hint, met);
        }
        return;
    }
    for (uint32_t i = 0; i < all_of.len; i++)
        narrow(&types->rx, &type, &types->all.at[all_of.at[i]]);
    VEC_PUSH(supply->leaves, (Offers){types, type, .hint = hint});
}

static int reluctance(const ValueType *type) {
    return type->listed ? 0 : type->variety == VARIETY_UNION ? 3 : type->patterned ? 1 : 2;
}

static bool takes_hint(const ValueType *type) {
    return type->listed == NULL && type->primitive < PRIMITIVE_BOOLEAN;
}

static Supply *supply_for(ValueTypes *types, Span all_of, const char *hint) {
    uint32_t lead = all_of.at[0];
    for (uint32_t i = 1; i < all_of.len; i++)
        if (reluctance(&types->all.at[all_of.at[i]]) < reluctance(&types->all.at[lead]))
            lead = all_of.at[i];
    uint32_t name = names_add(&types->hints, takes_hint(&types->all.at[lead]) ? hint : "value"),
             entry = table_add_joined(&types->supplied, KEY(name), all_of);
    if (entry == types->supplies.len) {
        Table met = {0};
        VEC_PUSH(types->supplies, NEW(Supply, 1));
        VEC_LAST(types->supplies)->lead = lead;
        add_leaves(types, VEC_LAST(types->supplies), lead, all_of, names_get(&types->hints, name),
                   &met);
        table_free(&met);
    }
    return types->supplies.at[entry];
}

/* Leaves in `key` the next value that is offered, or nothing for a text that has none. */
static bool next_key(ValueTypes *types, Supply *supply, Offers *leaf, Text *text, Text *key) {
    const Names *listed = leaf->type.listed;
    text_clear(key);
    if (listed && supply->next_listed < names_size(listed)) {
        text_add(key, names_get(listed, supply->next_listed++));
        return true;
    }
    if (listed || !offers_next(leaf, names_size(&supply->keys), text))
        return false;
    if (!value_read(types, supply->lead, text_string(text), key))
        text_clear(key);
    return true;
}

bool value_at(ValueTypes *types, Span all_of, uint64_t index, const char *hint, Text *key) {
    Supply *supply = supply_for(types, all_of, hint);
    Text text = {0};
    while (names_size(&supply->keys) <= index && supply->leaf < supply->leaves.len) {
        Offers *leaf = &supply->leaves.at[supply->leaf];
        if (!next_key(types, supply, leaf, &text, key)) {
            supply->leaf++;
            supply->next_listed = 0;
            continue;
        }
        bool shared = key->len > 0 && names_find(&supply->keys, key->at) == NONE;
        for (uint32_t i = 0; shared && i < all_of.len; i++)
            shared = (all_of.at[i] == supply->lead && !leaf->type.listed) ||
                     value_spell(types, all_of.at[i], key->at, &text);
        if (shared) {
            names_add(&supply->keys, key->at);
            leaf->misses = 0;
        }
    }
    text_free(&text);
    text_clear(key);
    if (index < names_size(&supply->keys))
        text_add(key, names_get(&supply->keys, (uint32_t)index));
    return key->len > 0;
}

void supplies_free(ValueTypes *types) {
    for (uint32_t s = 0; s < types->supplies.len; s++) {
        Supply *supply = types->supplies.at[s];
        for (uint32_t i = 0; i < supply->leaves.len; i++)
            offers_free(&supply->leaves.at[i]);
        VEC_FREE(supply->leaves);
        names_free(&supply->keys);
        free(supply);
    }
    VEC_FREE(types->supplies);
    table_free(&types->supplied);
    names_free(&types->hints);
}
