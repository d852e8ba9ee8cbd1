#include "front/xml/schema/read_dtd.h"

#include "front/xml/schema/doctype.h"
#include "front/xml/schema/particles.h"
#include "front/xml/schema/validator.h"
#include "front/xml/schema/xml_file.h"
#include "front/xml/schema/xml_names.h"

/* An attribute list may come before its element, its notations and its entities. */
typedef struct {
    uint32_t owner, name;
    uint32_t listed; /* its choices in their order, as one string */
    DtdAttribute as_declared;
    GluePlace place;
} Pending;

typedef struct {
    uint32_t notation;
    GluePlace place;
} NotationUse;

typedef struct {
    Schema *schema;
    Validator *validator;
    Inputs *inputs;
    bool in_document, opened;
    Doctype doctype;
    ParticleMaker maker; /* until the end, an element particle's term is its name */
    VEC(Pending) attributes;
    VEC(NotationUse) notation_uses;
    Index notations, enumerations, only_one; /* the last by element and token */
    Text entity_names, token;
} Reader;

static uint32_t string(Reader *r, const char *text) {
    return names_add(&r->schema->strings, text);
}

static const char *kept(Reader *r, const char *text) {
    return schema_string(r->schema, string(r, text));
}

/* A place is found only for the first flaw, since that takes a pass over the file. */
#define FLAW(r, end, ...)                                                                          \
    (void)(error_is_set(&(r)->schema->flaw) ||                                                     \
           inputs_error((r)->inputs, inputs_markup_start((r)->inputs, end), &(r)->schema->flaw,    \
                        __VA_ARGS__))

static bool is_outside(const Reader *r, const GlueEvent *event) {
    return !r->in_document || event->place.file != 0;
}

static uint32_t name_of_leaf(void *context, const GlueParticle *leaf) {
    return string(context, leaf->name);
}

static uint32_t element_named(Reader *r, uint32_t name) {
    if (index_add(&r->validator->elements, KEY(0, name), r->schema->elements.len))
        VEC_PUSH(r->schema->elements,
                 (Element){.name = {0, name}, .type = NONE, .preset = NONE, .global = true});
    return index_find(&r->validator->elements, KEY(0, name));
}

static bool has_repeats(Span numbers) {
    Ids set = {0};
    ids_append(&set, numbers);
    ids_make_set(&set);
    bool repeats = set.len < numbers.len;
    VEC_FREE(set);
    return repeats;
}

static bool hear_element(Reader *r, const GlueEvent *event) {
    Schema *schema = r->schema;
    uint32_t element = element_named(r, string(r, event->name));
    if (schema->elements.at[element].type != NONE)
        return true;
    schema->elements.at[element].type = schema->types.len;
    Type type = {.name = {0, NONE},
                 .content = event->content == DECLARED_EMPTY      ? CONTENT_EMPTY
                            : event->content == DECLARED_ELEMENTS ? CONTENT_ELEMENTS
                                                                  : CONTENT_MIXED,
                 .values = NONE,
                 .particle = particle_of_model(&r->maker, event->particle),
                 .any_attribute = NONE};
    VEC_PUSH(schema->types, type);
    VEC_PUSH(r->validator->dtd_types, (DtdType){event->content, is_outside(r, event)});
    if (r->maker.excess)
        return inputs_error(r->inputs, inputs_markup_start(r->inputs, event->place),
                            r->inputs->error, "the content of `%s` %s", event->name,
                            r->maker.excess);
    if (type.content == CONTENT_MIXED && type.particle != NONE) {
        /* (#PCDATA | a | b)* arrives as ((a | b)?)*. */
        const Particle *top = &schema->particles.at[type.particle];
        Particle flat = top->parts.len == 1 ? schema->particles.at[top->parts.at[0]] : *top;
        Span parts = ids_span(&flat.parts);
        flat = (Particle){flat.kind, 0, NONE, flat.term, {0}};
        ids_append(&flat.parts, parts);
        if (has_repeats(parts))
            FLAW(r, event->place, "the mixed content of `%s` names an element twice", event->name);
        VEC_LAST(schema->types).particle = particle_make(&r->maker, flat);
    }
    return true;
}

static bool hear_default(Reader *r, const GlueEvent *event, DtdAttribute *attribute) {
    text_clear(&r->token);
    dtd_normalise(event->token, event->text, &r->token);
    attribute->preset = string(r, r->token.at);
    if (event->token == TOKEN_ID)
        return inputs_error(r->inputs, event->place, r->inputs->error,
                            "`%s@%s` is an ID, so it may have no default or fixed value",
                            event->owner, event->name);
    if (dtd_value_fits(r->schema, attribute, r->token.at))
        return inputs_count_text(r->inputs, r->token.len, event->place);
    return inputs_error(r->inputs, event->place, r->inputs->error,
                        "the default of `%s@%s` is not a value of its type", event->owner,
                        event->name);
}

static bool hear_attribute(Reader *r, const GlueEvent *event) {
    const char *list = event->choices ? event->choices : "";
    Pending a = {string(r, event->owner),
                 string(r, event->name),
                 string(r, list),
                 {event->token, NONE, NONE, event->required, event->fixed, is_outside(r, event)},
                 event->place};
    Ids choices = {0};
    while (xml_next_token(&list, " ", &r->token)) {
        VEC_PUSH(choices, string(r, r->token.at));
        if (event->token == TOKEN_NOTATION)
            VEC_PUSH(r->notation_uses, (NotationUse){VEC_LAST(choices), event->place});
    }
    if (has_repeats(ids_span(&choices)))
        FLAW(r, event->place, "`%s@%s` lists a value twice", event->owner, event->name);
    ids_make_set(&choices);
    a.as_declared.choices = table_add(&r->validator->choices, ids_span(&choices));
    VEC_FREE(choices);
    if ((event->token == TOKEN_ID || event->token == TOKEN_NOTATION) &&
        !index_add(&r->only_one, KEY(a.owner, event->token), 0))
        FLAW(r, event->place, "`%s` has a second %s attribute, `%s`", event->owner,
             event->token == TOKEN_ID ? "ID" : "NOTATION", event->name);
    if (event->text && !hear_default(r, event, &a.as_declared))
        return false;
    VEC_PUSH(r->attributes, a);
    return true;
}

/* It is read only when a document refers to it, but whether it may be is settled now. */
static const char *url_of_entity(Reader *r, const GlueEvent *event) {
    GlueRequest request = {
        .base = event->place.file, .public_id = event->public_id, .system_id = event->system_id};
    Found found;
    char *url = inputs_find(r->inputs, &request, &found) ? xml_path_url(found.real) : NULL;
    if (url)
        names_add(&r->validator->readable, found.real);
    const char *result = kept(r, url ? url : event->system_id);
    free(url);
    found_free(&found);
    return result;
}

static bool hear_entity(Reader *r, const GlueEvent *event) {
    if (event->notation) {
        VEC_PUSH(r->validator->unparsed, string(r, event->name));
        VEC_PUSH(r->notation_uses, (NotationUse){string(r, event->notation), event->place});
        text_format(&r->entity_names, "%s ", event->name);
    } else if (!event->parameter) {
        VEC_PUSH(r->validator->entities,
                 (GlueEntity){kept(r, event->name), event->text ? kept(r, event->text) : NULL,
                              event->text ? NULL : url_of_entity(r, event), is_outside(r, event)});
    }
    return inputs_count_text(r->inputs, event->text ? strlen(event->text) : 0, event->place);
}

static bool hear_problem(Reader *r, const GlueEvent *event) {
    /* The rest of validity is tested here, or concerns the document. */
    if (event->problem == PROBLEM_INVALID || event->problem == PROBLEM_CONTENT ||
        event->problem == PROBLEM_DOUBTFUL)
        return true;
    if (event->problem != PROBLEM_DECLARATION)
        return inputs_problem(r->inputs, event, true);
    if (!error_is_set(&r->schema->flaw))
        inputs_error(r->inputs, event->place, &r->schema->flaw, "%s", event->text);
    return true;
}

static bool hear(void *context, const GlueEvent *given) {
    Reader *r = context;
    GlueEvent placed = *given, *event = &placed;
    if (event->place.file == OWN_FILE) {
        event->place = (GluePlace){0, NONE, NONE};
        event->text = "the DTD ends in the middle of a declaration, a comment or a section";
    }
    if (r->in_document)
        doctype_hear(&r->doctype, r->inputs, event);
    switch (event->kind) {
    case EVENT_DOCTYPE:
        r->schema->doctype_root = r->in_document ? string(r, event->name) : NONE;
        return true;
    case EVENT_ELEMENT_TYPE:
        return hear_element(r, event);
    case EVENT_ATTRIBUTE:
        return hear_attribute(r, event);
    case EVENT_ENTITY:
        return hear_entity(r, event);
    case EVENT_NOTATION:
        if (!index_add(&r->notations, KEY(string(r, event->name)), 0))
            FLAW(r, event->place, "the notation `%s` is declared twice", event->name);
        return true;
    case EVENT_PROBLEM:
        return hear_problem(r, event);
    default:
        return event->kind != EVENT_START;
    }
}

static bool open_file(void *context, const GlueRequest *request, GlueInput *input) {
    Reader *r = context;
    if ((r->in_document || r->opened) && !inputs_open(r->inputs, request, input))
        return false;
    r->opened = true;
    /* Xerces overlooks the end of a file that is also the end of a parameter entity. */
    Text *text = &r->inputs->files.at[input->file].source.text;
    if (text->len > 0 && text->at[text->len - 1] == ';' && !(r->in_document && input->file == 0))
        text_add_char(text, '\n');
    *input = inputs_get(r->inputs, input->file);
    return true;
}

/* The declared elements come first, then those that are only mentioned. */
static void finish_elements(Reader *r) {
    Schema *schema = r->schema;
    uint32_t any = NONE;
    for (uint32_t t = 0; t < schema->types.len; t++) {
        if (r->validator->dtd_types.at[t].content != DECLARED_ANY)
            continue;
        Particle choice = {PARTICLE_CHOICE, 0, NONE, NONE, {0}};
        for (uint32_t e = 0; any == NONE && e < schema->elements.len; e++) {
            Particle one = {PARTICLE_ELEMENT, 1, 1, schema->elements.at[e].name.local, {0}};
            VEC_PUSH(choice.parts, particle_make(&r->maker, one));
        }
        schema->types.at[t].particle = any = any == NONE ? particle_make(&r->maker, choice) : any;
    }
    for (uint32_t p = 0; p < schema->particles.len; p++)
        if (schema->particles.at[p].kind == PARTICLE_ELEMENT)
            schema->particles.at[p].term = element_named(r, schema->particles.at[p].term);
}

static uint32_t enumeration_of(Reader *r, uint32_t listed) {
    ValueTypes *values = r->schema->values;
    uint32_t type = index_find(&r->enumerations, KEY(listed));
    if (type != NONE)
        return type;
    VEC(Facet) facets = {0};
    for (const char *list = schema_string(r->schema, listed);
         xml_next_token(&list, " ", &r->token);)
        VEC_PUSH(facets, (Facet){FACET_ENUMERATION, kept(r, r->token.at)});
    type = value_type_restricted(values, value_type_builtin(values, "NMTOKEN"), facets.at,
                                 facets.len, r->inputs->error);
    VEC_FREE(facets);
    index_add(&r->enumerations, KEY(listed), type);
    return type;
}

static uint32_t values_of(Reader *r, const Pending *a, uint32_t entity_names) {
    static const char *const BUILT_IN[TOKEN_ENUMERATION + 1] = {
        [TOKEN_CDATA] = "string",  [TOKEN_ID] = "ID",           [TOKEN_IDREF] = "IDREF",
        [TOKEN_IDREFS] = "IDREFS", [TOKEN_NMTOKEN] = "NMTOKEN", [TOKEN_NMTOKENS] = "NMTOKENS"};
    ValueTypes *values = r->schema->values;
    GlueToken token = a->as_declared.token;
    if (BUILT_IN[token])
        return value_type_builtin(values, BUILT_IN[token]);
    if (token != TOKEN_ENTITIES)
        return enumeration_of(r, token == TOKEN_ENTITY ? entity_names : a->listed);
    return value_type_restricted(values, value_type_list(values, enumeration_of(r, entity_names)),
                                 &(Facet){FACET_MIN_LENGTH, "1"}, 1, r->inputs->error);
}

static bool names_only_entities(Reader *r, const char *list) {
    while (xml_next_token(&list, " ", &r->token))
        if (!span_contains(ids_span(&r->validator->unparsed), string(r, r->token.at)))
            return false;
    return true;
}

static void finish_attribute(Reader *r, const Pending *a, uint32_t entity_names) {
    Schema *schema = r->schema;
    uint32_t element = index_find(&r->validator->elements, KEY(0, a->owner));
    uint32_t t = element == NONE ? NONE : schema->elements.at[element].type;
    if (t == NONE)
        return;
    const DtdAttribute *declared = &a->as_declared;
    Attribute attribute = {{0, a->name},     values_of(r, a, entity_names),
                           declared->preset, declared->required,
                           declared->fixed,  false};
    if (declared->token == TOKEN_ENTITY || declared->token == TOKEN_ENTITIES) {
        attribute.impossible = entity_names == 0;
        /* A default that names no entity is legal as long as nothing relies on it. */
        if (attribute.preset != NONE &&
            !names_only_entities(r, schema_string(schema, attribute.preset)))
            attribute = (Attribute){attribute.name, attribute.values,
                                    NONE,           true,
                                    false,          declared->fixed || !entity_names};
    }
    Type *type = &schema->types.at[t];
    if (declared->token == TOKEN_NOTATION && type->content == CONTENT_EMPTY)
        FLAW(r, a->place, "`%s` is EMPTY, so it may have no NOTATION attribute",
             schema_string(schema, a->owner));
    Ids *list =
        xml_declared_prefix(schema_string(schema, a->name)) ? &type->namespaces : &type->attributes;
    VEC_PUSH(*list, schema->attributes.len);
    index_add(&r->validator->attributes, KEY(t, 0, a->name), schema->attributes.len);
    VEC_PUSH(schema->attributes, attribute);
    VEC_PUSH(r->validator->dtd_attributes, *declared);
}

static bool finish(Reader *r) {
    Schema *schema = r->schema;
    if (r->in_document && schema->doctype_root == NONE)
        return error_in_file(r->inputs->error, schema->file,
                             "this document has no DOCTYPE, and so no DTD");
    if (schema->elements.len == 0)
        return error_in_file(r->inputs->error, schema->file, "this DTD declares no element");
    finish_elements(r);
    ids_make_set(&r->validator->unparsed);
    uint32_t entity_names = string(r, text_string(&r->entity_names));
    for (uint32_t i = 0; i < r->attributes.len; i++)
        finish_attribute(r, &r->attributes.at[i], entity_names);
    for (uint32_t i = 0; i < r->notation_uses.len; i++) {
        NotationUse use = r->notation_uses.at[i];
        if (index_find(&r->notations, KEY(use.notation)) == NONE)
            FLAW(r, use.place, "the notation `%s` is not declared",
                 schema_string(schema, use.notation));
    }
    for (uint32_t file = 0; file < r->inputs->files.len; file++)
        names_add(&r->validator->readable, names_get(&r->inputs->paths, file));
    if (r->in_document)
        schema->doctype = mem_string(text_string(&r->doctype.text));
    return !error_is_set(r->inputs->error);
}

bool read_dtd(Schema *schema, Inputs *inputs, bool in_document) {
    static const char HOLDER[] = "<!DOCTYPE holder SYSTEM 'dtd'><holder/>";
    Reader r = {.schema = schema,
                .validator = schema->validator,
                .inputs = inputs,
                .in_document = in_document,
                .maker = {.schema = schema, .element_of = name_of_leaf, .context = &r}};
    GlueInput input =
        in_document ? inputs_get(inputs, 0) : (GlueInput){OWN_FILE, HOLDER, strlen(HOLDER)};
    GlueClient client = inputs_client(inputs, &r, hear, open_file);
    GlueOutcome outcome = inputs->glue->parse(&(GlueParse){.mode = PARSE_DTD}, input, &client);
    bool fine = inputs_outcome(inputs, outcome) && finish(&r);
    text_free(&r.doctype.text);
    particle_maker_free(&r.maker);
    VEC_FREE(r.attributes);
    VEC_FREE(r.notation_uses);
    index_free(&r.notations);
    index_free(&r.enumerations);
    index_free(&r.only_one);
    text_free(&r.entity_names);
    text_free(&r.token);
    return fine;
}
