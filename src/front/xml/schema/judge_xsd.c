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

/* The text with its QNames spelt as values.h has them. It may be the trial's scratch. A union
 * that admits the text as it stands is taken not to mean a QName. */
static const char *spelt(Trial *t, uint32_t values, const char *text) {
    unsigned traits = values == NONE ? 0 : value_type_traits(t->schema->values, values);
    if (!(traits & TRAIT_QNAME))
        return text;
    Text token = {0};
    bool is_name = !(traits & TRAIT_UNION && value_read(t->schema->values, values, text, &token));
    text_clear(&t->scratch);
    for (const char *list = text; is_name && xml_next_token(&list, XML_SPACES, &token);) {
        const char *space = xml_is_name(token.at) ? bindings_space(&t->bindings, token.at) : NULL;
        text_add(&t->scratch, t->scratch.len ? " " : "");
        if (space)
            text_format(&t->scratch, "{%s}", space);
        text_add(&t->scratch, space ? xml_local_name(token.at) : token.at);
    }
    text_free(&token);
    return is_name ? text_string(&t->scratch) : text;
}

static const char *attribute_space(Trial *t, const char *name) {
    const char *space = strchr(name, ':') ? bindings_space(&t->bindings, name) : NULL;
    return space ? space : "";
}

static void test_value(Trial *t, const char *owner, uint32_t values, const char *text) {
    Text key = {0};
    if (validator_doubt(t->schema->validator, values) &&
        !value_read(t->schema->values, values, text, &key))
        trial_fault(t, t->line, "\"%s\" is not a value of the type of `%s`", text, owner);
    text_free(&key);
}

static void test_fixed(Trial *t, const char *owner, uint32_t values, const char *text,
                       uint32_t preset) {
    const char *fixed = schema_string(t->schema, preset);
    Text a = {0}, b = {0};
    if (strcmp(text, fixed) != 0 &&
        !(values != NONE && value_read(t->schema->values, values, text, &a) &&
          value_read(t->schema->values, values, fixed, &b) &&
          strcmp(text_string(&a), text_string(&b)) == 0))
        trial_fault(t, t->line, "`%s` is fixed to \"%s\", not \"%s\"", owner, fixed, text);
    text_free(&a);
    text_free(&b);
}

static void take_nil(Trial *t, const OpenElement *open, const Element *element, const char *token) {
    bool nil = trial_node(t, open)->nil = strcmp(token, "true") == 0 || strcmp(token, "1") == 0;
    if (!element->nillable || (nil && element->fixed))
        trial_fault(t, t->line, "`%s` %s, so it may have no xsi:nil", trial_name(t, open),
                    element->nillable ? "has a fixed value" : "is not nillable");
}

static void take_type(Trial *t, OpenElement *open, const Element *element, const char *token) {
    XmlName name = known_name(t, bindings_space(&t->bindings, token), token);
    uint32_t type = index_find(&t->schema->validator->types, KEY(name.space, name.local));
    if (type == NONE)
        trial_fault(t, t->line, "xsi:type names `%s`, which is no type of the schema", token);
    else if (element && type != element->type &&
             !span_contains(table_key(&t->schema->type_sets, element->other_types), type))
        trial_fault(t, t->line, "`%s` may not have the type `%s`", trial_name(t, open), token);
    open->type = type == NONE ? open->type : type;
}

static void take_instance_attribute(Trial *t, OpenElement *open, const char *local,
                                    const char *value) {
    const Element *element =
        open->declaration == NONE ? NULL : &t->schema->elements.at[open->declaration];
    xml_next_token(&value, XML_SPACES, &t->scratch);
    if (strcmp(local, "nil") == 0 && element)
        take_nil(t, open, element, text_string(&t->scratch));
    if (strcmp(local, "type") == 0)
        take_type(t, open, element, text_string(&t->scratch));
}

/* The declaration of an attribute of an element that has a type, or NONE. */
static uint32_t find_attribute(Trial *t, const OpenElement *open, const char *space,
                               const char *name) {
    const Schema *schema = t->schema;
    const Index *index = &schema->validator->attributes;
    XmlName known = known_name(t, space, name);
    uint32_t attribute = index_find(index, KEY(open->type, known.space, known.local));
    if (attribute != NONE) {
        t->given_on[attribute] = open->node;
        return attribute;
    }
    uint32_t any = schema->types.at[open->type].any_attribute;
    bool admitted = any != NONE && wildcard_admits(&schema->wildcards.at[any], known.space);
    if (admitted && schema->wildcards.at[any].mode != WILDCARD_SKIP)
        attribute = index_find(index, KEY(NONE, known.space, known.local));
    if (!admitted || (attribute == NONE && schema->wildcards.at[any].mode == WILDCARD_STRICT))
        trial_fault(t, t->line, "`%s@%s` is not declared", trial_name(t, open), name);
    return attribute;
}

static void take_given(Trial *t, const OpenElement *open, const char *name, const char *value) {
    const char *space = attribute_space(t, name);
    if (xml_declared_prefix(name) || strcmp(space, XSI_SPACE) == 0)
        return;
    uint32_t found = open->type == NONE ? NONE : find_attribute(t, open, space, name);
    const Attribute *attribute = found == NONE ? NULL : &t->schema->attributes.at[found];
    uint32_t values = attribute ? attribute->values : NONE;
    const char *text = spelt(t, values, value);
    test_value(t, name, values, text);
    if (attribute && attribute->fixed)
        test_fixed(t, name, values, text, attribute->preset);
    trial_add_attribute(t, own_name(t, space, name), text, values);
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
    VEC_PUSH(t->facts, (NodeFacts){open->declaration, t->open.len, open->skipped});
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
    const OpenElement *open = &VEC_LAST(t->open);
    DocumentElement *node = trial_node(t, open);
    const Element *element =
        open->declaration == NONE ? NULL : &t->schema->elements.at[open->declaration];
    const char *name = trial_name(t, open), *text = names_get(&t->document->strings, node->text);
    if (node->nil) {
        if (*text)
            trial_fault(t, node->line, "`%s` is nil, so it must be empty", name);
        return;
    }
    bool is_leaf = open->last_child == NONE;
    if (element && element->preset != NONE && is_leaf && !*text)
        text = schema_string(t->schema, element->preset);
    else
        text = spelt(t, node->values, text);
    node->text = trial_string(t, text);
    test_value(t, name, node->values, text);
    if (element && element->fixed && !is_leaf)
        trial_fault(t, node->line, "`%s` has a fixed value, so it may hold no element", name);
    else if (element && element->fixed)
        test_fixed(t, name, node->values, text, element->preset);
}
