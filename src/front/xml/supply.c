#include "front/xml/supply.h"

enum { MOST_LISTED_VALUES = 12, MOST_LISTED_STEPS = 8 };

/* Counts of forms are saturated, so this also stands for "too many to be the cause". */
#define UNBOUNDED UINT64_MAX

static uint64_t attribute_forms(const Attribute *attribute) {
    return attribute->finite ? attribute->values.len + (uint64_t)attribute->optional : UNBOUNDED;
}

/* At least the number of contents, and just that if the model is deterministic, as XML demands. */
static uint64_t model_forms(const Outline *outline, const uint64_t *forms, uint32_t model) {
    RegexKind kind = regex_kind(&outline->schema->models, model);
    Span parts = regex_parts(&outline->schema->models, model);
    if (outline->model_cost[model] == COST_IMPOSSIBLE)
        return 0;
    if (kind == REGEX_STATE)
        return forms[parts.at[0]];
    uint64_t count = kind == REGEX_SEQUENCE;
    for (uint32_t i = 0; i < parts.len; i++)
        count = (kind == REGEX_SEQUENCE ? saturated_product : saturated_sum)(
            count, model_forms(outline, forms, parts.at[i]));
    if (kind == REGEX_STAR || kind == REGEX_PLUS)
        return count > 0 ? UNBOUNDED : 1;
    return saturated_sum(count, kind == REGEX_OPTION);
}

/* Children are counted before parents, so an element that can hold itself is never reached. */
static uint64_t element_forms(const Outline *outline, uint32_t wanted) {
    const Schema *schema = outline->schema;
    uint64_t *forms = NEW(uint64_t, schema->elements.len);
    uint32_t *waiting = NEW(uint32_t, schema->elements.len);
    Ids ready = {0};
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        forms[e] = UNBOUNDED;
        waiting[e] = groups_get(&outline->children, e).len;
        if (outline->occurs[e] && waiting[e] == 0)
            VEC_PUSH(ready, e);
    }
    while (ready.len) {
        uint32_t e = VEC_POP(ready);
        const Element *element = &schema->elements.at[e];
        forms[e] = element->text ? UNBOUNDED : model_forms(outline, forms, element->content);
        for (uint32_t i = 0; i < element->attributes.len; i++)
            forms[e] = saturated_product(
                forms[e], attribute_forms(item_attribute(schema, element->attributes.at[i])));
        Span parents = groups_get(&outline->parents, e);
        for (uint32_t i = 0; i < parents.len; i++)
            if (--waiting[parents.at[i]] == 0)
                VEC_PUSH(ready, parents.at[i]);
    }
    uint64_t count = forms[wanted];
    free(forms);
    free(waiting);
    VEC_FREE(ready);
    return count;
}

bool supply_is_bounded(const Outline *outline, uint32_t item) {
    if (item_is_element(outline->schema, item))
        return element_forms(outline, item) != UNBOUNDED;
    const Attribute *attribute = item_attribute(outline->schema, item);
    return outline->occurs[attribute->element] && attribute_is_possible(attribute) &&
           (attribute->finite || attribute->type == VALUE_IDREF);
}

void supply_describe(Text *out, const Outline *outline, uint32_t item) {
    const Schema *schema = outline->schema;
    text_format(out, "`%s` ", item_name(schema, item));
    if (item_is_element(schema, item)) {
        uint64_t forms = element_forms(outline, item);
        text_format(out, "can be written in only %llu way%s\n", (unsigned long long)forms,
                    forms == 1 ? "" : "s");
        return;
    }
    const Attribute *attribute = item_attribute(schema, item);
    if (!attribute->finite) {
        text_add(out, "must name an ID, and there can be too few of those\n");
        return;
    }
    text_format(out, "%s only %u value%s: ",
                attribute->optional         ? "has"
                : attribute->preset == NONE ? "is required and has"
                                            : "is always there, by its default, and has",
                attribute->values.len, attribute->values.len == 1 ? "" : "s");
    for (uint32_t i = 0; i < MIN(attribute->values.len, (uint32_t)MOST_LISTED_VALUES); i++)
        text_format(out, i ? ", %s" : "%s", names_get(&schema->literals, attribute->values.at[i]));
    text_add(out, attribute->values.len > MOST_LISTED_VALUES ? ", ...\n" : "\n");
}

/* An impossible element that an impossible model mentions. */
static uint32_t obstacle_in(const Outline *outline, uint32_t model) {
    const Hedge *models = &outline->schema->models;
    while (regex_kind(models, model) != REGEX_STATE) {
        const uint32_t *part = regex_parts(models, model).at;
        while (outline->model_cost[*part] != COST_IMPOSSIBLE)
            part++;
        model = *part;
    }
    return regex_parts(models, model).at[0];
}

static const char *impossible_attribute(const Schema *schema, const Element *element) {
    for (uint32_t i = 0; i < element->attributes.len; i++) {
        const Attribute *attribute = item_attribute(schema, element->attributes.at[i]);
        if (!attribute->optional && !attribute_is_possible(attribute))
            return attribute->name;
    }
    return NULL;
}

static void describe_impossible(Text *out, const Outline *outline, uint32_t e) {
    const Schema *schema = outline->schema;
    bool *met = NEW(bool, schema->elements.len);
    text_format(out, "`%s`", item_name(schema, e));
    for (uint32_t step = 0;; step++) {
        const Element *element = &schema->elements.at[e];
        const char *joint = step ? ", which" : "", *lacking = impossible_attribute(schema, element);
        if (!element->declared)
            text_format(out, "%s is not declared\n", joint);
        else if (lacking)
            text_format(out, "%s needs `%s`, but the DTD declares no entity or notation for it\n",
                        joint, lacking);
        else if (met[e] || step == MOST_LISTED_STEPS)
            text_add(out, met[e] ? " again, without end\n" : ", and so on\n");
        if (!element->declared || lacking || met[e] || step == MOST_LISTED_STEPS)
            break;
        met[e] = true;
        e = obstacle_in(outline, element->content);
        text_format(out, "%s needs `%s`", joint, item_name(schema, e));
    }
    free(met);
}

void absence_describe(Text *out, const Outline *outline, uint32_t item) {
    const Schema *schema = outline->schema;
    uint32_t e = item_element(schema, item);
    if (outline->cost[e] == COST_IMPOSSIBLE)
        describe_impossible(out, outline, e);
    else if (!outline->occurs[e] && outline->occurs[outline->root])
        text_format(out, "`%s` cannot occur inside `%s`\n", item_name(schema, e),
                    item_name(schema, outline->root));
    else if (e != item && !attribute_is_possible(item_attribute(schema, item)))
        text_format(out, "the DTD declares no entity or notation that `%s` could name\n",
                    item_name(schema, item));
}
