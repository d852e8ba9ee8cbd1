#include "front/xml/conditions.h"

#include "front/xml/skeleton.h"

/* The states that have to do with IDs. */
typedef struct {
    Ids rooms;     /* each position there can hold an ID, and no other can */
    Ids referring; /* each position there holds a reference */
    Ids ids;       /* the values of IDs */
    Ids names;     /* those, and the values of references that name one ID each */
    bool crowded;  /* some position in `rooms` can hold several */
} IdStates;

static void file_attribute(const Translation *translation, uint32_t item, bool loose,
                           IdStates *states) {
    const Attribute *attribute = item_attribute(translation->relevance->schema, item);
    const ItemNeeds *seen = &translation->relevance->of[item];
    uint32_t state = translation->state_of[seen->shown ? item : attribute->element];
    if (state == NONE)
        return;
    if (attribute->type == VALUE_ID)
        VEC_PUSH(states->rooms, state);
    if (attribute->type == VALUE_ID && seen->valued)
        VEC_PUSH(states->ids, state);
    if (attribute_refers(attribute) && (seen->shown || !attribute->optional))
        VEC_PUSH(states->referring, state);
    /* One ID gives any number of different lists, though a sample spends an ID on each. */
    bool single = attribute->type == VALUE_IDREF || (attribute->type == VALUE_IDREFS && !loose);
    if (seen->valued && !seen->lifted && (single || attribute->type == VALUE_ID))
        VEC_PUSH(states->names, state);
}

static IdStates id_states(const Translation *translation, bool loose, Span merged_ids) {
    const Schema *schema = translation->relevance->schema;
    IdStates states = {0};
    ids_append(&states.rooms, merged_ids);
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        Span items = ids_span(&schema->elements.at[e].attributes);
        uint32_t ids = 0;
        for (uint32_t i = 0; i < items.len; i++) {
            file_attribute(translation, items.at[i], loose, &states);
            ids += item_attribute(schema, items.at[i])->type == VALUE_ID;
        }
        states.crowded |= ids > 1 && translation->relevance->outline->occurs[e];
    }
    return states;
}

/* A skeleton's references that must differ take the IDs in turn. Those that are compared with other
 * items share their turns. */
static void add_room_for_turns(const Translation *translation, const IdStates *states,
                               Constraint *to, Ids *parts) {
    const Relevance *relevance = translation->relevance;
    Ids mingling = {0};
    for (uint32_t i = 0; i < states->referring.len; i++) {
        uint32_t state = states->referring.at[i], item = translation->item_of.at[state];
        if (item_is_element(relevance->schema, item) || !relevance->of[item].varied ||
            relevance->of[item].alike || relevance->of[item].source != NONE)
            continue;
        if (relevance->of[item].mingles) {
            VEC_PUSH(mingling, state);
            continue;
        }
        uint32_t enough = cond_no_more(to, KEY(state), false, ids_span(&states->rooms));
        if (relevance->of[item].cap != NONE)
            enough =
                cond_or(to, KEY(enough, cond_count(to, constraint_set(to, ids_span(&states->rooms)),
                                                   false, REL_GE, relevance->of[item].cap)));
        VEC_PUSH(*parts, enough);
    }
    VEC_PUSH(*parts, cond_no_more(to, ids_span(&mingling), false, ids_span(&states->rooms)));
    VEC_FREE(mingling);
}

static void add_id_rules(const Translation *translation, const IdStates *states, bool loose,
                         Constraint *to, Ids *parts) {
    uint32_t ids = constraint_set(to, ids_span(&states->ids));
    if (!translation->skeleton)
        VEC_PUSH(*parts, cond_compare(to, COND_DIFFERENT, ids, ids));
    if (!translation->relevance->ids_may_lack)
        return;
    /* A reference needs some ID. */
    VEC_PUSH(*parts, cond_needs(to, ids_span(&states->referring), ids_span(&states->rooms)));
    /* Each name that is used is the ID in some room, and a room holds one. */
    if (translation->skeleton)
        add_room_for_turns(translation, states, to, parts);
    else if (states->names.len > states->ids.len && !(loose && states->crowded))
        VEC_PUSH(*parts,
                 cond_no_more(to, ids_span(&states->names), true, ids_span(&states->rooms)));
}

static uint32_t import_requirement(const Translation *translation, Constraint *to) {
    const Relevance *relevance = translation->relevance;
    uint32_t items = names_size(&relevance->schema->items);
    Groups images = {0};
    for (uint32_t item = 0; item < items; item++)
        if (translation->state_of[item] != NONE)
            groups_add(&images, item, translation->state_of[item]);
    groups_close(&images, items);
    Constraint counts = {0};
    if (translation->skeleton)
        counts = skeleton_constraint(relevance);
    const Constraint *asked = translation->skeleton ? &counts : relevance->constraint;
    uint32_t root = constraint_import(to, asked, constraint_root(asked), &images);
    constraint_free(&counts);
    groups_free(&images);
    return root;
}

void constrain_translation(Translation *translation, bool loose, Span merged_ids) {
    Constraint all = {0};
    Ids parts = {0};
    IdStates states = id_states(translation, loose, merged_ids);
    VEC_PUSH(parts, import_requirement(translation, &all));
    add_id_rules(translation, &states, loose, &all, &parts);
    instance_constrain(translation->instance, &all, cond_and(&all, ids_span(&parts)));
    VEC_FREE(parts);
    VEC_FREE(states.rooms);
    VEC_FREE(states.referring);
    VEC_FREE(states.ids);
    VEC_FREE(states.names);
}
