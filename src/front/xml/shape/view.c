#include "front/xml/shape/view.h"

#include "base/heap.h"

#include <string.h>

enum {
    FIRST_WIDENING = 12,
    WIDENING_FACTOR = 3,
    FIRST_OF_A_SET = 4,
    MOST_VARIED_SEEDS = 24,
    MOST_GROUP_MARKS = 6
};

/* Opens the cheapest way to an element that has no repetition, and the cheapest that has one. */
static void open_ways_to(const Setting *setting, const Ways *down, uint32_t element, View *view) {
    for (uint32_t repeats = 0; repeats < 2; repeats++)
        for (uint32_t stop = element * 2 + repeats;
             stop != NONE && down->length[stop] != COST_IMPOSSIBLE; stop = down->before[stop])
            if (stop / 2 < setting->grammar->items.len)
                view->open[stop / 2] = true;
}

/* Opens the ways to the `count` nearest of some items, and to the nearest that can be repeated.
 * With `shy`, those that the constraint names come last, since it may not want them. */
static void open_nearest(const Setting *setting, const Ways *down, Span items, uint64_t count,
                         bool shy, View *view) {
    Heap heaps[2] = {{0}};
    for (uint32_t i = 0; i < items.len; i++) {
        uint32_t element = setting->grammar->items.at[items.at[i]].owner;
        for (uint32_t repeats = 0; repeats < 2; repeats++) {
            uint64_t length =
                repeats ? down->length[(size_t)element * 2 + 1] : way_length(down, element);
            if (length != COST_IMPOSSIBLE)
                heap_push(&heaps[repeats],
                          shy && setting->relevance.of[element].named ? length + (UINT64_C(1) << 50)
                                                                      : length,
                          element);
        }
    }
    for (uint32_t repeats = 0; repeats < 2; repeats++) {
        for (uint64_t left = repeats ? 1 : count; left > 0 && heaps[repeats].len; left--)
            open_ways_to(setting, down, heap_pop(&heaps[repeats]).id, view);
        VEC_FREE(heaps[repeats]);
    }
}

static uint64_t grown(uint64_t first, uint32_t level) {
    for (uint32_t i = 0; i < level; i++)
        first = saturated_product(first, WIDENING_FACTOR);
    return first;
}

static void open_seeds(const Setting *setting, View *view) {
    const Grammar *grammar = setting->grammar;
    bool loose = view->kind == VIEW_LOOSE;
    Ids roots = {0};
    outline_children(setting->outline, model_node(grammar, grammar->top), &roots);
    open_nearest(setting, &setting->from_root, ids_span(&roots),
                 loose ? UINT64_MAX : grown(1, view->level), false, view);
    VEC_FREE(roots);
    /* A loose view must keep all that is counted. */
    for (uint32_t set = 0; set < table_size(&setting->constraint.sets); set++)
        open_nearest(setting, &setting->from_root, constraint_states(&setting->constraint, set),
                     loose ? UINT64_MAX : grown(FIRST_OF_A_SET, view->level), false, view);
    uint32_t varied = 0;
    for (uint32_t item = 0; item < grammar->items.len; item++)
        varied += setting->relevance.of[item].varied && item_is_element(grammar, item);
    /* Merging a varied element would make different elements equal. */
    for (uint32_t item = 0; (varied <= MOST_VARIED_SEEDS || loose) && item < grammar->items.len;
         item++)
        view->open[item] |= setting->relevance.of[item].varied && item_is_element(grammar, item) &&
                            setting->outline->occurs[item];
}

static Ids named_elements(const Setting *setting) {
    Ids named = {0};
    for (uint32_t item = 0; item < setting->grammar->items.len; item++)
        if (setting->relevance.of[item].named && setting->outline->occurs[item])
            VEC_PUSH(named, setting->grammar->items.at[item].owner);
    ids_make_set(&named);
    return named;
}

/* Opens more elements: those that add the least to a way to a named one. What does not matter is
 * opened last, and only for a witness, whose cheapest content may turn out to have no values. */
static void widen(const Setting *setting, View *view) {
    const Grammar *grammar = setting->grammar;
    Ids named = named_elements(setting);
    Ways up = ways_from(setting->outline, ids_span(&named), false);
    Heap heap = {0};
    for (uint32_t item = 0; item < grammar->items.len;
         item += 1 + grammar->items.at[item].attribute_count) {
        const ItemNeeds *needs = &setting->relevance.of[item];
        uint64_t onwards =
            needs->varied ? 0
                          : MIN(way_length(&up, item), UINT64_C(1) << (needs->matters ? 50 : 51));
        if (!view->open[item] &&
            (needs->matters || (view->kind != VIEW_LOOSE && setting->outline->occurs[item] &&
                                grammar->schema->is_xsd)))
            heap_push(&heap, way_length(&setting->from_root, item) + onwards, item);
    }
    for (uint64_t wanted = view->level ? grown(FIRST_WIDENING, view->level - 1) : 0;
         wanted > 0 && heap.len; wanted--)
        view->open[heap_pop(&heap).id] = true;
    view->whole = heap.len == 0;
    VEC_FREE(heap);
    VEC_FREE(named);
    ways_free(&up);
}

View view_at(const Setting *setting, ViewKind kind, uint32_t level) {
    View view = {kind, level, NEW(bool, setting->grammar->items.len), false,
                 NEW(bool, setting->keys.len)};
    open_seeds(setting, &view);
    widen(setting, &view);
    return view;
}

View view_of_all(const Setting *setting) {
    return (View){VIEW_LOOSE, 0,
                  mem_copy(setting->outline->occurs, setting->grammar->items.len, sizeof(bool)),
                  true, NULL};
}

void view_free(View *view) {
    free(view->open);
    free(view->served);
}

/* Those of some items whose elements are in use, without the attributes that will be left out. */
static Ids in_use(const Setting *setting, const Ids *items, const uint32_t *state_of) {
    Ids used = {0};
    for (uint32_t i = 0; i < items->len; i++) {
        const Item *own = &setting->grammar->items.at[items->at[i]];
        if (state_of[own->optional ? items->at[i] : own->owner] != NONE)
            VEC_PUSH(used, own->owner);
    }
    return used;
}

static bool any_in_use(const Setting *setting, const Ids *items, const uint32_t *state_of) {
    Ids used = in_use(setting, items, state_of);
    bool any = used.len > 0;
    VEC_FREE(used);
    return any;
}

/* Opens ways from an element to some items. From NONE they start at the root. */
static void open_below(const Setting *setting, uint32_t element, const Ids *items, View *view) {
    bool from_root = element == NONE || setting->from_root.length[(size_t)element * 2] ==
                                            setting->outline->cost[element];
    Ways down = from_root ? setting->from_root : ways_from(setting->outline, KEY(element), true);
    open_nearest(setting, &down, ids_span(items), grown(1, view->level), true, view);
    if (!from_root)
        ways_free(&down);
}

static void open_below_each(const Setting *setting, const Ids *above, const Ids *items,
                            const uint32_t *state_of, View *view) {
    enum { MOST_STARTS = 8 };
    Ids starts = in_use(setting, above, state_of);
    for (uint32_t i = 0; i < MIN(starts.len, (uint32_t)MOST_STARTS); i++)
        open_below(setting, starts.at[i], items, view);
    if (above->len == 0)
        open_below(setting, NONE, items, view);
    VEC_FREE(starts);
}

/* Whether some selected element in use could lack the field for want of a child. */
static bool may_lack(const Setting *setting, const Key *key, const Ids *field,
                     const uint32_t *state_of) {
    const Grammar *grammar = setting->grammar;
    Ids used = in_use(setting, &key->selected, state_of);
    bool lacks = false;
    for (uint32_t i = 0; i < used.len && !lacks; i++) {
        bool own = false;
        for (uint32_t item = used.at[i];
             item <= used.at[i] + grammar->items.at[used.at[i]].attribute_count; item++)
            own |= span_contains(ids_span(field), item);
        lacks = !own && !model_needs_one_of(setting->outline, grammar->items.at[used.at[i]].content,
                                            ids_span(field));
    }
    VEC_FREE(used);
    return lacks;
}

bool view_serve_keys(View *view, const Setting *setting, const uint32_t *state_of) {
    bool any = false, *wanted = NEW(bool, setting->keys.len);
    for (uint32_t k = 0; k < setting->keys.len; k++) {
        const Key *key = &setting->keys.at[k];
        bool live = key->kind == KEY_REFERENCE;
        for (uint32_t f = 0; live && f < key->fields.len; f++)
            live = any_in_use(setting, &key->fields.at[f], state_of);
        if (live)
            wanted[key->refers] = true;
        if (live && !view->served[k]) {
            any = view->served[k] = true;
            open_below_each(setting, &key->scopes, &setting->keys.at[key->refers].selected,
                            state_of, view);
        }
    }
    for (uint32_t k = 0; !any && k < setting->grammar->schema->identities.len; k++) {
        const Key *key = &setting->keys.at[k];
        if (view->served[k] || !(key->kind == KEY_REQUIRED || wanted[k]))
            continue;
        for (uint32_t f = 0; f < key->fields.len; f++) {
            if (may_lack(setting, key, &key->fields.at[f], state_of)) {
                any = view->served[k] = true;
                open_below_each(setting, &key->selected, &key->fields.at[f], state_of, view);
            }
        }
    }
    free(wanted);
    return any;
}

/* The order in which a depth-first walk leaves the open elements. Only an edge that closes a cycle
 * goes up in it. */
static void rank_from(const View *view, const Setting *setting, uint32_t start, uint32_t *rank,
                      uint32_t *left) {
    Ids stack = {0}, children = {0}; /* twice an element, plus one when it is to be left */
    VEC_PUSH(stack, start * 2);
    while (stack.len) {
        uint32_t next = VEC_POP(stack), element = next / 2;
        if (next % 2)
            rank[element] = ++*left;
        if (next % 2 || rank[element] != NONE || !view->open[element])
            continue;
        rank[element] = 0;
        VEC_PUSH(stack, next + 1);
        children.len = 0;
        outline_children(setting->outline, element, &children);
        for (uint32_t i = children.len; i-- > 0;)
            if (view->open[children.at[i]] && rank[children.at[i]] == NONE)
                VEC_PUSH(stack, children.at[i] * 2);
    }
    VEC_FREE(stack);
    VEC_FREE(children);
}

uint32_t *view_ranks(const View *view, const Setting *setting) {
    uint32_t items = setting->grammar->items.len, *rank = mem_nones(items), left = 0;
    for (uint32_t item = 0; item < items; item++) {
        if (view->kind == VIEW_FLAT && view->open[item])
            rank_from(view, setting, item, rank, &left);
        else if (view->open[item] ||
                 (view->kind == VIEW_LOOSE && setting->relevance.of[item].matters))
            rank[item] = 0;
    }
    return rank;
}

/* Any grouping is sound. This one keeps apart elements that lead to different named ones. */
uint32_t *view_groups(const View *view, const Setting *setting) {
    const Outline *outline = setting->outline;
    uint32_t items = setting->grammar->items.len, *group = NEW(uint32_t, items);
    Ids named = named_elements(setting);
    bool *above = NEW(bool, outline->nodes);
    for (uint32_t mark = 0; !view->whole && mark < MIN(named.len, (uint32_t)MOST_GROUP_MARKS);
         mark++) {
        memset(above, 0, outline->nodes);
        above[named.at[mark]] = true;
        groups_spread(&outline->above, outline->nodes, above);
        for (uint32_t item = 0; item < items; item++)
            group[item] |= (uint32_t)above[item] << mark;
    }
    free(above);
    VEC_FREE(named);
    return group;
}
