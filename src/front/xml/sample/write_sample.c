#include "front/xml/sample/write_sample.h"

#include "front/xml/sample/namespaces.h"
#include "front/xml/schema/xml_names.h"

#include <string.h>

enum { DEEPEST_INDENT = 40 };

typedef struct {
    Text *out;
    Sample *sample;
    const Grammar *grammar;
    Namespaces namespaces;
    uint32_t line;
    size_t root_name_end;
    Text value;
} Writer;

static void write_declaration(Text *out, const char *name, const char *value) {
    text_format(out, " %s=\"", name);
    xml_add_escaped(out, value);
    text_add_char(out, '"');
}

static void write_attribute(Writer *w, XmlName name, const char *value) {
    text_add_char(w->out, ' ');
    write_xml_name(w->out, &w->namespaces, name, true);
    text_add(w->out, "=\"");
    xml_add_escaped(w->out, value);
    text_add_char(w->out, '"');
}

static const char *value_of(Writer *w, const Slot *slot) {
    const char *text = names_get(&w->sample->texts, slot->text);
    if (!(item_traits(w->grammar, slot->item) & TRAIT_QNAME))
        return text;
    text_clear(&w->value);
    write_qnames(&w->value, &w->namespaces, text);
    return text_string(&w->value);
}

static XmlName xsi_name(const Writer *w, const char *local) {
    Names *strings = &w->grammar->schema->strings;
    uint32_t space = names_add(strings, XSI_SPACE);
    return (XmlName){space, names_add(strings, local)};
}

/* Returns the slot of its text, or NULL. */
static const Slot *write_start(Writer *w, uint32_t node) {
    SampleNode *at = &w->sample->nodes.at[node];
    const Item *item = &w->grammar->items.at[at->item];
    at->line = w->line;
    text_add_char(w->out, '<');
    write_xml_name(w->out, &w->namespaces, item->name, false);
    if (node == 0)
        w->root_name_end = w->out->len;
    else
        each_declaration(&w->namespaces, node, write_declaration, w->out);
    if (item->typed) {
        text_clear(&w->value);
        write_xml_name(&w->value, &w->namespaces, w->grammar->schema->types.at[item->type].name,
                       false);
        write_attribute(w, xsi_name(w, "type"), text_string(&w->value));
    }
    if (item->nil)
        write_attribute(w, xsi_name(w, "nil"), "true");
    const Slot *text = NULL;
    for (uint32_t s = at->first_slot; s < slots_end(w->sample, node); s++) {
        const Slot *slot = &w->sample->slots.at[s];
        if (slot->present && slot->text != NONE && slot->item == at->item)
            text = slot;
        else if (slot->present && slot->text != NONE)
            write_attribute(w, w->grammar->items.at[slot->item].name, value_of(w, slot));
    }
    return text;
}

/* Whether white space inside the element could be taken for part of it. */
static bool keeps_its_spacing(const Writer *w, uint32_t node) {
    uint32_t item = w->sample->nodes.at[node].item;
    const Schema *schema = w->grammar->schema;
    const ItemNeeds *needs = &w->sample->setting->relevance.of[item];
    const Item *own = &w->grammar->items.at[item];
    Span attributes = ids_span(&schema->types.at[own->type].attributes);
    bool exact = needs->varied || needs->watched;
    for (uint32_t i = 0; own->mixed && !exact && i < attributes.len; i++)
        exact = strcmp(schema_string(schema, schema->attributes.at[attributes.at[i]].name.local),
                       schema->is_xsd ? "space" : "xml:space") == 0;
    return own->mixed && exact;
}

static void break_line(Writer *w, uint32_t depth) {
    static const char INDENT[2 * DEEPEST_INDENT + 2] =
        "\n                                                                                ";
    text_add_bytes(w->out, INDENT, 1 + 2 * (size_t)MIN(depth, (uint32_t)DEEPEST_INDENT));
    w->line++;
}

static void write_nodes(Writer *w) {
    const Sample *sample = w->sample;
    Ids open = {0};
    uint32_t unbroken = NONE; /* the depth of the outermost open element that keeps its spacing */
    for (uint32_t node = 0; node < sample->nodes.len; node++) {
        uint32_t next_parent =
            node + 1 < sample->nodes.len ? sample->nodes.at[node + 1].parent : NONE;
        if (unbroken == NONE)
            break_line(w, open.len);
        const Slot *text = write_start(w, node);
        text_add(w->out, text == NULL && next_parent != node ? "/>" : ">");
        if (text)
            xml_add_escaped(w->out, value_of(w, text));
        if (text || next_parent == node) {
            unbroken =
                unbroken == NONE && (text || keeps_its_spacing(w, node)) ? open.len : unbroken;
            VEC_PUSH(open, node);
        }
        while (open.len && VEC_LAST(open) != next_parent) {
            uint32_t done = VEC_POP(open);
            if (unbroken == NONE)
                break_line(w, open.len);
            text_add(w->out, "</");
            write_xml_name(w->out, &w->namespaces,
                           w->grammar->items.at[sample->nodes.at[done].item].name, false);
            text_add_char(w->out, '>');
            unbroken = unbroken == open.len ? NONE : unbroken;
        }
    }
    VEC_FREE(open);
}

/* An XML Schema's ENTITY values must be declared by the document. */
static void write_entities(Text *out, const Sample *sample) {
    Names entities = {0};
    for (const Slot *slot = sample->slots.at; slot && slot < sample->slots.at + sample->slots.len;
         slot++) {
        bool names = slot->present && slot->text != NONE &&
                     (item_traits(sample->setting->grammar, slot->item) & TRAIT_ENTITY);
        for (const char *at = names ? names_get(&sample->texts, slot->text) : ""; *at;
             at += strcspn(at, " "), at += *at == ' ')
            if (starts_xml_name(at) && strcspn(at, " ") == strcspn(at, " <>&\"'%/:=?#+,;()"))
                names_add_bytes(&entities, at, strcspn(at, " "));
    }
    for (uint32_t i = 0; i < names_size(&entities); i++)
        text_format(out, "%s\n  <!ENTITY %s SYSTEM \"file%u\" NDATA data>%s",
                    i ? "" : " [\n  <!NOTATION data SYSTEM \"data\">", names_get(&entities, i),
                    i + 1, i + 1 == names_size(&entities) ? "\n]" : "");
    names_free(&entities);
}

/* A DTD that came in a document has no file of its own, so the sample carries its DOCTYPE. */
static void write_prolog(Writer *w) {
    const Schema *schema = w->grammar->schema;
    Text rest = {0};
    text_add(w->out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    if (schema->is_xsd)
        write_entities(&rest, w->sample);
    if (schema->doctype || rest.len) {
        text_add(w->out, "\n<!DOCTYPE ");
        write_xml_name(w->out, &w->namespaces,
                       w->grammar->items.at[w->sample->nodes.at[0].item].name, false);
        text_format(w->out, "%s>", schema->doctype ? schema->doctype : text_string(&rest));
    }
    for (const char *at = w->out->at; *at; at++)
        w->line += *at == '\n';
    text_free(&rest);
}

void sample_write(Text *out, Sample *sample) {
    Text body = {0};
    Writer w = {&body, sample, sample->setting->grammar, namespaces_of(sample), .line = 1};
    write_prolog(&w);
    write_nodes(&w);
    text_clear(out);
    text_add_bytes(out, body.at, w.root_name_end);
    each_declaration(&w.namespaces, 0, write_declaration, out);
    text_add_bytes(out, body.at + w.root_name_end, body.len - w.root_name_end);
    text_add_char(out, '\n');
    text_free(&body);
    text_free(&w.value);
    namespaces_free(&w.namespaces);
}
