#include "front/xml/schema/xsd_text.h"

#include "front/xml/schema/particles.h"
#include "front/xml/schema/xml_file.h"
#include "front/xml/schema/xml_names.h"

static const char *const NEWER_ELEMENTS[] = {
    "assert",   "assertion",        "alternative", "openContent", "defaultOpenContent",
    "override", "explicitTimezone", NULL};
static const char *const NEWER_ATTRIBUTES[] = {"defaultAttributes",
                                               "defaultAttributesApply",
                                               "xpathDefaultNamespace",
                                               "notNamespace",
                                               "notQName",
                                               "inheritable",
                                               NULL};
static const char *const NEWER_TYPES[] = {
    "dateTimeStamp", "yearMonthDuration", "dayTimeDuration", "anyAtomicType", "error", NULL};

typedef struct {
    uint32_t name, mark;
    uint32_t scope; /* of local elements: the line of its type or group */
} Open;

typedef struct {
    XsdText *out;
    Schema *schema;
    Inputs *inputs;
    uint32_t file;
    XsdNotes *notes;
    Bindings bindings;
    Names names;
    VEC(Open) open;
    Index locals;        /* by scope, name and form: the first one's other properties */
    uint32_t skipped;    /* the depth within an annotation */
    size_t root_end;     /* of its start tag, in the new text */
    char *import_of_xml; /* to put there, unless the file has one */
    bool uses_xml, imports_xml;
    Text token;
} Rewriter;

static bool is(const char *a, const char *b) {
    return a && strcmp(a, b) == 0;
}

static bool is_among(const char *name, const char *const *list) {
    while (*list && !is(name, *list))
        list++;
    return *list != NULL;
}

static const char *value_of(const GlueEvent *start, const char *name) {
    for (uint32_t i = 0; i < start->attributes.len; i += 2)
        if (is(start->attributes.at[i], name))
            return start->attributes.at[i + 1];
    return NULL;
}

static uint32_t string(Rewriter *w, const char *text) {
    return names_add(&w->schema->strings, text);
}

static bool refuse_newer(Rewriter *w, GluePlace place, const char *name) {
    return inputs_error(w->inputs, place, w->inputs->error,
                        "`%s` belongs to XML Schema 1.1, and tabg reads only 1.0", name);
}

static void note_qnames(Rewriter *w, const char *list) {
    while (xml_next_token(&list, XML_SPACES, &w->token)) {
        const char *space = bindings_space(&w->bindings, w->token.at);
        if (space == NULL || !xml_is_name(w->token.at))
            continue;
        uint32_t token = string(w, w->token.at);
        index_add(&w->notes->spaces, KEY(w->out->target, token), string(w, space));
        index_add(&w->notes->spaces, KEY(NONE, token), string(w, space));
    }
}

/* Xerces reads a bound as an int. No document is long enough to tell the difference. */
static bool is_huge(const char *bound) {
    bound += strspn(bound, XML_SPACES "+0");
    size_t digits = strspn(bound, "0123456789");
    return digits > 9 && bound[digits + strspn(bound + digits, XML_SPACES)] == '\0';
}

/* Xerces never matches a path that ends in `/.`. */
static const char *without_idle_steps(Rewriter *w, const char *path) {
    text_clear(&w->token);
    for (const char *at = path; *at; at++) {
        const char *dot = at + 1 + strspn(at + 1, XML_SPACES);
        if (*at == '/' && at > path && at[-1] != '/' && *dot == '.' &&
            strchr("/|", dot[1 + strspn(dot + 1, XML_SPACES)]))
            at = dot;
        else
            text_add_char(&w->token, *at);
    }
    return text_string(&w->token);
}

static uint32_t string_or_none(Rewriter *w, const char *text) {
    return text ? string(w, text) : NONE;
}

/* Whether an earlier element of this name and scope is declared otherwise. */
static bool has_twin(Rewriter *w, const GlueEvent *event) {
    static const char *const PROPERTIES[] = {"fixed", "default", "nillable", "block"};
    const char *name = value_of(event, "name");
    if (name == NULL || VEC_LAST(w->open).scope == NONE)
        return false;
    text_clear(&w->token);
    for (size_t i = 0; i < COUNT_OF(PROPERTIES); i++)
        text_format(&w->token, "%u ", string_or_none(w, value_of(event, PROPERTIES[i])));
    uint32_t properties = names_add(&w->names, w->token.at), number = string(w, name);
    Span key = KEY(VEC_LAST(w->open).scope, number, string_or_none(w, value_of(event, "form")));
    return *index_slot(&w->locals, key, properties) != properties;
}

static void take_notes(Rewriter *w, const GlueEvent *event, const char *local, GluePlace place) {
    const char *value = value_of(event, "value"), *preset = value_of(event, "fixed");
    preset = preset ? preset : value_of(event, "default");
    if (value ? is(local, "enumeration") : preset != NULL)
        note_qnames(w, value ? value : preset);
    if (value && is(local, "pattern") &&
        index_add(&w->notes->patterns, KEY(string(w, value)), w->notes->places.len))
        VEC_PUSH(w->notes->places, place);
}

/* Returns whether it is a facet, and was hidden. */
static bool hide(Rewriter *w, const GlueEvent *event, const char *local) {
    const char *value = value_of(event, "value");
    if (value == NULL || is(local, "whiteSpace") ||
        !(w->notes->hides_facets || (w->notes->hides_patterns && is(local, "pattern"))))
        return false;
    text_format(&w->out->text, "\n<pattern xmlns='" XSD_SPACE "' value='%s%u'>", HIDING_PATTERN,
                w->notes->hidden.len);
    uint32_t name = string(w, local);
    VEC_PUSH(w->notes->hidden, (HiddenFacet){name, string(w, value)});
    VEC_LAST(w->open).name = names_add(&w->names, "pattern");
    return true;
}

static bool add_attribute(Rewriter *w, const char *element, const char *name, const char *value,
                          bool is_twin, GluePlace place) {
    if (is_among(name, NEWER_ATTRIBUTES))
        return refuse_newer(w, place, name);
    if ((is(name, "type") || is(name, "base") || is(name, "itemType")) &&
        is_among(xml_local_name(value), NEWER_TYPES) &&
        is(bindings_space(&w->bindings, value), XSD_SPACE))
        return refuse_newer(w, place, value);
    w->uses_xml |= is(name, "ref") && strncmp(value, "xml:", 4) == 0;
    w->imports_xml |= is(element, "import") && is(name, "namespace") && is(value, XML_SPACE);
    if ((is(name, "maxOccurs") || is(name, "minOccurs")) && is_huge(value))
        value = is(name, "maxOccurs") ? "unbounded" : "1000000000";
    if (is(name, "namespace") && !is(element, "import") && !value[strspn(value, XML_SPACES)])
        value = NO_SPACE_AT_ALL;
    if (!*value && is(name, is(element, "import") ? "namespace" : "targetNamespace"))
        return true;
    const char *space = strchr(name, ':') ? bindings_space(&w->bindings, name) : NULL;
    if (space && !is(space, XSD_SPACE))
        return true; /* a foreign attribute says nothing */
    text_format(&w->out->text, " %s=\"", name);
    xml_add_escaped(&w->out->text, is(name, "xpath") ? without_idle_steps(w, value) : value);
    if (is(name, "name") && is_twin)
        text_format(&w->out->text, GLUE_TWIN_MARK "%u", w->out->places.len);
    text_add_char(&w->out->text, '"');
    return true;
}

static bool add_tag(Rewriter *w, const GlueEvent *event, const char *local, GluePlace place) {
    const char *const *pairs = event->attributes.at;
    bool is_twin = is(local, "element") && has_twin(w, event);
    text_format(&w->out->text, "%s<%s", w->open.len > 1 ? "\n" : "", event->name);
    for (uint32_t i = 0; i < event->attributes.len; i += 2)
        if (!add_attribute(w, local, pairs[i], pairs[i + 1], is_twin, place))
            return false;
    if (is(local, "import") && !value_of(event, "schemaLocation"))
        text_add(&w->out->text, " schemaLocation='" NO_LOCATION "'");
    text_add_char(&w->out->text, '>');
    const char *fixed = value_of(event, "fixed"),
               *preset = fixed ? fixed : value_of(event, "default");
    if (preset && is(local, "element")) {
        text_add(&w->out->text, "<annotation xmlns='" XSD_SPACE "'></annotation>");
        index_add(&w->notes->annotations, KEY(w->file, w->out->places.len), w->notes->presets.len);
        VEC_PUSH(w->notes->presets, (Preset){string(w, preset), fixed != NULL});
    }
    w->root_end = w->open.len == 1 ? w->out->text.len : w->root_end;
    return true;
}

static bool start_root(Rewriter *w, const GlueEvent *event, GluePlace place) {
    const char *local = xml_local_name(event->name);
    if (!is(local, "schema") || !is(bindings_space(&w->bindings, event->name), XSD_SPACE))
        return inputs_error(w->inputs, place, w->inputs->error,
                            "this is no XML Schema: its root is not `schema` in " XSD_SPACE);
    const char *target = value_of(event, "targetNamespace");
    if (target && xml_next_token(&target, XML_SPACES, &w->token))
        w->out->target = string(w, w->token.at);
    Text import = {0};
    text_format(&import, "<%.*simport namespace='" XML_SPACE "'/>", (int)(local - event->name),
                event->name);
    w->import_of_xml = text_take(&import);
    return true;
}

static bool start(Rewriter *w, const GlueEvent *event) {
    if (w->skipped > 0)
        return ++w->skipped;
    GluePlace place = inputs_markup_start(w->inputs, event->place);
    if (w->open.len >= SCHEMA_NESTING_LIMIT)
        return inputs_error(w->inputs, place, w->inputs->error,
                            "the schema is nested deeper than the limit of %d",
                            SCHEMA_NESTING_LIMIT);
    const char *const *pairs = event->attributes.at, *local = xml_local_name(event->name);
    uint32_t mark = w->bindings.shadowed.len;
    for (uint32_t i = 0; i < event->attributes.len; i += 2) {
        const char *prefix = xml_declared_prefix(pairs[i]);
        if (prefix)
            bindings_add(&w->bindings, prefix, pairs[i + 1]);
        if (prefix && *pairs[i + 1])
            table_add(&w->schema->prefixes, KEY(string(w, prefix), string(w, pairs[i + 1])));
    }
    bool ours = is(bindings_space(&w->bindings, event->name), XSD_SPACE);
    if (w->open.len == 0 && !start_root(w, event, place))
        return false;
    if (ours && is_among(local, NEWER_ELEMENTS))
        return refuse_newer(w, place, event->name);
    /* Only a restriction can prohibit an attribute, but Xerces lets a group do so. */
    bool idle = is(value_of(event, "use"), "prohibited") && w->open.len > 1 &&
                !is(xml_local_name(names_get(&w->names, VEC_LAST(w->open).name)), "restriction");
    if (ours && (idle || is(local, "annotation"))) {
        bindings_undo(&w->bindings, mark);
        return ++w->skipped;
    }
    uint32_t scope = w->open.len == 0                                 ? NONE
                     : is(local, "complexType") || is(local, "group") ? w->out->places.len
                                                                      : VEC_LAST(w->open).scope;
    VEC_PUSH(w->open, (Open){names_add(&w->names, event->name), mark, scope});
    VEC_PUSH(w->out->places, place);
    take_notes(w, event, local, place);
    return (ours && hide(w, event, local)) || add_tag(w, event, local, place);
}

static void end(Rewriter *w) {
    if (w->skipped > 0) {
        w->skipped--;
        return;
    }
    Open open = VEC_POP(w->open);
    bindings_undo(&w->bindings, open.mark);
    text_format(&w->out->text, "</%s>", names_get(&w->names, open.name));
}

static bool hear(void *context, const GlueEvent *event) {
    Rewriter *w = context;
    size_t bytes = event->text && event->kind != EVENT_TEXT ? strlen(event->text) : 0;
    for (uint32_t i = 1; i < event->attributes.len; i += 2)
        bytes += strlen(event->attributes.at[i]);
    if (!inputs_count_text(w->inputs, bytes, event->place))
        return false;
    if (event->kind == EVENT_END)
        end(w);
    if ((event->kind == EVENT_TEXT || event->kind == EVENT_CDATA) && w->skipped == 0 &&
        event->text && event->text[strspn(event->text, XML_SPACES)])
        return inputs_error(w->inputs, event->place, w->inputs->error,
                            "a schema may have text only in its annotations");
    if (event->kind == EVENT_PROBLEM)
        return inputs_problem(w->inputs, event, false);
    return event->kind != EVENT_START || start(w, event);
}

/* The DTD for schemas adds nothing, and one that is missing is noticed if it has an entity. */
static bool open_file(void *context, const GlueRequest *request, GlueInput *input) {
    Rewriter *w = context;
    Found found = {0};
    bool skip = strstr(request->system_id, "XMLSchema.dtd") ||
                (w->open.len == 0 && !inputs_find(w->inputs, request, &found));
    found_free(&found);
    return skip || inputs_open(w->inputs, request, input);
}

bool xsd_text_read(XsdText *out, Schema *schema, Inputs *inputs, uint32_t file, XsdNotes *notes) {
    Rewriter w = {.out = out, .schema = schema, .inputs = inputs, .file = file, .notes = notes};
    GlueClient client = inputs_client(inputs, &w, hear, open_file);
    bool fine = inputs_outcome(inputs, inputs->glue->parse(&(GlueParse){.mode = PARSE_PLAIN},
                                                           inputs_get(inputs, file), &client));
    if (fine && w.uses_xml && !w.imports_xml &&
        !is(schema_string(schema, out->target), XML_SPACE)) {
        Text whole = {0};
        text_add_bytes(&whole, out->text.at, w.root_end);
        text_add(&whole, w.import_of_xml);
        text_add(&whole, out->text.at + w.root_end);
        text_free(&out->text);
        out->text = whole;
    }
    bindings_free(&w.bindings);
    names_free(&w.names);
    VEC_FREE(w.open);
    index_free(&w.locals);
    free(w.import_of_xml);
    text_free(&w.token);
    return fine;
}
