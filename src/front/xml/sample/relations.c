#include "front/xml/sample/relations.h"

#include "base/index.h"

#include <string.h>

typedef struct {
    Sample *sample;
    const Grammar *grammar;
    const Keys *keys;
    Faults *faults;
    Relations made;
    Table scopes;   /* (key, node or NONE); numbered as the relations */
    Index fields;   /* by role and selected node: the slot, or NONE */
    Groups keys_of; /* by item: the keys that are not by paths and select it */
    Ids contexts, slots;
} Gatherer;

uint32_t slot_type(const Sample *sample, uint32_t slot) {
    const Grammar *grammar = sample->setting->grammar;
    const Slot *own = &sample->slots.at[slot];
    uint32_t values = grammar->items.at[own->item].values, fewest = 0;
    unsigned traits = item_traits(grammar, own->item);
    if (values == NONE)
        return value_type_builtin(grammar->schema->values, "token");
    bool repeats = (traits & TRAIT_LIST) && !(traits & TRAIT_UNION) &&
                   (traits & (TRAIT_ID | TRAIT_IDREF)) &&
                   (own->pinned == NONE || own->node == NONE);
    uint32_t item = repeats ? value_type_item(grammar->schema->values, values, &fewest) : values;
    return (traits & TRAIT_ID) && (fewest > 1 || item_value_count(grammar, own->item) < UINT64_MAX)
               ? values
               : item;
}

bool tuple_is_live(const Relations *relations, const Sample *sample, uint32_t tuple) {
    Span slots = tuple_slots(relations, tuple);
    for (uint32_t i = 0; i < slots.len; i++)
        if (!sample->slots.at[slots.at[i]].present)
            return false;
    return true;
}

static uint32_t relation_of(Gatherer *g, uint32_t key, uint32_t scope) {
    uint32_t relation = table_add(&g->scopes, KEY(key, scope));
    if (relation == g->made.relations.len)
        VEC_PUSH(g->made.relations,
                 (KeyInScope){key, key == NONE ? KEY_UNIQUE : g->keys->at[key].kind, NONE});
    return relation;
}

static void add_tuple(Gatherer *g, uint32_t relation, uint32_t node, Span slots) {
    groups_add(&g->made.tuples_of, relation, g->made.tuples.len);
    VEC_PUSH(g->made.tuples, (Tuple){relation, node, g->made.members.len, slots.len});
    ids_append(&g->made.members, slots);
}

/* The nodes from which a track that ends at `node` has started, among those of some items. */
static void find_contexts(Gatherer *g, Track track, uint32_t node, const Ids *starts) {
    const SampleNode *nodes = g->sample->nodes.at;
    for (uint32_t depth = 0; node != NONE && (depth <= track.depth || track.descends);
         node = nodes[node].parent, depth++)
        if (depth >= track.depth && span_contains(ids_span(starts), nodes[node].item))
            VEC_PUSH(g->contexts, node);
}

/* A field that has no slot is an element with no simple content. */
static void note_fields(Gatherer *g, uint32_t node, uint32_t item, uint32_t slot) {
    const Tracks *tracks = &g->grammar->tracks;
    Span ended = tracks_list(tracks, g->grammar->items.at[item].found);
    for (uint32_t i = 0; i < ended.len; i++) {
        Track track = tracks->tracks.at[ended.at[i]];
        if (!track_is_field(tracks, track) || g->grammar->items.at[item].nil)
            continue;
        g->contexts.len = 0;
        find_contexts(g, track, node, &g->keys->at[track.identity].selected);
        for (uint32_t c = 0; c < g->contexts.len; c++) {
            uint32_t *known = index_slot(&g->fields, KEY(track.role, g->contexts.at[c]), slot),
                     other = *known;
            bool present = slot == NONE || g->sample->slots.at[slot].present;
            if (slot == NONE ||
                (present && other != slot && (other == NONE || g->sample->slots.at[other].present)))
                faults_add(g->faults, track.identity, item);
            else if (present)
                *known = slot;
        }
    }
}

/* Leaves the slots of a selected node's fields in `slots`. Returns whether it has them all. */
static bool find_fields(Gatherer *g, uint32_t k, uint32_t node) {
    const Key *key = &g->keys->at[k];
    g->slots.len = 0;
    for (uint32_t f = 0; f < key->fields.len; f++) {
        uint32_t slot =
            index_find(&g->fields, KEY(g->grammar->tracks.first_role.at[k] + 1 + f, node));
        if (slot == NONE && key->kind == KEY_REQUIRED)
            faults_add(g->faults, k, g->sample->nodes.at[node].item);
        if (slot == NONE)
            return false;
        g->sample->slots.at[slot].present |= key->kind == KEY_REQUIRED;
        VEC_PUSH(g->slots, slot);
    }
    return true;
}

static void add_identity_tuples(Gatherer *g, uint32_t node) {
    const Tracks *tracks = &g->grammar->tracks;
    Span ended = tracks_list(tracks, g->grammar->items.at[g->sample->nodes.at[node].item].found);
    g->contexts.len = 0;
    for (uint32_t i = 0; i < ended.len; i++) {
        Track track = tracks->tracks.at[ended.at[i]];
        if (!track_is_selector(tracks, track))
            continue;
        find_contexts(g, track, node, &g->keys->at[track.identity].scopes);
        if (i + 1 < ended.len && tracks->tracks.at[ended.at[i + 1]].role == track.role)
            continue;
        ids_make_set(&g->contexts);
        bool whole = find_fields(g, track.identity, node);
        for (uint32_t c = 0; whole && c < g->contexts.len; c++)
            add_tuple(g, relation_of(g, track.identity, g->contexts.at[c]), node,
                      ids_span(&g->slots));
        g->contexts.len = 0;
    }
}

/* Each name in a fixed list of references must be an ID. */
static void add_fixed_names(Gatherer *g, uint32_t relation, Slot list) {
    Schema *schema = g->grammar->schema;
    Text whole = {0}, key = {0};
    uint32_t values = g->grammar->items.at[list.item].values, fewest = 0,
             type = value_type_item(schema->values, values, &fewest);
    value_spell(schema->values, values, schema_string(schema, list.pinned), &whole);
    for (char *rest = NULL, *name = whole.len ? strtok_r(whole.at, " ", &rest) : NULL; name;
         name = strtok_r(NULL, " ", &rest)) {
        if (!value_read(schema->values, type, name, &key))
            continue;
        VEC_PUSH(g->sample->slots,
                 (Slot){list.item, NONE, names_add(&schema->strings, text_string(&key)), NONE, NONE,
                        true, false});
        add_tuple(g, relation, list.node, KEY(g->sample->slots.len - 1));
    }
    text_free(&whole);
    text_free(&key);
}

static void add_own_tuples(Gatherer *g, uint32_t node, uint32_t slot, uint32_t end) {
    Sample *sample = g->sample;
    uint32_t item = slot == NONE ? sample->nodes.at[node].item : sample->slots.at[slot].item;
    Span keys = groups_get(&g->keys_of, item);
    for (uint32_t i = 0; i < keys.len; i++) {
        const Key *key = &g->keys->at[keys.at[i]];
        if ((key->form == TUPLES_OF_PARTS) != (slot == NONE) ||
            (key->asked && (sample->valued || (slot != NONE && !sample->slots.at[slot].present))))
            continue;
        uint32_t relation = relation_of(g, keys.at[i], NONE);
        g->slots.len = 0;
        for (uint32_t part = slot == NONE ? sample->nodes.at[node].first_slot : slot;
             part < (slot == NONE ? end : slot + 1); part++)
            if (slot != NONE || sample->slots.at[part].present)
                VEC_PUSH(g->slots, part);
        if (key->kind == KEY_REFERENCE && !key->asked && sample->slots.at[slot].pinned != NONE &&
            (item_traits(g->grammar, item) & TRAIT_LIST)) {
            if (sample->slots.at[slot].present)
                add_fixed_names(g, relation, sample->slots.at[slot]);
        } else {
            add_tuple(g, relation, node, ids_span(&g->slots));
        }
    }
}

/* The solver's tokens and literals all differ. What must be equal and has neither gets one value.
 */
static void add_tokens(Gatherer *g, uint32_t slots) {
    const Setting *setting = g->sample->setting;
    Table firsts = {0};
    Ids first = {0};
    for (uint32_t slot = 0; slot < slots; slot++) {
        const Slot *own = &g->sample->slots.at[slot];
        const Item *item = &g->grammar->items.at[own->item];
        const ItemNeeds *needs = &setting->relevance.of[own->item];
        bool tag = setting->relevance.of[item->owner].tag == own->item,
             varied = needs->varied && (item->owner != own->item || needs->valued);
        bool chosen =
            g->sample->valued && (own->token != NONE || (own->pinned != NONE && needs->valued));
        bool constant = !(item_traits(g->grammar, own->item) & TRAIT_ID) &&
                        (needs->alike || (needs->watched && !varied && !tag));
        if (!own->present || !(chosen || constant))
            continue;
        uint32_t entry =
            table_add(&firsts, chosen ? KEY(own->token, own->token == NONE ? own->pinned : NONE)
                                      : KEY(g->grammar->items.at[item->owner].name.local,
                                            item->name.local, item->owner == own->item));
        if (entry < first.len) {
            ids_append(&g->made.alike, KEY(first.at[entry], slot));
            continue;
        }
        VEC_PUSH(first, slot);
        if (chosen)
            add_tuple(g, relation_of(g, NONE, NONE), own->node, KEY(slot));
    }
    table_free(&firsts);
    VEC_FREE(first);
}

/* Past its cap, a wish starts again with its first tuples. Those that repeat leave the relation. */
static void apply_caps(Gatherer *g) {
    Relations *made = &g->made;
    for (uint32_t r = 0; r < made->relations.len; r++) {
        uint32_t cap =
            made->relations.at[r].key == NONE ? NONE : g->keys->at[made->relations.at[r].key].cap;
        Span tuples = groups_get(&made->tuples_of, r);
        for (uint32_t t = cap; t < tuples.len; t++) {
            Span own = tuple_slots(made, tuples.at[t]),
                 model = tuple_slots(made, tuples.at[t % cap]);
            for (uint32_t i = 0; i < MIN(own.len, model.len); i++)
                ids_append(&made->alike, KEY(model.at[i], own.at[i]));
            made->tuples.at[tuples.at[t]].width = 0;
        }
    }
}

/* A reference names the keys of its own scope. Failing that it takes those of the last scope inside
 * it, which is the one that all validators agree on. */
static void find_targets(Gatherer *g) {
    Relations *made = &g->made;
    const SampleNode *nodes = g->sample->nodes.at;
    bool *reached = NEW(bool, g->keys->len);
    for (uint32_t r = 0; r < made->relations.len; r++) {
        KeyInScope *relation = &made->relations.at[r];
        if (relation->kind != KEY_REFERENCE)
            continue;
        uint32_t refers = g->keys->at[relation->key].refers;
        relation->target = table_find(&g->scopes, KEY(refers, table_key(&g->scopes, r).at[1]));
        reached[refers] |= relation->target == NONE && g->keys->at[refers].scopes.len > 0;
    }
    Table inner = {0}; /* (key, a node above a scope of it) */
    Ids last = {0};
    for (uint32_t node = 0; node < g->sample->nodes.len; node++) {
        Span own = item_identities(g->grammar, nodes[node].item);
        for (uint32_t i = 0; i < own.len; i++) {
            for (uint32_t above = nodes[node].parent; reached[own.at[i]] && above != NONE;
                 above = nodes[above].parent) {
                uint32_t entry = table_add(&inner, KEY(own.at[i], above));
                VEC_RESIZE(last, table_size(&inner));
                last.at[entry] = table_find(&g->scopes, KEY(own.at[i], node));
            }
        }
    }
    for (uint32_t r = 0; r < made->relations.len; r++) {
        KeyInScope *relation = &made->relations.at[r];
        uint32_t entry = relation->kind == KEY_REFERENCE && relation->target == NONE
                             ? table_find(&inner, KEY(g->keys->at[relation->key].refers,
                                                      table_key(&g->scopes, r).at[1]))
                             : NONE;
        relation->target = entry == NONE ? relation->target : last.at[entry];
    }
    table_free(&inner);
    VEC_FREE(last);
    free(reached);
}

/* The JDK loses the keys of a scope that holds another scope of the same key with none in it. */
static void refuse_hollow_scopes(Gatherer *g) {
    const Relations *made = &g->made;
    const SampleNode *nodes = g->sample->nodes.at;
    bool *live = NEW(bool, made->relations.len), *named = NEW(bool, made->relations.len);
    for (uint32_t tuple = 0; tuple < made->tuples.len; tuple++)
        live[made->tuples.at[tuple].relation] |= tuple_is_live(made, g->sample, tuple);
    for (uint32_t r = 0; r < made->relations.len; r++)
        if (live[r] && made->relations.at[r].target != NONE)
            named[made->relations.at[r].target] = true;
    for (uint32_t node = 1; node < g->sample->nodes.len; node++) {
        Span own = item_identities(g->grammar, nodes[node].item);
        bool hollow = false;
        for (uint32_t i = 0; !hollow && i < own.len; i++) {
            uint32_t inner = table_find(&g->scopes, KEY(own.at[i], node));
            for (uint32_t above = nodes[node].parent;
                 (inner == NONE || !live[inner]) && above != NONE; above = nodes[above].parent) {
                uint32_t outer = table_find(&g->scopes, KEY(own.at[i], above));
                hollow |= outer != NONE && named[outer];
            }
        }
        /* The root cannot be left out, so its place is to blame. */
        if (hollow)
            faults_add(g->faults, NONE,
                       nodes[g->grammar->items.at[nodes[node].item].declared == g->grammar->root
                                 ? nodes[node].parent
                                 : node]
                           .item);
    }
    free(live);
    free(named);
}

Relations relations_of(Sample *sample, Faults *faults) {
    const Setting *setting = sample->setting;
    Gatherer g = {sample, setting->grammar, &setting->keys, .faults = faults};
    for (uint32_t k = g.grammar->schema->identities.len; k < g.keys->len; k++)
        for (uint32_t i = 0; i < g.keys->at[k].selected.len; i++)
            groups_add(&g.keys_of, g.keys->at[k].selected.at[i], k);
    groups_close(&g.keys_of, g.grammar->items.len);
    uint32_t slots = sample->slots.len;
    for (uint32_t node = 0; node < sample->nodes.len; node++) {
        uint32_t item = sample->nodes.at[node].item;
        note_fields(&g, node, item,
                    g.grammar->items.at[item].values == NONE ? NONE
                                                             : sample->nodes.at[node].first_slot);
        for (uint32_t slot = sample->nodes.at[node].first_slot; slot < slots_end(sample, node);
             slot++)
            if (sample->slots.at[slot].item != item)
                note_fields(&g, node, sample->slots.at[slot].item, slot);
    }
    for (uint32_t node = 0; node < sample->nodes.len; node++) {
        uint32_t end = MIN(slots_end(sample, node), slots);
        add_identity_tuples(&g, node);
        add_own_tuples(&g, node, NONE, end);
        for (uint32_t slot = sample->nodes.at[node].first_slot; slot < end; slot++)
            add_own_tuples(&g, node, slot, end);
    }
    add_tokens(&g, slots);
    groups_close(&g.made.tuples_of, g.made.relations.len);
    apply_caps(&g);
    find_targets(&g);
    refuse_hollow_scopes(&g);
    table_free(&g.scopes);
    index_free(&g.fields);
    groups_free(&g.keys_of);
    VEC_FREE(g.contexts);
    VEC_FREE(g.slots);
    return g.made;
}

void relations_free(Relations *relations) {
    VEC_FREE(relations->relations);
    VEC_FREE(relations->tuples);
    VEC_FREE(relations->members);
    groups_free(&relations->tuples_of);
    VEC_FREE(relations->alike);
}
