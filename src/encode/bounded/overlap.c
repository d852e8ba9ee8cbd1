#include "encode/bounded/overlap.h"

enum { MOST_PAIRS = 500000 };

Overlap overlap_start(const Capacity *capacity, const Variants *variants, Budget *budget) {
    const Automaton *automaton = &capacity->instance->automaton;
    Overlap overlap = {.capacity = capacity, .variants = variants, .budget = budget};
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        const Rule *rule = &automaton->rules.at[r];
        groups_add(&overlap.rules,
                   table_add(&overlap.heads, KEY(rule->target, variants->head[rule->symbol])), r);
    }
    groups_close(&overlap.rules, table_size(&overlap.heads));
    return overlap;
}

/* What is known so far. A new pair is put on the list, unless that is full. */
static bool known_to_meet(Overlap *overlap, uint32_t p, uint32_t q) {
    if (p == q)
        return true;
    uint32_t id = table_find(&overlap->pairs, KEY(MIN(p, q), MAX(p, q)));
    if (id != NONE)
        return overlap->meet.at[id];
    if (overlap->meet.len == MOST_PAIRS)
        return true;
    table_add(&overlap->pairs, KEY(MIN(p, q), MAX(p, q)));
    VEC_PUSH(overlap->meet, false);
    return false;
}

static bool variant_meets(Overlap *overlap, const Rule *rule, Variant variant, uint32_t state) {
    uint32_t head = table_find(&overlap->heads, KEY(state, variant.head));
    Span others = head != NONE ? groups_get(&overlap->rules, head) : (Span){0};
    for (uint32_t r = 0; r < others.len && !budget_spent(overlap->budget); r++) {
        const Rule *other = &overlap->capacity->instance->automaton.rules.at[others.at[r]];
        bool meets = true;
        for (uint32_t i = 0; meets && i < other->arity; i++) {
            uint32_t value = variant.arguments.at[i];
            meets = value >= rule->arity ||
                    known_to_meet(overlap, rule->children[value], other->children[i]);
        }
        if (meets)
            return true;
    }
    return false;
}

/* Returns whether the pair is newly found to meet. */
static bool revisit(Overlap *overlap, uint32_t id) {
    Span pair = table_key(&overlap->pairs, id);
    Span rules = groups_get(&overlap->capacity->into, pair.at[0]);
    const Variants *variants = overlap->variants;
    for (uint32_t r = 0; r < rules.len && !overlap->meet.at[id]; r++) {
        const Rule *rule = &overlap->capacity->instance->automaton.rules.at[rules.at[r]];
        for (uint32_t v = variants->first[rule->symbol]; v < variants->first[rule->symbol + 1]; v++)
            if (variant_meets(overlap, rule, variant_at(variants, v), pair.at[1])) {
                overlap->meet.at[id] = true;
                return true;
            }
    }
    return false;
}

/* A least fixed point over the new pairs. It ends after a sweep that met no new pair and changed
 * nothing, so the pairs that are still false depend only on each other and stay false. */
bool states_may_overlap(Overlap *overlap, uint32_t p, uint32_t q) {
    uint32_t settled = overlap->meet.len;
    known_to_meet(overlap, p, q);
    for (bool changed = overlap->meet.len > settled; changed && !budget_spent(overlap->budget);) {
        for (uint32_t id = settled; id < overlap->meet.len; id++)
            revisit(overlap, id);
        uint32_t listed = overlap->meet.len;
        changed = false;
        for (uint32_t id = listed; id-- > settled;)
            changed |= revisit(overlap, id);
        changed |= overlap->meet.len > listed;
    }
    return known_to_meet(overlap, p, q);
}

void overlap_free(Overlap *overlap) {
    table_free(&overlap->heads);
    groups_free(&overlap->rules);
    table_free(&overlap->pairs);
    VEC_FREE(overlap->meet);
}
