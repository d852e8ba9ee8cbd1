#include "front/xml/sample/sample.h"

#include <string.h>

uint32_t slot_of(const Sample *sample, uint32_t node, uint32_t item) {
    for (uint32_t slot = sample->nodes.at[node].first_slot; slot < slots_end(sample, node); slot++)
        if (sample->slots.at[slot].item == item)
            return slot;
    return NONE;
}

Slot *sample_slot(Sample *sample, uint32_t item) {
    uint32_t node = sample->nodes.len - 1, at = VEC_LAST(sample->nodes).first_slot;
    while (at < sample->slots.len && sample->slots.at[at].item < item)
        at++;
    if (at == sample->slots.len || sample->slots.at[at].item != item) {
        const Item *own = &sample->setting->grammar->items.at[item];
        VEC_RESIZE(sample->slots, (size_t)sample->slots.len + 1);
        memmove(sample->slots.at + at + 1, sample->slots.at + at,
                (sample->slots.len - 1 - at) * sizeof(Slot));
        sample->slots.at[at] = (Slot){item, node, own->pinned, NONE, NONE, !own->optional, false};
    }
    return &sample->slots.at[at];
}

uint32_t sample_add(Sample *sample, uint32_t item, uint32_t parent) {
    const Setting *setting = sample->setting;
    const Item *own = &setting->grammar->items.at[item];
    VEC_PUSH(sample->nodes, (SampleNode){item, parent, sample->slots.len, 0});
    /* An element that can hold only text reads better with some. */
    if (own->values != NONE ||
        (own->mixed && (own->pinned != NONE || own->excluded ||
                        setting->outline->cost[model_node(setting->grammar, own->content)] == 0)))
        sample_slot(sample, item);
    for (uint32_t part = item + 1; part <= item + own->attribute_count; part++) {
        const Item *attribute = &setting->grammar->items.at[part];
        bool tied = attribute->found || attribute->excluded ||
                    (item_traits(setting->grammar, part) & (TRAIT_ID | TRAIT_IDREF));
        bool defaulted = item_preset(setting->grammar, part) != NONE &&
                         !setting->grammar->schema->attributes.at[attribute->declared].required;
        if (!attribute->impossible &&
            (tied || (!attribute->optional && (!defaulted || attribute->pinned != NONE))))
            sample_slot(sample, part);
    }
    uint32_t tag = setting->relevance.of[item].tag;
    if (tag != NONE)
        sample_slot(sample, tag)->present = sample_slot(sample, tag)->wanted = true;
    /* Text between children would only be in the way. */
    SampleNode *above = parent == NONE ? NULL : &sample->nodes.at[parent];
    Slot *text = above && above->first_slot < slots_end(sample, parent)
                     ? &sample->slots.at[above->first_slot]
                     : NULL;
    if (text && text->item == above->item && !text->wanted && text->pinned == NONE &&
        !setting->grammar->items.at[text->item].excluded)
        text->present = false;
    return sample->nodes.len - 1;
}

typedef struct {
    Sample sample;
    const Translation *translation;
    const Run *run;
    uint32_t *term; /* by node of the run */
    Table tokens;   /* (the name of the element of a tag or a text, or NONE; term) */
} Reader;

/* Takes what the solver chose for an item of the last node, at a node of the run. */
static void take_value(Reader *reader, uint32_t item, uint32_t at, uint32_t space) {
    Slot *slot = sample_slot(&reader->sample, item);
    uint32_t literal = reader->translation->literal_of.at[run_symbol(reader->run, at)];
    slot->present = slot->wanted = true;
    if (literal != NONE)
        slot->pinned = literal;
    else if (reader->sample.valued &&
             (space != NONE || reader->translation->setting->relevance.of[item].valued))
        slot->token = table_add(&reader->tokens, KEY(space, reader->term[at]));
}

static void take_values(Reader *reader, uint32_t element, Span children) {
    const Setting *setting = reader->translation->setting;
    const Grammar *grammar = setting->grammar;
    for (uint32_t i = 0; i < children.len; i++) {
        uint32_t item = reader->translation->item_of.at[run_state(reader->run, children.at[i])];
        if (item == STATE_TAG || item == STATE_TEXT)
            take_value(reader, item == STATE_TAG ? setting->relevance.of[element].tag : element,
                       children.at[i], grammar->items.at[element].name.local);
        else if (item < grammar->items.len && !item_is_element(grammar, item))
            take_value(reader, item, children.at[i], NONE);
        else if (item != NONE)
            break;
    }
    /* What the solver has left out stays out. */
    Sample *sample = &reader->sample;
    uint32_t kept = VEC_LAST(sample->nodes).first_slot;
    for (uint32_t slot = kept; slot < sample->slots.len; slot++)
        if (sample->slots.at[slot].present ||
            !setting->relevance.of[sample->slots.at[slot].item].shown)
            sample->slots.at[kept++] = sample->slots.at[slot];
    sample->slots.len = kept;
}

Sample sample_of(const Translation *translation, const Run *run) {
    const Grammar *grammar = translation->setting->grammar;
    Terms terms = {0};
    Reader reader = {{translation->setting, .valued = !translation->skeleton},
                     translation,
                     run,
                     .term = run_terms(run, &terms)};
    terms_free(&terms);
    Ids stack = {0}; /* pairs of a node of the run and its parent in the sample */
    ids_append(&stack, KEY(run_root(run), NONE));
    while (stack.len) {
        uint32_t parent = VEC_POP(stack), at = VEC_POP(stack),
                 item = translation->item_of.at[run_state(run, at)];
        Span children = run_children(run, at);
        if (item != STATE_GROUP && (item >= grammar->items.len || !item_is_element(grammar, item)))
            continue;
        if (item != STATE_GROUP) {
            parent = sample_add(&reader.sample, item, parent);
            take_values(&reader, item, children);
        }
        for (uint32_t i = children.len; i-- > 0;)
            ids_append(&stack, KEY(children.at[i], parent));
    }
    VEC_FREE(stack);
    free(reader.term);
    table_free(&reader.tokens);
    return reader.sample;
}

void sample_free(Sample *sample) {
    VEC_FREE(sample->nodes);
    VEC_FREE(sample->slots);
    names_free(&sample->texts);
}
