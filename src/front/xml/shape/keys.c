#include "front/xml/shape/keys.h"

#include "base/numbers.h"

static Ids occurring(const Outline *outline, Span items) {
    Ids kept = {0};
    for (uint32_t i = 0; i < items.len; i++)
        if (outline->occurs[items.at[i]])
            VEC_PUSH(kept, items.at[i]);
    return kept;
}

/* Whether each instance of a selected element has the field: in itself, or in a child that it must
 * have. */
static bool surely_has(const Outline *outline, uint32_t element, uint32_t role, Span field) {
    const Grammar *grammar = outline->grammar;
    Span ways = groups_get(&grammar->tracks.of_role, role);
    if (ways.len != 1 || grammar->tracks.tracks.at[ways.at[0]].descends)
        return false;
    Track track = grammar->tracks.tracks.at[ways.at[0]];
    for (uint32_t item = element;
         track.depth == 0 && item <= element + grammar->items.at[element].attribute_count; item++)
        if (span_contains(field, item) && !grammar->items.at[item].optional)
            return true;
    return track.depth == 1 && track.end == track.first + 1 &&
           model_needs_one_of(outline, grammar->items.at[element].content, field);
}

static Key identity_key(const Outline *outline, uint32_t number, Span scopes) {
    const Grammar *grammar = outline->grammar;
    const Identity *identity = &grammar->schema->identities.at[number];
    uint32_t role = grammar->tracks.first_role.at[number];
    static const KeyKind KINDS[] = {[IDENTITY_UNIQUE] = KEY_UNIQUE,
                                    [IDENTITY_KEY] = KEY_REQUIRED,
                                    [IDENTITY_KEYREF] = KEY_REFERENCE};
    Key key = {KINDS[identity->kind],
               TUPLES_BY_PATHS,
               identity->refers,
               NONE,
               occurring(outline, scopes),
               occurring(outline, groups_get(&grammar->of_role, role)),
               .holds = !grammar->doubtful[number],
               .complete = !grammar->doubtful[number]};
    for (uint32_t f = 0; f < identity->fields.len; f++)
        VEC_PUSH(key.fields, occurring(outline, groups_get(&grammar->of_role, role + 1 + f)));
    /* A selected element has at most one node for each field, so each such node stands for its own.
     */
    if (key.kind != KEY_REQUIRED && key.fields.len == 1) {
        ids_append(&key.qualified, ids_span(&key.fields.at[0]));
        return key;
    }
    for (uint32_t i = 0; i < key.selected.len; i++) {
        bool sure = true;
        for (uint32_t f = 0; sure && key.kind != KEY_REQUIRED && f < key.fields.len; f++)
            sure =
                surely_has(outline, key.selected.at[i], role + 1 + f, ids_span(&key.fields.at[f]));
        if (sure)
            VEC_PUSH(key.qualified, key.selected.at[i]);
    }
    return key;
}

/* Takes the items. */
static Key key_of_one(KeyKind kind, Ids items) {
    Key key = {kind, TUPLES_OF_ONE, NONE, NONE, .selected = items};
    VEC_PUSH(key.fields, (Ids){0});
    ids_append(&key.fields.at[0], ids_span(&items));
    ids_append(&key.qualified, ids_span(&items));
    return key;
}

static void add_id_keys(Keys *keys, const Outline *outline) {
    const Grammar *grammar = outline->grammar;
    Ids ids = {0}, references = {0};
    bool complete = !grammar->open;
    for (uint32_t item = 0; item < grammar->items.len; item++) {
        unsigned traits = outline->occurs[item] ? item_traits(grammar, item) : 0;
        if (traits & TRAIT_ID)
            VEC_PUSH(ids, item);
        else if ((traits & TRAIT_IDREF) && !(traits & TRAIT_UNION))
            VEC_PUSH(references, item);
        complete &= !((traits & TRAIT_ID) && (traits & (TRAIT_LIST | TRAIT_UNION)));
        /* xsi:type can bring in an ID that no item has. */
        uint32_t declared = outline->occurs[item] && item_is_element(grammar, item)
                                ? grammar->items.at[item].declared
                                : NONE;
        complete &= declared == NONE || grammar->schema->elements.at[declared].other_types == 0;
    }
    VEC_PUSH(*keys, key_of_one(KEY_UNIQUE, ids));
    VEC_LAST(*keys).complete = VEC_LAST(*keys).holds = complete;
    VEC_PUSH(*keys, key_of_one(KEY_REFERENCE, references));
    Key *key = &VEC_LAST(*keys);
    key->refers = keys->len - 2;
    key->holds = true;
    /* A list that may be empty needs no ID. Nor, for the JDK, does the default in an XML Schema. */
    Text value = {0};
    key->qualified.len = 0;
    for (uint32_t i = 0; i < references.len; i++)
        if (!text_key(grammar->schema, grammar->items.at[references.at[i]].values, "", &value) &&
            !(grammar->schema->is_xsd && item_preset(grammar, references.at[i]) != NONE))
            VEC_PUSH(key->qualified, references.at[i]);
    text_free(&value);
}

uint32_t atom_cap(const Cond *atom, uint8_t polarity) {
    if (atom->kind != COND_LINEAR || atom->sum.len != 1 || polarity != POLARITY_POSITIVE)
        return NONE;
    bool caps = atom->sum.at[0].distinct && mpz_cmp_si(atom->sum.at[0].coefficient, 1) == 0 &&
                (atom->relation == REL_EQ || atom->relation == REL_LE) && mpz_sgn(atom->bound) > 0;
    return caps ? (uint32_t)MIN(number_clamped(atom->bound), NONE) : NONE;
}

bool atom_is_foreign_key(const Grammar *grammar, const Constraint *constraint, const Cond *atom,
                         uint8_t polarity, Span *all, Span *source) {
    if (atom->kind != COND_LINEAR || atom->sum.len != 2 || polarity != POLARITY_POSITIVE ||
        mpz_sgn(atom->bound) != 0)
        return false;
    const Summand *left = &atom->sum.at[0], *right = &atom->sum.at[1];
    bool left_larger = constraint_states(constraint, left->set).len >
                       constraint_states(constraint, right->set).len;
    *all = constraint_states(constraint, left_larger ? left->set : right->set);
    *source = constraint_states(constraint, left_larger ? right->set : left->set);
    bool fits = left->distinct && right->distinct && mpz_cmp_si(left->coefficient, 1) == 0 &&
                mpz_cmp_si(right->coefficient, -1) == 0 &&
                (atom->relation == REL_EQ || atom->relation == (left_larger ? REL_LE : REL_GE)) &&
                span_within(*source, *all);
    for (uint32_t i = 0; i < all->len; i++)
        fits = fits && !item_is_element(grammar, all->at[i]);
    return fits;
}

typedef struct {
    Keys *keys;
    const Outline *outline;
    const Relevance *relevance;
} Asker;

static Key *ask(const Asker *asker, Key key, uint32_t cap, bool holds) {
    key.cap = cap;
    key.asked = true;
    key.holds = key.complete = holds;
    VEC_PUSH(*asker->keys, key);
    return &VEC_LAST(*asker->keys);
}

/* Elements of one declaration and type with no children are equal when their parts are. They have
 * the same parts unless an attribute is optional, or xsi:type, xsi:nil or a wildcard comes in. */
static void ask_of_parts(const Asker *asker, KeyKind kind, Ids elements, bool forced) {
    const Grammar *grammar = asker->outline->grammar;
    const Item *first = &grammar->items.at[elements.at[0]];
    Key key = {kind, TUPLES_OF_PARTS, NONE, NONE, .selected = elements};
    bool regular = grammar->schema->types.at[first->type].any_attribute == NONE &&
                   first->attribute_count == grammar->schema->types.at[first->type].attributes.len;
    VEC_RESIZE(key.fields, (size_t)first->attribute_count + 1);
    for (uint32_t i = 0; i < elements.len; i++) {
        const Item *own = &grammar->items.at[elements.at[i]];
        regular &=
            own->type == first->type && !own->nil && own->attribute_count == first->attribute_count;
        for (uint32_t f = 0; regular && f < key.fields.len; f++) {
            regular = !own[f].optional;
            VEC_PUSH(key.fields.at[f], elements.at[i] + f);
        }
    }
    if (regular)
        ids_append(&key.qualified, ids_span(&elements));
    ask(asker, key, NONE, forced && regular);
}

/* Asks that the values of some items differ. Elements of different names do so anyway. */
static void ask_to_differ(const Asker *asker, Span items, KeyKind kind, uint32_t cap, bool forced) {
    const Grammar *grammar = asker->outline->grammar;
    Ids attributes = {0}, tags = {0};
    Table names = {0};
    Groups bare = {0};
    for (uint32_t i = 0; i < items.len; i++) {
        const Item *own = &grammar->items.at[items.at[i]];
        if (!asker->outline->occurs[items.at[i]])
            continue;
        if (own->owner != items.at[i])
            VEC_PUSH(attributes, items.at[i]);
        else if (asker->relevance->of[items.at[i]].tag != NONE)
            VEC_PUSH(tags, asker->relevance->of[items.at[i]].tag);
        else if (model_at(grammar, own->content).parts.len == 0)
            groups_add(&bare, table_add(&names, KEY(own->name.space, own->name.local)),
                       items.at[i]);
    }
    groups_close(&bare, table_size(&names));
    for (uint32_t name = 0; name < table_size(&names); name++) {
        ask_of_parts(asker, kind, groups_gather(&bare, KEY(name)), forced);
        VEC_LAST(*asker->keys).cap = cap;
    }
    ask(asker, key_of_one(kind, attributes), cap, forced);
    ask(asker, key_of_one(kind, tags), cap, false);
    groups_free(&bare);
    table_free(&names);
}

static void ask_foreign_key(const Asker *asker, Span all, Span source, bool forced) {
    Ids references = {0};
    for (uint32_t i = 0; i < all.len; i++)
        if (!span_contains(source, all.at[i]) && asker->outline->occurs[all.at[i]])
            VEC_PUSH(references, all.at[i]);
    ask(asker, key_of_one(KEY_POOL, occurring(asker->outline, source)), NONE, forced);
    uint32_t pool = asker->keys->len - 1;
    ask(asker, key_of_one(KEY_REFERENCE, references), NONE, forced)->refers = pool;
}

static void ask_atom(const Asker *asker, const Constraint *constraint, const Cond *atom,
                     uint8_t polarity, bool forced) {
    Span all, source;
    if (atom_is_foreign_key(asker->outline->grammar, constraint, atom, polarity, &all, &source)) {
        ask_foreign_key(asker, all, source, forced);
        return;
    }
    for (uint32_t i = 0; i < atom->sum.len; i++)
        if (atom->sum.at[i].distinct)
            ask_to_differ(asker, constraint_states(constraint, atom->sum.at[i].set), KEY_WISH,
                          atom_cap(atom, polarity), false);
    if (atom->kind == COND_LINEAR)
        return;
    Ids both = {0};
    ids_append(&both, constraint_states(constraint, atom->left));
    ids_append(&both, constraint_states(constraint, atom->right));
    ids_make_set(&both);
    bool key = forced && atom->kind == COND_DIFFERENT && atom->left == atom->right;
    bool alike = atom->kind == COND_EQUAL && polarity == POLARITY_POSITIVE;
    ask_to_differ(asker, ids_span(&both), key ? KEY_UNIQUE : KEY_WISH, alike ? 1 : NONE, key);
    VEC_FREE(both);
}

static void add_asked_keys(const Asker *asker, const Constraint *constraint) {
    uint8_t *polarities = constraint_polarities(constraint);
    bool *forced = NEW(bool, constraint->conds.len);
    Literals literals = {0};
    constraint_forced(constraint, &literals);
    for (uint32_t i = 0; i < literals.len; i++)
        forced[literals.at[i].cond] |= literals.at[i].value;
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (cond_is_atom(&constraint->conds.at[c]))
            ask_atom(asker, constraint, &constraint->conds.at[c], polarities[c], forced[c]);
    VEC_FREE(literals);
    free(forced);
    free(polarities);
}

Keys keys_of(const Outline *outline, const Constraint *constraint, const Relevance *relevance) {
    const Grammar *grammar = outline->grammar;
    const Schema *schema = grammar->schema;
    Groups scopes = {0};
    for (uint32_t item = 0; item < grammar->items.len;
         item += 1 + grammar->items.at[item].attribute_count) {
        Span own = item_identities(grammar, item);
        for (uint32_t i = 0; i < own.len; i++)
            groups_add(&scopes, own.at[i], item);
    }
    groups_close(&scopes, schema->identities.len);
    Keys keys = {0};
    for (uint32_t i = 0; i < schema->identities.len; i++)
        VEC_PUSH(keys, identity_key(outline, i, groups_get(&scopes, i)));
    groups_free(&scopes);
    add_id_keys(&keys, outline);
    add_asked_keys(&(Asker){&keys, outline, relevance}, constraint);
    return keys;
}

void keys_free(Keys *keys) {
    for (Key *key = keys->at; key && key < keys->at + keys->len; key++) {
        VEC_FREE(key->scopes);
        VEC_FREE(key->selected);
        VEC_FREE(key->qualified);
        lists_free(key->fields.at, key->fields.len);
    }
    VEC_FREE(*keys);
}
