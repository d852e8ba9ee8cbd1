#include "automata/words/regex_build.h"

static uint32_t make(RegexStore *store, RegexKind kind, Span parts) {
    uint32_t regex = regex_make(&store->hedge, kind, parts);
    if (regex < store->measures.len)
        return regex;
    RegexMeasure measure = {.letters = kind == REGEX_STATE};
    uint32_t nullable = 0;
    for (uint32_t i = 0; kind != REGEX_STATE && i < parts.len; i++) {
        RegexMeasure part = store->measures.at[parts.at[i]];
        measure.letters = saturated_sum(measure.letters, part.letters);
        measure.depth = MAX(measure.depth, part.depth + 1);
        nullable += part.nullable;
    }
    measure.nullable = kind == REGEX_SEQUENCE
                           ? nullable == parts.len
                           : kind == REGEX_STAR || kind == REGEX_OPTION || nullable > 0;
    VEC_PUSH(store->measures, measure);
    return regex;
}

static RegexKind kind_of(const RegexStore *store, uint32_t regex) {
    return regex_kind(&store->hedge, regex);
}

static uint32_t body_of(const RegexStore *store, uint32_t regex) {
    return regex_parts(&store->hedge, regex).at[0];
}

/* An expression as a sequence or a choice, perhaps of itself alone. */
static Span parts_as(const RegexStore *store, RegexKind kind, const uint32_t *regex) {
    return kind_of(store, *regex) == kind ? regex_parts(&store->hedge, *regex) : (Span){regex, 1};
}

uint32_t regex_any_of(RegexStore *store, Span states) {
    Ids parts = {0};
    for (uint32_t i = 0; i < states.len; i++)
        VEC_PUSH(parts, make(store, REGEX_STATE, KEY(states.at[i])));
    ids_make_set(&parts);
    uint32_t regex = make(store, REGEX_CHOICE, ids_span(&parts));
    VEC_FREE(parts);
    return regex;
}

/* Whether the parts from `start` on begin with `word`. */
static bool has_word_at(const Ids *parts, uint32_t start, Span word) {
    return word.len == 0 || (word.len <= parts->len - start &&
                             span_equal((Span){parts->at + start, word.len}, word));
}

/* Appends the part at `at` and returns how many parts that took. y (x y)* x becomes (y x)+, where
 * x or y may be empty. */
static uint32_t append_part(RegexStore *store, const Ids *parts, uint32_t at, Ids *joined) {
    uint32_t part = parts->at[at];
    if (kind_of(store, part) != REGEX_STAR) {
        VEC_PUSH(*joined, part);
        return 1;
    }
    if (joined->len && VEC_LAST(*joined) == part)
        return 1;
    uint32_t body = body_of(store, part);
    Span word = parts_as(store, REGEX_SEQUENCE, &body);
    for (uint32_t cut = 0; cut <= word.len; cut++) {
        Span x = {word.at, cut}, y = {word.at + cut, word.len - cut};
        if (y.len > joined->len || !has_word_at(joined, joined->len - y.len, y) ||
            !has_word_at(parts, at + 1, x))
            continue;
        ids_append(joined, x);
        joined->len -= word.len;
        uint32_t turned = make(store, REGEX_SEQUENCE, (Span){joined->at + joined->len, word.len});
        VEC_PUSH(*joined, make(store, REGEX_PLUS, KEY(turned)));
        return 1 + x.len;
    }
    VEC_PUSH(*joined, part);
    return 1;
}

uint32_t regex_sequence(RegexStore *store, Span parts) {
    Ids flat = {0}, joined = {0};
    for (uint32_t i = 0; i < parts.len; i++)
        ids_append(&flat, parts_as(store, REGEX_SEQUENCE, &parts.at[i]));
    for (uint32_t at = 0; at < flat.len;)
        at += append_part(store, &flat, at, &joined);
    uint32_t regex = make(store, REGEX_SEQUENCE, ids_span(&joined));
    VEC_FREE(flat);
    VEC_FREE(joined);
    return regex;
}

/* The alternatives of `whole` that `part` does not have, if it has no others and some are left.
 * Otherwise NONE. */
static uint32_t without(RegexStore *store, uint32_t whole, uint32_t part) {
    Span all = parts_as(store, REGEX_CHOICE, &whole), gone = parts_as(store, REGEX_CHOICE, &part);
    Ids kept = {0};
    for (uint32_t i = 0; i < all.len; i++)
        if (!span_contains(gone, all.at[i]))
            VEC_PUSH(kept, all.at[i]);
    bool proper = kept.len > 0 && kept.len + gone.len == all.len;
    uint32_t rest = proper ? make(store, REGEX_CHOICE, ids_span(&kept)) : NONE;
    VEC_FREE(kept);
    return rest;
}

static uint32_t optional(RegexStore *store, uint32_t regex) {
    if (store->measures.at[regex].nullable)
        return regex;
    /* ((x | y) y*)? is x? y*. */
    Span parts = parts_as(store, REGEX_SEQUENCE, &regex);
    if (parts.len == 2 && kind_of(store, parts.at[1]) == REGEX_STAR) {
        uint32_t rest = without(store, parts.at[0], body_of(store, parts.at[1]));
        if (rest != NONE)
            return regex_sequence(store, KEY(optional(store, rest), parts.at[1]));
    }
    return kind_of(store, regex) == REGEX_PLUS ? make(store, REGEX_STAR, KEY(body_of(store, regex)))
                                               : make(store, REGEX_OPTION, KEY(regex));
}

static uint32_t flat_choice(RegexStore *store, uint32_t a, uint32_t b) {
    bool nullable = store->measures.at[a].nullable || store->measures.at[b].nullable;
    const uint32_t sides[] = {a, b};
    Ids parts = {0};
    for (int i = 0; i < 2; i++) {
        uint32_t side =
            kind_of(store, sides[i]) == REGEX_OPTION ? body_of(store, sides[i]) : sides[i];
        if (regex_letters(store, side) > 0)
            ids_append(&parts, parts_as(store, REGEX_CHOICE, &side));
    }
    ids_make_set(&parts);
    uint32_t regex = parts.len ? make(store, REGEX_CHOICE, ids_span(&parts)) : a;
    VEC_FREE(parts);
    return nullable ? optional(store, regex) : regex;
}

uint32_t regex_either(RegexStore *store, uint32_t a, uint32_t b) {
    Span x = parts_as(store, REGEX_SEQUENCE, &a), y = parts_as(store, REGEX_SEQUENCE, &b);
    uint32_t shortest = MIN(x.len, y.len), head = 0, tail = 0;
    while (head < shortest && x.at[head] == y.at[head])
        head++;
    while (head + tail < shortest && x.at[x.len - 1 - tail] == y.at[y.len - 1 - tail])
        tail++;
    if (head + tail == 0)
        return flat_choice(store, a, b);
    uint32_t x_rest = make(store, REGEX_SEQUENCE, (Span){x.at + head, x.len - head - tail});
    uint32_t y_rest = make(store, REGEX_SEQUENCE, (Span){y.at + head, y.len - head - tail});
    Ids parts = {0};
    ids_append(&parts, (Span){x.at, head});
    VEC_PUSH(parts, flat_choice(store, x_rest, y_rest));
    ids_append(&parts, (Span){x.at + x.len - tail, tail});
    uint32_t regex = regex_sequence(store, ids_span(&parts));
    VEC_FREE(parts);
    return regex;
}

uint32_t regex_repeated(RegexStore *store, uint32_t regex) {
    if (regex_letters(store, regex) == 0)
        return regex;
    /* Under a star, the marks * + ? of the whole and of its alternatives say nothing. */
    regex = kind_of(store, regex) >= REGEX_STAR ? body_of(store, regex) : regex;
    Span choices = parts_as(store, REGEX_CHOICE, &regex);
    Ids parts = {0};
    for (uint32_t i = 0; i < choices.len; i++) {
        uint32_t part = choices.at[i];
        part = kind_of(store, part) >= REGEX_STAR ? body_of(store, part) : part;
        ids_append(&parts, parts_as(store, REGEX_CHOICE, &part));
    }
    ids_make_set(&parts);
    uint32_t body = make(store, REGEX_CHOICE, ids_span(&parts));
    VEC_FREE(parts);
    return make(store, REGEX_STAR, KEY(body));
}

void regex_store_free(RegexStore *store) {
    hedge_free(&store->hedge);
    VEC_FREE(store->measures);
}

void hedge_import(Hedge *to, const Hedge *from, const uint32_t *symbols, const uint32_t *states) {
    uint32_t count = table_size(&from->regexes), *image = mem_nones(count);
    for (uint32_t r = 0; r < from->rules.len; r++)
        image[from->rules.at[r].regex] = 0;
    for (uint32_t regex = count; regex-- > 0;) {
        Span parts = regex_parts(from, regex);
        bool used = image[regex] != NONE && regex_kind(from, regex) != REGEX_STATE;
        for (uint32_t i = 0; used && i < parts.len; i++)
            image[parts.at[i]] = 0;
    }
    Ids renamed = {0};
    for (uint32_t regex = 0; regex < count; regex++) {
        if (image[regex] == NONE)
            continue;
        RegexKind kind = regex_kind(from, regex);
        Span parts = regex_parts(from, regex);
        renamed.len = 0;
        for (uint32_t i = 0; i < parts.len; i++)
            VEC_PUSH(renamed, (kind == REGEX_STATE ? states : image)[parts.at[i]]);
        image[regex] = regex_make(to, kind, ids_span(&renamed));
    }
    for (uint32_t r = 0; r < from->rules.len; r++) {
        HedgeRule rule = from->rules.at[r];
        VEC_PUSH(to->rules,
                 (HedgeRule){symbols[rule.symbol], image[rule.regex], states[rule.target]});
    }
    VEC_FREE(renamed);
    free(image);
}
