#include "model/letters.h"

uint32_t letters_add(Letters *letters, Span sorted) {
    COSTLY_INVARIANT(span_is_set(sorted));
    uint32_t set = table_add(&letters->sets, sorted);
    if (set == letters->masks.len) {
        uint64_t mask = 0;
        for (uint32_t i = 0; i < sorted.len; i++)
            mask |= (uint64_t)1 << (sorted.at[i] % 64);
        VEC_PUSH(letters->masks, mask);
    }
    return set;
}

uint32_t letters_common(Letters *letters, uint32_t a, uint32_t b) {
    if (a == b)
        return a;
    Span left = table_key(&letters->sets, a), right = table_key(&letters->sets, b);
    letters->common.len = 0;
    for (uint32_t i = 0, j = 0; i < left.len && j < right.len;) {
        uint32_t x = left.at[i], y = right.at[j];
        if (x == y)
            VEC_PUSH(letters->common, x);
        i += x <= y;
        j += y <= x;
    }
    uint32_t count = letters->common.len;
    return count == 0           ? NONE
           : count == left.len  ? a
           : count == right.len ? b
                                : letters_add(letters, ids_span(&letters->common));
}

void letters_free(Letters *letters) {
    table_free(&letters->sets);
    VEC_FREE(letters->masks);
    VEC_FREE(letters->common);
}
