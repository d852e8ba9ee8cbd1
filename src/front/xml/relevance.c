#include "front/xml/relevance.h"

#include "base/numbers.h"

static void see_set(Relevance *relevance, uint32_t set, ItemNeeds how) {
    Span items = constraint_states(relevance->constraint, set);
    for (uint32_t i = 0; i < items.len; i++) {
        ItemNeeds *seen = &relevance->of[items.at[i]];
        seen->named = true;
        seen->varied |= how.varied;
        seen->cap = how.cap ? MIN(seen->cap, how.cap) : seen->cap;
        seen->keyed |= how.varied && how.keyed;
        seen->watched |= how.watched;
        seen->alike |= how.alike;
        seen->mingles |= (how.varied || how.watched) && (how.mingles || items.len > 1);
    }
}

uint32_t atom_cap(const Relevance *relevance, const Cond *atom, uint8_t polarity) {
    if (atom->kind != COND_LINEAR || atom->sum.len != 1 || polarity != POLARITY_POSITIVE)
        return NONE;
    const Summand *only = &atom->sum.at[0];
    bool caps = only->distinct && mpz_cmp_si(only->coefficient, 1) == 0 &&
                constraint_states(relevance->constraint, only->set).len == 1 &&
                (atom->relation == REL_EQ || atom->relation == REL_LE) && mpz_sgn(atom->bound) > 0;
    return caps ? (uint32_t)MIN(number_clamped(atom->bound), NONE) : NONE;
}

bool atom_is_foreign_key(const Relevance *relevance, const Cond *atom, uint8_t polarity,
                         uint32_t *all, uint32_t *source) {
    if (atom->kind != COND_LINEAR || atom->sum.len != 2 || polarity != POLARITY_POSITIVE ||
        mpz_sgn(atom->bound) != 0)
        return false;
    const Summand *left = &atom->sum.at[0], *right = &atom->sum.at[1];
    bool left_larger = constraint_states(relevance->constraint, left->set).len >
                       constraint_states(relevance->constraint, right->set).len;
    *all = left_larger ? left->set : right->set;
    *source = left_larger ? right->set : left->set;
    Span larger = constraint_states(relevance->constraint, *all),
         smaller = constraint_states(relevance->constraint, *source);
    bool fits = left->distinct && right->distinct && mpz_cmp_si(left->coefficient, 1) == 0 &&
                mpz_cmp_si(right->coefficient, -1) == 0 &&
                !item_is_element(relevance->schema, larger.at[0]) &&
                (atom->relation == REL_EQ || atom->relation == (left_larger ? REL_LE : REL_GE));
    for (uint32_t i = 0; fits && i < smaller.len; i++)
        fits = span_contains(larger, smaller.at[i]);
    return fits;
}

static bool see_foreign_key(Relevance *relevance, const Cond *atom, uint8_t polarity) {
    uint32_t all, source;
    if (!atom_is_foreign_key(relevance, atom, polarity, &all, &source))
        return false;
    Span items = constraint_states(relevance->constraint, all);
    for (uint32_t i = 0; i < items.len; i++)
        if (!span_contains(constraint_states(relevance->constraint, source), items.at[i]))
            relevance->of[items.at[i]].source = source;
    return true;
}

static void see_atom(Relevance *relevance, const Cond *atom, uint8_t polarity) {
    bool asked = polarity & POLARITY_POSITIVE, denied = polarity & POLARITY_NEGATIVE;
    if (atom->kind != COND_LINEAR) {
        bool equal = atom->kind == COND_EQUAL;
        ItemNeeds how = {.varied = equal ? denied : asked,
                         .watched = equal ? asked : denied,
                         .alike = equal && asked,
                         .keyed = true,
                         .mingles = atom->left != atom->right};
        see_set(relevance, atom->left, how);
        see_set(relevance, atom->right, how);
        return;
    }
    bool foreign = see_foreign_key(relevance, atom, polarity);
    bool both = atom->relation == REL_EQ || atom->relation == REL_NE;
    for (uint32_t i = 0; i < atom->sum.len; i++) {
        const Summand *summand = &atom->sum.at[i];
        bool more_helps = (atom->relation == REL_GE) == (mpz_sgn(summand->coefficient) > 0);
        see_set(
            relevance, summand->set,
            (ItemNeeds){.keyed = !foreign,
                        .cap = atom_cap(relevance, atom, polarity),
                        .varied = summand->distinct && (both || (more_helps ? asked : denied)),
                        .watched = summand->distinct && (both || (more_helps ? denied : asked))});
    }
}

/* Passes `watched` and `alike` on to all that can stand inside. */
static void spread_equality(Relevance *relevance) {
    uint32_t count = relevance->schema->elements.len;
    bool *watched = NEW(bool, count), *alike = NEW(bool, count);
    for (uint32_t e = 0; e < count; e++) {
        watched[e] = relevance->of[e].watched;
        alike[e] = relevance->of[e].alike;
    }
    outline_spread(relevance->outline, &relevance->outline->children, watched);
    outline_spread(relevance->outline, &relevance->outline->children, alike);
    for (uint32_t e = 0; e < count; e++) {
        relevance->of[e].watched = watched[e];
        relevance->of[e].alike = alike[e];
    }
    free(watched);
    free(alike);
}

/* How well an attribute would carry a tag: the less it adds to the sample, the better. */
static int fitness(const Attribute *attribute) {
    if (attribute->finite || attribute->type > VALUE_NMTOKENS)
        return 0;
    if (strchr(attribute->name, ':'))
        return 1;
    return attribute->preset != NONE ? 2 : attribute->optional ? 3 : 4;
}

static uint32_t place_for_tag(const Relevance *relevance, uint32_t e) {
    const Element *element = &relevance->schema->elements.at[e];
    if (element->text)
        return TAG_IN_TEXT;
    uint32_t place = NONE;
    int best = 0;
    for (uint32_t i = 0; i < element->attributes.len; i++) {
        uint32_t item = element->attributes.at[i];
        int fit = relevance->of[item].named ? 0 : fitness(item_attribute(relevance->schema, item));
        place = fit > best ? item : place;
        best = MAX(best, fit);
    }
    return place;
}

static void spread_variety(Relevance *relevance) {
    Ids todo = {0};
    for (uint32_t e = 0; e < relevance->schema->elements.len; e++) {
        if (relevance->of[e].varied)
            VEC_PUSH(todo, e);
    }
    while (todo.len) {
        uint32_t e = VEC_POP(todo);
        relevance->of[e].tag = place_for_tag(relevance, e);
        Span children = groups_get(&relevance->outline->children, e);
        for (uint32_t i = 0; relevance->of[e].tag == NONE && i < children.len; i++) {
            if (!relevance->of[children.at[i]].varied)
                VEC_PUSH(todo, children.at[i]);
            relevance->of[children.at[i]].varied = true;
        }
    }
    VEC_FREE(todo);
}

static void see_attribute(Relevance *relevance, uint32_t item) {
    const Attribute *attribute = item_attribute(relevance->schema, item);
    ItemNeeds *seen = &relevance->of[item], *owner = &relevance->of[attribute->element];
    bool id = attribute->type == VALUE_ID, refers = attribute_refers(attribute);
    bool one_value = attribute->finite && attribute->values.len + attribute->optional <= 1;
    seen->varied |= owner->varied && owner->tag == NONE && !one_value;
    /* An ID makes elements differ, and a fixed reference needs an ID of that very name. */
    seen->valued = seen->varied || seen->watched || (refers && attribute->finite) ||
                   (id && owner->watched && (seen->named || !attribute->optional));
    seen->shown = seen->named || seen->valued;
    seen->watched |= owner->watched;
    seen->alike |= owner->alike;
    owner->has_id |= id;
    if (!relevance->outline->occurs[attribute->element])
        return;
    relevance->compares |= seen->valued;
    if (seen->valued && attribute->finite && (seen->mingles || refers || id))
        ids_append(&relevance->shared, ids_span(&attribute->values));
}

static bool may_refer(const Relevance *relevance, uint32_t item) {
    const Attribute *attribute = item_attribute(relevance->schema, item);
    return attribute_refers(attribute) && relevance->outline->occurs[attribute->element] &&
           (relevance->of[item].shown || !attribute->optional);
}

/* References whose values nobody sees can all name one ID, which the root may have room for. */
static bool ids_may_lack(const Relevance *relevance) {
    const Schema *schema = relevance->schema;
    bool any = false, valued = false, room = false;
    for (uint32_t item = schema->elements.len; item < names_size(&schema->items); item++) {
        const Attribute *attribute = item_attribute(schema, item);
        any |= may_refer(relevance, item);
        valued |= may_refer(relevance, item) && relevance->of[item].valued;
        room |= attribute->type == VALUE_ID && attribute->element == relevance->outline->root &&
                !relevance->of[item].shown;
    }
    return valued || (any && !room);
}

static void find_what_matters(Relevance *relevance) {
    const Schema *schema = relevance->schema;
    bool *matters = NEW(bool, schema->elements.len);
    for (uint32_t item = 0; item < names_size(&schema->items); item++) {
        const ItemNeeds *seen = &relevance->of[item];
        /* Among huge costs the cheapest choice is not known, so no choice is made for them. */
        if (item_is_element(schema, item))
            matters[item] = seen->named || seen->varied ||
                            (relevance->ids_may_lack && seen->has_id) ||
                            relevance->outline->cost[item] == COST_HUGE;
        else
            matters[item_element(schema, item)] |=
                seen->shown || (relevance->ids_may_lack && may_refer(relevance, item));
    }
    matters[relevance->outline->root] = true;
    outline_spread(relevance->outline, &relevance->outline->parents, matters);
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        relevance->of[e].matters = matters[e] && relevance->outline->occurs[e];
        relevance->compares |= relevance->of[e].varied || relevance->of[e].watched;
    }
    free(matters);
}

Relevance relevance_of(const Outline *outline, const Constraint *constraint, bool everything) {
    const Schema *schema = outline->schema;
    uint32_t items = names_size(&schema->items);
    Relevance relevance = {.schema = schema,
                           .outline = outline,
                           .constraint = constraint,
                           .of = NEW(ItemNeeds, items)};
    for (uint32_t item = 0; item < items; item++)
        relevance.of[item] = (ItemNeeds){
            .named = everything, .varied = everything, .cap = NONE, .source = NONE, .tag = NONE};
    uint8_t *polarities = constraint_polarities(constraint);
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (cond_is_atom(&constraint->conds.at[c]))
            see_atom(&relevance, &constraint->conds.at[c], polarities[c]);
    free(polarities);
    spread_equality(&relevance);
    spread_variety(&relevance);
    for (uint32_t item = schema->elements.len; item < items; item++)
        see_attribute(&relevance, item);
    ids_make_set(&relevance.shared);
    relevance.ids_may_lack = ids_may_lack(&relevance);
    find_what_matters(&relevance);
    return relevance;
}

void relevance_free(Relevance *relevance) {
    free(relevance->of);
    VEC_FREE(relevance->shared);
}
