#include "front/xml/shape/lemmas.h"

#include "front/xml/shape/skeleton.h"

enum { MOST_TYPES_APART = 8 };

typedef struct {
    Lemmas *lemmas;
    const Translation *translation;
    const Setting *setting;
    const bool *left_out;
    Constraint all;
    Ids parts;
    uint32_t key; /* the one at hand */
} Sayer;

static void say(Sayer *sayer, uint32_t cond) {
    VEC_PUSH(sayer->parts, cond);
    sayer->lemmas->used[sayer->key] |= sayer->all.conds.at[cond].kind != COND_TRUE;
}

static void say_needs(Sayer *sayer, uint32_t premise, const Ids *items) {
    Ids rooms = room_count(sayer->translation, items);
    uint32_t denied = cond_not(&sayer->all, premise);
    say(sayer, cond_or(&sayer->all, KEY(denied, count_is_some(&sayer->all, &rooms))));
    VEC_FREE(rooms);
}

static uint32_t any_of(Sayer *sayer, const Ids *items) {
    Ids states = sure_count(sayer->translation, items);
    uint32_t cond = count_is_some(&sayer->all, &states);
    VEC_FREE(states);
    return cond;
}

static bool speaks(const Sayer *sayer, uint32_t k) {
    const Key *key = &sayer->setting->keys.at[k];
    return !(sayer->left_out && sayer->left_out[k]) &&
           (sayer->translation->loose ? key->in_proofs
                                      : !key->asked || key->holds || sayer->translation->skeleton);
}

/* A reference with all its fields needs something to name. */
static void say_reference(Sayer *sayer, const Key *key) {
    const Key *target = &sayer->setting->keys.at[key->refers];
    Ids live = {0};
    for (uint32_t f = 0; f < (sayer->translation->loose ? 1 : key->fields.len); f++)
        VEC_PUSH(live,
                 any_of(sayer, sayer->translation->loose ? &key->qualified : &key->fields.at[f]));
    uint32_t premise = cond_and(&sayer->all, ids_span(&live));
    VEC_FREE(live);
    if (sayer->all.conds.at[premise].kind == COND_FALSE)
        return;
    say_needs(sayer, premise, &target->selected);
    for (uint32_t f = 0;
         !sayer->translation->loose && target->form == TUPLES_BY_PATHS && f < target->fields.len;
         f++)
        say_needs(sayer, premise, &target->fields.at[f]);
}

/* A selected element has at most one node for a field, and that of a key has one. */
static void say_fields(Sayer *sayer, const Key *key) {
    Ids selected = sure_count(sayer->translation, &key->selected);
    for (uint32_t f = 0; selected.len && f < key->fields.len; f++) {
        Ids nodes = sure_count(sayer->translation, &key->fields.at[f]),
            rooms = room_count(sayer->translation, &key->fields.at[f]);
        if (!sayer->translation->loose)
            say(sayer, count_at_most(&sayer->all, &nodes, 1, &selected, 0));
        if (key->kind == KEY_REQUIRED && sayer->translation->loose)
            say_needs(sayer, count_is_some(&sayer->all, &selected), &key->fields.at[f]);
        else if (key->kind == KEY_REQUIRED)
            say(sayer, count_at_most(&sayer->all, &selected, 1, &rooms, 0));
        VEC_FREE(nodes);
        VEC_FREE(rooms);
    }
    VEC_FREE(selected);
}

static bool is_within(const Ids *part, const Ids *whole) {
    return part->len > 0 && span_within(ids_span(part), ids_span(whole));
}

/* Whether each field of an identity is the selected element or an attribute of it. */
static bool has_own_fields(const Setting *setting, const Key *key) {
    const Tracks *tracks = &setting->grammar->tracks;
    size_t k = (size_t)(key - setting->keys.at);
    if (key->form != TUPLES_BY_PATHS)
        return false;
    for (uint32_t role = tracks->first_role.at[k] + 1; role < tracks->first_role.at[k + 1];
         role++) {
        Span ways = groups_get(&tracks->of_role, role);
        for (uint32_t w = 0; w < ways.len; w++)
            if (tracks->tracks.at[ways.at[w]].depth > 0 || tracks->tracks.at[ways.at[w]].descends)
                return false;
    }
    return true;
}

/* Whether a reference has its fields among those of a key that are not `taken`, on each of the
 * key's tuples. If so, takes them: together they have no more values than it finds to name. One ID
 * gives any number of different lists, though a sample spends an ID on each. */
static bool covers(const Sayer *sayer, const Key *reference, const Key *key, const Ids *fields,
                   bool *taken) {
    const Setting *setting = sayer->setting;
    bool fits = reference->fields.len == 1 ||
                (is_within(&key->qualified, &reference->qualified) &&
                 (!sayer->translation->loose ||
                  (has_own_fields(setting, key) && has_own_fields(setting, reference))));
    Ids chosen = {0};
    for (uint32_t j = 0; fits && j < reference->fields.len; j++) {
        uint32_t f = 0;
        while (f < key->fields.len &&
               (taken[f] || !is_within(&fields[f], &reference->fields.at[j])))
            f++;
        fits = f < key->fields.len;
        for (uint32_t i = 0; fits && i < fields[f].len; i++)
            fits = !setting->relevance.of[fields[f].at[i]].lifted &&
                   !(sayer->translation->loose &&
                     (item_traits(setting->grammar, fields[f].at[i]) & TRAIT_LIST));
        if (fits) {
            taken[f] = true;
            VEC_PUSH(chosen, f);
        }
    }
    for (uint32_t i = 0; !fits && i < chosen.len; i++)
        taken[chosen.at[i]] = false;
    VEC_FREE(chosen);
    return fits;
}

static bool holds_itself(const Outline *outline, const Ids *scopes) {
    bool *inside = NEW(bool, outline->nodes), nests = false;
    for (uint32_t i = 0; i < scopes->len; i++)
        inside[model_node(outline->grammar, outline->grammar->items.at[scopes->at[i]].content)] =
            true;
    groups_spread(&outline->below, outline->nodes, inside);
    for (uint32_t i = 0; i < scopes->len; i++)
        nests |= inside[scopes->at[i]];
    free(inside);
    return nests;
}

static void say_product(Sayer *sayer, Product product) {
    if (product.factors.len > 1)
        sayer->lemmas->used[sayer->key] = true;
    else
        say(sayer, count_at_most(&sayer->all, &product.tuples, product.constant,
                                 product.factors.len ? product.factors.at : &(Ids){0},
                                 product.factors.len ? 0 : product.constant));
    VEC_PUSH(sayer->lemmas->products, product);
}

/* In one scope, a key has no more tuples than the product of what its fields can be. The references
 * in `order` bound the fields that they cover, and types bound the rest. Each tuple is in some
 * scope, so the scopes are one more factor; but not if each of them has to itself all that the
 * references name. */
static void say_capacity(Sayer *sayer, const Key *key, const Ids *tuples, const Ids *fields,
                         Span order) {
    const Setting *setting = sayer->setting;
    bool *taken = NEW(bool, key->fields.len), own_scopes = true;
    Product product = {sure_count(sayer->translation, tuples), .constant = 1, .scoped_key = NONE};
    Ids bounding = {0};
    for (uint32_t i = 0; i < order.len; i++) {
        const Key *reference = &setting->keys.at[order.at[i]],
                  *target = &setting->keys.at[reference->refers];
        if (!covers(sayer, reference, key, fields, taken))
            continue;
        VEC_PUSH(bounding, order.at[i]);
        VEC_PUSH(product.factors, room_count(sayer->translation, &target->selected));
        own_scopes &= span_equal(ids_span(&key->scopes), ids_span(&reference->scopes)) &&
                      span_equal(ids_span(&key->scopes), ids_span(&target->scopes));
    }
    for (uint32_t f = 0; f < key->fields.len; f++)
        product.constant = saturated_product(
            product.constant, taken[f] ? 1 : supply_of(setting, ids_span(&fields[f])));
    bool bounded = product.constant < PLENTY && product.tuples.len > 0;
    if (bounded && key->scopes.len > 0 &&
        (bounding.len == 0 || !own_scopes || holds_itself(setting->outline, &key->scopes))) {
        VEC_PUSH(product.factors, room_count(sayer->translation, &key->scopes));
        product.scoped_key = sayer->key;
    }
    for (uint32_t i = 0; bounded && i < bounding.len; i++)
        sayer->lemmas->used[bounding.at[i]] = true;
    if (bounded) {
        say_product(sayer, product);
    } else {
        VEC_FREE(product.tuples);
        lists_free(product.factors.at, product.factors.len);
    }
    VEC_FREE(bounding);
    free(taken);
}

/* The same by types alone, and then starting from each reference that covers a field. */
static void say_capacities(Sayer *sayer, const Key *key, const Ids *tuples, const Ids *fields) {
    Ids references = {0};
    bool *taken = NEW(bool, key->fields.len);
    for (uint32_t k = 0; k < sayer->setting->keys.len; k++) {
        const Key *reference = &sayer->setting->keys.at[k];
        if (reference->kind != KEY_REFERENCE || !speaks(sayer, k) ||
            !covers(sayer, reference, key, fields, taken))
            continue;
        VEC_PUSH(references, k);
        for (uint32_t f = 0; f < key->fields.len; f++)
            taken[f] = false;
    }
    say_capacity(sayer, key, tuples, fields, (Span){0});
    for (uint32_t first = 0; first < references.len; first++)
        say_capacity(sayer, key, tuples, fields,
                     (Span){references.at + first, references.len - first});
    VEC_FREE(references);
    free(taken);
}

/* Only the items that are in use can have a value. With one field, each type of them is a key too.
 */
static void say_uniqueness(Sayer *sayer, const Key *key) {
    const Translation *translation = sayer->translation;
    const Grammar *grammar = sayer->setting->grammar;
    Ids *fields = NEW(Ids, key->fields.len);
    Table types = {0};
    Groups of_type = {0};
    for (uint32_t f = 0; f < key->fields.len; f++) {
        for (uint32_t i = 0; i < key->fields.at[f].len; i++) {
            uint32_t item = key->fields.at[f].at[i];
            const Item *own = &grammar->items.at[item];
            if (!translation->loose && translation->state_of[own->owner] == NONE)
                continue;
            VEC_PUSH(fields[f], item);
            groups_add(&of_type, table_add(&types, KEY(own->values, own->pinned, own->name.local)),
                       item);
        }
    }
    groups_close(&of_type, table_size(&types));
    say_capacities(sayer, key, &key->qualified, fields);
    bool apart = key->fields.len == 1 && table_size(&types) > 1;
    for (uint32_t type = 0; apart && type < MIN(table_size(&types), (uint32_t)MOST_TYPES_APART);
         type++) {
        Ids items = groups_gather(&of_type, KEY(type));
        say_capacities(sayer, key, &items, &items);
        VEC_FREE(items);
    }
    groups_free(&of_type);
    table_free(&types);
    lists_free(fields, key->fields.len);
}

/* The IDs that the solver chooses differ, and each name that is used is the ID in some room. */
static void say_valued_ids(Sayer *sayer) {
    const Translation *translation = sayer->translation;
    const Setting *setting = sayer->setting;
    const Key *keys = &setting->keys.at[setting->grammar->schema->identities.len];
    Ids names = {0}, rooms = room_count(translation, &keys->selected);
    uint32_t ids = 0;
    for (uint32_t k = 0; k < 2; k++) {
        for (uint32_t i = 0; i < keys[k].selected.len; i++) {
            uint32_t item = keys[k].selected.at[i];
            const ItemNeeds *needs = &setting->relevance.of[item];
            bool single = !(item_traits(setting->grammar, item) &
                            (TRAIT_UNION | (translation->loose ? TRAIT_LIST : 0)));
            if (needs->shown && needs->valued && !needs->lifted && single &&
                translation->state_of[item] != NONE)
                VEC_PUSH(names, translation->state_of[item]);
        }
        ids = k == 0 ? names.len : ids;
    }
    uint32_t set = constraint_set(&sayer->all, (Span){names.at, ids});
    VEC_PUSH(sayer->parts, cond_compare(&sayer->all, COND_DIFFERENT, set, set));
    if (names.len > ids && (keys->complete || !translation->loose)) {
        Sum sum = {0};
        mpz_t number;
        mpz_init_set_ui(number, 1);
        sum_add(&sum, number, constraint_set(&sayer->all, ids_span(&names)), true);
        add_count(&sayer->all, &sum, &rooms, 1, true);
        mpz_set_ui(number, 0);
        VEC_PUSH(sayer->parts, cond_linear(&sayer->all, &sum, REL_LE, number));
        mpz_clear(number);
    }
    VEC_FREE(names);
    VEC_FREE(rooms);
}

static uint32_t import_requirement(const Translation *translation, Constraint *to) {
    const Setting *setting = translation->setting;
    Groups images = {0};
    for (uint32_t state = 0; state < translation->item_of.len; state++)
        if (translation->item_of.at[state] < setting->grammar->items.len)
            groups_add(&images, translation->item_of.at[state], state);
    groups_close(&images, setting->grammar->items.len);
    Constraint counts = {0};
    if (translation->skeleton)
        counts = skeleton_constraint(setting, translation->loose);
    const Constraint *asked = translation->skeleton ? &counts : &setting->constraint;
    uint32_t root = constraint_import(to, asked, constraint_root(asked), &images);
    constraint_free(&counts);
    groups_free(&images);
    return root;
}

Lemmas constrain_translation(Translation *translation, const bool *left_out) {
    const Setting *setting = translation->setting;
    Lemmas lemmas = {translation, .used = NEW(bool, setting->keys.len)};
    Sayer sayer = {&lemmas, translation, setting, .left_out = left_out};
    VEC_PUSH(sayer.parts, import_requirement(translation, &sayer.all));
    if (!translation->skeleton)
        say_valued_ids(&sayer);
    for (; sayer.key < setting->keys.len; sayer.key++) {
        const Key *key = &setting->keys.at[sayer.key];
        Ids selected = sure_count(translation, &key->selected),
            tuples = sure_count(translation, &key->qualified);
        /* With values, the solver has the requirement itself. */
        if (selected.len + tuples.len > 0 && speaks(&sayer, sayer.key) &&
            (translation->skeleton || !key->asked)) {
            if (key->form == TUPLES_BY_PATHS)
                say_fields(&sayer, key);
            if (key->kind == KEY_REFERENCE)
                say_reference(&sayer, key);
            else if (tuples.len > 0 && (key->kind <= KEY_REQUIRED))
                say_uniqueness(&sayer, key);
        }
        VEC_FREE(selected);
        VEC_FREE(tuples);
    }
    instance_constrain(translation->instance, &sayer.all,
                       cond_and(&sayer.all, ids_span(&sayer.parts)));
    VEC_FREE(sayer.parts);
    return lemmas;
}

void lemmas_free(Lemmas *lemmas) {
    for (uint32_t p = 0; p < lemmas->products.len; p++) {
        VEC_FREE(lemmas->products.at[p].tuples);
        lists_free(lemmas->products.at[p].factors.at, lemmas->products.at[p].factors.len);
    }
    VEC_FREE(lemmas->products);
    free(lemmas->used);
    *lemmas = (Lemmas){0};
}
