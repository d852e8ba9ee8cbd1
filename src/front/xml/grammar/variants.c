#include "front/xml/grammar/variants.h"

#include "front/xml/grammar/other_types.h"

#include <string.h>

enum { COVERED_USES = 8 /* of one type, so that an attribute can go where it does no harm */ };

typedef VEC(Item) Items;

void doubt_identities(ItemMaker *maker, Place place, bool attributes_only) {
    Grammar *grammar = maker->grammar;
    grammar->open = true;
    for (uint32_t l = 0; l < 2; l++) {
        uint32_t list = l ? place.lasting : place.passing, known = table_size(&maker->doubted);
        Span steps = table_add(&maker->doubted, KEY(list, attributes_only)) == known
                         ? tracks_list(&grammar->tracks, list)
                         : (Span){0};
        for (uint32_t i = 0; i < steps.len && steps.at[i] < grammar->tracks.steps.len; i++) {
            const TrackStep *step = &grammar->tracks.steps.at[steps.at[i]];
            if (step->query == NULL && (step->attribute || !attributes_only))
                grammar->doubtful[grammar->tracks.tracks.at[step->track].identity] = true;
        }
    }
}

static bool is_declared(const Schema *schema, XmlName name, bool attribute) {
    for (uint32_t i = 0; attribute && i < schema->global_attributes.len; i++)
        if (xml_name_equal(schema->attributes.at[schema->global_attributes.at[i]].name, name))
            return true;
    for (uint32_t e = 0; !attribute && e < schema->elements.len; e++)
        if (schema->elements.at[e].global && xml_name_equal(schema->elements.at[e].name, name))
            return true;
    return false;
}

void undeclared_names(const ItemMaker *maker, const Wildcard *wildcard, NameTest test,
                      bool attribute, Ids *names) {
    Schema *schema = maker->grammar->schema;
    Span spaces = wildcard->negated ? KEY(0, names_find(&schema->strings, OTHER_NAMESPACE))
                                    : ids_span(&wildcard->spaces);
    if (test.space != NONE)
        spaces = (Span){&test.space, 1};
    for (uint32_t i = 0; i < spaces.len; i++) {
        XmlName name = {spaces.at[i], test.local};
        if (wildcard_admits(wildcard, name.space) &&
            (wildcard->mode == WILDCARD_SKIP || !is_declared(schema, name, attribute)))
            ids_append(names, KEY(name.space, name.local));
    }
}

static uint32_t key_of(ItemMaker *maker, uint32_t values, uint32_t text) {
    Schema *schema = maker->grammar->schema;
    return text_key(schema, values, schema_string(schema, text), &maker->key)
               ? names_add(&schema->strings, text_string(&maker->key))
               : NONE;
}

/* The mark of the prefix of a name, where it must be declared and is not sure to be; or NONE. */
static uint32_t prefix_mark(const ItemMaker *maker, XmlName name) {
    const char *text = schema_string(maker->grammar->schema, name.local),
               *colon = strchr(text, ':');
    if (colon == NULL || names_size(&maker->prefixes) == 0)
        return NONE;
    char *prefix = mem_granted(strndup(text, (size_t)(colon - text)));
    uint32_t mark = names_find(&maker->prefixes, prefix);
    free(prefix);
    return mark;
}

static bool is_unbound(const ItemMaker *maker, Place place, XmlName name) {
    uint32_t mark = prefix_mark(maker, name);
    bool unbound = mark != NONE && !place_has_mark(&maker->grammar->tracks, place, mark);
    maker->grammar->narrowed |= unbound;
    return unbound;
}

static Place with_prefixes(const ItemMaker *maker, Place place, const Type *type) {
    const Schema *schema = maker->grammar->schema;
    for (uint32_t i = 0; i < type->namespaces.len; i++) {
        const char *colon = strchr(
            schema_string(schema, schema->attributes.at[type->namespaces.at[i]].name.local), ':');
        uint32_t mark = colon ? names_find(&maker->prefixes, colon + 1) : NONE;
        place = mark == NONE ? place : place_marked(&maker->grammar->tracks, place, mark);
    }
    return place;
}

static Item attribute_item(ItemMaker *maker, uint32_t declared, bool optional) {
    const Attribute *attribute = &maker->grammar->schema->attributes.at[declared];
    return (Item){.name = attribute->name,
                  .declared = declared,
                  .values = attribute->values,
                  .pinned =
                      attribute->fixed ? key_of(maker, attribute->values, attribute->preset) : NONE,
                  .optional = optional || (!attribute->required && attribute->preset == NONE),
                  .impossible = attribute->impossible};
}

static void add_new_attribute(Items *own, Item item) {
    for (uint32_t i = 1; i < own->len; i++) {
        if (xml_name_equal(own->at[i].name, item.name)) {
            own->at[i].many |= item.many && own->at[i].declared == NONE;
            return;
        }
    }
    VEC_PUSH(*own, item);
}

static void add_admitted(ItemMaker *maker, const Wildcard *wildcard, NameTest test, Items *own) {
    Schema *schema = maker->grammar->schema;
    for (uint32_t i = 0; wildcard->mode != WILDCARD_SKIP && i < schema->global_attributes.len;
         i++) {
        XmlName name = schema->attributes.at[schema->global_attributes.at[i]].name;
        if (name_passes(test, name) && wildcard_admits(wildcard, name.space))
            add_new_attribute(own, attribute_item(maker, schema->global_attributes.at[i], true));
    }
    Ids names = {0};
    if (wildcard->mode != WILDCARD_STRICT && test.local != NONE)
        undeclared_names(maker, wildcard, test, true, &names);
    for (uint32_t i = 0; i < names.len; i += 2)
        add_new_attribute(
            own, (Item){.name = {names.at[i], names.at[i + 1]},
                        .declared = NONE,
                        .values = value_type_builtin(schema->values, "string"),
                        .pinned = NONE,
                        .optional = true,
                        .many = test.space == NONE && wildcard->negated && names.at[i] != 0});
    VEC_FREE(names);
}

/* The attributes that a wildcard admits and that the requirement could see on this element. */
static void add_wildcard_attributes(ItemMaker *maker, const Wildcard *wildcard, Span steps,
                                    Items *own) {
    const Tracks *tracks = &maker->grammar->tracks;
    for (uint32_t i = 0, tests = 0; i < steps.len; i++) {
        const Step *step = tracks->steps.at[steps.at[i]].query;
        bool last = steps.at[i] + 1 == tracks->tracks.at[tracks->steps.at[steps.at[i]].track].end;
        for (uint32_t p = 0; step && p <= step->predicate_count; p++) {
            NameTest test = p < step->predicate_count    ? step->predicates[p].attribute
                            : !last && step[1].attribute ? step[1].test
                                                         : (NameTest){NONE, NONE};
            maker->grammar->narrowed |= test.local != NONE;
            if (test.local != NONE && maker->breadth != BREADTH_PLAIN)
                add_admitted(maker, wildcard, test, own);
            /* In as many namespaces, one local name can have each value that it is tested for. */
            if (p < step->predicate_count && test.local != NONE && test.space == NONE &&
                wildcard->negated && maker->breadth != BREADTH_PLAIN && tests++ > 0) {
                text_clear(&maker->key);
                text_format(&maker->key, OTHER_NAMESPACE "%u", tests);
                test.space = names_add(&maker->grammar->schema->strings, text_string(&maker->key));
                add_admitted(maker, wildcard, test, own);
            }
        }
    }
}

/* Whether a predicate speaks of own item number `subject`, where the element itself is the first.
 */
static bool concerns(Predicate predicate, const Items *own, uint32_t subject) {
    return predicate.attribute.local == NONE
               ? subject == 0
               : subject > 0 && name_passes(predicate.attribute, own->at[subject].name);
}

/* The values that the predicates of some steps name for one of an element's own items. */
static Ids tested_keys(ItemMaker *maker, Span steps, const Items *own, uint32_t subject) {
    Ids keys = {0};
    for (uint32_t i = 0; i < steps.len; i++) {
        const Step *step = maker->grammar->tracks.steps.at[steps.at[i]].query;
        for (uint32_t p = 0; step && p < step->predicate_count; p++) {
            uint32_t key = concerns(step->predicates[p], own, subject)
                               ? key_of(maker, own->at[subject].values, step->predicates[p].text)
                               : NONE;
            if (key != NONE)
                VEC_PUSH(keys, key);
        }
    }
    ids_make_set(&keys);
    return keys;
}

static bool step_passes(ItemMaker *maker, const Step *step, const Items *own) {
    bool passes = true;
    for (uint32_t p = 0; step && passes && p < step->predicate_count; p++) {
        passes = false;
        for (uint32_t s = 0; !passes && s < own->len; s++) {
            const Item *subject = &own->at[s];
            if (!concerns(step->predicates[p], own, s) || subject->nil || subject->optional)
                continue;
            /* Element content has no text. */
            uint32_t key = subject->values == NONE && !subject->mixed ? key_of(maker, NONE, 0)
                                                                      : subject->pinned;
            passes = key != NONE && key == key_of(maker, subject->values, step->predicates[p].text);
        }
    }
    return passes;
}

/* A key needs each field. One that can only be an attribute of the selected element is checked
 * here. */
static void require_fields(const Grammar *grammar, Items *own, bool open) {
    const Tracks *tracks = &grammar->tracks;
    Span ended = tracks_list(tracks, own->at[0].found);
    for (uint32_t i = 0; !open && i < ended.len; i++) {
        Track selector = tracks->tracks.at[ended.at[i]];
        if (!track_is_selector(tracks, selector) ||
            grammar->schema->identities.at[selector.identity].kind != IDENTITY_KEY)
            continue;
        for (uint32_t role = selector.role + 1; role < tracks->first_role.at[selector.identity + 1];
             role++) {
            Span ways = groups_get(&tracks->of_role, role);
            uint32_t count = 0, last = 0;
            bool here = true;
            for (uint32_t w = 0; w < ways.len; w++)
                here &= tracks->tracks.at[ways.at[w]].depth == 0 &&
                        !tracks->tracks.at[ways.at[w]].descends &&
                        !track_takes_xsi(tracks, ways.at[w]);
            for (uint32_t s = 0; here && s < own->len; s++) {
                bool field = span_meets(ways, tracks_list(tracks, own->at[s].found));
                count += field;
                last = field ? s : last;
            }
            own->at[0].impossible |= here && count == 0;
            own->at[last].optional &= !(here && count == 1);
        }
    }
}

static bool is_needed(const ItemMaker *maker, const Item *attribute) {
    unsigned traits = value_type_traits(maker->grammar->schema->values, attribute->values);
    return maker->all_attributes || !attribute->optional || attribute->found ||
           attribute->excluded || (traits & TRAIT_ID);
}

static void add_item(ItemMaker *maker, const Items *given, Place place, Entrant entrant) {
    Grammar *grammar = maker->grammar;
    Items own = {mem_copy(given->at, given->len, sizeof(Item)), given->len, given->len};
    Ids steps = {0};
    uint32_t item = grammar->items.len;
    const Type *type = &grammar->schema->types.at[own.at[0].type];
    for (uint32_t s = 1; s < own.len; s++) {
        steps_taking(&grammar->tracks, place, own.at[s].name, true, &steps);
        place_inside(&grammar->tracks, place, ids_span(&steps), (Span){0}, &own.at[s].found);
        own.at[s].impossible |=
            is_unbound(maker, place, own.at[s].name) ||
            (own.at[s].excluded && value_type_count(grammar->schema->values, own.at[s].values) <=
                                       tracks_list(&grammar->tracks, own.at[s].excluded).len);
    }
    require_fields(grammar, &own, type->any_attribute != NONE);
    if (type->any_attribute != NONE)
        doubt_identities(maker, place, true);
    own.at[0].impossible |= is_unbound(maker, place, entrant.name);
    bool covers =
        maker->breadth == BREADTH_COVER && maker->type_uses[own.at[0].type] < COVERED_USES;
    maker->type_uses[own.at[0].type] += covers;
    for (uint32_t s = 0; s < own.len; s++) {
        own.at[s].owner = item;
        if (s == 0 || covers || is_needed(maker, &own.at[s]))
            VEC_PUSH(grammar->items, own.at[s]);
    }
    grammar->items.at[item].attribute_count = grammar->items.len - item - 1;
    VEC_PUSH(maker->item_of, item);
    VEC_PUSH(maker->unfinished, (Unfinished){item, place, entrant.mode == WILDCARD_SKIP});
    VEC_FREE(steps);
    VEC_FREE(own);
}

/* The item with these values, which is made if it is new. */
static uint32_t item_with(ItemMaker *maker, Items *own, Place place, Entrant entrant) {
    Grammar *grammar = maker->grammar;
    Ids *taken = &maker->taken;
    taken->len = 0;
    for (uint32_t i = 0; i < maker->steps.len; i++)
        if (step_passes(maker, grammar->tracks.steps.at[maker->steps.at[i]].query, own))
            VEC_PUSH(*taken, maker->steps.at[i]);
    Item *element = &own->at[0];
    Span identities = entrant.declared != NONE
                          ? ids_span(&grammar->schema->elements.at[entrant.declared].identities)
                          : (Span){0};
    place = place_inside(&grammar->tracks, place, ids_span(taken), identities, &element->found);
    place = with_prefixes(maker, place, &grammar->schema->types.at[element->type]);
    taken->len = 0;
    ids_append(taken,
               KEY(entrant.declared, entrant.name.space, entrant.name.local, entrant.mode,
                   element->type, element->nil, element->found, place.lasting, place.passing));
    for (uint32_t s = 0; s < own->len; s++)
        if (own->at[s].pinned != NONE || own->at[s].excluded || own->at[s].declared == NONE)
            ids_append(taken, KEY(s, own->at[s].name.local, own->at[s].pinned, own->at[s].excluded,
                                  own->at[s].optional));
    uint32_t number = table_add(&maker->known, ids_span(taken));
    if (number == maker->item_of.len)
        add_item(maker, own, place, entrant);
    return maker->item_of.at[number];
}

/* Gives each own item from `subject` on one of the values that it is tested for, or none of them.
 */
static void split_by_values(ItemMaker *maker, Items *own, uint32_t subject, Place place,
                            Entrant entrant, Ids *items) {
    Ids keys = {0};
    for (; subject < own->len && maker->grammar->items.len < ITEM_LIMIT; subject++) {
        const Item *at = &own->at[subject];
        if (at->nil || (at->values == NONE && !at->mixed) || (at->pinned != NONE && !at->optional))
            continue;
        keys = tested_keys(maker, ids_span(&maker->steps), own, subject);
        if (keys.len)
            break;
    }
    if (keys.len == 0) {
        VEC_PUSH(*items, item_with(maker, own, place, entrant));
        return;
    }
    Item before = own->at[subject];
    bool fixed_is_tested = span_contains(ids_span(&keys), before.pinned);
    own->at[subject].excluded = before.pinned == NONE || fixed_is_tested
                                    ? table_add(&maker->grammar->tracks.lists, ids_span(&keys))
                                    : 0;
    own->at[subject].impossible |= fixed_is_tested;
    split_by_values(maker, own, subject + 1, place, entrant, items);
    for (uint32_t i = 0; i < keys.len; i++) {
        own->at[subject] = before;
        own->at[subject].pinned = keys.at[i];
        own->at[subject].optional = false;
        if (before.pinned == NONE || before.pinned == keys.at[i])
            split_by_values(maker, own, subject + 1, place, entrant, items);
    }
    own->at[subject] = before;
    VEC_FREE(keys);
}

static void add_of_type(ItemMaker *maker, Entrant entrant, uint32_t type_number, bool nil,
                        Place place, Ids *items) {
    const Schema *schema = maker->grammar->schema;
    const Element *element =
        entrant.declared == NONE ? NULL : &schema->elements.at[entrant.declared];
    const Type *type = &schema->types.at[type_number];
    Items own = {0};
    VEC_PUSH(own, (Item){.name = entrant.name,
                         .declared = entrant.declared,
                         .values = nil ? NONE : type->values,
                         .pinned = NONE,
                         .type = type_number,
                         .mixed = type->content == CONTENT_MIXED && !nil,
                         .typed = element ? type_number != element->type
                                          : entrant.mode == WILDCARD_STRICT ||
                                                type_number != schema->any_type,
                         .nil = nil});
    if (element && element->fixed)
        own.at[0].pinned = key_of(maker, type->values, element->preset);
    for (uint32_t i = 0; i < type->attributes.len; i++)
        VEC_PUSH(own, attribute_item(maker, type->attributes.at[i], false));
    if (type->any_attribute != NONE) {
        Wildcard wildcard = schema->wildcards.at[type->any_attribute];
        wildcard.mode = entrant.mode == WILDCARD_SKIP ? WILDCARD_SKIP : wildcard.mode;
        add_wildcard_attributes(maker, &wildcard, ids_span(&maker->steps), &own);
    }
    if (!element || !element->fixed || own.at[0].pinned != NONE)
        split_by_values(maker, &own, 0, place, entrant, items);

    VEC_FREE(own);
}

static void add_other_types(ItemMaker *maker, Entrant entrant, const Element *element, Place place,
                            Ids *items) {
    Ids types = other_types(maker, element, place);
    for (uint32_t i = 0; i < types.len; i++) {
        add_of_type(maker, entrant, types.at[i], false, place, items);
        if (element && element->nillable && !element->fixed && maker->breadth != BREADTH_PLAIN)
            add_of_type(maker, entrant, types.at[i], true, place, items);
    }
    VEC_FREE(types);
}

void add_variants(ItemMaker *maker, Entrant entrant, Place place, Ids *items) {
    Grammar *grammar = maker->grammar;
    steps_taking(&grammar->tracks, place, entrant.name, false, &maker->steps);
    if (entrant.declared == NONE) {
        add_of_type(maker, entrant, grammar->schema->any_type, false, place, items);
        if (entrant.mode != WILDCARD_SKIP)
            add_other_types(maker, entrant, NULL, place, items);
        return;
    }
    const Element *element = &grammar->schema->elements.at[entrant.declared];
    if (element->abstract)
        return;
    if (element->type == NONE) {
        VEC_PUSH(*items, grammar->items.len);
        VEC_PUSH(grammar->items, (Item){entrant.name, grammar->items.len, entrant.declared, NONE,
                                        NONE, .type = NONE, .content = MODEL_NEVER});
        return;
    }
    bool abstract = grammar->schema->types.at[element->type].abstract,
         nil = element->nillable && !element->fixed;
    grammar->narrowed |= nil;
    if (!abstract)
        add_of_type(maker, entrant, element->type, false, place, items);
    if (!abstract && nil && maker->breadth != BREADTH_PLAIN)
        add_of_type(maker, entrant, element->type, true, place, items);
    add_other_types(maker, entrant, element, place, items);
}
