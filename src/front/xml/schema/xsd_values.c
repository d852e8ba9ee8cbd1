#include "front/xml/schema/xsd_values.h"

#include "front/xml/schema/xml_file.h"
#include "front/xml/schema/xml_names.h"

static const char *const FACET_NAMES[] = {
    [FACET_LENGTH] = "length",
    [FACET_MIN_LENGTH] = "minLength",
    [FACET_MAX_LENGTH] = "maxLength",
    [FACET_PATTERN] = "pattern",
    [FACET_ENUMERATION] = "enumeration",
    [FACET_WHITE_SPACE] = "whiteSpace",
    [FACET_MIN_INCLUSIVE] = "minInclusive",
    [FACET_MAX_INCLUSIVE] = "maxInclusive",
    [FACET_MIN_EXCLUSIVE] = "minExclusive",
    [FACET_MAX_EXCLUSIVE] = "maxExclusive",
    [FACET_TOTAL_DIGITS] = "totalDigits",
    [FACET_FRACTION_DIGITS] = "fractionDigits",
};

static uint32_t string(XsdValues *v, const char *text) {
    return names_add(&v->schema->strings, text);
}

static void expand_qnames(XsdValues *v, const char *space, const char *list, Text *out) {
    Text token = {0};
    while (xml_next_token(&list, XML_SPACES, &token)) {
        uint32_t name = string(v, token.at);
        uint32_t bound = index_find(&v->notes->spaces, KEY(string(v, space), name));
        bound = bound != NONE ? bound : index_find(&v->notes->spaces, KEY(NONE, name));
        text_add(out, out->len ? " " : "");
        if (bound == NONE)
            text_add(out, token.at);
        else
            text_format(out, "{%s}%s", schema_string(v->schema, bound), xml_local_name(token.at));
    }
    text_free(&token);
}

uint32_t xsd_preset(XsdValues *v, uint32_t type, const char *space, const char *text) {
    if (text == NULL)
        return NONE;
    ValueTypes *types = v->schema->values;
    unsigned traits = type == NONE ? 0 : value_type_traits(types, type);
    Text expanded = {0}, key = {0};
    bool is_name =
        traits & TRAIT_QNAME && !(traits & TRAIT_UNION && value_read(types, type, text, &key));
    if (is_name)
        expand_qnames(v, space, text, &expanded);
    uint32_t preset = string(v, is_name ? text_string(&expanded) : text);
    text_free(&expanded);
    text_free(&key);
    return preset;
}

/* Xerces has a QName as two texts, and a NOTATION as `namespace:local`. */
static const char *enumerated(XsdValues *v, const GlueSimple *simple, uint32_t base, uint32_t i) {
    const char *text = simple->enumeration.at[i], *colon = strrchr(text, ':');
    Text name = {0};
    if (simple->of_qnames && colon && i + 1 < simple->enumeration.len)
        text_format(&name, "{%s}%s", simple->enumeration.at[i + 1], colon + 1);
    else if (simple->of_notations)
        text_format(&name, "{%.*s}%s", colon ? (int)(colon - text) : 0, text,
                    colon ? colon + 1 : text);
    uint32_t kept = name.len ? string(v, name.at) : xsd_preset(v, base, simple->name.space, text);
    text_free(&name);
    return schema_string(v->schema, kept);
}

typedef struct {
    VEC(Facet) facets;
    GluePlace place; /* of a pattern */
    Doubt doubt;
} Step;

static void add_facet(XsdValues *v, Step *step, const char *name, const char *text) {
    FacetKind kind = 0;
    while (kind < COUNT_OF(FACET_NAMES) && strcmp(name, FACET_NAMES[kind]) != 0)
        kind++;
    if (kind == COUNT_OF(FACET_NAMES)) {
        error_in_file(v->inputs->error, v->schema->file, "`%s` is not a facet", name);
        return;
    }
    VEC_PUSH(step->facets, (Facet){kind, text});
    if (kind != FACET_PATTERN)
        return;
    uint32_t noted = index_find(&v->notes->patterns, KEY(names_find(&v->schema->strings, text)));
    step->place = noted == NONE ? step->place : v->notes->places.at[noted];
    if (strstr(text, ")*") || strstr(text, ")+") || strstr(text, "){"))
        step->doubt |= DOUBT_SLOW;
}

/* Xerces has joined the patterns that stand for them. */
static void add_hidden_facets(XsdValues *v, Step *step, const GlueSimple *simple, uint32_t base,
                              const char *joined) {
    step->doubt |= DOUBT_HIDDEN;
    while ((joined = strstr(joined, HIDING_PATTERN))) {
        joined += strlen(HIDING_PATTERN);
        HiddenFacet facet = v->notes->hidden.at[strtoul(joined, NULL, 10)];
        const char *name = schema_string(v->schema, facet.name);
        const char *text = schema_string(v->schema, facet.value);
        if (strcmp(name, FACET_NAMES[FACET_ENUMERATION]) == 0)
            text = schema_string(v->schema, xsd_preset(v, base, simple->name.space, text));
        add_facet(v, step, name, text);
    }
}

static uint32_t restricted(XsdValues *v, const GlueSimple *simple, uint32_t base, Doubt *doubt) {
    Step step = {0};
    for (uint32_t i = 0; i < simple->facets.len; i += 2) {
        const char *name = simple->facets.at[i], *text = simple->facets.at[i + 1];
        if (v->notes->hides_patterns && strcmp(name, FACET_NAMES[FACET_PATTERN]) == 0)
            add_hidden_facets(v, &step, simple, base, text);
        else if (strcmp(name, "fixed") != 0)
            add_facet(v, &step, name, text);
    }
    for (uint32_t i = 0; i < simple->enumeration.len; i += simple->of_qnames ? 2 : 1)
        VEC_PUSH(step.facets, (Facet){FACET_ENUMERATION, enumerated(v, simple, base, i)});
    Error error = {0};
    uint32_t type = step.facets.len ? value_type_restricted(v->schema->values, base, step.facets.at,
                                                            step.facets.len, &error)
                                    : base;
    if (type == NONE)
        inputs_error(v->inputs, step.place, v->inputs->error, "%s", error.message);
    *doubt |= step.doubt;
    error_clear(&error);
    VEC_FREE(step.facets);
    return type == NONE ? base : type;
}

static void note_doubt(Validator *validator, uint32_t type, Doubt doubt) {
    if (doubt && type >= validator->doubts.len)
        VEC_RESIZE(validator->doubts, type + 1);
    if (doubt)
        validator->doubts.at[type] |= doubt;
    validator->any_doubt |= doubt;
}

static uint32_t value_type_at(XsdValues *v, GluePart part, uint32_t depth, uint32_t *height) {
    ValueTypes *types = v->schema->values;
    if (depth > SCHEMA_NESTING_LIMIT || *height > SCHEMA_NESTING_LIMIT)
        error_in_file(v->inputs->error, v->schema->file,
                      "a simple type is derived in more than the limit of %d steps",
                      SCHEMA_NESTING_LIMIT);
    if (part == NULL || error_is_set(v->inputs->error))
        return value_type_builtin(types, "anySimpleType");
    uint32_t known = table_find(&v->made.keys, PART_KEY(part));
    if (known != NONE) {
        *height = MAX(*height, v->heights.at[known] + 1);
        return v->made.values.at[known];
    }
    GlueSimple simple = v->inputs->glue->simple(v->schema->validator->grammar, part);
    Validator *validator = v->schema->validator;
    uint32_t type, own = 0;
    Doubt doubt = 0;
    if (simple.built_in) {
        type = value_type_builtin(types, simple.name.local);
        INVARIANT(type != NONE);
    } else if (simple.members.len > 0) {
        Ids members = {0};
        for (uint32_t i = 0; i < simple.members.len; i++) {
            VEC_PUSH(members, value_type_at(v, simple.members.at[i], depth + 1, &own));
            doubt |= validator_doubt(validator, VEC_LAST(members));
        }
        type = value_type_union(types, ids_span(&members));
        VEC_FREE(members);
    } else {
        type = value_type_at(v, simple.item ? simple.item : simple.base, depth + 1, &own);
        doubt = validator_doubt(validator, type);
        type = restricted(v, &simple, simple.item ? value_type_list(types, type) : type, &doubt);
    }
    note_doubt(validator, type, doubt);
    index_add(&v->made, PART_KEY(part), type);
    VEC_PUSH(v->heights, own);
    *height = MAX(*height, own + 1);
    return type;
}

uint32_t xsd_value_type(XsdValues *v, GluePart simple) {
    uint32_t height = 0, type = value_type_at(v, simple, 0, &height);
    return height > SCHEMA_NESTING_LIMIT ? value_type_at(v, simple, 0, &height) : type;
}
