#include "front/xml/sample.h"

enum { LONGEST_KEY_CHAIN = 4 };

/* A reference that is to name the ID with this index, counted round if it need not differ. */
typedef struct {
    uint32_t attribute, index;
} Reference;

typedef struct {
    const Translation *translation;
    const Relevance *relevance;
    const Schema *schema;
    const Run *run;
    Sample sample;
    uint32_t *term; /* by node of the run */
    Table meanings; /* (the element of a tag or NONE, term), or in a skeleton (item, turn, 0) */
    Ids meaning;    /* the string of each */
    Names stems;
    Ids stem_uses;                 /* for each stem, in values and in texts */
    uint32_t *turns, shared_turns; /* by item: how many values it has taken */
    /* Attributes that still lack an ID, by how well they can take one. */
    Ids due, spare, risky;
    VEC(Reference) references;
    uint32_t ids_needed;
    Text text;
} Sampler;

static const char *local_name(const char *name) {
    const char *colon = strrchr(name, ':');
    return colon && colon[1] ? colon + 1 : name;
}

/* A string that is no literal and is new: the stem, the joint and a number. */
static uint32_t fresh_string(Sampler *s, const char *stem, char joint) {
    uint32_t number = 2 * names_add(&s->stems, stem) + (joint == ' ');
    uint32_t known = names_size(&s->sample.strings), string;
    VEC_RESIZE(s->stem_uses, (size_t)names_size(&s->stems) * 2);
    do {
        text_clear(&s->text);
        text_format(&s->text, "%s%c%u", stem, joint, ++s->stem_uses.at[number]);
        string = names_add(&s->sample.strings, text_string(&s->text));
    } while (string < known);
    return string;
}

/* A list of entities is made new by making it longer. */
static uint32_t fresh_value(Sampler *s, uint32_t item) {
    const Attribute *attribute = item_attribute(s->schema, item);
    if (attribute->type != VALUE_ENTITIES)
        return fresh_string(s,
                            attribute->type == VALUE_ID
                                ? local_name(item_name(s->schema, attribute->element))
                            : attribute_refers(attribute) ? "id"
                                                          : local_name(attribute->name),
                            '-');
    Span names = ids_span(&attribute->values);
    if (attribute->preset != NONE && names.len > 1)
        names = (Span){names.at + 1, names.len - 1};
    text_clear(&s->text);
    for (uint32_t rest = ++s->shared_turns; rest > 0; rest = (rest - 1) / names.len)
        text_format(&s->text, s->text.len ? " %s" : "%s",
                    names_get(&s->sample.strings, names.at[(rest - 1) % names.len]));
    return names_add(&s->sample.strings, text_string(&s->text));
}

static uint32_t fresh_text(Sampler *s, uint32_t e) {
    return fresh_string(s, local_name(item_name(s->schema, e)), ' ');
}

/* The string for a key of `meanings`, made when first needed for an attribute or an element's text.
 */
static uint32_t meaning_of(Sampler *s, Span key, uint32_t item) {
    uint32_t number = table_add(&s->meanings, key);
    if (number == s->meaning.len)
        VEC_PUSH(s->meaning,
                 item_is_element(s->schema, item) ? fresh_text(s, item) : fresh_value(s, item));
    return s->meaning.at[number];
}

/* Counts the values that an item takes, and starts again at its cap. */
static uint32_t next_turn(Sampler *s, uint32_t item) {
    return s->turns[item]++ % s->relevance->of[item].cap;
}

/* Whether the item is to have one value throughout. Elsewhere it does no harm to differ. */
static bool stays_constant(const Sampler *s, uint32_t item) {
    const ItemNeeds *seen = &s->relevance->of[item];
    return seen->alike || (seen->watched && !seen->varied);
}

static void refer_later(Sampler *s, uint32_t item) {
    const ItemNeeds *seen = &s->relevance->of[item];
    uint32_t index = stays_constant(s, item) ? 0
                     : seen->mingles         ? s->shared_turns++
                                             : next_turn(s, item);
    VEC_PUSH(s->references, (Reference){s->sample.attributes.len, index});
    s->ids_needed = MAX(s->ids_needed, seen->varied ? index + 1 : 1);
}

/* The value of an attribute that is there, where the solver chose none. NONE if it comes later. */
static uint32_t chosen_value(Sampler *s, uint32_t item) {
    const Attribute *attribute = item_attribute(s->schema, item);
    const ItemNeeds *seen = &s->relevance->of[item];
    bool differs = seen->varied && !seen->alike;
    if (seen->source != NONE)
        return NONE;
    if (attribute->finite)
        return attribute->values.at[differs ? next_turn(s, item) % attribute->values.len : 0];
    if (attribute->type == VALUE_ID) {
        VEC_PUSH(s->due, s->sample.attributes.len);
        return NONE;
    }
    if (attribute_refers(attribute)) {
        refer_later(s, item);
        return NONE;
    }
    if (!differs && attribute->values.len && !seen->mingles)
        return attribute->values.at[0];
    if (!stays_constant(s, item) && !(seen->watched && !seen->valued))
        return meaning_of(s, KEY(item, next_turn(s, item), 0), item);
    return attribute->type == VALUE_ENTITIES
               ? attribute->values.at[0]
               : names_add(&s->sample.strings,
                           seen->mingles ? "same" : local_name(attribute->name));
}

static void add_shown(Sampler *s, uint32_t item, uint32_t node) {
    if (s->translation->item_of.at[run_state(s->run, node)] != item)
        return;
    uint32_t value = s->translation->literal_of.at[run_symbol(s->run, node)];
    if (s->translation->skeleton || !s->relevance->of[item].valued)
        value = chosen_value(s, item);
    else if (value == NONE)
        value = meaning_of(s, KEY(NONE, s->term[node]), item);
    VEC_PUSH(s->sample.attributes, (SampleAttribute){item, value});
}

static void add_hidden(Sampler *s, uint32_t item) {
    const Attribute *attribute = item_attribute(s->schema, item);
    uint32_t value = NONE;
    if (!attribute->optional && (attribute->preset == NONE || attribute_is_id_or_refers(attribute)))
        value = chosen_value(s, item);
    else if (attribute->type == VALUE_ID)
        ids_append(s->relevance->of[item].watched ? &s->risky : &s->spare,
                   KEY(s->sample.attributes.len));
    else
        return;
    VEC_PUSH(s->sample.attributes, (SampleAttribute){item, value});
}

static uint32_t tag_string(Sampler *s, uint32_t e, uint32_t node) {
    uint32_t place = s->relevance->of[e].tag == TAG_IN_TEXT ? e : s->relevance->of[e].tag;
    if (!s->translation->skeleton || s->relevance->of[e].alike)
        return meaning_of(s, KEY(e, s->term[node]), place);
    return meaning_of(s, KEY(e, next_turn(s, e), 0), place);
}

/* An element that can hold only text, or holds nothing else, reads better with some. */
static uint32_t filler_text(Sampler *s, uint32_t e, bool childless) {
    if (!s->schema->elements.at[e].text || !childless)
        return NONE;
    return s->relevance->of[e].watched
               ? names_add(&s->sample.strings, local_name(item_name(s->schema, e)))
               : fresh_text(s, e);
}

/* Adds the element at a node of the run, and returns the nodes of its child elements. */
static Span add_node(Sampler *s, uint32_t node, uint32_t parent) {
    uint32_t e = s->translation->item_of.at[run_state(s->run, node)], tag = s->relevance->of[e].tag;
    Span children = run_children(s->run, node),
         items = ids_span(&s->schema->elements.at[e].attributes);
    uint32_t first = s->sample.attributes.len, used = 0, text = NONE;
    for (uint32_t i = 0; i < items.len; i++) {
        if (s->relevance->of[items.at[i]].shown)
            add_shown(s, items.at[i], children.at[used++]);
        else if (items.at[i] != tag)
            add_hidden(s, items.at[i]);
    }
    if (tag == TAG_IN_TEXT)
        text = tag_string(s, e, children.at[used++]);
    else if (tag != NONE)
        VEC_PUSH(s->sample.attributes,
                 (SampleAttribute){tag, tag_string(s, e, children.at[used++])});
    if (text == NONE)
        text = filler_text(s, e, used == children.len);
    VEC_PUSH(s->sample.nodes,
             (SampleNode){e, parent, text, first, s->sample.attributes.len - first});
    return (Span){children.at + used, children.len - used};
}

static void add_nodes(Sampler *s) {
    Ids stack = {0}; /* pairs of a node of the run and its parent in the sample */
    ids_append(&stack, KEY(run_root(s->run), NONE));
    while (stack.len) {
        uint32_t parent = VEC_POP(stack), node = VEC_POP(stack), made = s->sample.nodes.len;
        Span children = add_node(s, node, parent);
        for (uint32_t i = children.len; i-- > 0;)
            ids_append(&stack, KEY(children.at[i], made));
    }
    VEC_FREE(stack);
}

/* Adds to `names` the IDs that have their values already, or the names in such references. */
static void gather_names(Sampler *s, bool references, Table *names) {
    for (uint32_t a = 0; a < s->sample.attributes.len; a++) {
        SampleAttribute given = s->sample.attributes.at[a];
        const Attribute *attribute = item_attribute(s->schema, given.item);
        if (given.value == NONE ||
            !(references ? attribute_refers(attribute) : attribute->type == VALUE_ID))
            continue;
        for (const char *at = names_get(&s->sample.strings, given.value); *at;) {
            size_t length = strcspn(at, " ");
            table_add(names, KEY(names_add_bytes(&s->sample.strings, at, length)));
            at += length + (at[length] == ' ');
        }
    }
}

/* Makes each name that a reference uses an ID, gives the IDs that are due their values, and points
 * the other references at them. */
static void fill_ids(Sampler *s) {
    Table names = {0};
    gather_names(s, false, &names);
    uint32_t placed = table_size(&names), due = s->due.len;
    gather_names(s, true, &names);
    ids_append(&s->due, ids_span(&s->spare));
    ids_append(&s->due, ids_span(&s->risky));
    for (uint32_t i = 0; i < s->due.len; i++, placed++) {
        SampleAttribute *room = &s->sample.attributes.at[s->due.at[i]];
        if (placed == table_size(&names) && (i < due || placed < s->ids_needed))
            table_add(&names, KEY(fresh_value(s, room->item)));
        if (placed == table_size(&names))
            break;
        room->value = table_key(&names, placed).at[0];
    }
    for (uint32_t i = 0; placed > 0 && i < s->references.len; i++)
        s->sample.attributes.at[s->references.at[i].attribute].value =
            table_key(&names, s->references.at[i].index % placed).at[0];
    table_free(&names);
}

/* Gives a foreign key the values of its source in turn. */
static void fill_foreign_key(Sampler *s, uint32_t item) {
    Span source = constraint_states(s->relevance->constraint, s->relevance->of[item].source);
    Ids values = {0};
    for (uint32_t a = 0; a < s->sample.attributes.len; a++)
        if (s->sample.attributes.at[a].value != NONE &&
            span_contains(source, s->sample.attributes.at[a].item))
            VEC_PUSH(values, s->sample.attributes.at[a].value);
    for (uint32_t a = 0, turn = 0; values.len && a < s->sample.attributes.len; a++)
        if (s->sample.attributes.at[a].item == item)
            s->sample.attributes.at[a].value =
                values.at[s->relevance->of[item].alike ? 0 : turn++ % values.len];
    VEC_FREE(values);
}

/* One key's source may be another key, so each round fills one more link of such a chain. */
static void fill_foreign_keys(Sampler *s) {
    Ids keys = {0};
    for (uint32_t item = 0; item < names_size(&s->schema->items); item++)
        if (s->relevance->of[item].source != NONE)
            VEC_PUSH(keys, item);
    for (uint32_t round = 0; round < MIN(keys.len, (uint32_t)LONGEST_KEY_CHAIN); round++)
        for (uint32_t i = 0; i < keys.len; i++)
            fill_foreign_key(s, keys.at[i]);
    VEC_FREE(keys);
}

static bool is_too_large(const Translation *translation, const Run *run) {
    mpz_ptr times = run_occurrences(run);
    uint64_t elements = 0;
    for (uint32_t node = 0; node < run_size(run); node++)
        if (item_is_element(translation->relevance->schema,
                            translation->item_of.at[run_state(run, node)]))
            elements = saturated_sum(elements, number_clamped(times + node));
    numbers_free(times, run_size(run));
    return elements > SAMPLE_SIZE_LIMIT;
}

Sample sample_of(const Translation *translation, const Run *run) {
    const Relevance *relevance = translation->relevance;
    if (is_too_large(translation, run))
        return (Sample){0};
    Terms terms = {0};
    Sampler s = {
        .translation = translation,
        .relevance = relevance,
        .schema = relevance->schema,
        .run = run,
        .sample = {.relevance = relevance, .strings = names_copy(&relevance->schema->literals)},
        .term = run_terms(run, &terms),
        .turns = NEW(uint32_t, names_size(&relevance->schema->items))};
    terms_free(&terms);
    add_nodes(&s);
    fill_ids(&s);
    if (translation->skeleton)
        fill_foreign_keys(&s);
    free(s.term);
    table_free(&s.meanings);
    VEC_FREE(s.meaning);
    names_free(&s.stems);
    VEC_FREE(s.stem_uses);
    free(s.turns);
    VEC_FREE(s.due);
    VEC_FREE(s.spare);
    VEC_FREE(s.risky);
    VEC_FREE(s.references);
    text_free(&s.text);
    return s.sample;
}

void sample_free(Sample *sample) {
    VEC_FREE(sample->nodes);
    VEC_FREE(sample->attributes);
    names_free(&sample->strings);
}
