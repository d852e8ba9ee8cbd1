#include "front/xml/grammar/other_types.h"

static bool has_predicates(const ItemMaker *maker) {
    for (uint32_t i = 0; i < maker->steps.len; i++) {
        const Step *step = maker->grammar->tracks.steps.at[maker->steps.at[i]].query;
        if (step && step->predicate_count > 0)
            return true;
    }
    return false;
}

/* Whether a path or a predicate could look at an attribute that one type has, and the other does
 * not have in just that way. */
static bool differs_in_sight(ItemMaker *maker, Place inside, const Type *one, const Type *other) {
    for (uint32_t i = 0; i < one->attributes.len; i++) {
        uint32_t j = 0;
        while (j < other->attributes.len && other->attributes.at[j] != one->attributes.at[i])
            j++;
        if (j < other->attributes.len)
            continue;
        steps_taking(&maker->grammar->tracks, inside,
                     maker->grammar->schema->attributes.at[one->attributes.at[i]].name, true,
                     &maker->taken);
        if (maker->taken.len > 0 || maker->all_attributes || has_predicates(maker))
            return true;
    }
    return false;
}

/* Whether a derived type allows what the declared one does not, in a way that can be seen. Its
 * values are among those of the declared one, unless that is a union; but it may read the text of a
 * predicate as another value. */
static bool allows_more(ItemMaker *maker, Place inside, bool found, const Type *declared,
                        const Type *derived) {
    bool of_union =
        declared->values != NONE &&
        (value_type_traits(maker->grammar->schema->values, declared->values) & TRAIT_UNION);
    return (derived->particle != declared->particle && derived->particle != NONE) ||
           (derived->any_attribute != declared->any_attribute && derived->any_attribute != NONE) ||
           (derived->values != declared->values &&
            (has_predicates(maker) || (found && of_union))) ||
           differs_in_sight(maker, inside, derived, declared) ||
           differs_in_sight(maker, inside, declared, derived);
}

static bool is_field(const Grammar *grammar, uint32_t ended) {
    Span tracks = tracks_list(&grammar->tracks, ended);
    for (uint32_t i = 0; i < tracks.len; i++) {
        Track track = grammar->tracks.tracks.at[tracks.at[i]];
        if (track_is_field(&grammar->tracks, track))
            return true;
    }
    return false;
}

static bool is_string(const Schema *schema, const Type *type) {
    return type->values == value_type_builtin(schema->values, "string") &&
           type->name.space == schema->types.at[schema->any_type].name.space;
}

Ids other_types(ItemMaker *maker, const Element *element, Place place) {
    Grammar *grammar = maker->grammar;
    const Schema *schema = grammar->schema;
    uint32_t own = element ? element->type : schema->any_type, ended = 0;
    const Type *declared = &schema->types.at[own];
    Span others = element ? table_key(&schema->type_sets, element->other_types)
                          : (Span){NULL, schema->types.len};
    Ids chosen = {0};
    if (others.len == 0)
        return chosen;
    grammar->narrowed |= !declared->abstract;
    Place inside = place_inside(&grammar->tracks, place, ids_span(&maker->steps),
                                element ? ids_span(&element->identities) : (Span){0}, &ended);
    /* A field must have simple content, which anyType has not. */
    bool plain = maker->breadth == BREADTH_PLAIN,
         wants_string = own == schema->any_type && is_field(grammar, ended);
    for (uint32_t i = 0; i < others.len && (declared->abstract || wants_string || !plain); i++) {
        uint32_t number = element ? others.at[i] : i;
        const Type *type = &schema->types.at[number];
        bool covers = maker->breadth == BREADTH_COVER && !maker->type_uses[number] &&
                      !span_equal(ids_span(&type->attributes), ids_span(&declared->attributes));
        if (type->name.local != NONE && !type->abstract && number != own &&
            (declared->abstract || covers || (wants_string && is_string(schema, type)) ||
             (!plain && allows_more(maker, inside, ended != 0, declared, type))))
            VEC_PUSH(chosen, number);
    }
    return chosen;
}
