#include "solve/swaps.h"

enum { MOST_POSITIONS = 200000 };

typedef struct {
    const Run *run;
    uint32_t *sizes; /* by node */
    Ids nodes;       /* by position: parents first, and from the left */
} Layout;

/* From the last position to the first, so that the children of each are on a stack. */
static Run with_swap(const Layout *it, uint32_t left, uint32_t right) {
    Run run = run_copy(it->run);
    Ids stack = {0}, children = {0};
    for (uint32_t at = it->nodes.len; at-- > 0;) {
        uint32_t node = it->nodes.at[at];
        children.len = 0;
        while (children.len < run_children(it->run, node).len)
            VEC_PUSH(children, VEC_POP(stack));
        VEC_PUSH(stack, at == left || at == right
                            ? it->nodes.at[left + right - at]
                            : run_add(&run, run_symbol(it->run, node), run_state(it->run, node),
                                      ids_span(&children)));
    }
    Run finished = stack.len ? run_extract(&run, stack.at[0], NULL) : (Run){0};
    run_free(&run);
    VEC_FREE(stack);
    VEC_FREE(children);
    return finished;
}

static Layout layout_of(const Run *run) {
    Layout it = {run, NEW(uint32_t, run_size(run)), {0}};
    for (uint32_t node = 0; node < run_size(run); node++) {
        Span children = run_children(run, node);
        it.sizes[node] = 1;
        for (uint32_t i = 0; i < children.len; i++)
            it.sizes[node] += it.sizes[children.at[i]];
    }
    Ids stack = {0};
    VEC_PUSH(stack, run_root(run));
    while (stack.len) {
        VEC_PUSH(it.nodes, VEC_POP(stack));
        Span children = run_children(run, VEC_LAST(it.nodes));
        for (uint32_t i = children.len; i-- > 0;)
            VEC_PUSH(stack, children.at[i]);
    }
    VEC_FREE(stack);
    return it;
}

void offer_swaps(const Run *run, RunVisitor visitor) {
    if (run_positions_clamped(run) > MOST_POSITIONS)
        return;
    Layout it = layout_of(run);
    bool more = true;
    for (uint32_t left = 0; more && left < it.nodes.len; left++) {
        uint32_t node = it.nodes.at[left];
        for (uint32_t right = left + it.sizes[node]; more && right < it.nodes.len; right++) {
            uint32_t other = it.nodes.at[right];
            more = visitor.go_on(visitor.context);
            if (!more || other == node || run_state(run, other) != run_state(run, node))
                continue;
            Run swapped = with_swap(&it, left, right);
            visitor.offer(visitor.context, &swapped);
            run_free(&swapped);
        }
    }
    free(it.sizes);
    VEC_FREE(it.nodes);
}
