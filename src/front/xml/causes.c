#include "front/xml/causes.h"

#include "base/numbers.h"
#include "front/xml/shape/skeleton.h"

enum { MOST_LISTED_STEPS = 8, MOST_LISTED_ITEMS = 4, DEEPEST_COUNT = 200 };

/* Counts of forms are saturated, so this also stands for "too many to be the cause". */
#define UNBOUNDED UINT64_MAX

/* At least the number of ways to write a node, and just that if its model is deterministic, as XML
 * demands. `known` is by node, with 0 where it is not yet known; so what can hold itself has no
 * bound. */
static uint64_t forms_of(const Outline *outline, uint32_t node, uint64_t *known, uint32_t depth) {
    const Grammar *grammar = outline->grammar;
    if (outline->cost[node] == COST_IMPOSSIBLE || known[node] || depth > DEEPEST_COUNT)
        return depth > DEEPEST_COUNT ? UNBOUNDED : known[node];
    known[node] = UNBOUNDED;
    uint64_t count = 1;
    if (node < grammar->items.len) {
        for (uint32_t item = node; item <= node + grammar->items.at[node].attribute_count; item++)
            count = saturated_product(
                count, saturated_sum(outline->occurs[item] ? item_value_count(grammar, item) : 0,
                                     grammar->items.at[item].optional));
        return known[node] = saturated_product(
                   count, forms_of(outline, model_node(grammar, grammar->items.at[node].content),
                                   known, depth + 1));
    }
    Model model = model_at(grammar, node - grammar->items.len);
    count = model.kind != MODEL_CHOICE;
    for (uint32_t i = 0; i < model.parts.len; i++)
        count = (model.kind == MODEL_CHOICE ? saturated_sum : saturated_product)(
            count, forms_of(outline,
                            model.kind == MODEL_ITEM ? model.parts.at[i]
                                                     : model_node(grammar, model.parts.at[i]),
                            known, depth + 1));
    return known[node] = model.kind == MODEL_REPEAT
                             ? saturated_powers(count, model.least, model.most)
                         : model.kind == MODEL_ALL ? UNBOUNDED
                                                   : count;
}

static uint64_t element_forms(const Outline *outline, uint32_t element) {
    uint64_t *known = NEW(uint64_t, outline->nodes), count = forms_of(outline, element, known, 0);
    free(known);
    return count;
}

bool supply_is_bounded(const Setting *setting, uint32_t item) {
    if (!setting->outline->occurs[item])
        return false;
    if (item_is_element(setting->grammar, item))
        return element_forms(setting->outline, item) != UNBOUNDED;
    return item_value_count(setting->grammar, item) != UNBOUNDED ||
           (item_traits(setting->grammar, item) & (TRAIT_IDREF | TRAIT_LIST)) == TRAIT_IDREF;
}

static void write_quoted(Text *out, const Grammar *grammar, uint32_t item) {
    text_add_char(out, '`');
    write_item(out, grammar, item);
    text_add_char(out, '`');
}

static void write_supply(Text *out, const Grammar *grammar, uint32_t item) {
    const Item *own = &grammar->items.at[item];
    Text text = {0};
    if (own->pinned != NONE && own->values != NONE &&
        value_spell(grammar->schema->values, own->values,
                    schema_string(grammar->schema, own->pinned), &text))
        text_format(out, "has only 1 value: %s", text_string(&text));
    else if (own->pinned != NONE || own->values == NONE)
        text_add(out, "has only 1 value");
    else
        value_type_describe(grammar->schema->values, own->values, out);
    text_free(&text);
}

void supply_describe(Text *out, const Setting *setting, uint32_t item) {
    const Grammar *grammar = setting->grammar;
    const Item *own = &grammar->items.at[item];
    write_quoted(out, grammar, item);
    if (own->owner == item) {
        uint64_t forms = element_forms(setting->outline, item);
        text_format(out, " can be written in only %llu way%s", (unsigned long long)forms,
                    forms == 1 ? "" : "s");
    } else if (item_value_count(grammar, item) == UNBOUNDED) {
        text_add(out, " must name an ID, and there can be too few of those");
    } else {
        text_add(out, own->optional ? " "
                      : item_preset(grammar, item) == NONE
                          ? " is required and "
                          : " is always there, by its default, and ");
        write_supply(out, grammar, item);
    }
    text_add_char(out, '\n');
}

/* The first few different names among some items. */
static void write_items(Text *out, const Grammar *grammar, const Ids *items) {
    Names names = {0};
    Text name = {0};
    for (uint32_t i = 0; i < items->len && names_size(&names) <= MOST_LISTED_ITEMS; i++) {
        text_clear(&name);
        write_quoted(&name, grammar, items->at[i]);
        uint32_t known = names_size(&names);
        if (names_add(&names, text_string(&name)) == known)
            text_format(out,
                        known == MOST_LISTED_ITEMS ? " or others"
                        : known                    ? " or %s"
                                                   : "%s",
                        text_string(&name));
    }
    text_add(out, items->len ? "" : "nothing that can occur");
    text_free(&name);
    names_free(&names);
}

static void write_fields(Text *out, const Grammar *grammar, const Key *key) {
    for (uint32_t f = 0; f < key->fields.len; f++) {
        text_add(out, f ? " with " : "");
        write_items(out, grammar, &key->fields.at[f]);
    }
}

static void write_supplies(Text *out, const Setting *setting, const Key *key) {
    for (uint32_t f = 0; f < key->fields.len; f++) {
        const Ids *field = &key->fields.at[f];
        uint64_t supply = supply_of(setting, ids_span(field));
        if (field->len == 0 || supply == UNBOUNDED)
            continue;
        text_add(out, key->fields.len == 1 ? " and " : "; ");
        if (key->fields.len > 1) {
            write_items(out, setting->grammar, field);
            text_add_char(out, ' ');
        }
        if (supply == item_value_count(setting->grammar, field->at[0]))
            write_supply(out, setting->grammar, field->at[0]);
        else
            text_format(out, "has only %llu values", (unsigned long long)supply);
    }
}

void key_describe(Text *out, const Setting *setting, uint32_t k) {
    const Grammar *grammar = setting->grammar;
    const Key *key = &setting->keys.at[k],
              *target = key->kind == KEY_REFERENCE ? &setting->keys.at[key->refers] : NULL;
    if (target && key->form == TUPLES_OF_ONE) {
        text_add(out, target->selected.len == 0
                          ? "a reference must name an ID, and no element here can have one\n"
                          : "a reference must name an ID, and there can be too few of those\n");
        return;
    }
    bool lacks = false;
    for (uint32_t f = 0; f < key->fields.len; f++)
        lacks |= key->fields.at[f].len == 0;
    if (lacks) {
        write_items(out, grammar, &key->selected);
        text_format(out, " cannot have all the fields of the key `%s`\n",
                    schema_string(grammar->schema, grammar->schema->identities.at[k].name.local));
        return;
    }
    write_fields(out, grammar, key);
    text_add(out, target ? " must name " : key->kind == KEY_REQUIRED ? " is a key" : " is unique");
    if (target)
        write_fields(out, grammar, target);
    if (key->scopes.len && grammar->items.at[key->scopes.at[0]].declared != grammar->root) {
        text_add(out, " within each ");
        write_items(out, grammar, &key->scopes);
    }
    if (target == NULL)
        write_supplies(out, setting, key);
    text_add_char(out, '\n');
}

/* An impossible element that an impossible model mentions, or NONE. */
static uint32_t obstacle_in(const Outline *outline, uint32_t number) {
    Model model = model_at(outline->grammar, number);
    for (uint32_t i = 0; i < model.parts.len; i++) {
        uint32_t found = model.kind == MODEL_ITEM ? model.parts.at[0]
                         : model_cost(outline, model.parts.at[i]) == COST_IMPOSSIBLE
                             ? obstacle_in(outline, model.parts.at[i])
                             : NONE;
        if (found != NONE || (model.kind != MODEL_CHOICE &&
                              model_cost(outline, model.parts.at[i]) == COST_IMPOSSIBLE))
            return found;
    }
    return NONE;
}

/* Appends why an element is impossible by itself, if it is. */
static bool describe_own_fault(Text *out, const Grammar *grammar, uint32_t element,
                               const char *joint) {
    const Item *own = &grammar->items.at[element];
    size_t before = out->len;
    if (own->type == NONE)
        text_format(out, "%s is not declared\n", joint);
    else if (own->impossible)
        text_format(out, "%s lacks a field that a key needs\n", joint);
    for (uint32_t item = element + 1; out->len == before && item <= element + own->attribute_count;
         item++)
        if (!own[item - element].optional && own[item - element].impossible)
            text_format(out,
                        own[item - element].excluded
                            ? "%s can have no other `%s`\n"
                            : "%s needs `%s`, but the DTD declares no entity or notation for it\n",
                        joint, schema_string(grammar->schema, own[item - element].name.local));
    return out->len > before;
}

static void describe_impossible(Text *out, const Outline *outline, uint32_t element) {
    const Grammar *grammar = outline->grammar;
    Table met = {0};
    write_quoted(out, grammar, element);
    for (uint32_t step = 0; !describe_own_fault(out, grammar, element, step ? ", which" : "");
         step++) {
        bool again = table_add(&met, KEY(element)) < step;
        element = obstacle_in(outline, grammar->items.at[element].content);
        if (again || step == MOST_LISTED_STEPS || element == NONE) {
            text_add(out, again             ? " again, without end\n"
                          : element != NONE ? ", and so on\n"
                          : step            ? ", which needs what is abstract or has no value\n"
                                            : " needs what is abstract or has no value\n");
            break;
        }
        text_add(out, step ? ", which needs " : " needs ");
        write_quoted(out, grammar, element);
    }
    table_free(&met);
}

void absence_describe(Text *out, const Outline *outline, uint32_t query) {
    const Grammar *grammar = outline->grammar;
    const char *root =
        schema_string(grammar->schema, grammar->schema->elements.at[grammar->root].name.local);
    bool rooted = model_cost(outline, grammar->top) != COST_IMPOSSIBLE;
    if (query == NONE && !rooted && grammar->items.len == 0)
        text_format(
            out, "`%s` is abstract, or has an abstract type with no other to stand for it\n", root);
    else if (query == NONE && !rooted)
        describe_impossible(out, outline, 0);
    if (query == NONE || !rooted)
        return;
    Span items = groups_get(&grammar->of_role, query);
    for (uint32_t i = 0; i < items.len; i++)
        if (outline->occurs[items.at[i]])
            return;
    const char *name = names_get(&grammar->requirement->spellings, query);
    uint32_t element = items.len ? grammar->items.at[items.at[0]].owner : NONE;
    if (element != NONE && outline->cost[element] == COST_IMPOSSIBLE)
        describe_impossible(out, outline, element);
    else if (element != NONE && outline->occurs[element] && !grammar->schema->is_xsd)
        text_format(out, "the DTD declares no entity or notation that `%s` could name\n", name);
    else
        text_format(out, "`%s` cannot occur inside `%s`\n", name, root);
}
