#include "front/xml/schema/judge_xsd.h"

#include "front/xml/schema/xml_file.h"

/* A name with the schema's strings, or NONE for those that it does not have. */
static XmlName known_name(const Trial *t, const char *space, const char *name) {
    return (XmlName){names_find(&t->schema->strings, space ? space : ""),
                     names_find(&t->schema->strings, xml_local_name(name))};
}

static XmlName own_name(Trial *t, const char *space, const char *name) {
    uint32_t number = trial_string(t, space ? space : "");
    return (XmlName){number, trial_string(t, xml_local_name(name))};
}

/* The text with its QNames spelt as values.h has them. It may be the trial's scratch. */
static const char *spelt(Trial *t, uint32_t values, const char *text) {
    unsigned traits = values == NONE ? 0 : value_type_traits(t->schema->values, values);
    if (!(traits & TRAIT_QNAME))
        return text;
    Text token = {0};
    text_clear(&t->scratch);
    for (const char *list = text; xml_next_token(&list, XML_SPACES, &token);) {
        const char *space = xml_is_name(token.at) ? bindings_space(&t->bindings, token.at) : NULL;
        text_add(&t->scratch, t->scratch.len ? " " : "");
        if (space)
            text_format(&t->scratch, "{%s}", space);
        text_add(&t->scratch, space ? xml_local_name(token.at) : token.at);
    }
    bool is_name = !(traits & TRAIT_UNION) ||
                   value_read(t->schema->values, values, text_string(&t->scratch), &token);
    text_free(&token);
    return is_name ? text_string(&t->scratch) : text;
}

static const char *attribute_space(Trial *t, const char *name) {
    const char *space = strchr(name, ':') ? bindings_space(&t->bindings, name) : NULL;
    return space ? space : "";
}

static void take_instance_attribute(Trial *t, OpenElement *open, const char *local,
                                    const char *value) {
    if (!xml_next_token(&value, XML_SPACES, &t->scratch))
        return;
    const char *token = t->scratch.at;
    if (strcmp(local, "nil") == 0 && open->declaration != NONE)
        trial_node(t, open)->nil = strcmp(token, "true") == 0 || strcmp(token, "1") == 0;
    if (strcmp(local, "type") == 0) {
        XmlName name = known_name(t, bindings_space(&t->bindings, token), token);
        uint32_t type = index_find(&t->schema->validator->types, KEY(name.space, name.local));
        open->type = type == NONE ? open->type : type;
    }
}

static void take_given(Trial *t, const OpenElement *open, const char *name, const char *value) {
    const Schema *schema = t->schema;
    const char *space = attribute_space(t, name);
    if (xml_declared_prefix(name) || strcmp(space, XSI_SPACE) == 0)
        return;
    XmlName known = known_name(t, space, name);
    uint32_t attribute = NONE;
    if (open->type != NONE) {
        const Index *index = &schema->validator->attributes;
        uint32_t any = schema->types.at[open->type].any_attribute;
        attribute = index_find(index, KEY(open->type, known.space, known.local));
        if (attribute != NONE)
            t->given_on[attribute] = open->node;
        else if (any != NONE && schema->wildcards.at[any].mode != WILDCARD_SKIP)
            attribute = index_find(index, KEY(NONE, known.space, known.local));
    }
    uint32_t values = attribute == NONE ? NONE : schema->attributes.at[attribute].values;
    trial_add_attribute(t, own_name(t, space, name), spelt(t, values, value), values);
}

static void take_absent(Trial *t, const OpenElement *open) {
    const Schema *schema = t->schema;
    Span attributes = ids_span(&schema->types.at[open->type].attributes);
    for (uint32_t i = 0; i < attributes.len; i++) {
        const Attribute *attribute = &schema->attributes.at[attributes.at[i]];
        if (attribute->preset != NONE && t->given_on[attributes.at[i]] != open->node)
            trial_add_attribute(t,
                                own_name(t, schema_string(schema, attribute->name.space),
                                         schema_string(schema, attribute->name.local)),
                                schema_string(schema, attribute->preset), attribute->values);
    }
}

static void find_declaration(Trial *t, OpenElement *open, XmlName name) {
    const Schema *schema = t->schema;
    ContentStep step = trial_step(t, name);
    open->skipped =
        (t->open.len > 1 && open[-1].skipped) ||
        (step.wildcard != NONE && schema->wildcards.at[step.wildcard].mode == WILDCARD_SKIP);
    if (open->skipped)
        return;
    open->declaration = step.state != NONE
                            ? step.element
                            : index_find(&schema->validator->elements, KEY(name.space, name.local));
    open->type =
        open->declaration == NONE ? schema->any_type : schema->elements.at[open->declaration].type;
}

void xsd_start(Trial *t, const GlueEvent *start) {
    OpenElement *open = &VEC_LAST(t->open);
    const char *const *pairs = start->attributes.at;
    for (uint32_t i = 0; i < start->attributes.len; i += 2)
        if (xml_declared_prefix(pairs[i]))
            bindings_add(&t->bindings, xml_declared_prefix(pairs[i]), pairs[i + 1]);
    const char *space = bindings_space(&t->bindings, start->name);
    trial_node(t, open)->name = own_name(t, space, start->name);
    find_declaration(t, open, known_name(t, space, start->name));
    for (uint32_t i = 0; !open->skipped && i < start->attributes.len; i += 2)
        if (strcmp(attribute_space(t, pairs[i]), XSI_SPACE) == 0)
            take_instance_attribute(t, open, xml_local_name(pairs[i]), pairs[i + 1]);
    for (uint32_t i = 0; i < start->attributes.len; i += 2)
        take_given(t, open, pairs[i], pairs[i + 1]);
    if (open->type != NONE) {
        take_absent(t, open);
        trial_node(t, open)->values = t->schema->types.at[open->type].values;
    }
}

void xsd_end(Trial *t) {
    DocumentElement *node = trial_node(t, &VEC_LAST(t->open));
    const char *text = names_get(&t->document->strings, node->text);
    const char *other = spelt(t, node->values, text);
    if (other != text)
        node->text = trial_string(t, other);
}
