#include "front/xml/grammar/unfold.h"

#include "front/xml/grammar/variants.h"

#include <string.h>

typedef struct {
    ItemMaker maker;
    Grammar *grammar;
    Table made; /* (particle or element, which of those, place, skipped) */
    Ids model_of;
    uint32_t filler; /* the name of an element that a wildcard needs and nothing asks for */
} Unfolder;

/* Takes the parts. The empty word and the choice of nothing stay, so that a reason can name them.
 */
static uint32_t model_of_parts(Grammar *grammar, ModelKind kind, Ids *parts) {
    uint32_t model = parts->len == 1 ? parts->at[0]
                     : parts->len == 0 && kind != MODEL_CHOICE
                         ? MODEL_EMPTY
                         : table_add_joined(&grammar->models, KEY(kind, 0, 0), ids_span(parts));
    VEC_FREE(*parts);
    return model;
}

static void add_entrant(Unfolder *unfolder, Entrant entrant, Place place, Ids *models) {
    uint32_t first = models->len;
    add_variants(&unfolder->maker, entrant, place, models);
    for (uint32_t i = first; i < models->len; i++)
        models->at[i] = table_add(&unfolder->grammar->models, KEY(MODEL_ITEM, 0, 0, models->at[i]));
}

/* The entry of `model_of` for a key, which is NONE if it is new. */
static uint32_t memo(Unfolder *unfolder, Span key) {
    uint32_t entry = table_add(&unfolder->made, key);
    if (entry == unfolder->model_of.len)
        VEC_PUSH(unfolder->model_of, NONE);
    return entry;
}

static uint32_t element_model(Unfolder *unfolder, uint32_t element, Place place) {
    uint32_t entry = memo(unfolder, KEY(element, 0, place.lasting, place.passing));
    if (unfolder->model_of.at[entry] == NONE) {
        Ids variants = {0};
        add_entrant(unfolder,
                    (Entrant){element, unfolder->grammar->schema->elements.at[element].name,
                              WILDCARD_STRICT},
                    place, &variants);
        unfolder->model_of.at[entry] = model_of_parts(unfolder->grammar, MODEL_CHOICE, &variants);
    }
    return unfolder->model_of.at[entry];
}

/* Even a strict wildcard takes an element that has no declaration, if xsi:type gives it a type. */
static void add_undeclared(Unfolder *unfolder, const Wildcard *wildcard, Place place,
                           Ids *choices) {
    Grammar *grammar = unfolder->grammar;
    Ids names = {0};
    undeclared_names(&unfolder->maker, wildcard, (NameTest){NONE, unfolder->filler}, false, &names);
    for (uint32_t s = 0; unfolder->maker.breadth != BREADTH_PLAIN &&
                         s < grammar->tracks.steps.len && grammar->tracks.steps.at[s].query;
         s++) {
        NameTest test = grammar->tracks.steps.at[s].test;
        test.local = test.local == NONE ? unfolder->filler : test.local;
        if (!grammar->tracks.steps.at[s].attribute)
            undeclared_names(&unfolder->maker, wildcard, test, false, &names);
    }
    doubt_identities(&unfolder->maker, place, false);
    place = names.len ? place_for_children(&grammar->tracks, place, false) : place;
    for (uint32_t i = 0; i < names.len; i += 2)
        add_entrant(unfolder, (Entrant){NONE, {names.at[i], names.at[i + 1]}, wildcard->mode},
                    place, choices);
    VEC_FREE(names);
}

static uint32_t wildcard_model(Unfolder *unfolder, const Wildcard *wildcard, Place place) {
    const Schema *schema = unfolder->grammar->schema;
    Ids key = {0}, choices = {0};
    ids_append(&key, KEY(wildcard->mode, 2 + wildcard->negated, place.lasting, place.passing));
    ids_append(&key, ids_span(&wildcard->spaces));
    uint32_t entry = memo(unfolder, ids_span(&key));
    VEC_FREE(key);
    if (unfolder->model_of.at[entry] != NONE)
        return unfolder->model_of.at[entry];
    bool plain = unfolder->maker.breadth == BREADTH_PLAIN;
    if (!plain || wildcard->mode != WILDCARD_STRICT)
        add_undeclared(unfolder, wildcard, place, &choices);
    bool declared = wildcard->mode != WILDCARD_SKIP && (!plain || choices.len == 0);
    for (uint32_t e = 0; declared && e < schema->elements.len; e++)
        if (schema->elements.at[e].global &&
            wildcard_admits(wildcard, schema->elements.at[e].name.space))
            VEC_PUSH(choices, element_model(unfolder, e, place));
    uint32_t model = model_of_parts(unfolder->grammar, MODEL_CHOICE, &choices);
    return unfolder->model_of.at[entry] = model;
}

static uint32_t particle_model(Unfolder *unfolder, uint32_t number, Place place, bool skipped);

static uint32_t term_model(Unfolder *unfolder, const Particle *particle, Place place,
                           bool skipped) {
    const Schema *schema = unfolder->grammar->schema;
    Ids parts = {0};
    if (particle->kind == PARTICLE_WILDCARD) {
        Wildcard wildcard = schema->wildcards.at[particle->term];
        wildcard.mode = skipped ? WILDCARD_SKIP : wildcard.mode;
        unfolder->grammar->narrowed = true;
        return particle->least == 0 && unfolder->maker.breadth == BREADTH_PLAIN
                   ? MODEL_NEVER
                   : wildcard_model(unfolder, &wildcard, place);
    }
    if (particle->kind == PARTICLE_ELEMENT) {
        Span substitutes = ids_span(&schema->elements.at[particle->term].substitutes);
        for (uint32_t i = 0; i <= substitutes.len; i++)
            VEC_PUSH(parts,
                     element_model(unfolder, i ? substitutes.at[i - 1] : particle->term, place));
    }
    for (uint32_t i = 0; i < particle->parts.len; i++)
        VEC_PUSH(parts, particle_model(unfolder, particle->parts.at[i], place, skipped));
    return model_of_parts(unfolder->grammar,
                          particle->kind == PARTICLE_SEQUENCE ? MODEL_SEQUENCE
                          : particle->kind == PARTICLE_ALL    ? MODEL_ALL
                                                              : MODEL_CHOICE,
                          &parts);
}

static uint32_t particle_model(Unfolder *unfolder, uint32_t number, Place place, bool skipped) {
    uint32_t entry = memo(unfolder, KEY(number, 1, place.lasting, place.passing, skipped));
    if (unfolder->model_of.at[entry] != NONE)
        return unfolder->model_of.at[entry];
    const Particle *particle = &unfolder->grammar->schema->particles.at[number];
    uint32_t model = term_model(unfolder, particle, place, skipped);
    if (particle->least != 1 || particle->most != 1)
        model = table_add(&unfolder->grammar->models,
                          KEY(MODEL_REPEAT, particle->least, particle->most, model));
    return unfolder->model_of.at[entry] = model;
}

static void finish_item(Unfolder *unfolder, Unfinished next) {
    Grammar *grammar = unfolder->grammar;
    Item item = grammar->items.at[next.item];
    uint32_t particle = grammar->schema->types.at[item.type].particle;
    bool fixed = item.declared != NONE && grammar->schema->elements.at[item.declared].fixed;
    uint32_t content =
        particle == NONE || item.nil || fixed
            ? MODEL_EMPTY
            : particle_model(unfolder, particle,
                             place_for_children(&grammar->tracks, next.place, true), next.skipped);
    grammar->items.at[next.item].content = content;
}

static bool declares(const Schema *schema, const Type *type, const char *prefix, size_t length) {
    for (uint32_t i = 0; i < type->namespaces.len; i++) {
        const char *colon = strchr(
            schema_string(schema, schema->attributes.at[type->namespaces.at[i]].name.local), ':');
        if (colon && strlen(colon + 1) == length && strncmp(colon + 1, prefix, length) == 0)
            return true;
    }
    return false;
}

/* The prefixes of a DTD that some element uses, and that neither it nor the root can declare. */
static Names unsure_prefixes(const Schema *schema, uint32_t root) {
    Names prefixes = {0};
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        const Type *type = schema->elements.at[e].type == NONE
                               ? NULL
                               : &schema->types.at[schema->elements.at[e].type];
        for (uint32_t i = 0; type && i <= type->attributes.len; i++) {
            const char *name = schema_string(
                schema, i ? schema->attributes.at[type->attributes.at[i - 1]].name.local
                          : schema->elements.at[e].name.local);
            size_t length = strcspn(name, ":");
            if (name[length] && strncmp(name, "xml:", 4) != 0 &&
                !declares(schema, type, name, length) &&
                !declares(schema, &schema->types.at[schema->elements.at[root].type], name, length))
                names_add_bytes(&prefixes, name, length);
        }
    }
    return prefixes;
}

static void index_items(Grammar *grammar) {
    const Tracks *tracks = &grammar->tracks;
    bool *met = NEW(bool, grammar->schema->elements.len);
    for (uint32_t item = 0; item < grammar->items.len; item++) {
        const Item *own = &grammar->items.at[item];
        Span ended = tracks_list(tracks, own->found);
        /* A nil element has no value, so it is no field. */
        for (uint32_t i = 0; i < ended.len; i++) {
            Track track = tracks->tracks.at[ended.at[i]];
            bool field = track_is_field(tracks, track);
            if ((i == 0 || track.role != tracks->tracks.at[ended.at[i - 1]].role) &&
                !(field && own->nil))
                groups_add(&grammar->of_role, track.role, item);
        }
        if (own->owner == item && own->declared != NONE && own->type != NONE) {
            grammar->split |= met[own->declared];
            met[own->declared] = true;
        }
    }
    for (uint32_t t = 0; t < tracks->tracks.len; t++)
        if (tracks->tracks.at[t].identity != NONE && track_takes_xsi(tracks, t))
            grammar->doubtful[tracks->tracks.at[t].identity] = true;
    groups_close(&grammar->of_role, VEC_LAST(tracks->first_role));
    free(met);
}

static uint32_t unused_name(Schema *schema, const Requirement *requirement) {
    Text name = {0};
    text_add(&name, "any");
    for (;; text_add_char(&name, '_')) {
        uint32_t local = names_add(&schema->strings, text_string(&name));
        bool used = false;
        for (uint32_t e = 0; e < schema->elements.len; e++)
            used |= schema->elements.at[e].name.local == local;
        for (uint32_t q = 0; q < requirement->queries.len; q++)
            for (uint32_t s = 0; s < requirement->queries.at[q].len; s++)
                used |= requirement->queries.at[q].at[s].test.local == local;
        if (!used) {
            text_free(&name);
            return local;
        }
    }
}

bool grammar_unfold(Grammar *grammar, Schema *schema, uint32_t root, const Requirement *requirement,
                    Breadth breadth, bool all_attributes, Budget *budget) {
    *grammar = (Grammar){schema, requirement, root, .doubtful = NEW(bool, schema->identities.len)};
    uint32_t filler = unused_name(schema, requirement);
    names_add(&schema->strings, OTHER_NAMESPACE);
    table_add(&grammar->models, KEY(MODEL_SEQUENCE, 0, 0));
    table_add(&grammar->models, KEY(MODEL_CHOICE, 0, 0));
    Unfolder unfolder = {
        {grammar, breadth, all_attributes, .type_uses = NEW(uint8_t, schema->types.len)},
        .grammar = grammar,
        .filler = filler};
    ItemMaker *maker = &unfolder.maker;
    if (!schema->is_xsd && breadth != BREADTH_FULL)
        maker->prefixes = unsure_prefixes(schema, root);
    grammar->top =
        element_model(&unfolder, root, tracks_start(&grammar->tracks, schema, requirement));
    uint32_t done = 0;
    while (done < maker->unfinished.len && grammar->items.len < ITEM_LIMIT && !budget_spent(budget))
        finish_item(&unfolder, maker->unfinished.at[done++]);
    bool whole = done == maker->unfinished.len && grammar->items.len < ITEM_LIMIT;
    index_items(grammar);
    table_free(&unfolder.made);
    VEC_FREE(unfolder.model_of);
    table_free(&maker->known);
    VEC_FREE(maker->item_of);
    VEC_FREE(maker->unfinished);
    free(maker->type_uses);

    names_free(&maker->prefixes);
    table_free(&maker->doubted);
    VEC_FREE(maker->steps);
    VEC_FREE(maker->taken);
    text_free(&maker->key);
    return whole;
}

void grammar_free(Grammar *grammar) {
    tracks_free(&grammar->tracks);
    VEC_FREE(grammar->items);
    table_free(&grammar->models);
    groups_free(&grammar->of_role);
    free(grammar->doubtful);
    *grammar = (Grammar){0};
}
