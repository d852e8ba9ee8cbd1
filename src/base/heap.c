#include "base/heap.h"

static bool before(HeapEntry a, HeapEntry b) {
    return a.weight != b.weight ? a.weight < b.weight : a.id < b.id;
}

void heap_push(Heap *heap, uint64_t weight, uint32_t id) {
    HeapEntry entry = {weight, id};
    size_t at = heap->len;
    VEC_PUSH(*heap, entry);
    for (; at > 0 && before(entry, heap->at[(at - 1) / 2]); at = (at - 1) / 2)
        heap->at[at] = heap->at[(at - 1) / 2];
    heap->at[at] = entry;
}

HeapEntry heap_pop(Heap *heap) {
    INVARIANT(heap->len > 0);
    HeapEntry least = heap->at[0], moved = VEC_POP(*heap);
    size_t at = 0;
    for (size_t child = 1; child < heap->len; child = 2 * at + 1) {
        if (child + 1 < heap->len && before(heap->at[child + 1], heap->at[child]))
            child++;
        if (!before(heap->at[child], moved))
            break;
        heap->at[at] = heap->at[child];
        at = child;
    }
    heap->at[at] = moved;
    return least;
}
