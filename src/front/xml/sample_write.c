/* A sample as text. White space is added only between elements, and never inside mixed content that
 * is compared, has text or is marked xml:space. */
#include "front/xml/sample.h"

enum { DEEPEST_INDENT = 40 };

typedef struct {
    Text *out;
    const Sample *sample;
    const Schema *schema;
    Table declared; /* (node, index in its element's namespaces) */
    Text name;
} Writer;

static const Element *element_at(const Writer *w, uint32_t node) {
    return &w->schema->elements.at[w->sample->nodes.at[node].element];
}

static uint32_t namespace_index(const Element *element, const char *name) {
    for (uint32_t i = 0; i < element->namespaces.len; i++)
        if (strcmp(element->namespaces.at[i].name, name) == 0)
            return i;
    return NONE;
}

/* The literal that a declaration has, or else that any other of that name has; or NONE. */
static uint32_t namespace_literal(const Schema *schema, const Attribute *declaration) {
    if (declaration->values.len)
        return declaration->values.at[0];
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        const Element *other = &schema->elements.at[e];
        uint32_t i = namespace_index(other, declaration->name);
        if (i != NONE && other->namespaces.at[i].values.len)
            return other->namespaces.at[i].values.at[0];
    }
    return NONE;
}

/* Sees that the declaration `name` is in scope at a node, with the value that the DTD gives it
 * there. A prefix is declared as far out as the DTD allows, so that once is enough. */
static void bring_into_scope(Writer *w, uint32_t node, const char *name) {
    const Element *own = element_at(w, node);
    uint32_t index = namespace_index(own, name), place = node, place_index = index;
    uint32_t wanted = index == NONE ? NONE : own->namespaces.at[index].preset;
    bool prefix = strchr(name, ':') != NULL;
    for (uint32_t at = node; at != NONE && (prefix || wanted != NONE);
         at = w->sample->nodes.at[at].parent) {
        uint32_t i = namespace_index(element_at(w, at), name);
        if (i == NONE)
            continue;
        bool fits = wanted == NONE || element_at(w, at)->namespaces.at[i].preset == wanted;
        if (table_find(&w->declared, KEY(at, i)) != NONE) {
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
        table_add(&w->declared, KEY(place, place_index));
}

static void declare_prefix(Writer *w, uint32_t node, const char *name) {
    const char *colon = strchr(name, ':');
    if (colon == NULL)
        return;
    text_clear(&w->name);
    text_format(&w->name, "xmlns:%.*s", (int)(colon - name), name);
    bring_into_scope(w, node, text_string(&w->name));
}

static void declare_namespaces(Writer *w, uint32_t node) {
    const SampleNode *at = &w->sample->nodes.at[node];
    const Element *element = element_at(w, node);
    for (uint32_t i = 0; i < element->namespaces.len; i++)
        if (!element->namespaces.at[i].optional && element->namespaces.at[i].preset == NONE)
            table_add(&w->declared, KEY(node, i));
    bring_into_scope(w, node, "xmlns");
    declare_prefix(w, node, item_name(w->schema, at->element));
    for (uint32_t a = at->first_attribute; a < at->first_attribute + at->attribute_count; a++)
        if (w->sample->attributes.at[a].value != NONE)
            declare_prefix(w, node,
                           item_attribute(w->schema, w->sample->attributes.at[a].item)->name);
}

static void write_escaped(Text *out, const char *text) {
    for (; *text; text++) {
        if ((unsigned char)*text < ' ')
            text_format(out, "&#%d;", *text);
        else if (strchr("<>&\"", *text))
            text_add(out, *text == '<'   ? "&lt;"
                          : *text == '>' ? "&gt;"
                          : *text == '&' ? "&amp;"
                                         : "&quot;");
        else
            text_add_char(out, *text);
    }
}

static void write_attribute(Writer *w, const char *name, const char *value) {
    text_format(w->out, " %s=\"", name);
    write_escaped(w->out, value);
    text_add_char(w->out, '"');
}

static void write_start(Writer *w, uint32_t node) {
    const SampleNode *at = &w->sample->nodes.at[node];
    const Element *element = element_at(w, node);
    text_format(w->out, "<%s", item_name(w->schema, at->element));
    for (uint32_t i = 0; i < element->namespaces.len; i++) {
        const Attribute *declaration = &element->namespaces.at[i];
        if (table_find(&w->declared, KEY(node, i)) == NONE)
            continue;
        uint32_t literal = namespace_literal(w->schema, declaration);
        text_clear(&w->name);
        text_format(&w->name, "urn:example:%s", declaration->name);
        write_attribute(w, declaration->name,
                        literal == NONE ? text_string(&w->name)
                                        : names_get(&w->schema->literals, literal));
    }
    for (uint32_t a = at->first_attribute; a < at->first_attribute + at->attribute_count; a++) {
        SampleAttribute given = w->sample->attributes.at[a];
        const Attribute *attribute = item_attribute(w->schema, given.item);
        const char *value =
            given.value == NONE ? NULL : names_get(&w->sample->strings, given.value);
        /* libxml2 takes a fixed value with markup in it for another, so that is left to the DTD. */
        if (value && !(given.value == attribute->preset && strpbrk(value, "<>&\r")))
            write_attribute(w, attribute->name, value);
    }
}

/* Whether white space inside the element could be taken for part of it. */
static bool keeps_its_spacing(const Writer *w, uint32_t node) {
    const SampleNode *at = &w->sample->nodes.at[node];
    const ItemNeeds *seen = &w->sample->relevance->of[at->element];
    const Element *element = element_at(w, node);
    bool exact = at->text != NONE || seen->varied || seen->watched;
    for (uint32_t i = 0; element->text && !exact && i < element->attributes.len; i++)
        exact =
            strcmp(item_attribute(w->schema, element->attributes.at[i])->name, "xml:space") == 0;
    return element->text && exact;
}

static void break_line(Writer *w, uint32_t depth) {
    text_format(w->out, "\n%*s", 2 * (int)MIN(depth, (uint32_t)DEEPEST_INDENT), "");
}

static void write_nodes(Writer *w) {
    const Sample *sample = w->sample;
    Ids open = {0};
    uint32_t unbroken = NONE; /* the depth of the outermost open element that keeps its spacing */
    for (uint32_t node = 0; node < sample->nodes.len; node++) {
        uint32_t next_parent =
            node + 1 < sample->nodes.len ? sample->nodes.at[node + 1].parent : NONE;
        uint32_t text = sample->nodes.at[node].text;
        if (unbroken == NONE)
            break_line(w, open.len);
        write_start(w, node);
        text_add(w->out, text == NONE && next_parent != node ? "/>" : ">");
        if (text != NONE)
            write_escaped(w->out, names_get(&sample->strings, text));
        if (text != NONE || next_parent == node) {
            unbroken = unbroken == NONE && keeps_its_spacing(w, node) ? open.len : unbroken;
            VEC_PUSH(open, node);
        }
        while (open.len && VEC_LAST(open) != next_parent) {
            uint32_t done = VEC_POP(open);
            if (unbroken == NONE)
                break_line(w, open.len);
            text_format(w->out, "</%s>", item_name(w->schema, sample->nodes.at[done].element));
            unbroken = unbroken == open.len ? NONE : unbroken;
        }
    }
    VEC_FREE(open);
}

/* A DTD that came in a document has no file of its own, so the sample carries its DOCTYPE. */
static void write_doctype(Writer *w) {
    xmlDtd doctype = *w->schema->declarations->intSubset;
    doctype.name = (const xmlChar *)item_name(w->schema, w->sample->nodes.at[0].element);
    xmlBufferPtr buffer = xmlBufferCreate();
    if (buffer && xmlNodeDump(buffer, w->schema->declarations, (xmlNodePtr)&doctype, 0, 0) > 0)
        text_format(w->out, "\n%s", (const char *)xmlBufferContent(buffer));
    xmlBufferFree(buffer);
}

void sample_write(Text *out, const Sample *sample) {
    Writer w = {.out = out, .sample = sample, .schema = sample->relevance->schema};
    for (uint32_t node = 0; node < sample->nodes.len; node++)
        declare_namespaces(&w, node);
    text_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    if (w.schema->from_document)
        write_doctype(&w);
    write_nodes(&w);
    text_add(out, "\n");
    table_free(&w.declared);
    text_free(&w.name);
}
