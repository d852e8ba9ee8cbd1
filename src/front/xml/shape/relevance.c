#include "front/xml/shape/relevance.h"

#include <string.h>

static void see_set(Relevance *relevance, Span items, ItemNeeds how) {
    for (uint32_t i = 0; i < items.len; i++) {
        ItemNeeds *needs = &relevance->of[items.at[i]];
        needs->named = true;
        needs->varied |= how.varied;
        needs->watched |= how.watched;
        needs->alike |= how.alike;
        needs->mingles |= (how.varied || how.watched) && (how.mingles || items.len > 1);
    }
}

static void see_atom(Relevance *relevance, const Constraint *constraint, const Cond *atom,
                     uint8_t polarity) {
    bool asked = polarity & POLARITY_POSITIVE, denied = polarity & POLARITY_NEGATIVE;
    if (atom->kind != COND_LINEAR) {
        bool equal = atom->kind == COND_EQUAL;
        ItemNeeds how = {.varied = equal ? denied : asked,
                         .watched = equal ? asked : denied,
                         .alike = equal && asked,
                         .mingles = atom->left != atom->right};
        see_set(relevance, constraint_states(constraint, atom->left), how);
        see_set(relevance, constraint_states(constraint, atom->right), how);
        return;
    }
    bool both = atom->relation == REL_EQ || atom->relation == REL_NE;
    for (uint32_t i = 0; i < atom->sum.len; i++) {
        const Summand *summand = &atom->sum.at[i];
        bool more_helps = (atom->relation == REL_GE) == (mpz_sgn(summand->coefficient) > 0);
        see_set(
            relevance, constraint_states(constraint, summand->set),
            (ItemNeeds){.varied = summand->distinct && (both || (more_helps ? asked : denied)),
                        .watched = summand->distinct && (both || (more_helps ? denied : asked))});
    }
}

/* Passes `watched` and `alike` on to all that can stand inside. */
static void spread_equality(Relevance *relevance, const Outline *outline) {
    uint32_t items = outline->grammar->items.len;
    bool *watched = NEW(bool, outline->nodes), *alike = NEW(bool, outline->nodes);
    for (uint32_t item = 0; item < items; item++) {
        watched[item] = relevance->of[item].watched;
        alike[item] = relevance->of[item].alike;
    }
    groups_spread(&outline->below, outline->nodes, watched);
    groups_spread(&outline->below, outline->nodes, alike);
    for (uint32_t item = 0; item < items; item++) {
        relevance->of[item].watched = watched[item];
        relevance->of[item].alike = alike[item];
    }
    free(watched);
    free(alike);
}

/* How well a text or an attribute would carry a tag: the less it adds to the sample, the better. */
static int fitness(const Grammar *grammar, uint32_t item) {
    const Item *own = &grammar->items.at[item];
    bool element = own->owner == item;
    Span ended = tracks_list(&grammar->tracks, own->found);
    for (uint32_t i = 0; i < ended.len; i++)
        if (grammar->tracks.tracks.at[ended.at[i]].identity != NONE)
            return 0;
    if (own->impossible || (item_traits(grammar, item) & (TRAIT_ID | TRAIT_IDREF | TRAIT_ENTITY)) ||
        item_value_count(grammar, item) < UINT32_MAX)
        return 0;
    if (!element &&
        (own->name.space != 0 || strchr(schema_string(grammar->schema, own->name.local), ':')))
        return 1;
    return element ? 5 : item_preset(grammar, item) != NONE ? 2 : own->optional ? 3 : 4;
}

static uint32_t place_for_tag(const Relevance *relevance, const Grammar *grammar,
                              uint32_t element) {
    uint32_t place = NONE;
    int best = 0;
    for (uint32_t item = element; item <= element + grammar->items.at[element].attribute_count;
         item++) {
        int fit = item > element && relevance->of[item].named ? 0 : fitness(grammar, item);
        place = fit > best ? item : place;
        best = MAX(best, fit);
    }
    return place;
}

static void spread_variety(Relevance *relevance, Outline *outline) {
    const Grammar *grammar = outline->grammar;
    Ids todo = {0}, children = {0};
    for (uint32_t item = 0; item < grammar->items.len; item++)
        if (relevance->of[item].varied && item_is_element(grammar, item))
            VEC_PUSH(todo, item);
    while (todo.len) {
        uint32_t element = VEC_POP(todo);
        relevance->of[element].tag = place_for_tag(relevance, grammar, element);
        children.len = 0;
        if (relevance->of[element].tag == NONE)
            outline_children(outline, element, &children);
        for (uint32_t i = 0; i < children.len; i++) {
            if (!relevance->of[children.at[i]].varied)
                VEC_PUSH(todo, children.at[i]);
            relevance->of[children.at[i]].varied = true;
        }
    }
    VEC_FREE(todo);
    VEC_FREE(children);
}

static void see_value(Relevance *relevance, const Outline *outline, uint32_t item) {
    const Grammar *grammar = outline->grammar;
    const Item *own = &grammar->items.at[item];
    ItemNeeds *needs = &relevance->of[item], *owner = &relevance->of[own->owner];
    unsigned traits = item_traits(grammar, item);
    bool untagged = owner->varied && owner->tag == NONE;
    if (own->owner == item) {
        needs->valued = untagged && own->values != NONE;
    } else {
        needs->varied |= untagged && (own->optional || item_value_count(grammar, item) > 1);
        /* An ID makes elements differ, and a fixed reference needs an ID of that very name. */
        needs->valued =
            needs->varied || needs->watched ||
            ((traits & TRAIT_IDREF) && own->pinned != NONE && !grammar->schema->is_xsd) ||
            ((traits & TRAIT_ID) && owner->watched && (needs->named || !own->optional));
        needs->shown = needs->named || needs->valued;
        needs->watched |= owner->watched;
        needs->alike |= owner->alike;
    }
    if (!outline->occurs[own->owner])
        return;
    relevance->compares_elements |= owner->varied || owner->watched;
    relevance->compares |= needs->valued || relevance->compares_elements;
    if (needs->valued && (needs->mingles || (traits & (TRAIT_ID | TRAIT_IDREF))) &&
        item_value_count(grammar, item) <= MOST_LISTED_VALUES)
        VEC_PUSH(relevance->shared, item);
}

Relevance relevance_of(Outline *outline, const Constraint *constraint, bool everything) {
    uint32_t items = outline->grammar->items.len;
    Relevance relevance = {.of = NEW(ItemNeeds, items)};
    for (uint32_t item = 0; item < items; item++)
        relevance.of[item] = (ItemNeeds){.named = everything, .varied = everything, .tag = NONE};
    uint8_t *polarities = constraint_polarities(constraint);
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (cond_is_atom(&constraint->conds.at[c]))
            see_atom(&relevance, constraint, &constraint->conds.at[c], polarities[c]);
    free(polarities);
    spread_equality(&relevance, outline);
    spread_variety(&relevance, outline);
    for (uint32_t item = 0; item < items; item++)
        see_value(&relevance, outline, item);
    return relevance;
}

void relevance_free(Relevance *relevance) {
    free(relevance->of);
    VEC_FREE(relevance->shared);
}
