#include "front/xml/shape/setting.h"

/* In a larger grammar a proof uses only the keys that bear on what the constraint names. */
enum { MOST_ITEMS_WITH_ALL_KEYS = 6000 };

static Constraint over_items(const Grammar *grammar, const Ids *clauses, const Constraint *extra) {
    Constraint asked = requirement_constraint(grammar->requirement, clauses), all = {0};
    uint32_t own = constraint_import(&all, &asked, constraint_root(&asked), &grammar->of_role);
    uint32_t more = extra ? constraint_import(&all, extra, constraint_root(extra), NULL) : own;
    constraint_finish(&all, cond_and(&all, KEY(own, more)));
    constraint_free(&asked);
    return all;
}

static void mark_owners(const Grammar *grammar, const Ids *items, bool *marked) {
    for (uint32_t i = 0; i < items->len; i++)
        marked[grammar->items.at[items->at[i]].owner] = true;
}

static bool any_is_marked(const Grammar *grammar, const Ids *items, const bool *marked) {
    for (uint32_t i = 0; i < items->len; i++)
        if (marked[grammar->items.at[items->at[i]].owner])
            return true;
    return false;
}

/* The named elements, and those that they or the root hold in their smallest instances. */
static bool *near_the_question(const Setting *setting, const bool *named) {
    const Outline *outline = setting->outline;
    bool *near = NEW(bool, outline->nodes);
    Ids todo = {0};
    VEC_PUSH(todo, model_node(setting->grammar, setting->grammar->top));
    for (uint32_t node = 0; node < outline->nodes; node++)
        if (named[node])
            VEC_PUSH(todo, node);
    while (todo.len) {
        uint32_t node = VEC_POP(todo);
        if (!near[node] && outline->cost[node] > 0)
            ids_append(&todo, groups_get(&outline->below, node));
        near[node] = true;
    }
    VEC_FREE(todo);
    return near;
}

static void admit_keys(Setting *setting, bool *matters) {
    const Grammar *grammar = setting->grammar;
    bool *near =
        grammar->items.len > MOST_ITEMS_WITH_ALL_KEYS ? near_the_question(setting, matters) : NULL;
    for (uint32_t k = 0; k < setting->keys.len; k++) {
        Key *key = &setting->keys.at[k];
        const Key *target = key->kind == KEY_REFERENCE ? &setting->keys.at[key->refers] : NULL;
        /* IDs have no end, so by themselves they bound nothing. */
        key->in_proofs = key->holds && key->qualified.len > 0 &&
                         (target == NULL || target->complete) &&
                         k != grammar->schema->identities.len && key->kind != KEY_POOL &&
                         (near == NULL || any_is_marked(grammar, &key->qualified, near));
        if (!key->in_proofs)
            continue;
        mark_owners(grammar, &key->scopes, matters);
        mark_owners(grammar, &key->qualified, matters);
        for (uint32_t f = 0; key->kind == KEY_REQUIRED && f < key->fields.len; f++)
            mark_owners(grammar, &key->fields.at[f], matters);
        if (target)
            mark_owners(grammar, &target->selected, matters);
    }
    free(near);
}

static void find_what_matters(Setting *setting) {
    const Grammar *grammar = setting->grammar;
    const Outline *outline = setting->outline;
    ItemNeeds *needs = setting->relevance.of;
    bool *matters = NEW(bool, outline->nodes), any_valued_name = false;
    for (uint32_t item = 0; item < grammar->items.len; item++) {
        matters[grammar->items.at[item].owner] |=
            needs[item].named || needs[item].varied || needs[item].shown;
        any_valued_name |= needs[item].valued && (item_traits(grammar, item) & TRAIT_IDREF);
    }
    admit_keys(setting, matters);
    if (any_valued_name)
        mark_owners(grammar, &setting->keys.at[grammar->schema->identities.len].selected, matters);
    groups_spread(&outline->above, outline->nodes, matters);
    for (uint32_t item = 0; item < grammar->items.len; item++)
        needs[item].matters = matters[item] && outline->occurs[item];
    free(matters);
}

Setting setting_of(Outline *outline, const Ids *clauses, const Constraint *extra, bool everything) {
    const Grammar *grammar = outline->grammar;
    Setting setting = {grammar, outline, .constraint = over_items(grammar, clauses, extra)};
    setting.relevance = relevance_of(outline, &setting.constraint, everything);
    setting.keys = keys_of(outline, &setting.constraint, &setting.relevance);
    setting.from_root = ways_from(outline, KEY(model_node(grammar, grammar->top)), true);
    find_what_matters(&setting);
    return setting;
}

void setting_free(Setting *setting) {
    constraint_free(&setting->constraint);
    relevance_free(&setting->relevance);
    keys_free(&setting->keys);
    ways_free(&setting->from_root);
    *setting = (Setting){0};
}
