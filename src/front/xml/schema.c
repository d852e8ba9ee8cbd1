#include "front/xml/schema.h"

#include "front/xml/libxml.h"
#include "front/xml/xml_file.h"

#include <libxml/entities.h>
#include <unistd.h>

enum { MOST_LISTED_ROOTS = 8 };

typedef struct {
    Schema *schema;
    VEC(const xmlNode *) declarations; /* the internal subset first, since the first one binds */
    Ids entities;                      /* the unparsed ones, as literals */
    Text name;
} Builder;

static uint32_t add_element(Builder *builder, const xmlChar *prefix, const xmlChar *name) {
    text_clear(&builder->name);
    xml_add_name(&builder->name, prefix, name);
    uint32_t element = names_add(&builder->schema->items, text_string(&builder->name));
    VEC_RESIZE(builder->schema->elements, names_size(&builder->schema->items));
    return element;
}

static uint32_t regex_of(Builder *builder, const xmlElementContent *content);

/* libxml2 chains the parts of a list through c2. */
static void add_parts(Builder *builder, const xmlElementContent *list, Ids *parts) {
    const xmlElementContent *rest = list;
    do {
        if (rest->c1->type != XML_ELEMENT_CONTENT_PCDATA)
            VEC_PUSH(*parts, regex_of(builder, rest->c1));
        rest = rest->c2;
    } while (rest->type == list->type && rest->ocur == XML_ELEMENT_CONTENT_ONCE);
    VEC_PUSH(*parts, regex_of(builder, rest));
}

static uint32_t regex_of(Builder *builder, const xmlElementContent *content) {
    Hedge *models = &builder->schema->models;
    if (content == NULL || content->type == XML_ELEMENT_CONTENT_PCDATA)
        return regex_make(models, REGEX_SEQUENCE, (Span){0});
    Ids parts = {0};
    if (content->type == XML_ELEMENT_CONTENT_ELEMENT)
        VEC_PUSH(parts, add_element(builder, content->prefix, content->name));
    else
        add_parts(builder, content, &parts);
    uint32_t regex = regex_make(models,
                                content->type == XML_ELEMENT_CONTENT_ELEMENT ? REGEX_STATE
                                : content->type == XML_ELEMENT_CONTENT_SEQ   ? REGEX_SEQUENCE
                                                                             : REGEX_CHOICE,
                                ids_span(&parts));
    VEC_FREE(parts);
    if (content->ocur == XML_ELEMENT_CONTENT_ONCE)
        return regex;
    return regex_make(models,
                      content->ocur == XML_ELEMENT_CONTENT_OPT    ? REGEX_OPTION
                      : content->ocur == XML_ELEMENT_CONTENT_MULT ? REGEX_STAR
                                                                  : REGEX_PLUS,
                      KEY(regex));
}

static uint32_t regex_of_any(Schema *schema, uint32_t declared) {
    Ids parts = {0};
    for (uint32_t element = 0; element < declared; element++)
        VEC_PUSH(parts, regex_make(&schema->models, REGEX_STATE, KEY(element)));
    uint32_t choice = regex_make(&schema->models, REGEX_CHOICE, ids_span(&parts));
    VEC_FREE(parts);
    return regex_make(&schema->models, REGEX_STAR, KEY(choice));
}

/* The declared elements come first, then those that are only mentioned. */
static void add_elements(Builder *builder) {
    Schema *schema = builder->schema;
    VEC(const xmlElement *) declared = {0};
    for (uint32_t i = 0; i < builder->declarations.len; i++) {
        const xmlElement *element = (const xmlElement *)builder->declarations.at[i];
        if (element->type == XML_ELEMENT_DECL && element->etype != XML_ELEMENT_TYPE_UNDEFINED &&
            add_element(builder, element->prefix, element->name) == declared.len)
            VEC_PUSH(declared, element);
    }
    for (uint32_t e = 0; e < declared.len; e++) {
        xmlElementTypeVal type = declared.at[e]->etype;
        uint32_t content = type == XML_ELEMENT_TYPE_ANY
                               ? regex_of_any(schema, declared.len)
                               : regex_of(builder, declared.at[e]->content);
        schema->elements.at[e] =
            (Element){.declared = true,
                      .text = type == XML_ELEMENT_TYPE_ANY || type == XML_ELEMENT_TYPE_MIXED,
                      .content = content};
    }
    VEC_FREE(declared);
}

static ValueType type_of(xmlAttributeType type) {
    static const ValueType TYPES[] = {
        [XML_ATTRIBUTE_CDATA] = VALUE_CDATA,        [XML_ATTRIBUTE_ID] = VALUE_ID,
        [XML_ATTRIBUTE_IDREF] = VALUE_IDREF,        [XML_ATTRIBUTE_IDREFS] = VALUE_IDREFS,
        [XML_ATTRIBUTE_ENTITY] = VALUE_LISTED,      [XML_ATTRIBUTE_ENTITIES] = VALUE_ENTITIES,
        [XML_ATTRIBUTE_NMTOKEN] = VALUE_NMTOKEN,    [XML_ATTRIBUTE_NMTOKENS] = VALUE_NMTOKENS,
        [XML_ATTRIBUTE_ENUMERATION] = VALUE_LISTED, [XML_ATTRIBUTE_NOTATION] = VALUE_LISTED};
    return TYPES[type];
}

static bool notation_is_declared(const Schema *schema, const xmlChar *name) {
    return xmlGetDtdNotationDesc(schema->declarations->intSubset, name) ||
           xmlGetDtdNotationDesc(schema->declarations->extSubset, name);
}

static Attribute attribute_of(Builder *builder, const xmlAttribute *declaration) {
    Schema *schema = builder->schema;
    Attribute attribute = {.type = type_of(declaration->atype),
                           .optional = declaration->def == XML_ATTRIBUTE_IMPLIED,
                           .preset = NONE};
    bool fixed = declaration->def == XML_ATTRIBUTE_FIXED;
    Ids listed = {0};
    if (declaration->atype == XML_ATTRIBUTE_ENTITY || attribute.type == VALUE_ENTITIES)
        ids_append(&listed, ids_span(&builder->entities));
    for (const xmlEnumeration *value = declaration->tree; value; value = value->next)
        if (declaration->atype != XML_ATTRIBUTE_NOTATION ||
            notation_is_declared(schema, value->name))
            VEC_PUSH(listed, names_add(&schema->literals, xml_chars(value->name)));
    if (declaration->defaultValue) {
        attribute.preset = names_add(&schema->literals, xml_chars(declaration->defaultValue));
        VEC_PUSH(attribute.values, attribute.preset);
    }
    for (uint32_t i = 0; !fixed && i < listed.len; i++)
        if (listed.at[i] != attribute.preset)
            VEC_PUSH(attribute.values, listed.at[i]);
    attribute.finite = fixed || attribute.type == VALUE_LISTED ||
                       (attribute.type == VALUE_ENTITIES && listed.len == 0);
    VEC_FREE(listed);
    return attribute;
}

static void add_attribute(Builder *builder, const xmlAttribute *declaration, Names *seen) {
    Schema *schema = builder->schema;
    uint32_t e = names_find(&schema->items, xml_chars(declaration->elem));
    text_clear(&builder->name);
    text_format(&builder->name, "%s@", xml_chars(declaration->elem));
    size_t skip = builder->name.len;
    xml_add_name(&builder->name, declaration->prefix, declaration->name);
    const char *full = text_string(&builder->name);
    if (e == NONE || !schema->elements.at[e].declared || names_find(seen, full) != NONE)
        return;
    names_add(seen, full);
    Attribute attribute = attribute_of(builder, declaration);
    attribute.element = e;
    if (strcmp(full + skip, "xmlns") == 0 || strncmp(full + skip, "xmlns:", 6) == 0) {
        attribute.name = names_get(&schema->literals, names_add(&schema->literals, full + skip));
        VEC_PUSH(schema->elements.at[e].namespaces, attribute);
        return;
    }
    uint32_t item = names_add(&schema->items, full);
    attribute.name = item_name(schema, item) + skip;
    VEC_PUSH(schema->attributes, attribute);
    VEC_PUSH(schema->elements.at[e].attributes, item);
}

static void build(Schema *schema) {
    Builder builder = {.schema = schema};
    const xmlDtd *subsets[] = {schema->declarations->intSubset, schema->declarations->extSubset};
    for (size_t s = 0; s < COUNT_OF(subsets); s++) {
        for (const xmlNode *node = subsets[s] ? subsets[s]->children : NULL; node;
             node = node->next) {
            VEC_PUSH(builder.declarations, node);
            if (node->type == XML_ENTITY_DECL &&
                ((const xmlEntity *)node)->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
                VEC_PUSH(builder.entities, names_add(&schema->literals, xml_chars(node->name)));
        }
    }
    ids_make_set(&builder.entities);
    add_elements(&builder);
    Names seen = {0};
    for (uint32_t i = 0; i < builder.declarations.len; i++)
        if (builder.declarations.at[i]->type == XML_ATTRIBUTE_DECL)
            add_attribute(&builder, (const xmlAttribute *)builder.declarations.at[i], &seen);
    names_free(&seen);
    VEC_FREE(builder.declarations);
    VEC_FREE(builder.entities);
    text_free(&builder.name);
}

bool schema_read(Schema *schema, const char *path, Error *error) {
    *schema = (Schema){0};
    char *listed = access(path, F_OK) == 0 ? NULL : libxml_catalog_path(path);
    Source file;
    if (xml_file_read(&file, listed ? listed : path, error))
        schema->declarations = libxml_read_declarations(&file, error);
    schema->file = mem_string(file.name);
    schema->from_document = xml_file_is_document(&file);
    source_free(&file);
    free(listed);
    if (schema->declarations == NULL)
        return false;
    if (schema->declarations->intSubset == NULL)
        return error_in_file(error, schema->file, "this document has no DOCTYPE, and so no DTD");
    build(schema);
    if (schema->elements.len == 0)
        return error_in_file(error, schema->file, "this DTD declares no element");
    return true;
}

void schema_free(Schema *schema) {
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        Element *element = &schema->elements.at[e];
        for (uint32_t i = 0; i < element->namespaces.len; i++)
            VEC_FREE(element->namespaces.at[i].values);
        VEC_FREE(element->namespaces);
        VEC_FREE(element->attributes);
    }
    for (uint32_t a = 0; a < schema->attributes.len; a++)
        VEC_FREE(schema->attributes.at[a].values);
    VEC_FREE(schema->elements);
    VEC_FREE(schema->attributes);
    names_free(&schema->items);
    names_free(&schema->literals);
    hedge_free(&schema->models);
    xmlFreeDoc(schema->declarations);
    free(schema->file);
    *schema = (Schema){0};
}

static void mark_held(const Hedge *models, uint32_t model, uint32_t holder, bool *held) {
    Span parts = regex_parts(models, model);
    if (regex_kind(models, model) == REGEX_STATE)
        held[parts.at[0]] |= parts.at[0] != holder;
    else
        for (uint32_t i = 0; i < parts.len; i++)
            mark_held(models, parts.at[i], holder, held);
}

/* The elements that the content model of no other mentions. */
static Ids outermost(const Schema *schema) {
    bool *held = NEW(bool, schema->elements.len);
    for (uint32_t e = 0; e < schema->elements.len && schema->elements.at[e].declared; e++)
        mark_held(&schema->models, schema->elements.at[e].content, e, held);
    Ids found = {0};
    for (uint32_t e = 0; e < schema->elements.len; e++)
        if (!held[e])
            VEC_PUSH(found, e);
    free(held);
    return found;
}

static const char *nearest_element(const Schema *schema, const char *name, Names *declared) {
    for (uint32_t e = 0; e < schema->elements.len && schema->elements.at[e].declared; e++)
        names_add(declared, item_name(schema, e));
    return names_nearest(declared, name);
}

static void fail_root(const Schema *schema, const char *name, Span tops, Error *error) {
    Names declared = {0};
    Text message = {0};
    const char *nearest = name ? nearest_element(schema, name, &declared) : NULL;
    if (name)
        text_format(&message, "the DTD declares no element `%s`", name);
    else
        text_add(&message, "say which element is the root, with --root");
    if (nearest)
        text_format(&message, "; did you mean `%s`?", nearest);
    for (uint32_t i = 0; !nearest && i < MIN(tops.len, (uint32_t)MOST_LISTED_ROOTS); i++)
        text_format(&message, "%s`%s`", i ? ", " : "; the outermost elements include ",
                    item_name(schema, tops.at[i]));
    error_in_file(error, schema->file, "%s", text_string(&message));
    text_free(&message);
    names_free(&declared);
}

uint32_t schema_root(const Schema *schema, const char *name, Error *error) {
    Ids tops = outermost(schema);
    if (name == NULL && schema->from_document)
        name = xml_chars(schema->declarations->intSubset->name);
    uint32_t root = name ? names_find(&schema->items, name) : tops.len == 1 ? tops.at[0] : NONE;
    if (!item_is_element(schema, root) || !schema->elements.at[root].declared) {
        fail_root(schema, name, ids_span(&tops), error);
        root = NONE;
    }
    VEC_FREE(tops);
    return root;
}
