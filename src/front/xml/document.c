#include "front/xml/document.h"

#include "check/regex_match.h"
#include "front/xml/document_run.h"
#include "front/xml/libxml.h"

typedef struct {
    const Schema *schema;
    const char *file;
    Text *why;
    DocumentRun *as_run;
    RegexMatcher matcher;
    bool valid;
    Text name, text;
} Walker;

static xmlNodePtr next_element(xmlNodePtr node) {
    xmlNodePtr next = xmlFirstElementChild(node);
    for (; next == NULL && node && node->type == XML_ELEMENT_NODE; node = node->parent)
        next = xmlNextElementSibling(node);
    return next;
}

static void set_element_name(Walker *w, const xmlNode *node) {
    text_clear(&w->name);
    xml_add_name(&w->name, node->ns ? node->ns->prefix : NULL, node->name);
}

static uint32_t element_of(Walker *w, const xmlNode *node) {
    set_element_name(w, node);
    return names_find(&w->schema->items, text_string(&w->name));
}

static uint32_t attribute_of(Walker *w, const xmlAttr *attribute) {
    set_element_name(w, attribute->parent);
    text_add(&w->name, "@");
    xml_add_name(&w->name, attribute->ns ? attribute->ns->prefix : NULL, attribute->name);
    return names_find(&w->schema->items, text_string(&w->name));
}

/* With its entities expanded, a value is one text node or none. */
static const char *value_of(const xmlAttr *attribute) {
    return attribute->children && attribute->children->content
               ? xml_chars(attribute->children->content)
               : "";
}

static void collapse(Text *text) {
    size_t kept = 0;
    for (size_t at = 0; at < text->len; at++) {
        if (strchr(" \t\r\n", text->at[at]) == NULL)
            text->at[kept++] = text->at[at];
        else if (kept > 0 && text->at[kept - 1] != ' ')
            text->at[kept++] = ' ';
    }
    text->len = kept - (kept > 0 && text->at[kept - 1] == ' ');
    text_add(text, "");
}

static void normalise_value(Walker *w, xmlAttrPtr given) {
    uint32_t item = attribute_of(w, given);
    if (item == NONE)
        return;
    const Attribute *attribute = item_attribute(w->schema, item);
    if (attribute->type != VALUE_CDATA) {
        text_clear(&w->text);
        text_add(&w->text, value_of(given));
        collapse(&w->text);
        if (strcmp(text_string(&w->text), value_of(given)) != 0)
            xmlNodeSetContent(given->children, (const xmlChar *)text_string(&w->text));
    } else if (attribute->preset != NONE &&
               attribute->preset == names_find(&w->schema->literals, value_of(given))) {
        /* It says nothing, and libxml2 would refuse a fixed value that has markup in it. */
        xmlRemoveProp(given);
    }
}

static bool is_given(Walker *w, const xmlNode *node, uint32_t item) {
    const xmlAttr *given = node->properties;
    while (given && attribute_of(w, given) != item)
        given = given->next;
    return given != NULL;
}

/* Does what a parser that had read the DTD would: trims tokens, and supplies the default IDs and
 * references, which must differ and resolve too. */
static void normalise_attributes(Walker *w, xmlNodePtr node) {
    for (xmlAttrPtr given = node->properties, next; given; given = next) {
        next = given->next;
        normalise_value(w, given);
    }
    uint32_t e = element_of(w, node);
    for (uint32_t i = 0; e != NONE && i < w->schema->elements.at[e].attributes.len; i++) {
        uint32_t item = w->schema->elements.at[e].attributes.at[i];
        const Attribute *attribute = item_attribute(w->schema, item);
        if (attribute_is_id_or_refers(attribute) && attribute->preset != NONE &&
            !is_given(w, node, item))
            xmlNewProp(node, (const xmlChar *)attribute->name,
                       (const xmlChar *)names_get(&w->schema->literals, attribute->preset));
    }
}

static void complain(Walker *w, const xmlNode *node, const char *what) {
    if (w->valid)
        text_format(w->why, "%s:%u: `%s` %s\n", w->file, libxml_line(node), text_string(&w->name),
                    what);
    w->valid = false;
}

static void add_attributes(Walker *w, const xmlNode *node, uint32_t e, Ids *children) {
    Span items = ids_span(&w->schema->elements.at[e].attributes);
    const char **values = NEW(const char *, items.len);
    for (const xmlAttr *given = node->properties; given; given = given->next) {
        uint32_t item = attribute_of(w, given), i = 0;
        while (i < items.len && items.at[i] != item)
            i++;
        if (i < items.len)
            values[i] = value_of(given);
        else
            complain(w, node, "is not declared");
    }
    for (uint32_t i = 0; i < items.len; i++) {
        uint32_t preset = item_attribute(w->schema, items.at[i])->preset;
        if (values[i] == NULL && preset != NONE)
            values[i] = names_get(&w->schema->literals, preset);
        if (values[i])
            VEC_PUSH(*children,
                     document_run_attribute(w->as_run, items.at[i], values[i], libxml_line(node)));
    }
    free(values);
}

static void end_text(Walker *w, Ids *children) {
    collapse(&w->text);
    if (w->text.len)
        VEC_PUSH(*children, document_run_text(w->as_run, text_string(&w->text)));
    text_clear(&w->text);
}

/* Adds an element to the run and returns its node there; or NONE after a complaint. It recurses
 * no deeper than DOCUMENT_DEPTH_LIMIT. */
static uint32_t add_element(Walker *w, const xmlNode *node) {
    uint32_t e = element_of(w, node);
    if (e == NONE || !w->schema->elements.at[e].declared) {
        complain(w, node, "is not declared");
        return NONE;
    }
    Ids children = {0}, word = {0};
    add_attributes(w, node, e, &children);
    text_clear(&w->text);
    for (const xmlNode *child = node->children; child && w->valid; child = child->next) {
        if (child->type == XML_TEXT_NODE || child->type == XML_CDATA_SECTION_NODE)
            text_add(&w->text, xml_chars(child->content));
        if (child->type != XML_ELEMENT_NODE)
            continue;
        end_text(w, &children);
        VEC_PUSH(word, element_of(w, child));
        VEC_PUSH(children, add_element(w, child));
    }
    end_text(w, &children);
    set_element_name(w, node);
    /* Again, since libxml2 lets anything pass a model that is not deterministic. */
    if (w->valid && !regex_matches(&w->matcher, w->schema->elements.at[e].content, ids_span(&word)))
        complain(w, node, "has content that does not follow the DTD");
    uint32_t made = w->valid
                        ? document_run_element(w->as_run, e, ids_span(&children), libxml_line(node))
                        : NONE;
    VEC_FREE(children);
    VEC_FREE(word);
    return made;
}

static bool is_valid(Walker *w, xmlDocPtr document, uint32_t root) {
    xmlNodePtr top = xmlDocGetRootElement(document);
    for (xmlNodePtr node = top; node; node = next_element(node))
        normalise_attributes(w, node);
    if (root != NONE && element_of(w, top) != root) {
        text_format(w->why, "%s:%u: the root is `%s`, not `%s`\n", w->file, libxml_line(top),
                    text_string(&w->name), item_name(w->schema, root));
        return false;
    }
    return libxml_validate(document, w->file, w->schema->declarations, w->why);
}

bool document_judge(const Schema *schema, uint32_t root, const Requirement *requirement,
                    const Source *file, Budget *budget, Text *why, Error *error) {
    xmlDocPtr document = libxml_read_document(file, schema->declarations, error);
    if (document == NULL)
        return false;
    DocumentRun as_run = document_run_start(schema, requirement);
    Walker w = {.schema = schema,
                .file = file->name,
                .why = why,
                .as_run = &as_run,
                .matcher = {.hedge = &schema->models}};
    w.valid = is_valid(&w, document, root);
    if (w.valid)
        add_element(&w, xmlDocGetRootElement(document));
    xmlFreeDoc(document);
    bool fine = w.valid && document_run_meets(&as_run, file->name, budget, why);
    document_run_free(&as_run);
    regex_matcher_free(&w.matcher);
    text_free(&w.name);
    text_free(&w.text);
    return budget->stop == STOP_NONE ? fine : budget_error(budget, error);
}
