#include "front/xml/shape/products.h"

#include "model/conjuncts.h"

static uint64_t counted(const Ids *states, const uint64_t *positions) {
    uint64_t sum = 0;
    for (uint32_t i = 0; i < states->len; i++)
        sum = saturated_sum(sum, positions[states->at[i]]);
    return sum;
}

static uint64_t product_without(const Product *product, const uint64_t *sizes, uint32_t left_out) {
    uint64_t value = product->constant;
    for (uint32_t f = 0; f < product->factors.len; f++)
        value = saturated_product(value, f == left_out ? 1 : sizes[f]);
    return value;
}

/* While the other factors are no larger than these sizes, the product is linear in each one. */
static void add_planes(Constraint *to, const Product *product, const uint64_t *sizes, Ids *parts) {
    for (uint32_t free_factor = 0; free_factor < product->factors.len; free_factor++) {
        uint64_t slope = product_without(product, sizes, free_factor);
        Ids cases = {0};
        VEC_PUSH(cases, slope < PLENTY ? count_at_most(to, &product->tuples, slope,
                                                       &product->factors.at[free_factor], 0)
                                       : cond_constant(to, true));
        for (uint32_t f = 0; f < product->factors.len; f++)
            if (f != free_factor)
                VEC_PUSH(cases, cond_not(to, count_at_most(to, &product->factors.at[f], 0,
                                                           &(Ids){0}, sizes[f])));
        VEC_PUSH(*parts, cond_or(to, ids_span(&cases)));
        VEC_FREE(cases);
    }
}

bool lemmas_refine(Lemmas *lemmas, const uint64_t *positions) {
    Constraint *all = &lemmas->translation->instance->constraint;
    Ids parts = {0};
    VEC_PUSH(parts, constraint_root(all));
    for (uint32_t p = 0; p < lemmas->products.len; p++) {
        const Product *product = &lemmas->products.at[p];
        if (product->factors.len <= 1)
            continue;
        uint64_t *sizes = NEW(uint64_t, product->factors.len),
                 tuples = counted(&product->tuples, positions);
        for (uint32_t f = 0; f < product->factors.len; f++)
            sizes[f] = counted(&product->factors.at[f], positions);
        /* The planes of the larger sizes that still fall short spare the rounds that would find
         * them. */
        while (product->constant > 0 && product_without(product, sizes, NONE) < tuples) {
            add_planes(all, product, sizes, &parts);
            uint32_t least = 0;
            for (uint32_t f = 1; f < product->factors.len; f++)
                least = sizes[f] < sizes[least] ? f : least;
            sizes[least] += 1 + sizes[least] / 4;
        }
        if (product->constant == 0 && tuples > 0)
            VEC_PUSH(parts, cond_not(all, count_is_some(all, &product->tuples)));
        free(sizes);
    }
    bool any = parts.len > 1;
    if (any)
        constraint_conjoin(all, &parts);
    VEC_FREE(parts);
    return any;
}

uint32_t lemmas_keep_room(Lemmas *lemmas, uint32_t key, const uint64_t *positions) {
    Constraint *all = &lemmas->translation->instance->constraint;
    Ids parts = {0};
    VEC_PUSH(parts, constraint_root(all));
    uint64_t least = NONE;
    for (uint32_t p = 0; p < lemmas->products.len; p++) {
        const Product *product = &lemmas->products.at[p];
        uint64_t room = product->constant;
        for (uint32_t f = 0; product->scoped_key == key && f + 1 < product->factors.len; f++) {
            uint64_t size = counted(&product->factors.at[f], positions);
            room = saturated_product(room, size);
            if (size > 0)
                VEC_PUSH(parts, cond_not(all, count_at_most(all, &product->factors.at[f], 0,
                                                            &(Ids){0}, size - 1)));
        }
        least = product->scoped_key == key ? MIN(least, room) : least;
    }
    constraint_conjoin(all, &parts);
    VEC_FREE(parts);
    return (uint32_t)least;
}
