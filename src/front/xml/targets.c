#include "front/xml/targets.h"

uint32_t target_of(const Targets *targets, uint32_t item) {
    const Item *items = targets->layout->grammar.items.at;
    return table_find(&targets->declarations,
                      items[item].owner == item
                          ? KEY(items[item].declared)
                          : KEY(items[items[item].owner].type, items[item].declared));
}

static void add_target(Targets *targets, Span declaration, Text *name) {
    if (table_add(&targets->declarations, declaration) == targets->list.len)
        VEC_PUSH(targets->list, (Target){text_take(name), declaration.len > 1, COVER_IMPOSSIBLE});
    text_free(name);
}

static void add_local_targets(Targets *targets, const char *owner, uint32_t number, bool *met);

static void add_type_targets(Targets *targets, const char *owner, const Type *type, bool *met) {
    const Schema *schema = targets->layout->grammar.schema;
    for (uint32_t i = 0; i < type->attributes.len; i++) {
        Text name = {0};
        text_format(
            &name, "%s@%s", owner,
            schema_string(schema, schema->attributes.at[type->attributes.at[i]].name.local));
        add_target(targets, KEY((uint32_t)(type - schema->types.at), type->attributes.at[i]),
                   &name);
    }
    if (type->particle != NONE)
        add_local_targets(targets, owner, type->particle, met);
}

static void add_local_targets(Targets *targets, const char *owner, uint32_t number, bool *met) {
    const Schema *schema = targets->layout->grammar.schema;
    const Particle *particle = &schema->particles.at[number];
    if (met[number])
        return;
    met[number] = true;
    const Element *element =
        particle->kind == PARTICLE_ELEMENT ? &schema->elements.at[particle->term] : NULL;
    if (element && !element->global) {
        Text name = {0};
        text_format(&name, "%s/%s", owner, schema_string(schema, element->name.local));
        add_target(targets, KEY(particle->term), &name);
    }
    for (uint32_t i = 0; i < particle->parts.len; i++)
        add_local_targets(targets, owner, particle->parts.at[i], met);
}

/* What is in a type is named after an element of that type, or else after the type. */
static void list_targets(Targets *targets) {
    const Schema *schema = targets->layout->grammar.schema;
    bool *met = NEW(bool, schema->particles.len);

    for (uint32_t e = 0; e < schema->elements.len; e++) {
        const Element *element = &schema->elements.at[e];
        Text name = {0};
        text_add(&name, schema_string(schema, element->name.local));
        if (element->global && !element->abstract && element->type != NONE)
            add_target(targets, KEY(e), &name);
        text_free(&name);
        if (element->type != NONE && !element->abstract &&
            !schema->types.at[element->type].abstract)
            add_type_targets(targets, schema_string(schema, element->name.local),
                             &schema->types.at[element->type], met);
    }
    const Grammar *grammar = &targets->layout->grammar;
    for (uint32_t item = 0; item < grammar->items.len; item++)
        if (grammar->items.at[item].typed && targets->layout->outline.occurs[item])
            add_type_targets(targets, schema_string(schema, grammar->items.at[item].name.local),
                             &schema->types.at[grammar->items.at[item].type], met);
    for (const Type *type = schema->types.at; type < schema->types.at + schema->types.len; type++)
        if (type->name.local != NONE && type->particle != NONE)
            add_local_targets(targets, schema_string(schema, type->name.local), type->particle,
                              met);
    free(met);
}

/* An attribute may have been spared an item where its element occurs; then it is not settled. */
static void file_items(Targets *targets) {
    const Grammar *grammar = &targets->layout->grammar;
    const Schema *schema = grammar->schema;
    bool *met = NEW(bool, schema->types.len);
    for (uint32_t item = 0; item < grammar->items.len; item++) {
        uint32_t target = targets->layout->outline.occurs[item] ? target_of(targets, item) : NONE,
                 type = grammar->items.at[item].type;
        if (target != NONE) {
            groups_add(&targets->items_of, target, item);
            targets->list.at[target].coverage = COVER_UNSETTLED;
        }
        if (!targets->layout->outline.occurs[item] || !item_is_element(grammar, item) || met[type])
            continue;
        met[type] = true;
        Span attributes = ids_span(&schema->types.at[type].attributes);
        for (uint32_t i = 0; i < attributes.len; i++) {
            uint32_t own = table_find(&targets->declarations, KEY(type, attributes.at[i]));
            if (own != NONE && !schema->attributes.at[attributes.at[i]].impossible)
                targets->list.at[own].coverage = COVER_UNSETTLED;
        }
    }
    groups_close(&targets->items_of, targets->list.len);
    free(met);
}

Targets targets_of(const Layout *layout) {
    Targets targets = {.layout = layout};
    list_targets(&targets);
    file_items(&targets);
    return targets;
}

void targets_free(Targets *targets) {
    for (uint32_t target = 0; target < targets->list.len; target++)
        free(targets->list.at[target].name);
    VEC_FREE(targets->list);
    table_free(&targets->declarations);
    groups_free(&targets->items_of);
}
