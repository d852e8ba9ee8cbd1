#include "front/xml/schema/read_xsd.h"

#include "front/xml/schema/xml_names.h"
#include "front/xml/schema/xsd_model.h"

static const char XML_ATTRIBUTES[] =
    "<schema xmlns='" XSD_SPACE "' targetNamespace='" XML_SPACE "'>"
    "<attribute name='lang'><simpleType><union memberTypes='language'><simpleType>"
    "<restriction base='string'><length value='0'/></restriction>"
    "</simpleType></union></simpleType></attribute>"
    "<attribute name='space'><simpleType><restriction base='NCName'>"
    "<enumeration value='default'/><enumeration value='preserve'/>"
    "</restriction></simpleType></attribute>"
    "<attribute name='base' type='anyURI'/><attribute name='id' type='ID'/>"
    "<attributeGroup name='specialAttrs'><attribute ref='xml:base'/><attribute ref='xml:lang'/>"
    "<attribute ref='xml:space'/><attribute ref='xml:id'/></attributeGroup></schema>";

typedef struct {
    Schema *schema;
    Inputs *inputs;
    VEC(XsdText) texts; /* of each input that is a schema */
    XsdNotes notes;
    Index first_files; /* of each namespace */
    Ids unanswered;    /* namespaces that were imported before any file had them */
    bool every_import; /* a namespace may come from several files */
    bool doubts_facet; /* the error is about a facet that may be legal */
    bool passed_over;  /* such a file was not read */
} Loader;

static GluePlace original(const Loader *l, GluePlace place) {
    const XsdText *text = place.file < l->texts.len ? &l->texts.at[place.file] : NULL;
    if (text == NULL || place.line == 0 || place.line > text->places.len)
        return (GluePlace){text ? place.file : 0, 0, 0};
    return text->places.at[place.line - 1];
}

static bool give(Loader *l, uint32_t file, GlueInput *input) {
    if (file == NONE)
        return false;
    if (file == OWN_FILE) {
        *input = (GlueInput){OWN_FILE, XML_ATTRIBUTES, strlen(XML_ATTRIBUTES)};
        return true;
    }
    VEC_RESIZE(l->texts, l->inputs->files.len);
    XsdText *text = &l->texts.at[file];
    if (text->text.len == 0 && !xsd_text_read(text, l->schema, l->inputs, file, &l->notes))
        return false;
    *input = (GlueInput){file, text->text.at, text->text.len};
    return true;
}

/* Xerces finds a component of another namespace only through an import that gave it a file, so each
 * gets the one that the namespace came from. */
static bool open_file(void *context, const GlueRequest *given, GlueInput *input) {
    Loader *l = context;
    GlueRequest request = *given;
    request.place = original(l, given->place);
    bool imports = request.kind == REQUEST_IMPORT;
    bool located = *request.system_id && strcmp(request.system_id, NO_LOCATION) != 0;
    uint32_t space = names_add(&l->schema->strings, request.space);
    uint32_t first = imports ? index_find(&l->first_files, KEY(space)) : NONE;
    bool of_xml = imports && strcmp(request.space, XML_SPACE) == 0;
    Found found = {0};
    bool exists = located && inputs_find(l->inputs, &request, &found), fine = true;
    if (first != NONE && !(l->every_import && exists && !of_xml)) {
        l->passed_over |= exists && names_find(&l->inputs->paths, found.real) != first;
        fine = give(l, first, input);
    } else if (exists || of_xml) {
        fine = give(l, exists ? inputs_add(l->inputs, &found, request.place) : OWN_FILE, input);
    } else if (located && strcmp(request.space, XSD_SPACE) != 0 &&
               strcmp(request.space, XSI_SPACE) != 0) {
        fine = inputs_fail_to_find(l->inputs, &request, &found);
    } else {
        VEC_PUSH(l->unanswered, space);
    }
    if (imports && input->bytes)
        index_add(&l->first_files, KEY(space), input->file);
    found_free(&found);
    return fine;
}

static bool hear(void *context, const GlueEvent *event) {
    Loader *l = context;
    if (event->kind != EVENT_PROBLEM)
        return true;
    l->doubts_facet |= event->problem == PROBLEM_FACET && !error_is_set(l->inputs->error);
    GlueEvent placed = *event;
    placed.place = original(l, event->place);
    return inputs_problem(l->inputs, &placed, false);
}

static bool load(Loader *l) {
    Validator *validator = l->schema->validator;
    validator->glue->grammar_free(validator->grammar);
    validator->grammar = NULL;
    GlueInput input;
    if (!give(l, 0, &input))
        return false;
    index_add(&l->first_files, KEY(l->texts.at[0].target), 0);
    GlueClient client = inputs_client(l->inputs, l, hear, open_file);
    GlueOutcome outcome = validator->glue->grammar_read(&validator->grammar, input, &client);
    return inputs_outcome(l->inputs, outcome == OUTCOME_STOPPED && !error_is_set(l->inputs->error)
                                         ? OUTCOME_FAILED
                                         : outcome);
}

static void forget_texts(Loader *l) {
    for (uint32_t i = 0; i < l->texts.len; i++) {
        text_free(&l->texts.at[i].text);
        VEC_FREE(l->texts.at[i].places);
    }
    VEC_FREE(l->texts);
}

/* After a failure, changes what may have been its cause. Returns false if nothing is left to try.
 */
static bool give_way(Loader *l) {
    bool answered_later = false, doubts_facet = l->doubts_facet;
    while (l->unanswered.len > 0)
        answered_later |= index_find(&l->first_files, KEY(VEC_POP(l->unanswered))) != NONE;
    l->doubts_facet = false;
    if (doubts_facet && !l->notes.hides_facets) {
        l->notes.hides_facets = l->notes.hides_patterns;
        l->notes.hides_patterns = true;
        l->inputs->expanded = 0;
        forget_texts(l);
        return true;
    }
    if (answered_later)
        return true;
    /* Most validators read only the first file that is imported for a namespace, so a sample may
     * rely on no other, unless the schema cannot do without them. */
    bool has_more_files = l->passed_over && !l->every_import;
    l->every_import = true;
    return has_more_files;
}

bool read_xsd(Schema *schema, Inputs *inputs) {
    Loader l = {.schema = schema, .inputs = inputs};
    bool fine = load(&l);
    while (!fine && inputs->error->kind == ERROR_INPUT && give_way(&l)) {
        error_clear(inputs->error);
        fine = load(&l);
    }
    schema->target = fine ? l.texts.at[0].target : 0;
    forget_texts(&l);
    fine = fine && xsd_model_make(schema, inputs, &l.notes);
    VEC_FREE(l.notes.hidden);
    index_free(&l.notes.annotations);
    VEC_FREE(l.notes.presets);
    index_free(&l.notes.spaces);
    index_free(&l.notes.patterns);
    VEC_FREE(l.notes.places);
    index_free(&l.first_files);
    VEC_FREE(l.unanswered);
    return fine;
}
