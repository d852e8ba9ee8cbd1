#include "encode/bounded/layout.h"

static bool has_listed_parent(const Layout *layout, const Capacity *capacity, uint32_t state) {
    Span ids = groups_get(&capacity->demands_on, state);
    for (uint32_t i = 0; i < ids.len; i++)
        if (layout->kind[capacity->demands.at[ids.at[i]].parent] == SLOTS_LISTED)
            return true;
    return false;
}

/* Private and listed slots leave the solver no choice between slots that are alike, so they come
 * first, and private ones even where a pool would have only half as many. Only a pool can be too
 * small. */
static void place(Layout *layout, const Capacity *capacity, uint32_t q, uint64_t width,
                  bool unshared) {
    uint64_t runs = capacity->runs[q];
    uint64_t places = unshared && !capacity_is_cyclic(capacity, q)
                          ? capacity_demand(capacity, q, layout->count)
                          : UNBOUNDED;
    if (capacity->opaque[q]) {
        layout->kind[q] = SLOTS_OPAQUE;
        layout->count[q] = runs;
    } else if (has_listed_parent(layout, capacity, q) || runs <= MIN(width, places)) {
        layout->kind[q] = SLOTS_LISTED;
        layout->count[q] = runs;
    } else if (places <= 2 * width + 1) {
        layout->kind[q] = SLOTS_PRIVATE;
        layout->count[q] = places;
    } else {
        layout->kind[q] = SLOTS_POOLED;
        layout->count[q] = MIN(width, capacity->nodes[q]);
        layout->complete &= capacity->nodes[q] <= width;
    }
}

Layout layout_of(const Capacity *capacity, uint32_t width, bool unshared) {
    Span order = capacity_order(capacity);
    Layout layout = {.kind = NEW(SlotKind, order.len),
                     .first = NEW(uint64_t, order.len),
                     .count = NEW(uint64_t, order.len),
                     .complete = true};
    for (uint32_t i = order.len; i-- > 0;) {
        uint32_t q = order.at[i], extra = unshared ? MAX(capacity->wanted[q], 1) - 1 : 0;
        place(&layout, capacity, q, (uint64_t)width + extra, unshared);
    }
    for (uint32_t i = 0; i < order.len; i++) {
        layout.first[order.at[i]] = layout.total;
        layout.total = saturated_sum(layout.total, layout.count[order.at[i]]);
    }
    return layout;
}

void layout_free(Layout *layout) {
    free(layout->kind);
    free(layout->first);
    free(layout->count);
}
