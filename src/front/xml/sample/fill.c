#include "front/xml/sample/fill.h"

#include "base/heap.h"
#include "front/xml/sample/matching.h"

#include <string.h>

/* Values that are tried for one cell, besides one for each cell before it. */
enum { SPARE_TRIES = 1000 };

typedef struct {
    Sample *sample;
    const Grammar *grammar;
    Relations relations;
    Domains domains;
    Cells cells;
    uint64_t offset;
    Rng *rng;
    Names keys;
    uint32_t *value;  /* by cell: in `keys`, or NONE */
    uint32_t *chosen; /* by cell: the slot that names its values, or NONE if none is there */
    Table starts;     /* (relation, values so far...) */
    Ids start_uses, start;
    Table counters; /* (domain, hint) */
    VEC(uint64_t) next;
    Table exhausted; /* (relation of a wish, domain) */
    uint32_t filled;
    Text text;
} Filler;

/* Leaves in `start` what a tuple has of its values, and returns how many tuples can start so. */
static uint64_t start_of(Filler *f, uint32_t tuple) {
    Span slots = tuple_slots(&f->relations, tuple);
    uint64_t room = 1;
    VEC_RESIZE(f->start, (size_t)slots.len + 1);
    f->start.at[0] = f->relations.tuples.at[tuple].relation;
    for (uint32_t i = 0; i < slots.len; i++) {
        uint32_t cell = cell_of(&f->cells, slots.at[i]);
        f->start.at[i + 1] = f->value[cell];
        room = saturated_product(
            room, f->value[cell] == NONE ? f->domains.sizes.at[f->cells.domain[cell]] : 1);
    }
    return room;
}

/* Counts the start of each tuple of a cell, once more or once less. Returns a tuple that then has
 * no room, one of a wish only if no other has; or NONE. */
static uint32_t count_starts(Filler *f, uint32_t cell, bool more) {
    uint32_t first = f->cells.first_place[cell], crowded = NONE;
    for (uint32_t place = first; place != NONE;
         place = f->cells.next_place[place] == first ? NONE : f->cells.next_place[place]) {
        uint32_t tuple = f->cells.tuple_at[place], earlier = f->relations.tuples.at[tuple].first,
                 relation = f->relations.tuples.at[tuple].relation;
        while (cell_of(&f->cells, f->relations.members.at[earlier]) != cell)
            earlier++;
        KeyKind kind = f->relations.relations.at[relation].kind;
        uint64_t room = start_of(f, tuple);
        if (earlier != place || kind == KEY_POOL || room >= UINT32_MAX ||
            !tuple_is_live(&f->relations, f->sample, tuple))
            continue;
        uint32_t entry = table_add(&f->starts, ids_span(&f->start));
        VEC_RESIZE(f->start_uses, table_size(&f->starts));
        f->start_uses.at[entry] += more ? 1 : NONE;
        if (f->start_uses.at[entry] > room &&
            (kind != KEY_WISH ||
             (crowded == NONE &&
              table_find(&f->exhausted, KEY(relation, f->cells.domain[cell])) == NONE)))
            crowded = tuple;
    }
    return crowded;
}

/* An ID is named after its element, and anything else after itself. */
static uint32_t hint_of(const Filler *f, uint32_t slot) {
    uint32_t item = f->sample->slots.at[slot].item;
    return f->grammar->items
        .at[item_traits(f->grammar, item) & TRAIT_ID ? f->grammar->items.at[item].owner : item]
        .name.local;
}

/* Tries the values of a cell in turn. Returns NONE if one fits, and else the last tuple that was in
 * the way, or NONE - 1 if none was. */
static uint32_t try_values(Filler *f, uint32_t cell) {
    uint32_t domain = f->cells.domain[cell], hint = hint_of(f, f->chosen[cell]), crowded = NONE - 1;
    uint32_t counter = table_add(&f->counters, KEY(domain, hint));
    if (counter == f->next.len)
        VEC_PUSH(f->next, f->offset);
    const char *name = schema_string(f->grammar->schema, hint), *colon = strrchr(name, ':');
    const uint64_t *size = &f->domains.sizes.at[domain];
    if (f->rng && *size <= SPARE_TRIES)
        f->next.at[counter] = rng_next(f->rng);
    for (uint64_t tries = 0; tries < MIN(*size, (uint64_t)f->filled + SPARE_TRIES); tries++) {
        uint64_t before = *size, index = f->next.at[counter] % before;
        f->next.at[counter] = index + 1;
        bool found = domain_value(&f->domains, domain, index, colon && colon[1] ? colon + 1 : name);
        if (*size < before) {
            f->next.at[counter] = 0;
            tries = UINT64_MAX; /* start again */
        }
        if (!found)
            continue;
        f->value[cell] = names_add(&f->keys, text_string(&f->domains.key));
        if ((crowded = count_starts(f, cell, true)) == NONE)
            return NONE;
        count_starts(f, cell, false);
    }
    return crowded;
}

static void fill_cell(Filler *f, uint32_t cell, Faults *faults) {
    f->filled++;
    for (uint32_t crowded; (crowded = try_values(f, cell)) != NONE;) {
        uint32_t relation = crowded == NONE - 1 ? NONE : f->relations.tuples.at[crowded].relation;
        if (relation == NONE || f->relations.relations.at[relation].kind != KEY_WISH) {
            faults_add(faults, relation == NONE ? NONE : f->relations.relations.at[relation].key,
                       f->sample->slots.at[f->chosen[cell]].item);
            return;
        }
        table_add(&f->exhausted, KEY(relation, f->cells.domain[cell]));
    }
}

/* A slot that nothing bears on keeps its default, or its fixed value, as the schema has it written.
 */
static bool keeps_preset(const Filler *f, uint32_t slot, const uint32_t *members) {
    const Slot *own = &f->sample->slots.at[slot];
    const Item *item = &f->grammar->items.at[own->item];
    return item_preset(f->grammar, own->item) != NONE && members[slot] == 1 &&
           f->cells.first_place[slot] == NONE && own->pinned == NONE && !item->excluded &&
           f->sample->setting->relevance.of[item->owner].tag != own->item &&
           !(item_traits(f->grammar, own->item) & TRAIT_QNAME);
}

/* The text of a slot whose cell has a value. */
static bool spell(Filler *f, uint32_t slot, uint32_t value) {
    Slot *own = &f->sample->slots.at[slot];
    const Schema *schema = f->grammar->schema;
    const Item *item = &f->grammar->items.at[own->item];
    const char *key = names_get(&f->keys, value);
    uint32_t type = slot_type(f->sample, slot), preset = item_preset(f->grammar, own->item),
             copies = 1;
    /* The JDK does not derive an extension of anySimpleType from anyType. It reads a fixed value by
     * the declared type, whatever xsi:type says. */
    const Element *element =
        item->typed && item->declared != NONE ? &schema->elements.at[item->declared] : NULL;
    if (element && element->type == schema->any_type &&
        schema->types.at[item->type].extends_any_simple)
        return false;

    if (element && element->fixed &&
        !(text_key(schema, schema->types.at[element->type].values, schema_string(schema, preset),
                   &f->text) &&
          strcmp(text_string(&f->text), key) == 0))
        return false;
    if (preset != NONE && text_key(schema, item->values, schema_string(schema, preset), &f->text) &&
        strcmp(text_string(&f->text), key) == 0) {
        /* libxml2 refuses a DTD's own fixed value if that needs an escape. */
        bool safe = schema->is_xsd || !strpbrk(schema_string(schema, preset), "<&");
        bool needed = (own->wanted && safe) || item->owner == own->item || item->optional ||
                      schema->attributes.at[item->declared].required;
        own->text = needed ? names_add(&f->sample->texts, schema_string(schema, preset)) : NONE;
        return true;
    }
    if (!value_spell(schema->values, type, key, &f->text))
        return false;
    if (item->values != NONE && type != item->values)
        value_type_item(schema->values, item->values, &copies);
    char *one = copies > 1 ? mem_string(text_string(&f->text)) : NULL;
    for (; copies > 1; copies--)
        text_format(&f->text, " %s", one);
    free(one);
    own->text = names_add(&f->sample->texts, text_string(&f->text));
    return true;
}

static void fill_cells(Filler *f, Faults *faults, Budget *budget) {
    Sample *sample = f->sample;
    uint32_t *members = NEW(uint32_t, sample->slots.len);
    for (uint32_t slot = 0; slot < sample->slots.len; slot++) {
        uint32_t cell = cell_of(&f->cells, slot);
        members[cell]++;
        /* A key names the cell better than a reference to it does. */
        if (sample->slots.at[slot].present && (f->chosen[cell] == NONE || slot == cell))
            f->chosen[cell] = slot;
    }
    Heap order = {0};
    for (uint32_t cell = 0; cell < sample->slots.len; cell++) {
        uint32_t item = sample->slots.at[cell].item;
        if (f->chosen[cell] != NONE && keeps_preset(f, cell, members) &&
            text_key(f->grammar->schema, f->grammar->items.at[item].values,
                     schema_string(f->grammar->schema, item_preset(f->grammar, item)), &f->text))
            f->value[cell] = names_add(&f->keys, text_string(&f->text));
        else if (f->chosen[cell] != NONE)
            heap_push(&order, f->domains.sizes.at[f->cells.domain[cell]], cell);
    }
    while (order.len && !budget_spent(budget))
        fill_cell(f, heap_pop(&order).id, faults);
    for (uint32_t slot = 0; slot < sample->slots.len && !budget_spent(budget); slot++) {
        uint32_t value = f->value[cell_of(&f->cells, slot)];
        if (sample->slots.at[slot].present && sample->slots.at[slot].node != NONE &&
            value != NONE && !spell(f, slot, value))
            faults_add(faults, NONE, sample->slots.at[slot].item);
    }
    VEC_FREE(order);
    free(members);
}

bool sample_fill(Sample *sample, uint64_t offset, uint64_t shuffle, Faults *faults,
                 Budget *budget) {
    uint32_t slots = sample->slots.len, known = faults->items.len;
    Rng rng = {shuffle};
    Filler f = {sample,
                sample->setting->grammar,
                relations_of(sample, faults),
                {.sample = sample},
                .offset = offset,
                .rng = shuffle ? &rng : NULL};
    f.cells = match_references(sample, &f.relations, &f.domains, f.rng, faults, budget);
    f.value = mem_nones(sample->slots.len);
    f.chosen = mem_nones(sample->slots.len);
    fill_cells(&f, faults, budget);
    sample->slots.len = slots;
    relations_free(&f.relations);
    domains_free(&f.domains);
    cells_free(&f.cells);
    names_free(&f.keys);
    free(f.value);
    free(f.chosen);
    table_free(&f.starts);
    VEC_FREE(f.start_uses);
    VEC_FREE(f.start);
    table_free(&f.counters);
    VEC_FREE(f.next);
    table_free(&f.exhausted);
    text_free(&f.text);
    return faults->items.len == known && budget->stop == STOP_NONE;
}
