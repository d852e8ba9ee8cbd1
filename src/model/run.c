#include "model/run.h"

Run run_extract(const Run *run, uint32_t root, const uint32_t *states) {
    uint32_t *image = mem_nones((size_t)root + 1);
    image[root] = 0;
    for (uint32_t node = root + 1; node-- > 0;) {
        Span children = run_children(run, node);
        for (uint32_t i = 0; image[node] != NONE && i < children.len; i++)
            image[children.at[i]] = 0;
    }
    Run part = {0};
    Ids room = {0};
    for (uint32_t node = 0; node <= root; node++) {
        if (image[node] == NONE)
            continue;
        uint32_t state = states ? states[run_state(run, node)] : run_state(run, node);
        Span children = ids_mapped(&room, run_children(run, node), image);
        image[node] = run_add(&part, run_symbol(run, node), state, children);
    }
    VEC_FREE(room);
    free(image);
    return part;
}

mpz_ptr run_occurrences(const Run *run) {
    mpz_ptr times = numbers_new(run_size(run));
    mpz_set_ui(times + run_root(run), 1);
    for (uint32_t node = run_size(run); node-- > 0;) {
        Span children = run_children(run, node);
        for (uint32_t i = 0; i < children.len; i++)
            mpz_add(times + children.at[i], times + children.at[i], times + node);
    }
    return times;
}

uint64_t run_positions_clamped(const Run *run) {
    uint64_t *size = NEW(uint64_t, run_size(run)), last = 0;
    for (uint32_t node = 0; node < run_size(run); node++) {
        Span children = run_children(run, node);
        last = 1;
        for (uint32_t i = 0; i < children.len; i++)
            last = saturated_sum(last, size[children.at[i]]);
        size[node] = last;
    }
    free(size);
    return last;
}

uint32_t *run_terms(const Run *run, Terms *terms) {
    uint32_t *term = NEW(uint32_t, run_size(run));
    Ids room = {0};
    for (uint32_t node = 0; node < run_size(run); node++)
        term[node] = term_make(terms, run_symbol(run, node),
                               ids_mapped(&room, run_children(run, node), term));
    VEC_FREE(room);
    return term;
}

uint32_t *run_classes(const Run *run, Classes *classes) {
    uint32_t *class_of = NEW(uint32_t, run_size(run));
    Ids room = {0};
    for (uint32_t node = 0; node < run_size(run) && !budget_spent(classes->budget); node++)
        class_of[node] = classes_of(classes, run_symbol(run, node),
                                    ids_mapped(&room, run_children(run, node), class_of));
    VEC_FREE(room);
    return class_of;
}
