#include "front/xml/schema/doctype.h"

#include "front/xml/schema/xml_file.h"

/* The absolute URL of what an event names by a path, or NULL. */
static char *absolute_url(const Inputs *inputs, const GlueEvent *event) {
    GlueRequest request = {.public_id = event->public_id, .system_id = event->system_id};
    Found found;
    bool by_path = inputs_find(inputs, &request, &found) && !found.mapped;
    char *url = by_path ? xml_path_url(found.real) : NULL;
    found_free(&found);
    return url;
}

static void add_external_subset(Doctype *doctype, const Inputs *inputs, const GlueEvent *event) {
    char *url = absolute_url(inputs, event);
    if (event->public_id)
        text_format(&doctype->text, " PUBLIC \"%s\"", event->public_id);
    else
        text_add(&doctype->text, " SYSTEM");
    const char *literal = url ? url : event->system_id;
    text_format(&doctype->text, strchr(literal, '"') ? " '%s'" : " \"%s\"", literal);
    free(url);
}

static void copy_until(Doctype *doctype, const Inputs *inputs, size_t offset) {
    if (offset > doctype->copied)
        text_add_bytes(&doctype->text, inputs_get(inputs, 0).bytes + doctype->copied,
                       offset - doctype->copied);
    doctype->copied = MAX(doctype->copied, offset);
}

/* The literal is the last thing in the declaration. */
static void move_entity(Doctype *doctype, Inputs *inputs, const GlueEvent *event) {
    const char *text = inputs_get(inputs, 0).bytes;
    size_t end = inputs_offset(inputs, event->place), length = strlen(event->system_id);
    if (end == 0 || text[--end] != '>')
        return;
    while (end > 0 && strchr(XML_SPACES, text[--end]))
        ;
    if (end < doctype->copied + length ||
        strncmp(text + end - length, event->system_id, length) != 0)
        return;
    char *url = absolute_url(inputs, event);
    if (url) {
        copy_until(doctype, inputs, end - length);
        text_add(&doctype->text, url);
        doctype->copied = end;
    }
    free(url);
}

void doctype_hear(Doctype *doctype, Inputs *inputs, const GlueEvent *event) {
    if (event->kind == EVENT_DOCTYPE && event->system_id) {
        add_external_subset(doctype, inputs, event);
    } else if (event->kind == EVENT_SUBSET_START) {
        doctype->in_subset = true;
        doctype->copied = inputs_offset(inputs, event->place);
        text_add(&doctype->text, " [");
    } else if (event->kind == EVENT_SUBSET_END) {
        doctype->in_subset = false;
        copy_until(doctype, inputs, inputs_offset(inputs, event->place));
    } else if (event->kind == EVENT_ENTITY && doctype->in_subset && event->place.file == 0 &&
               event->system_id && !event->notation) {
        move_entity(doctype, inputs, event);
    }
}
