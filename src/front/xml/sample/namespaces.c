#include "front/xml/sample/namespaces.h"

#include <string.h>

static const Type *type_at(const Namespaces *n, uint32_t node) {
    return &n->schema->types
                .at[n->sample->setting->grammar->items.at[n->sample->nodes.at[node].item].type];
}

static const Attribute *declaration_at(const Schema *schema, const Type *type, uint32_t index) {
    return &schema->attributes.at[type->namespaces.at[index]];
}

static uint32_t declaration_index(const Schema *schema, const Type *type, uint32_t name) {
    for (uint32_t i = 0; i < type->namespaces.len; i++)
        if (declaration_at(schema, type, i)->name.local == name)
            return i;
    return NONE;
}

/* Sees that the declaration `name` is in scope at a node, with the value that the DTD gives it
 * there. A prefix is declared as far out as the DTD allows, so that once is enough. */
static void bring_into_scope(Namespaces *n, uint32_t node, const char *spelling) {
    uint32_t name = names_find(&n->schema->strings, spelling);
    uint32_t index = declaration_index(n->schema, type_at(n, node), name), place = node,
             place_index = index;
    uint32_t wanted =
        index == NONE ? NONE : declaration_at(n->schema, type_at(n, node), index)->preset;
    bool prefix = strchr(spelling, ':') != NULL;
    for (uint32_t at = node; at != NONE && name != NONE && (prefix || wanted != NONE);
         at = n->sample->nodes.at[at].parent) {
        uint32_t i = declaration_index(n->schema, type_at(n, at), name);
        if (i == NONE)
            continue;
        bool fits =
            wanted == NONE || declaration_at(n->schema, type_at(n, at), i)->preset == wanted;
        if (table_find(&n->declared, KEY(at, i)) != NONE) {
            if (fits)
                return;
            break;
        }
        if (prefix && fits) {
            place = at;
            place_index = i;
        }
    }
    if (place_index != NONE && (prefix || wanted != NONE))
        table_add(&n->declared, KEY(place, place_index));
}

static void declare_prefix(Namespaces *n, uint32_t node, uint32_t item) {
    const char *name =
                   schema_string(n->schema, n->sample->setting->grammar->items.at[item].name.local),
               *colon = strchr(name, ':');
    if (colon == NULL)
        return;
    Text declaration = {0};
    text_format(&declaration, "xmlns:%.*s", (int)(colon - name), name);
    bring_into_scope(n, node, text_string(&declaration));
    text_free(&declaration);
}

/* An attribute that is left to its default needs its prefix too. */
static void declare_by_dtd(Namespaces *n, uint32_t node) {
    const Sample *sample = n->sample;
    const Item *items = sample->setting->grammar->items.at;
    const Type *type = type_at(n, node);
    for (uint32_t i = 0; i < type->namespaces.len; i++)
        if (declaration_at(n->schema, type, i)->required)
            table_add(&n->declared, KEY(node, i));
    if (type->namespaces.len)
        bring_into_scope(n, node, "xmlns");
    uint32_t element = sample->nodes.at[node].item;
    for (uint32_t item = element; item <= element + items[element].attribute_count; item++) {
        uint32_t slot = items[item].optional ? slot_of(sample, node, item) : NONE;
        if (!items[item].optional || (slot != NONE && sample->slots.at[slot].present))
            declare_prefix(n, node, item);
    }
}

/* The root's namespace is the default, unless some name is in none. */
static uint32_t default_namespace(const Sample *sample) {
    const Grammar *grammar = sample->setting->grammar;
    for (uint32_t node = 0; node < sample->nodes.len; node++) {
        const Item *item = &grammar->items.at[sample->nodes.at[node].item];
        if (item->name.space == 0 ||
            (item->typed && grammar->schema->types.at[item->type].name.space == 0))
            return 0;
    }
    for (const Slot *slot = sample->slots.at; slot && slot < sample->slots.at + sample->slots.len;
         slot++)
        if (slot->text != NONE && (item_traits(grammar, slot->item) & TRAIT_QNAME) &&
            strstr(names_get(&sample->texts, slot->text), "{}"))
            return 0;
    return grammar->items.at[sample->nodes.at[0].item].name.space;
}

Namespaces namespaces_of(const Sample *sample) {
    Namespaces n = {sample, sample->setting->grammar->schema,
                    .unprefixed = default_namespace(sample)};
    for (uint32_t node = 0; !n.schema->is_xsd && node < sample->nodes.len; node++)
        declare_by_dtd(&n, node);
    return n;
}

void namespaces_free(Namespaces *namespaces) {
    table_free(&namespaces->declared);
    table_free(&namespaces->spaces);
    names_free(&namespaces->prefixes);
}

/* The schema's own prefix for a namespace, if it has one that is free. */
static const char *prefix_of(Namespaces *n, uint32_t space) {
    const char *uri = schema_string(n->schema, space);
    if (strcmp(uri, XML_SPACE) == 0)
        return "xml";
    uint32_t number = table_add(&n->spaces, KEY(space));
    if (number < names_size(&n->prefixes))
        return names_get(&n->prefixes, number);
    const char *wish = strcmp(uri, XSI_SPACE) == 0 ? "xsi" : NULL;
    for (uint32_t i = 0; wish == NULL && i < table_size(&n->schema->prefixes); i++) {
        Span pair = table_key(&n->schema->prefixes, i);
        wish = pair.at[1] == space && pair.at[0] != 0 ? schema_string(n->schema, pair.at[0]) : NULL;
    }
    Text prefix = {0};
    text_add(&prefix, wish ? wish : "ns");
    for (uint32_t count = 2; names_add(&n->prefixes, text_string(&prefix)) != number; count++) {
        text_clear(&prefix);
        text_format(&prefix, "%s%u", wish ? wish : "ns", count);
    }
    text_free(&prefix);
    return names_get(&n->prefixes, number);
}

static void write_prefix(Text *out, Namespaces *n, uint32_t space, bool attribute) {
    if (space == 0 || (!attribute && space == n->unprefixed))
        return;
    text_add(out, prefix_of(n, space));
    text_add_char(out, ':');
}

void write_xml_name(Text *out, Namespaces *namespaces, XmlName name, bool attribute) {
    write_prefix(out, namespaces, name.space, attribute);
    text_add(out, schema_string(namespaces->schema, name.local));
}

void write_qnames(Text *out, Namespaces *namespaces, const char *text) {
    for (const char *at = text; *at; at++) {
        const char *end = *at == '{' && (at == text || at[-1] == ' ') ? strchr(at, '}') : NULL;
        if (end)
            write_prefix(
                out, namespaces,
                names_add_bytes(&namespaces->schema->strings, at + 1, (size_t)(end - at) - 1),
                true);
        else
            text_add_char(out, *at);
        at = end ? end : at;
    }
}

/* What a DTD gives a declaration, or else any other of its name, or else something that its type
 * has. */
static void write_namespace(Text *out, const Schema *schema, const Attribute *declaration) {
    uint32_t preset = declaration->preset;
    bool listed = value_type_count(schema->values, declaration->values) < UINT32_MAX;
    for (uint32_t a = 0; preset == NONE && !listed && a < schema->attributes.len; a++)
        preset = xml_name_equal(schema->attributes.at[a].name, declaration->name) &&
                         schema->attributes.at[a].preset
                     ? schema->attributes.at[a].preset
                     : NONE;
    Text key = {0};
    if (preset != NONE)
        text_add(out, schema_string(schema, preset));
    else if (!listed || !value_at(schema->values, KEY(declaration->values), 0, "", &key) ||
             !value_spell(schema->values, declaration->values, text_string(&key), out))
        text_format(out, "urn:example:%s", schema_string(schema, declaration->name.local));
    text_free(&key);
}

void each_declaration(const Namespaces *n, uint32_t node,
                      void (*write)(Text *out, const char *name, const char *value), Text *out) {
    const Type *type = type_at(n, node);
    Text text = {0};
    for (uint32_t i = 0; i < type->namespaces.len; i++) {
        if (table_find(&n->declared, KEY(node, i)) == NONE)
            continue;
        text_clear(&text);
        write_namespace(&text, n->schema, declaration_at(n->schema, type, i));
        write(out, schema_string(n->schema, declaration_at(n->schema, type, i)->name.local),
              text_string(&text));
    }
    if (node == 0 && n->unprefixed != 0)
        write(out, "xmlns", schema_string(n->schema, n->unprefixed));
    for (uint32_t i = 0; node == 0 && i < table_size(&n->spaces); i++) {
        text_clear(&text);
        text_format(&text, "xmlns:%s", names_get(&n->prefixes, i));
        write(out, text_string(&text), schema_string(n->schema, table_key(&n->spaces, i).at[0]));
    }
    text_free(&text);
}
