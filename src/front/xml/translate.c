#include "front/xml/translate.h"

#include "front/xml/conditions.h"

#include <libxml/valid.h>

typedef struct {
    Translation *made;
    const Relevance *relevance;
    const Schema *schema;
    const View *view;
    Hedge *hedge;
    uint32_t *group;  /* by element, of a loose view */
    Table groups;     /* those that have a state */
    Ids group_states; /* by number in `groups` */
    Ids merged_ids;   /* the states of groups in which some element can have an ID */
    Ids todo;         /* elements and groups, as states, that have no rule yet */
    Text name;
} Translator;

static uint32_t add_state(Translator *t, const char *name, uint32_t item) {
    uint32_t state = instance_state(t->made->instance, name);
    if (state == t->made->item_of.len)
        VEC_PUSH(t->made->item_of, item);
    if (item != NONE)
        t->made->state_of[item] = state;
    return state;
}

static uint32_t add_symbol(Translator *t, const char *name, uint32_t literal) {
    uint32_t symbol = signature_add(&t->made->instance->signature, name, UNRANKED);
    if (symbol == t->made->literal_of.len)
        VEC_PUSH(t->made->literal_of, literal);
    return symbol;
}

static uint32_t empty_word(Translator *t) {
    return regex_make(t->hedge, REGEX_SEQUENCE, (Span){0});
}

static uint32_t letter(Translator *t, uint32_t state) {
    return regex_make(t->hedge, REGEX_STATE, KEY(state));
}

static void add_rule(Translator *t, uint32_t symbol, uint32_t regex, uint32_t target) {
    VEC_PUSH(t->hedge->rules, (HedgeRule){symbol, regex, target});
}

static bool is_new(const Translator *t, const char *state) {
    return names_find(&t->made->instance->states, state) == NONE;
}

static void add_free_values(Translator *t, uint32_t state) {
    uint32_t content = empty_word(t);
    if (!t->made->skeleton) {
        bool first = is_new(t, "[bit]");
        uint32_t bit = add_state(t, "[bit]", NONE);
        for (int i = 0; first && i < 2; i++)
            add_rule(t, add_symbol(t, i ? "[1]" : "[0]", NONE), content, bit);
        content = regex_make(t->hedge, REGEX_STAR, KEY(letter(t, bit)));
    }
    add_rule(t, add_symbol(t, "[value]", NONE), content, state);
}

static void add_literal(Translator *t, uint32_t literal, uint32_t state) {
    text_clear(&t->name);
    text_add(&t->name, "[=");
    for (const char *at = names_get(&t->schema->literals, literal); *at; at++) {
        if ((unsigned char)*at < ' ' || strchr("[]%", *at))
            text_format(&t->name, "%%%02X", (unsigned)*at);
        else
            text_add_char(&t->name, *at);
    }
    text_add(&t->name, "]");
    add_rule(t, add_symbol(t, text_string(&t->name), literal), empty_word(t), state);
}

static bool type_allows(ValueType type, const char *literal) {
    const xmlChar *value = (const xmlChar *)literal;
    return type == VALUE_CDATA                              ? true
           : type == VALUE_NMTOKEN                          ? xmlValidateNmtokenValue(value)
           : type == VALUE_NMTOKENS                         ? xmlValidateNmtokensValue(value)
           : type == VALUE_IDREFS || type == VALUE_ENTITIES ? xmlValidateNamesValue(value)
                                                            : xmlValidateNameValue(value);
}

static void add_values(Translator *t, uint32_t item, uint32_t state) {
    const Attribute *attribute = item_attribute(t->schema, item);
    const ItemNeeds *seen = &t->relevance->of[item];
    if (!attribute_is_possible(attribute))
        return;
    if (!seen->valued || t->made->skeleton) {
        add_rule(t, add_symbol(t, "[value]", NONE), empty_word(t), state);
        return;
    }
    if (!attribute->finite || seen->lifted)
        add_free_values(t, state);
    Span literals = ids_span(attribute->finite ? &attribute->values : &t->relevance->shared);
    bool meets_literals = seen->mingles || attribute_is_id_or_refers(attribute);
    for (uint32_t i = 0; i < literals.len; i++)
        if (attribute->finite ||
            (meets_literals &&
             type_allows(attribute->type, names_get(&t->schema->literals, literals.at[i]))))
            add_literal(t, literals.at[i], state);
}

static uint32_t attribute_slot(Translator *t, uint32_t item) {
    uint32_t state = add_state(t, item_name(t->schema, item), item);
    add_values(t, item, state);
    if (!item_attribute(t->schema, item)->optional)
        return letter(t, state);
    bool first = is_new(t, "[absent]");
    uint32_t absent = add_state(t, "[absent]", NONE);
    if (first)
        add_rule(t, add_symbol(t, "[absent]", NONE), empty_word(t), absent);
    return regex_make(t->hedge, REGEX_CHOICE, KEY(letter(t, state), letter(t, absent)));
}

static uint32_t tag_slot(Translator *t) {
    bool first = is_new(t, "[tag]");
    uint32_t tag = add_state(t, "[tag]", NONE);
    if (first)
        add_free_values(t, tag);
    return letter(t, tag);
}

static bool is_merged(const Translator *t, uint32_t e) {
    return t->view->kind == VIEW_LOOSE && t->relevance->of[e].matters && !t->view->open[e];
}

static uint32_t element_state(Translator *t, uint32_t e) {
    if (!is_merged(t, e)) {
        if (t->made->state_of[e] == NONE)
            VEC_PUSH(t->todo, add_state(t, item_name(t->schema, e), e));
        return t->made->state_of[e];
    }
    uint32_t number = table_add(&t->groups, KEY(t->group[e]));
    if (number == t->group_states.len) {
        text_clear(&t->name);
        text_format(&t->name, "[other%u]", number + 1);
        VEC_PUSH(t->group_states, add_state(t, text_string(&t->name), NONE));
        VEC_PUSH(t->todo, VEC_LAST(t->group_states));
    }
    return t->group_states.at[number];
}

/* Whether the view leaves it to the solver to put `child` in `parent`. */
static bool is_offered(const Translator *t, uint32_t parent, uint32_t child) {
    const View *view = t->view;
    if (view->kind == VIEW_LOOSE)
        return t->relevance->of[child].matters || view->open[child];
    return view->open[parent] && view->open[child] &&
           (view->kind == VIEW_NARROW || view->rank[child] < view->rank[parent]);
}

static bool offers_any(const Translator *t, uint32_t parent, uint32_t model) {
    Span parts = regex_parts(&t->schema->models, model);
    if (t->relevance->outline->model_cost[model] == COST_IMPOSSIBLE)
        return false;
    if (regex_kind(&t->schema->models, model) == REGEX_STATE)
        return is_offered(t, parent, parts.at[0]);
    for (uint32_t i = 0; i < parts.len; i++)
        if (offers_any(t, parent, parts.at[i]))
            return true;
    return false;
}

static uint32_t pruned(Translator *t, uint32_t parent, uint32_t model, bool may_skip);

/* Of the alternatives that offer nothing, the cheapest stands for all, and none is needed where the
 * whole choice may be skipped. In a loose view they hold only elements that do not matter, so a
 * document meets the constraint just as well after that exchange. */
static uint32_t pruned_choice(Translator *t, uint32_t parent, Span parts, bool may_skip) {
    const uint64_t *cost = t->relevance->outline->model_cost;
    Ids kept = {0};
    uint32_t cheapest = NONE;
    for (uint32_t i = 0; i < parts.len; i++) {
        if (offers_any(t, parent, parts.at[i]))
            VEC_PUSH(kept, pruned(t, parent, parts.at[i], may_skip));
        else if (cost[parts.at[i]] < (cheapest == NONE ? COST_IMPOSSIBLE : cost[cheapest]))
            cheapest = parts.at[i];
    }
    bool plain = cheapest != NONE && !may_skip;
    if (plain && (cost[cheapest] > 0 || kept.len == 0))
        VEC_PUSH(kept, pruned(t, parent, cheapest, false));
    ids_make_set(&kept);
    uint32_t choice = regex_make(t->hedge, REGEX_CHOICE, ids_span(&kept));
    VEC_FREE(kept);
    return plain && cost[cheapest] == 0 && choice != empty_word(t)
               ? regex_make(t->hedge, REGEX_OPTION, KEY(choice))
               : choice;
}

static void add_to_word(Translator *t, Ids *word, uint32_t regex) {
    if (regex_kind(t->hedge, regex) == REGEX_SEQUENCE)
        ids_append(word, regex_parts(t->hedge, regex));
    else
        VEC_PUSH(*word, regex);
}

/* A content model that is possible, cut down to the view. With `may_skip` it offers something, and
 * stands directly under a * or a ?. */
static uint32_t pruned(Translator *t, uint32_t parent, uint32_t model, bool may_skip) {
    RegexKind kind = regex_kind(&t->schema->models, model);
    Span parts = regex_parts(&t->schema->models, model);
    if (kind == REGEX_STATE)
        return letter(t, element_state(t, parts.at[0]));
    if (kind == REGEX_CHOICE)
        return pruned_choice(t, parent, parts, may_skip);
    if (kind != REGEX_SEQUENCE && offers_any(t, parent, model))
        return regex_make(t->hedge, kind,
                          KEY(pruned(t, parent, parts.at[0], may_skip || kind != REGEX_PLUS)));
    Ids word = {0};
    for (uint32_t i = 0; kind != REGEX_STAR && kind != REGEX_OPTION && i < parts.len; i++)
        add_to_word(t, &word, pruned(t, parent, parts.at[i], false));
    uint32_t sequence = regex_make(t->hedge, REGEX_SEQUENCE, ids_span(&word));
    VEC_FREE(word);
    return sequence;
}

static void add_element_rule(Translator *t, uint32_t e) {
    const Element *element = &t->schema->elements.at[e];
    uint32_t symbol = add_symbol(t, item_name(t->schema, e), NONE);
    Ids word = {0};
    for (uint32_t i = 0; i < element->attributes.len; i++)
        if (t->relevance->of[element->attributes.at[i]].shown)
            VEC_PUSH(word, attribute_slot(t, element->attributes.at[i]));
    if (t->relevance->of[e].tag != NONE || t->relevance->of[e].lifted)
        VEC_PUSH(word, tag_slot(t));
    add_to_word(t, &word, pruned(t, e, element->content, false));
    add_rule(t, symbol, regex_make(t->hedge, REGEX_SEQUENCE, ids_span(&word)),
             t->made->state_of[e]);
    VEC_FREE(word);
}

static void add_group_rule(Translator *t, uint32_t state) {
    Ids letters = {0};
    for (uint32_t e = 0; e < t->schema->elements.len; e++) {
        uint32_t number = is_merged(t, e) ? table_find(&t->groups, KEY(t->group[e])) : NONE;
        if (number == NONE || t->group_states.at[number] != state)
            continue;
        Span children = groups_get(&t->relevance->outline->children, e);
        for (uint32_t i = 0; i < children.len; i++)
            if (t->relevance->of[children.at[i]].matters)
                VEC_PUSH(letters, letter(t, element_state(t, children.at[i])));
        if (t->relevance->of[e].has_id)
            VEC_PUSH(t->merged_ids, state);
    }
    ids_make_set(&letters);
    uint32_t content = empty_word(t);
    if (letters.len)
        content = regex_make(t->hedge, REGEX_STAR,
                             KEY(regex_make(t->hedge, REGEX_CHOICE, ids_span(&letters))));
    add_rule(t, add_symbol(t, "[other]", NONE), content, state);
    VEC_FREE(letters);
}

Translation translate(const Relevance *relevance, const View *view, bool skeleton) {
    const Schema *schema = relevance->schema;
    uint32_t root = relevance->outline->root;
    Translation made = {.relevance = relevance,
                        .skeleton = skeleton,
                        .instance = instance_new(item_name(schema, root)),
                        .state_of = mem_nones(names_size(&schema->items))};
    made.instance->unranked = true;
    Translator t = {.made = &made,
                    .relevance = relevance,
                    .schema = schema,
                    .view = view,
                    .hedge = &made.instance->hedge,
                    .group = view_groups(relevance, view)};
    uint32_t top = element_state(&t, root);
    made.instance->automaton.final.at[top] = true;
    for (uint32_t i = 0; relevance->outline->occurs[root] && i < t.todo.len; i++) {
        uint32_t e = made.item_of.at[t.todo.at[i]];
        if (e == NONE)
            add_group_rule(&t, t.todo.at[i]);
        else
            add_element_rule(&t, e);
    }
    constrain_translation(&made, view->kind == VIEW_LOOSE, ids_span(&t.merged_ids));
    made.merges = t.group_states.len > 0;
    free(t.group);
    table_free(&t.groups);
    VEC_FREE(t.group_states);
    VEC_FREE(t.merged_ids);
    VEC_FREE(t.todo);
    text_free(&t.name);
    return made;
}

void translation_free(Translation *translation) {
    instance_free(translation->instance);
    free(translation->state_of);
    VEC_FREE(translation->item_of);
    VEC_FREE(translation->literal_of);
}
