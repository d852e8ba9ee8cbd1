#include "front/xml/view.h"

#include "base/heap.h"

enum { FIRST_WIDENING = 12, WIDENING_FACTOR = 3, MOST_VARIED_SEEDS = 24, MOST_GROUP_MARKS = 6 };

/* Cheapest ways through the outline. Node 2e is the element e, and node 2e + 1 is e on a way that
 * has passed a repetition, so that there can be any number of it. */
typedef struct {
    uint64_t *length;
    uint32_t *before;
} Ways;

static void ways_free(Ways *ways) {
    free(ways->length);
    free(ways->before);
}

static Ways ways_from(const Outline *outline, const bool *sources, bool downwards) {
    size_t nodes = (size_t)outline->schema->elements.len * 2;
    Ways ways = {NEW(uint64_t, nodes), mem_nones(nodes)};
    Heap heap = {0};
    for (uint32_t node = 0; node < nodes; node++) {
        ways.length[node] = node % 2 == 0 && sources[node / 2] ? 0 : COST_IMPOSSIBLE;
        if (ways.length[node] == 0)
            heap_push(&heap, 0, node);
    }
    while (heap.len) {
        HeapEntry at = heap_pop(&heap);
        uint32_t e = at.id / 2;
        Span next = groups_get(downwards ? &outline->children : &outline->parents, e);
        for (uint32_t i = 0; at.weight == ways.length[at.id] && i < next.len; i++) {
            bool repeats =
                downwards &&
                (at.id % 2 || span_contains(groups_get(&outline->repeated, e), next.at[i]));
            uint32_t node = next.at[i] * 2 + repeats;
            uint64_t length = saturated_sum(at.weight, outline->cost[downwards ? next.at[i] : e]);
            if (length < ways.length[node]) {
                ways.length[node] = length;
                ways.before[node] = at.id;
                heap_push(&heap, length, node);
            }
        }
    }
    VEC_FREE(heap);
    return ways;
}

static uint64_t shortest(const Ways *ways, uint32_t e) {
    return MIN(ways->length[(size_t)e * 2], ways->length[(size_t)e * 2 + 1]);
}

/* Opens the cheapest way to an element that has no repetition, and the cheapest that has one. */
static void open_ways_to(const Ways *down, uint32_t e, bool *open) {
    for (uint32_t repeats = 0; repeats < 2; repeats++)
        for (uint32_t node = e * 2 + repeats; node != NONE && down->length[node] != COST_IMPOSSIBLE;
             node = down->before[node])
            open[node / 2] = true;
}

/* The elements that the constraint names, itself or by an attribute. The caller frees the array. */
static bool *named_elements(const Relevance *relevance) {
    bool *named = NEW(bool, relevance->schema->elements.len);
    for (uint32_t item = 0; item < names_size(&relevance->schema->items); item++) {
        uint32_t e = item_element(relevance->schema, item);
        named[e] |= relevance->of[item].named && relevance->outline->occurs[e];
    }
    return named;
}

/* The nearest element that can have an ID and is not named, a repeatable one if there is any. */
static uint32_t nearest_id(const Relevance *relevance, const bool *named, const Ways *down) {
    for (uint32_t repeats = 2; repeats-- > 0;) {
        uint32_t best = NONE;
        for (uint32_t node = repeats; node / 2 < relevance->schema->elements.len; node += 2)
            if (relevance->of[node / 2].has_id && !named[node / 2] &&
                down->length[node] < (best == NONE ? COST_IMPOSSIBLE : down->length[best]))
                best = node;
        if (best != NONE)
            return best / 2;
    }
    return relevance->outline->root;
}

static void open_seeds(const Relevance *relevance, const bool *named, const Ways *down,
                       View *view) {
    uint32_t count = relevance->schema->elements.len, varied = 0;
    for (uint32_t e = 0; e < count; e++) {
        varied += relevance->of[e].varied;
        if (named[e])
            open_ways_to(down, e, view->open);
    }
    if (relevance->ids_may_lack)
        open_ways_to(down, nearest_id(relevance, named, down), view->open);
    /* Merging a varied element would make different elements equal. */
    for (uint32_t e = 0; (varied <= MOST_VARIED_SEEDS || view->kind == VIEW_LOOSE) && e < count;
         e++)
        view->open[e] |= relevance->of[e].varied;
}

/* Opens `wanted` more elements: those that add the least to a way to a named one. */
static void widen(const Relevance *relevance, const bool *named, const Ways *down, uint64_t wanted,
                  View *view) {
    Ways up = ways_from(relevance->outline, named, false);
    Heap heap = {0};
    for (uint32_t e = 0; e < relevance->schema->elements.len; e++) {
        uint64_t onwards = relevance->of[e].varied ? 0 : MIN(shortest(&up, e), COST_HUGE);
        if (relevance->of[e].matters && !view->open[e])
            heap_push(&heap, saturated_sum(shortest(down, e), onwards), e);
    }
    for (; wanted > 0 && heap.len; wanted--)
        view->open[heap_pop(&heap).id] = true;
    view->whole = heap.len == 0;
    VEC_FREE(heap);
    ways_free(&up);
}

/* The order in which a depth-first walk leaves the open elements. Only an edge that closes a cycle
 * goes up in it. */
static uint32_t *ranks(const Relevance *relevance, const bool *open) {
    uint32_t count = relevance->schema->elements.len, left = 0;
    uint32_t *rank = NEW(uint32_t, count), *tried = mem_nones(count);
    Ids stack = {0};
    VEC_PUSH(stack, relevance->outline->root);
    tried[relevance->outline->root] = 0;
    while (stack.len) {
        uint32_t e = VEC_LAST(stack);
        Span children = groups_get(&relevance->outline->children, e);
        if (tried[e] == children.len) {
            rank[VEC_POP(stack)] = ++left;
            continue;
        }
        uint32_t child = children.at[tried[e]++];
        if (open[child] && tried[child] == NONE) {
            tried[child] = 0;
            VEC_PUSH(stack, child);
        }
    }
    free(tried);
    VEC_FREE(stack);
    return rank;
}

View view_at(const Relevance *relevance, ViewKind kind, uint32_t level) {
    View view = {.kind = kind, .open = NEW(bool, relevance->schema->elements.len)};
    view.open[relevance->outline->root] = true;
    Ways down = ways_from(relevance->outline, view.open, true);
    bool *named = named_elements(relevance);
    uint64_t wanted = level > 0 ? FIRST_WIDENING : 0;
    for (uint32_t i = 1; i < level; i++)
        wanted = saturated_product(wanted, WIDENING_FACTOR);
    open_seeds(relevance, named, &down, &view);
    widen(relevance, named, &down, wanted, &view);
    if (kind == VIEW_FLAT)
        view.rank = ranks(relevance, view.open);
    free(named);
    ways_free(&down);
    return view;
}

View view_of_all(const Relevance *relevance) {
    uint32_t count = relevance->schema->elements.len;
    return (View){.kind = VIEW_LOOSE,
                  .open = mem_copy(relevance->outline->occurs, count, sizeof(bool)),
                  .whole = true};
}

void view_free(View *view) {
    free(view->open);
    free(view->rank);
}

/* Any grouping is sound. This one keeps apart elements that lead to different named ones. */
uint32_t *view_groups(const Relevance *relevance, const View *view) {
    uint32_t count = relevance->schema->elements.len, marks = 0;
    uint32_t *group = NEW(uint32_t, count);
    bool *named = named_elements(relevance);
    for (uint32_t e = 0; !view->whole && e < count && marks < MOST_GROUP_MARKS; e++) {
        if (!named[e])
            continue;
        bool *above = NEW(bool, count);
        above[e] = true;
        outline_spread(relevance->outline, &relevance->outline->parents, above);
        for (uint32_t other = 0; other < count; other++)
            group[other] |= (uint32_t)above[other] << marks;
        marks++;
        free(above);
    }
    free(named);
    return group;
}
