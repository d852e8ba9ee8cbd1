#include "front/xml/schema/derivation.h"

#include "front/xml/schema/inputs.h"
#include "front/xml/schema/validator.h"

typedef struct {
    Schema *schema;
    const TypeOrigin *origins;
    Ids *derived; /* from each type in one step */
    uint32_t *seen, search;
    Index sets; /* by type and blocked methods */
    Table reached;
} Closure;

/* The types that come from one by methods that are not blocked, with itself: "Type Derivation OK"
 * of the specification, read downwards. A union's members count as restrictions of it. */
static Span reach(Closure *c, uint32_t type, unsigned blocked) {
    blocked &= BY_EXTENSION | BY_RESTRICTION;
    uint32_t known = index_find(&c->sets, KEY(type, blocked));
    if (known != NONE)
        return table_key(&c->reached, known);
    Ids found = {0}, *lists = c->derived;
    VEC_PUSH(found, type);
    c->seen[type] = ++c->search;
    for (int pass = blocked & BY_RESTRICTION ? 1 : 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < found.len; i++) {
            Span next = ids_span(pass ? &lists[found.at[i]] : &c->origins[found.at[i]].members);
            for (uint32_t k = 0; k < next.len; k++) {
                if (c->seen[next.at[k]] == c->search || c->origins[next.at[k]].method & blocked)
                    continue;
                c->seen[next.at[k]] = c->search;
                VEC_PUSH(found, next.at[k]);
            }
        }
    }
    ids_sort(&found);
    known = table_add(&c->reached, ids_span(&found));
    index_add(&c->sets, KEY(type, blocked), known);
    VEC_FREE(found);
    return table_key(&c->reached, known);
}

static uint32_t other_types(Closure *c, uint32_t type, unsigned blocked) {
    Span all = reach(c, type, blocked);
    Ids usable = {0};
    for (uint32_t i = 0; i < all.len; i++) {
        const Type *other = &c->schema->types.at[all.at[i]];
        if (all.at[i] != type && other->name.local != NONE && !other->abstract)
            VEC_PUSH(usable, all.at[i]);
    }
    uint32_t set = table_add(&c->schema->type_sets, ids_span(&usable));
    VEC_FREE(usable);
    return set;
}

/* "Substitution Group OK (Transitive)": the types on the way may block methods too. */
static bool may_stand_for(Closure *c, uint32_t type, uint32_t head_type, unsigned blocked) {
    if (blocked & BY_SUBSTITUTION)
        return false;
    for (uint32_t t = type; t != head_type && (t = c->origins[t].base) != NONE;)
        blocked |= c->origins[t].blocked;
    return span_contains(reach(c, head_type, blocked), type);
}

static bool is_too_long(const TypeOrigin *types, uint32_t type) {
    for (uint32_t steps = 0; type != NONE && steps <= SCHEMA_NESTING_LIMIT; steps++)
        type = types[type].base;
    return type != NONE;
}

bool derivation_close(Schema *schema, const TypeOrigin *types, const ElementOrigin *elements,
                      Budget *budget, Error *error) {
    Closure c = {.schema = schema,
                 .origins = types,
                 .derived = NEW(Ids, schema->types.len),
                 .seen = NEW(uint32_t, schema->types.len)};
    bool too_long = false;
    for (uint32_t t = 0; t < schema->types.len; t++) {
        too_long |= is_too_long(types, t);
        if (types[t].base != NONE)
            VEC_PUSH(c.derived[types[t].base], t);
    }
    Index others = {0};
    for (uint32_t e = 0; !too_long && e < schema->elements.len && !budget_spent(budget); e++) {
        Element *element = &schema->elements.at[e];
        unsigned blocked = elements[e].blocked | types[element->type].blocked;
        if (index_find(&others, KEY(element->type, blocked)) == NONE)
            index_add(&others, KEY(element->type, blocked),
                      other_types(&c, element->type, blocked));
        element->other_types = index_find(&others, KEY(element->type, blocked));
        uint32_t steps = 0;
        for (uint32_t h = elements[e].head; h != NONE && !too_long; h = elements[h].head) {
            Element *head = &schema->elements.at[h];
            if (!element->abstract &&
                may_stand_for(&c, element->type, head->type, elements[h].blocked))
                VEC_PUSH(head->substitutes, e);
            too_long = ++steps > SCHEMA_NESTING_LIMIT;
        }
    }
    lists_free(c.derived, schema->types.len);
    free(c.seen);
    index_free(&c.sets);
    table_free(&c.reached);
    index_free(&others);
    if (too_long)
        return error_in_file(error, schema->file,
                             "a chain of derivations or substitutions passes the limit of %d steps",
                             SCHEMA_NESTING_LIMIT);
    return budget->stop == STOP_NONE || budget_error(budget, error);
}
