#include "front/xml/shape/translate.h"

#include "base/index.h"

#include <string.h>

enum {
    MOST_WRITTEN_OUT = 6,
    LONGEST_REPETITION = 1000000 /* in a sample; a higher bound is none */
};

typedef struct {
    Translation *made;
    const Grammar *grammar;
    const Outline *outline;
    const ItemNeeds *needs;
    const View *view;
    Hedge *hedge;
    uint32_t *group;  /* by item, of a loose view */
    uint32_t *rank;   /* by item, as view_ranks gives it */
    uint32_t *lowest; /* by model: the least rank in it */
    Index memo;       /* by a Memo and what it is made of */
    Ids todo; /* elements, or for a merged one the first of its group, that have no rule yet */
    Text name;
} Translator;

typedef enum { MEMO_PRUNED, MEMO_HELPER, MEMO_LITERAL, MEMO_POWER, MEMO_GROUP } Memo;

static uint32_t add_state(Translator *t, const char *name, uint32_t item) {
    VEC_PUSH(t->made->item_of, item);
    return instance_fresh_state(t->made->instance, name);
}

static uint32_t item_state(Translator *t, uint32_t item) {
    text_clear(&t->name);
    write_item(&t->name, t->grammar, item);
    return t->made->state_of[item] = add_state(t, text_string(&t->name), item);
}

static uint32_t add_symbol(Translator *t, const char *name, uint32_t literal) {
    uint32_t symbol = signature_add(&t->made->instance->signature, name, UNRANKED);
    if (symbol == t->made->literal_of.len)
        VEC_PUSH(t->made->literal_of, literal);
    return symbol;
}

static uint32_t empty_word(const Translator *t) {
    return regex_make(t->hedge, REGEX_SEQUENCE, (Span){0});
}

static uint32_t letter(const Translator *t, uint32_t state) {
    return regex_make(t->hedge, REGEX_STATE, KEY(state));
}

static uint32_t wrapped(const Translator *t, RegexKind kind, uint32_t regex) {
    return regex == empty_word(t) ? regex : regex_make(t->hedge, kind, KEY(regex));
}

/* Takes the parts. */
static uint32_t joined(const Translator *t, RegexKind kind, Ids *parts) {
    uint32_t regex = regex_make(t->hedge, kind, ids_span(parts));
    VEC_FREE(*parts);
    return regex;
}

static void add_rule(Translator *t, const char *symbol, uint32_t regex, uint32_t target) {
    VEC_PUSH(t->hedge->rules, (HedgeRule){add_symbol(t, symbol, NONE), regex, target});
}

typedef enum { HELPER_BIT, HELPER_ABSENT, HELPER_TAG } Helper;
static uint32_t helper(Translator *t, Helper which);

static void add_free_values(Translator *t, uint32_t state) {
    add_rule(t, "[value]",
             t->made->skeleton ? empty_word(t) : wrapped(t, REGEX_STAR, helper(t, HELPER_BIT)),
             state);
}

static uint32_t helper(Translator *t, Helper which) {
    static const char *const NAMES[] = {"[bit]", "[absent]", "[tag]"};
    uint32_t state = *index_slot(&t->memo, KEY(MEMO_HELPER, which), NONE);
    if (state != NONE)
        return letter(t, state);
    state = add_state(t, NAMES[which], which == HELPER_TAG ? STATE_TAG : NONE);
    *index_slot(&t->memo, KEY(MEMO_HELPER, which), NONE) = state;
    if (which == HELPER_TAG)
        add_free_values(t, state);
    else
        add_rule(t, which == HELPER_BIT ? "[0]" : NAMES[which], empty_word(t), state);
    if (which == HELPER_BIT)
        add_rule(t, "[1]", empty_word(t), state);
    return letter(t, state);
}

/* Lets an item have a value, if its type has it. */
static void add_literal(Translator *t, uint32_t item, uint32_t key, uint32_t state) {
    const Item *own = &t->grammar->items.at[item];
    Text text = {0};
    ValueTypes *types = t->grammar->schema->values;
    const char *value = schema_string(t->grammar->schema, key);
    bool has = value_spell(types, own->values, value, &text) || key == own->pinned ||
               (t->made->loose && value_may_have(types, own->values, value));
    if (!has || span_contains(tracks_list(&t->grammar->tracks, own->excluded), key)) {
        text_free(&text);
        return;
    }
    uint32_t *symbol = index_slot(&t->memo, KEY(MEMO_LITERAL, key), NONE);
    text_clear(&t->name);
    text_add(&t->name, "[=");
    for (const char *at = text_string(&text); *at; at++)
        text_format(&t->name, (unsigned char)*at < ' ' || strchr("[]%", *at) ? "%%%02X" : "%c",
                    (unsigned char)*at);
    text_add(&t->name, "]");
    /* Values of different types can be written alike. */
    if (*symbol == NONE &&
        names_find(&t->made->instance->signature.names, text_string(&t->name)) != NONE)
        text_format(&t->name, "%u", key);
    *symbol = *symbol == NONE ? add_symbol(t, text_string(&t->name), key) : *symbol;
    VEC_PUSH(t->hedge->rules, (HedgeRule){*symbol, empty_word(t), state});
    text_free(&text);
}

/* Gives `item` the few values of `source`. Returns whether those are all that the source has. */
static bool add_values_of(Translator *t, uint32_t item, uint32_t source, uint32_t state) {
    const Item *own = &t->grammar->items.at[source];
    Schema *schema = t->grammar->schema;
    if (own->pinned != NONE) {
        add_literal(t, item, own->pinned, state);
        return true;
    }
    uint64_t count = value_type_count(schema->values, own->values), index = 0;
    Text key = {0};
    for (; index < count && value_at(schema->values, KEY(own->values), index, "value", &key);
         index++)
        add_literal(t, item, names_add(&schema->strings, text_string(&key)), state);
    text_free(&key);
    return index == count;
}

static void add_values(Translator *t, uint32_t item, uint32_t state) {
    const ItemNeeds *needs = &t->needs[item];
    if (t->grammar->items.at[item].impossible)
        return;
    if (!needs->valued || t->made->skeleton) {
        add_rule(t, "[value]", empty_word(t), state);
        return;
    }
    bool listed = item_value_count(t->grammar, item) <= MOST_LISTED_VALUES;
    if (listed && (add_values_of(t, item, item, state) || !t->made->loose) && !needs->lifted)
        return;
    add_free_values(t, state);
    Span shared = ids_span(&t->made->setting->relevance.shared);
    for (uint32_t i = 0;
         i < shared.len &&
         (needs->mingles || (item_traits(t->grammar, item) & (TRAIT_ID | TRAIT_IDREF)));
         i++)
        add_values_of(t, item, shared.at[i], state);
}

static uint32_t attribute_slot(Translator *t, uint32_t item) {
    const Item *own = &t->grammar->items.at[item];
    uint32_t state = item_state(t, item);
    add_values(t, item, state);
    uint32_t slot =
        own->many && t->made->loose ? wrapped(t, REGEX_PLUS, letter(t, state)) : letter(t, state);
    return own->optional ? regex_make(t->hedge, REGEX_CHOICE, KEY(slot, helper(t, HELPER_ABSENT)))
                         : slot;
}

static bool is_merged(const Translator *t, uint32_t element) {
    return t->made->loose && t->needs[element].matters && !t->view->open[element];
}

static uint32_t element_state(Translator *t, uint32_t element) {
    uint32_t *state = is_merged(t, element)
                          ? index_slot(&t->memo, KEY(MEMO_GROUP, t->group[element]), NONE)
                          : &t->made->state_of[element];
    if (*state != NONE)
        return *state;
    VEC_PUSH(t->todo, element);
    t->made->merges |= is_merged(t, element);
    return *state = is_merged(t, element) ? add_state(t, "[other]", NONE) : item_state(t, element);
}

static void add_to_word(const Translator *t, Ids *word, uint32_t regex) {
    if (regex_kind(t->hedge, regex) == REGEX_SEQUENCE)
        ids_append(word, regex_parts(t->hedge, regex));
    else
        VEC_PUSH(*word, regex);
}

/* Just `count` of an expression, or with `up_to` at most that many. */
static uint32_t power(Translator *t, uint32_t regex, uint32_t count, bool up_to) {
    Ids word = {0};
    if (count > MOST_WRITTEN_OUT && regex != empty_word(t)) {
        uint32_t half = *index_slot(&t->memo, KEY(MEMO_POWER, regex, count / 2, up_to), NONE);
        if (half == NONE) {
            half = add_state(t, "[group]", STATE_GROUP);
            *index_slot(&t->memo, KEY(MEMO_POWER, regex, count / 2, up_to), NONE) = half;
            add_rule(t, "[group]", power(t, regex, count / 2, up_to), half);
        }
        half = up_to ? wrapped(t, REGEX_OPTION, letter(t, half)) : letter(t, half);
        ids_append(&word, KEY(half, half));
        count %= 2;
    }
    for (uint32_t i = 0; i < count && regex != empty_word(t); i++)
        add_to_word(t, &word, up_to ? wrapped(t, REGEX_OPTION, regex) : regex);
    return joined(t, REGEX_SEQUENCE, &word);
}

static uint32_t pruned(Translator *t, uint32_t number, uint32_t below, bool may_skip);

/* Of the alternatives that offer nothing, the cheapest stands for all, and none is needed where the
 * whole choice may be skipped. In a loose view they hold only elements that do not matter, so a
 * document meets the constraint just as well after that exchange. */
static uint32_t pruned_choice(Translator *t, Span parts, uint32_t below, bool may_skip) {
    Ids kept = {0};
    uint32_t cheapest = MODEL_NEVER;
    for (uint32_t i = 0; i < parts.len; i++) {
        if (t->lowest[parts.at[i]] < below)
            VEC_PUSH(kept, pruned(t, parts.at[i], below, may_skip));
        else if (model_cost(t->outline, parts.at[i]) < model_cost(t->outline, cheapest))
            cheapest = parts.at[i];
    }
    uint32_t plain = cheapest == MODEL_NEVER || may_skip ? NONE : pruned(t, cheapest, below, false);
    if (plain != NONE && plain != empty_word(t))
        VEC_PUSH(kept, plain);
    ids_make_set(&kept);
    uint32_t choice = joined(t, REGEX_CHOICE, &kept);
    return plain == empty_word(t) ? wrapped(t, REGEX_OPTION, choice) : choice;
}

static uint32_t pruned_repetition(Translator *t, Model model, uint32_t below, bool may_skip) {
    bool offers = t->lowest[model.parts.at[0]] < below;
    if (!offers && model.least == 0)
        return empty_word(t);
    uint32_t part = pruned(t, model.parts.at[0], below,
                           offers && (model.least == 0 || (may_skip && model.least == 1)));
    bool endless = model.most == NONE || (!t->made->loose && model.most >= LONGEST_REPETITION);
    if (offers && endless && model.least == 1)
        return wrapped(t, REGEX_PLUS, part);
    Ids word = {0};
    add_to_word(t, &word, power(t, part, model.least, false));
    if (offers)
        add_to_word(t, &word,
                    endless ? wrapped(t, REGEX_STAR, part)
                            : power(t, part, model.most - model.least, true));
    return joined(t, REGEX_SEQUENCE, &word);
}

/* A model that is possible, cut down to the elements of a rank below `below`. With `may_skip` it
 * offers something, and stands directly under a repetition that needs nothing. The parts of an
 * `all` keep their order, which changes no count. */
static uint32_t pruned(Translator *t, uint32_t number, uint32_t below, bool may_skip) {
    below = t->lowest[number] < below ? below : 0;
    uint32_t regex = *index_slot(&t->memo, KEY(MEMO_PRUNED, number, below, may_skip), NONE);
    if (regex != NONE)
        return regex;
    Model model = model_at(t->grammar, number);
    if (model.kind == MODEL_ITEM) {
        regex = letter(t, element_state(t, model.parts.at[0]));
    } else if (model.kind == MODEL_CHOICE) {
        regex = below ? pruned_choice(t, model.parts, below, may_skip)
                      : pruned(t, t->outline->pick[model_node(t->grammar, number)], 0, false);
    } else if (model.kind == MODEL_REPEAT) {
        regex = pruned_repetition(t, model, below, may_skip);
    } else {
        Ids word = {0};
        for (uint32_t i = 0; i < model.parts.len; i++)
            add_to_word(t, &word, pruned(t, model.parts.at[i], below, false));
        regex = joined(t, REGEX_SEQUENCE, &word);
    }
    return *index_slot(&t->memo, KEY(MEMO_PRUNED, number, below, may_skip), NONE) = regex;
}

static void add_element_rule(Translator *t, uint32_t element) {
    const Item *own = &t->grammar->items.at[element];
    const ItemNeeds *needs = &t->needs[element];
    Ids word = {0};
    for (uint32_t item = element + 1; item <= element + own->attribute_count; item++)
        if (t->needs[item].shown)
            VEC_PUSH(word, attribute_slot(t, item));
    if (needs->tag != NONE || needs->lifted) {
        VEC_PUSH(word, helper(t, HELPER_TAG));
    } else if (needs->valued) {
        uint32_t text = add_state(t, "[text]", STATE_TEXT);
        add_values(t, element, text);
        VEC_PUSH(word, letter(t, text));
    }
    uint32_t below = t->view->kind == VIEW_FLAT && t->view->open[element]
                         ? t->rank[element]
                         : t->made->loose || t->view->open[element];
    add_to_word(t, &word, pruned(t, own->content, below, false));
    text_clear(&t->name);
    if (own->name.space != t->grammar->schema->target)
        text_format(&t->name, "{%s}", schema_string(t->grammar->schema, own->name.space));
    write_item(&t->name, t->grammar, element);
    add_rule(t, text_string(&t->name), joined(t, REGEX_SEQUENCE, &word),
             t->made->state_of[element]);
}

static void add_group_rule(Translator *t, uint32_t first) {
    uint32_t state = element_state(t, first);
    bool *seen = NEW(bool, t->outline->nodes);
    Ids todo = {0}, letters = {0};
    for (uint32_t element = 0; element < t->grammar->items.len; element++) {
        if (is_merged(t, element) && t->group[element] == t->group[first]) {
            t->made->merged_in[element] = state;
            ids_append(&todo, groups_get(&t->outline->below, element));
        }
    }
    while (todo.len) {
        uint32_t node = VEC_POP(todo);
        if (!seen[node] && node >= t->grammar->items.len)
            ids_append(&todo, groups_get(&t->outline->below, node));
        else if (!seen[node] && t->needs[node].matters)
            VEC_PUSH(letters, letter(t, element_state(t, node)));
        seen[node] = true;
    }
    ids_make_set(&letters);
    add_rule(t, "[other]",
             letters.len ? wrapped(t, REGEX_STAR, joined(t, REGEX_CHOICE, &letters))
                         : empty_word(t),
             state);
    VEC_FREE(todo);
    free(seen);
}

static uint32_t *lowest_ranks(const Translator *t) {
    uint32_t count = table_size(&t->grammar->models), *lowest = mem_nones(count);
    for (uint32_t m = 0; m < count; m++) {
        Model model = model_at(t->grammar, m);
        for (uint32_t i = 0; i < model.parts.len && t->outline->occurs[model_node(t->grammar, m)];
             i++)
            lowest[m] = MIN(lowest[m], model.kind == MODEL_ITEM ? t->rank[model.parts.at[i]]
                                                                : lowest[model.parts.at[i]]);
    }
    return lowest;
}

Translation translate(const Setting *setting, const View *view, bool skeleton) {
    const Grammar *grammar = setting->grammar;
    Translation made = {
        .setting = setting,
        .loose = view->kind == VIEW_LOOSE,
        .skeleton = skeleton,
        .instance = instance_new(
            schema_string(grammar->schema, grammar->schema->elements.at[grammar->root].name.local)),
        .state_of = mem_nones(grammar->items.len),
        .merged_in = mem_nones(grammar->items.len)};
    made.instance->unranked = true;
    Translator t = {&made,
                    grammar,
                    setting->outline,
                    setting->relevance.of,
                    view,
                    &made.instance->hedge,
                    .rank = view_ranks(view, setting)};
    t.group = made.loose ? view_groups(view, setting) : NULL;
    t.lowest = lowest_ranks(&t);
    Ids roots = {0};
    outline_children(setting->outline, model_node(grammar, grammar->top), &roots);
    for (uint32_t i = 0; i < roots.len; i++) {
        uint32_t top = view->open[roots.at[i]] ? element_state(&t, roots.at[i]) : NONE;
        if (top != NONE)
            made.instance->automaton.final.at[top] = true;
    }
    for (uint32_t i = 0; i < t.todo.len; i++)
        (is_merged(&t, t.todo.at[i]) ? add_group_rule : add_element_rule)(&t, t.todo.at[i]);
    VEC_FREE(roots);
    free(t.group);
    free(t.rank);
    free(t.lowest);
    index_free(&t.memo);
    VEC_FREE(t.todo);
    text_free(&t.name);
    return made;
}

void translation_free(Translation *translation) {
    instance_free(translation->instance);
    free(translation->state_of);
    free(translation->merged_in);
    VEC_FREE(translation->item_of);
    VEC_FREE(translation->literal_of);
    *translation = (Translation){0};
}
