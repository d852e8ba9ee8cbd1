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
    if (!(traits & TRAIT_QNAME))
        return string(v, text);
    Text expanded = {0}, key = {0};
    expand_qnames(v, space, text, &expanded);
    bool is_name = !(traits & TRAIT_UNION) || value_read(types, type, text_string(&expanded), &key);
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

static uint32_t restricted(XsdValues *v, const GlueSimple *simple, uint32_t base) {
    VEC(Facet) facets = {0};
    GluePlace place = {0};
    for (uint32_t i = 0; i < simple->facets.len; i += 2) {
        const char *text = simple->facets.at[i + 1];
        for (FacetKind kind = 0; kind < COUNT_OF(FACET_NAMES); kind++)
            if (strcmp(simple->facets.at[i], FACET_NAMES[kind]) == 0)
                VEC_PUSH(facets, (Facet){kind, text});
        uint32_t noted = index_find(&v->notes->patterns, KEY(names_find(&v->schema->strings, text)));
        place = noted == NONE ? place : v->notes->places.at[noted];
    }
    for (uint32_t i = 0; i < simple->enumeration.len; i += simple->of_qnames ? 2 : 1)
        VEC_PUSH(facets, (Facet){FACET_ENUMERATION, enumerated(v, simple, base, i)});
    Error error = {0};
    uint32_t type =
        facets.len ? value_type_restricted(v->schema->values, base, facets.at, facets.len, &error)
                   : base;
    if (type == NONE)
        inputs_error(v->inputs, place, v->inputs->error, "%s", error.message);
    error_clear(&error);
    VEC_FREE(facets);
    return type == NONE ? base : type;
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
    uint32_t type, own = 0;
    if (simple.built_in) {
        type = value_type_builtin(types, simple.name.local);
        INVARIANT(type != NONE);
    } else if (simple.members.len > 0) {
        Ids members = {0};
        for (uint32_t i = 0; i < simple.members.len; i++)
            VEC_PUSH(members, value_type_at(v, simple.members.at[i], depth + 1, &own));
        type = value_type_union(types, ids_span(&members));
        VEC_FREE(members);
    } else {
        type = value_type_at(v, simple.item ? simple.item : simple.base, depth + 1, &own);
        type = restricted(v, &simple, simple.item ? value_type_list(types, type) : type);
    }
    index_add(&v->made, PART_KEY(part), type);
    VEC_PUSH(v->heights, own);
    *height = MAX(*height, own + 1);
    return type;
}

uint32_t xsd_value_type(XsdValues *v, GluePart simple) {
    uint32_t height = 0, type = value_type_at(v, simple, 0, &height);
    return height > SCHEMA_NESTING_LIMIT ? value_type_at(v, simple, 0, &height) : type;
}
