#include "front/xml/schema/judge_dtd.h"

#include "front/xml/schema/xml_file.h"

#define XMLNS_SPACE "http://www.w3.org/2000/xmlns/"

static bool forbids_outside(const Trial *t) {
    return t->standalone && t->has_outside;
}

static void fault_of_standalone(Trial *t, const char *what, const char *name) {
    trial_fault(t, t->line, "the document is standalone, but %s `%s` is declared outside it", what,
                name);
}

/* The document's own declaration comes first, and so binds. */
static bool is_unparsed_entity(const Trial *t, const char *name) {
    uint32_t own = names_find(&t->own_entities, name);
    return own != NONE ? t->is_unparsed.at[own]
                       : span_contains(ids_span(&t->schema->validator->unparsed),
                                       names_find(&t->schema->strings, name));
}

static void follow_names(Trial *t, GlueToken token, const char *name, const char *list) {
    Text item = {0};
    while (xml_next_token(&list, " ", &item)) {
        uint32_t id = trial_string(t, item.at), known = table_size(&t->ids);
        if (token == TOKEN_ID && table_add(&t->ids, KEY(id)) < known)
            trial_fault(t, t->line, "ID %s already defined", item.at);
        if (token == TOKEN_IDREF || token == TOKEN_IDREFS)
            VEC_PUSH(t->references, (IdReference){id, trial_string(t, name), t->line});
        if ((token == TOKEN_ENTITY || token == TOKEN_ENTITIES) && !is_unparsed_entity(t, item.at))
            trial_fault(t, t->line, "`%s` names \"%s\", which is no unparsed entity", name,
                        item.at);
    }
    text_free(&item);
}

static void bind(Trial *t, const char *name, const char *prefix, const char *space) {
    bool is_xml = strcmp(prefix, "xml") == 0;
    if (!xml_is_qualified(name) || (*prefix && !*space) || strcmp(prefix, "xmlns") == 0 ||
        is_xml != (strcmp(space, XML_SPACE) == 0) || strcmp(space, XMLNS_SPACE) == 0)
        trial_fault(t, t->line, "%s=\"%s\" is no legal namespace declaration", name, space);
    bindings_add(&t->bindings, prefix, space);
}

/* The attribute may be NONE. */
static void take_value(Trial *t, uint32_t attribute, const char *name, const char *value) {
    const char *prefix = xml_declared_prefix(name);
    if (prefix)
        bind(t, name, prefix, value);
    else
        trial_add_attribute(t, (XmlName){0, trial_string(t, name)}, value,
                            attribute == NONE ? NONE : t->schema->attributes.at[attribute].values);
    GlueToken token =
        attribute == NONE ? TOKEN_CDATA : t->schema->validator->dtd_attributes.at[attribute].token;
    if (token >= TOKEN_ID && token <= TOKEN_ENTITIES)
        follow_names(t, token, name, value);
}

static void take_given(Trial *t, const OpenElement *open, const char *name, const char *value) {
    const Schema *schema = t->schema;
    const char *owner = trial_name(t, open);
    uint32_t attribute = open->type == NONE
                             ? NONE
                             : index_find(&schema->validator->attributes,
                                          KEY(open->type, 0, names_find(&schema->strings, name)));
    if (attribute == NONE) {
        if (open->type != NONE)
            trial_fault(t, t->line, "`%s@%s` is not declared", owner, name);
        take_value(t, NONE, name, value);
        return;
    }
    const DtdAttribute *declared = &schema->validator->dtd_attributes.at[attribute];
    t->given_on[attribute] = open->node;
    text_clear(&t->scratch);
    dtd_normalise(declared->token, value, &t->scratch);
    const char *normal = t->scratch.at;
    if (declared->outside && forbids_outside(t) && strcmp(normal, value) != 0)
        fault_of_standalone(t, "the type that trims", name);
    if (!dtd_value_fits(schema, declared, normal))
        trial_fault(t, t->line, "`%s@%s` cannot be \"%s\"", owner, name, normal);
    else if (declared->fixed && strcmp(normal, schema_string(schema, declared->preset)) != 0)
        trial_fault(t, t->line, "`%s@%s` is fixed to \"%s\", not \"%s\"", owner, name,
                    schema_string(schema, declared->preset), normal);
    take_value(t, attribute, name, normal);
}

static void take_absent(Trial *t, const OpenElement *open, Span attributes) {
    const Schema *schema = t->schema;
    for (uint32_t i = 0; i < attributes.len; i++) {
        uint32_t attribute = attributes.at[i];
        const DtdAttribute *declared = &schema->validator->dtd_attributes.at[attribute];
        if (t->given_on[attribute] == open->node ||
            (!declared->required && declared->preset == NONE))
            continue;
        const char *name = schema_string(schema, schema->attributes.at[attribute].name.local);
        if (declared->required) {
            trial_fault(t, t->line, "`%s` lacks the required attribute `%s`", trial_name(t, open),
                        name);
            continue;
        }
        if (declared->outside && forbids_outside(t))
            fault_of_standalone(t, "the default of", name);
        take_value(t, attribute, name, schema_string(schema, declared->preset));
    }
}

/* The namespace of a name with a colon, or NULL after a fault. */
static const char *space_of(Trial *t, const char *name) {
    const char *space = xml_is_qualified(name) ? bindings_space(&t->bindings, name) : NULL;
    if (space == NULL)
        trial_fault(t, t->line,
                    xml_is_qualified(name) ? "the prefix of `%s` is not declared"
                                           : "`%s` is not a prefix and a local name",
                    name);
    return space;
}

static void test_prefixes(Trial *t, const OpenElement *open) {
    if (strchr(trial_name(t, open), ':'))
        space_of(t, trial_name(t, open));
    const Document *document = t->document;
    Table seen = {0};
    for (uint32_t i = trial_node(t, open)->first_attribute; i < document->attributes.len; i++) {
        const char *name = names_get(&document->strings, document->attributes.at[i].name.local);
        const char *space = strchr(name, ':') ? space_of(t, name) : NULL;
        uint32_t known = table_size(&seen);
        if (space && table_add(&seen, KEY(trial_string(t, space),
                                          trial_string(t, xml_local_name(name)))) < known)
            trial_fault(t, t->line, "`%s` repeats an attribute under another prefix", name);
    }
    table_free(&seen);
}

void dtd_start(Trial *t, const GlueEvent *start) {
    const Schema *schema = t->schema;
    OpenElement *open = &VEC_LAST(t->open);
    trial_node(t, open)->name = (XmlName){0, trial_string(t, start->name)};
    uint32_t name = names_find(&schema->strings, start->name);
    if (t->open.len == 1 && t->is_holder && name != schema->doctype_root)
        trial_fault(t, t->line, "the root is `%s`, not the DOCTYPE's `%s`", start->name,
                    schema_string(schema, schema->doctype_root));
    open->declaration = index_find(&schema->validator->elements, KEY(0, name));
    open->type = open->declaration == NONE ? NONE : schema->elements.at[open->declaration].type;
    if (open->type == NONE)
        trial_fault(t, t->line, "`%s` is not declared", start->name);
    trial_step(t, (XmlName){0, name});
    for (uint32_t i = 0; i < start->attributes.len; i += 2)
        take_given(t, open, start->attributes.at[i], start->attributes.at[i + 1]);
    if (open->type != NONE) {
        take_absent(t, open, ids_span(&schema->types.at[open->type].namespaces));
        take_absent(t, open, ids_span(&schema->types.at[open->type].attributes));
    }
    test_prefixes(t, open);
}

/* Whether the white space that ends at a place was written with a character reference. */
static bool was_referred_to(Trial *t, GluePlace place) {
    const char *text = inputs_get(&t->inputs, place.file).bytes;
    size_t end = inputs_offset(&t->inputs, place), at = end;
    size_t floor = place.file == 0 && t->looked_at <= end ? t->looked_at : 0;
    t->looked_at = place.file == 0 ? end : t->looked_at;
    while (at > floor && text[at - 1] != '>')
        at--;
    return memmem(text + at, end - at, "&#", 2) != NULL;
}

static bool is_more_than_space(Trial *t, const GlueEvent *event) {
    if (event->kind == EVENT_REFERENCE)
        return event->text && !strchr(event->text, '<') && strstr(event->text, "&#");
    return event->kind == EVENT_CDATA ||
           (event->kind == EVENT_TEXT &&
            (event->text[strspn(event->text, XML_SPACES)] || was_referred_to(t, event->place)));
}

void dtd_content(Trial *t, const GlueEvent *event) {
    OpenElement *open = &VEC_LAST(t->open);
    if (open->type == NONE)
        return;
    DtdType declared = t->schema->validator->dtd_types.at[open->type];
    if (declared.content == DECLARED_EMPTY)
        trial_content_fault(t, open, false, "it must be empty");
    else if (declared.content == DECLARED_ELEMENTS && is_more_than_space(t, event))
        trial_content_fault(t, open, false, "it may hold no text");
    else if (declared.content == DECLARED_ELEMENTS && event->kind == EVENT_TEXT &&
             declared.outside && forbids_outside(t))
        trial_content_fault(t, open, false,
                            "in a standalone document it may hold no white space, since it is "
                            "declared outside");
}

void dtd_finish(Trial *t) {
    const Names *strings = &t->document->strings;
    for (uint32_t i = 0; i < t->references.len; i++) {
        IdReference reference = t->references.at[i];
        if (table_find(&t->ids, KEY(reference.id)) == NONE)
            trial_fault(t, reference.line, "`%s` refers to the unknown ID \"%s\"",
                        names_get(strings, reference.attribute), names_get(strings, reference.id));
    }
}
