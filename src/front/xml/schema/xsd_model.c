#include "front/xml/schema/xsd_model.h"

#include "front/xml/schema/derivation.h"
#include "front/xml/schema/particles.h"
#include "front/xml/schema/xsd_values.h"

/* Parts of one kind, numbered when they are first met and described later. */
typedef struct {
    Table numbers;
    VEC(GluePart) parts;
} Queue;

typedef struct {
    Schema *schema;
    const Glue *glue;
    GlueGrammar *grammar;
    XsdValues values;
    ParticleMaker maker;
    Queue elements, types, identities;
    VEC(bool) is_simple; /* of each type */
    VEC(TypeOrigin) type_origins;
    VEC(ElementOrigin) element_origins;
    Table attributes;
    uint32_t any_simple_type;
} Maker;

static uint32_t enqueue(Queue *queue, GluePart part) {
    if (part == NULL)
        return NONE;
    uint32_t number = table_add(&queue->numbers, PART_KEY(part));
    if (number == queue->parts.len)
        VEC_PUSH(queue->parts, part);
    return number;
}

static void queue_free(Queue *queue) {
    table_free(&queue->numbers);
    VEC_FREE(queue->parts);
}

static uint32_t type_number(Maker *m, GlueType type) {
    uint32_t number = enqueue(&m->types, type.complex ? type.complex : type.simple);
    if (number == m->is_simple.len)
        VEC_PUSH(m->is_simple, type.complex == NULL);
    return number;
}

static uint32_t element_of_leaf(void *context, const GlueParticle *leaf) {
    INVARIANT(leaf->element != NULL);
    return enqueue(&((Maker *)context)->elements, leaf->element);
}

static XmlName name_of(Maker *m, GlueName name) {
    uint32_t space = name.space ? names_add(&m->schema->strings, name.space) : NONE;
    return (XmlName){space, name.local ? names_add(&m->schema->strings, name.local) : NONE};
}

static void add_element(Maker *m, GluePart part) {
    GlueElement given = m->glue->element(m->grammar, part);
    Element element = {.name = name_of(m, given.name),
                       .type = type_number(m, given.type),
                       .global = given.global,
                       .abstract = given.abstract,
                       .nillable = given.nillable,
                       .preset = NONE};
    const XsdNotes *notes = m->values.notes;
    uint32_t preset =
        index_find(&notes->annotations, KEY(given.annotation.file, given.annotation.line));
    if (preset != NONE) {
        element.preset = notes->presets.at[preset].text;
        element.fixed = notes->presets.at[preset].fixed;
    }
    for (uint32_t i = 0; i < given.identities.len; i++)
        VEC_PUSH(element.identities, enqueue(&m->identities, given.identities.at[i]));
    if (element.global)
        index_add(&m->schema->validator->elements, KEY(element.name.space, element.name.local),
                  m->schema->elements.len);
    VEC_PUSH(m->schema->elements, element);
    VEC_PUSH(m->element_origins, (ElementOrigin){enqueue(&m->elements, given.head), given.blocked});
}

/* Adds it to the list of a type, or for NONE to the global ones. */
static void add_attribute(Maker *m, GluePart part, uint32_t type, Ids *list) {
    GlueAttribute given = m->glue->attribute(m->grammar, part);
    if (given.prohibited)
        return;
    Attribute a = {.name = name_of(m, given.name),
                   .values = xsd_value_type(&m->values, given.simple),
                   .required = given.required,
                   .fixed = given.fixed};
    a.preset = xsd_preset(&m->values, a.values, given.name.space, given.preset);
    uint32_t number = table_add(
        &m->attributes, KEY(a.name.space, a.name.local, a.values, a.preset, a.required, a.fixed));
    if (number == m->schema->attributes.len)
        VEC_PUSH(m->schema->attributes, a);
    if (index_add(&m->schema->validator->attributes, KEY(type, a.name.space, a.name.local), number))
        VEC_PUSH(*list, number);
}

static Type simple_type(Maker *m, GluePart part, TypeOrigin *origin) {
    GlueSimple given = m->glue->simple(m->grammar, part);
    Type type = {.name = name_of(m, given.name),
                 .content = CONTENT_SIMPLE,
                 .values = xsd_value_type(&m->values, part),
                 .particle = NONE,
                 .any_attribute = NONE};
    origin->method = BY_RESTRICTION;
    origin->base = type_number(m, (GlueType){NULL, given.base});
    if (origin->base == NONE)
        origin->base =
            m->schema->types.len == m->any_simple_type ? m->schema->any_type : m->any_simple_type;
    while (given.base && !error_is_set(m->values.inputs->error))
        given = m->glue->simple(m->grammar, given.base);
    for (uint32_t i = 0; i < given.members.len; i++)
        VEC_PUSH(origin->members, type_number(m, (GlueType){NULL, given.members.at[i]}));
    return type;
}

static Type complex_type(Maker *m, GluePart part, TypeOrigin *origin) {
    GlueComplex given = m->glue->complex(m->grammar, part);
    Type type = {.name = name_of(m, given.name),
                 .abstract = given.abstract,
                 .content = given.content == DECLARED_SIMPLE     ? CONTENT_SIMPLE
                            : given.content == DECLARED_EMPTY    ? CONTENT_EMPTY
                            : given.content == DECLARED_ELEMENTS ? CONTENT_ELEMENTS
                                                                 : CONTENT_MIXED,
                 .values = NONE,
                 .particle = NONE,
                 .any_attribute = NONE};
    *origin = (TypeOrigin){type_number(m, given.base), given.derivation, given.blocked, {0}};
    if (type.content == CONTENT_SIMPLE)
        type.values = xsd_value_type(&m->values, given.simple);
    else if (type.content != CONTENT_EMPTY)
        type.particle = particle_of_model(&m->maker, given.particle);
    if (m->maker.excess)
        error_in_file(m->values.inputs->error, m->schema->file, "the content of %s%s%s %s",
                      given.name.local ? "the type `" : "an anonymous type",
                      given.name.local ? given.name.local : "", given.name.local ? "`" : "",
                      m->maker.excess);
    for (uint32_t i = 0; i < given.attributes.len; i++)
        add_attribute(m, given.attributes.at[i], m->schema->types.len, &type.attributes);
    if (given.any_attribute.present)
        type.any_attribute = wildcard_make(&m->maker, &given.any_attribute);
    return type;
}

static void add_type(Maker *m, uint32_t number) {
    TypeOrigin origin = {0};
    GluePart part = m->types.parts.at[number];
    Type type =
        m->is_simple.at[number] ? simple_type(m, part, &origin) : complex_type(m, part, &origin);
    if (type.name.local != NONE)
        index_add(&m->schema->validator->types, KEY(type.name.space, type.name.local), number);
    VEC_PUSH(m->schema->types, type);
    VEC_PUSH(m->type_origins, origin);
}

static Paths paths_of(Maker *m, GluePart expression) {
    GlueSteps steps = m->glue->steps(m->grammar, expression);
    Paths paths = {0};
    Path path = {0};
    for (uint32_t i = 0; i < steps.len; i++) {
        GlueAxis axis = steps.at[i].axis;
        path.descends |= axis == AXIS_DESCENDANT;
        path.attribute |= axis == AXIS_ATTRIBUTE;
        if (axis == AXIS_CHILD || axis == AXIS_ATTRIBUTE)
            VEC_PUSH(path.steps, name_of(m, steps.at[i].test));
        if (axis == AXIS_END) {
            VEC_PUSH(paths, path);
            path = (Path){0};
        }
    }
    VEC_FREE(path.steps);
    return paths;
}

static void add_identity(Maker *m, GluePart part) {
    GlueIdentity given = m->glue->identity(m->grammar, part);
    Identity identity = {.kind = given.refers ? IDENTITY_KEYREF
                                 : given.key  ? IDENTITY_KEY
                                              : IDENTITY_UNIQUE,
                         .name = name_of(m, given.name),
                         .refers = enqueue(&m->identities, given.refers),
                         .selector = paths_of(m, given.expressions.at[0])};
    for (uint32_t i = 1; i < given.expressions.len; i++)
        VEC_PUSH(identity.fields, paths_of(m, given.expressions.at[i]));
    VEC_PUSH(m->schema->identities, identity);
}

static void enqueue_globals(Maker *m) {
    GlueGlobals globals = m->glue->globals(m->grammar);
    for (int ours = 1; ours >= 0; ours--) {
        for (uint32_t i = 0; i < globals.elements.len; i++) {
            GlueName name = m->glue->element(m->grammar, globals.elements.at[i]).name;
            if ((name_of(m, name).space == m->schema->target) == ours)
                enqueue(&m->elements, globals.elements.at[i]);
        }
    }
    m->schema->any_type = type_number(m, (GlueType){globals.any_type, NULL});
    for (uint32_t i = 0; i < globals.complex_types.len; i++)
        if (m->glue->complex(m->grammar, globals.complex_types.at[i]).name.local)
            type_number(m, (GlueType){globals.complex_types.at[i], NULL});
    for (uint32_t i = 0; i < globals.simple_types.len; i++) {
        GlueSimple simple = m->glue->simple(m->grammar, globals.simple_types.at[i]);
        uint32_t type =
            simple.name.local ? type_number(m, (GlueType){NULL, globals.simple_types.at[i]}) : NONE;
        if (simple.built_in && simple.name.local && strcmp(simple.name.local, "anySimpleType") == 0)
            m->any_simple_type = type;
    }
    for (uint32_t i = 0; i < globals.attributes.len; i++)
        add_attribute(m, globals.attributes.at[i], NONE, &m->schema->global_attributes);
}

static bool fill(Maker *m, Inputs *inputs) {
    Schema *schema = m->schema;
    enqueue_globals(m);
    while (!error_is_set(inputs->error)) {
        if (budget_spent(inputs->budget))
            return budget_error(inputs->budget, inputs->error);
        if (schema->elements.len < m->elements.parts.len)
            add_element(m, m->elements.parts.at[schema->elements.len]);
        else if (schema->types.len < m->types.parts.len)
            add_type(m, schema->types.len);
        else if (schema->identities.len < m->identities.parts.len)
            add_identity(m, m->identities.parts.at[schema->identities.len]);
        else
            break;
    }
    if (error_is_set(inputs->error))
        return false;
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        Element *element = &schema->elements.at[e];
        if (element->preset != NONE)
            element->preset = xsd_preset(&m->values, schema->types.at[element->type].values,
                                         schema_string(schema, element->name.space),
                                         schema_string(schema, element->preset));
    }
    for (uint32_t t = 0; t < schema->types.len; t++)
        for (uint32_t base = t, steps = 0;
             base != NONE && !m->is_simple.at[base] && steps <= SCHEMA_NESTING_LIMIT; steps++) {
            base = m->type_origins.at[base].base;
            schema->types.at[t].extends_any_simple = base == m->any_simple_type;
        }
    m->glue->grammar_finish(m->grammar);
    return derivation_close(schema, m->type_origins.at, m->element_origins.at, inputs->budget,
                            inputs->error);
}

bool xsd_model_make(Schema *schema, Inputs *inputs, const XsdNotes *notes) {
    Maker m = {.schema = schema,
               .glue = inputs->glue,
               .grammar = schema->validator->grammar,
               .values = {.schema = schema, .inputs = inputs, .notes = notes},
               .maker = {.schema = schema, .element_of = element_of_leaf, .context = &m}};
    bool fine = fill(&m, inputs);
    index_free(&m.values.made);
    VEC_FREE(m.values.heights);
    particle_maker_free(&m.maker);
    queue_free(&m.elements);
    queue_free(&m.types);
    queue_free(&m.identities);
    for (uint32_t i = 0; i < m.type_origins.len; i++)
        VEC_FREE(m.type_origins.at[i].members);
    VEC_FREE(m.is_simple);
    VEC_FREE(m.type_origins);
    VEC_FREE(m.element_origins);
    table_free(&m.attributes);
    return fine;
}
