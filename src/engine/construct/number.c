/* A key whose parts are foreign keys: the classes of the parts are chosen first, and the positions
 * of the key then take the tuples of those in turn. */
#include "engine/construct/filler.h"

enum { LARGEST_NUMBERED = 64 };

uint32_t walk_placed(Walk *walk, uint32_t ceiling, uint32_t index, uint32_t state) {
    Forest *forest = &walk->filler.forest;
    uint32_t model = walk->placed[ceiling].at[index];
    if (node_state(forest, model) == state)
        return model;
    uint32_t known = table_add(&walk->spelt, KEY(state, node_class(forest, model)));
    if (known == walk->spelling.len)
        VEC_PUSH(walk->spelling,
                 forest_run_on_class(forest, state, node_class(forest, model), &walk->filler.rng));
    return walk->spelling.at[known];
}

/* The lowest ceiling on a state that has classes placed, or NONE. */
static uint32_t lowest_ceiling(const Walk *walk, uint32_t state) {
    const ClassBounds *ceilings = &walk->filler.blueprint->ceilings;
    uint32_t lowest = NONE;
    for (uint32_t i = 0; i < ceilings->len; i++)
        if (walk->placed[i].len > 0 &&
            (lowest == NONE || ceilings->at[i].classes < ceilings->at[lowest].classes) &&
            span_contains(table_key(&walk->filler.census.columns, ceilings->at[i].column), state))
            lowest = i;
    return lowest;
}

/* The node with a digit of *number in each such hole, or NONE. Multiplies *tuples by their bases.
 */
static uint32_t numbered(Walk *walk, uint32_t at, uint32_t node, uint64_t *number,
                         uint64_t *tuples) {
    const Blueprint *blueprint = walk->filler.blueprint;
    Forest *forest = &walk->filler.forest;
    if (walk->sizes[at] == 0) {
        uint32_t state = node_state(forest, node), ceiling = lowest_ceiling(walk, state);
        if (ceiling == NONE)
            return node;
        uint32_t base = walk->placed[ceiling].len, digit = (uint32_t)(*number % base);
        *number /= base;
        *tuples = saturated_product(*tuples, base);
        return walk_placed(walk, ceiling, digit, state);
    }
    if (derivation_rule(&forest->nodes, node) != own_rule(blueprint, walk->derivation, at))
        return node;
    Span below = derivation_children(walk->derivation, at);
    uint32_t children[LARGEST_NUMBERED];
    bool whole = true;
    for (uint32_t i = 0; i < below.len; i++) {
        children[i] = numbered(walk, resolved(blueprint, walk->derivation, below.at[i]),
                               node_children(forest, node).at[i], number, tuples);
        whole &= children[i] != NONE;
    }
    return whole ? forest_node(forest, derivation_rule(&forest->nodes, node),
                               (Span){children, below.len})
                 : NONE;
}

uint32_t walk_renumber(Walk *walk, uint32_t at, uint32_t node, double faults) {
    enum { MOST_TRIES = 1 << 16 };
    Filler *filler = &walk->filler;
    if (walk->sizes[at] > LARGEST_NUMBERED || filler->failures > 0 ||
        blueprint_faults(filler->blueprint, &filler->census) <= faults)
        return node;
    VEC_RESIZE(walk->numberings, derivation_size(walk->derivation));
    Numbering *numbering = &walk->numberings.at[at];
    uint64_t tuples = 1;
    numbered(walk, at, node, &(uint64_t){0}, &tuples);
    if (tuples != numbering->tuples)
        *numbering = (Numbering){.tuples = tuples};
    for (uint32_t tries = 0;
         tries < MOST_TRIES && numbering->next < tuples && !budget_spent(filler->budget); tries++) {
        uint64_t number = numbering->next++, seen = 1;
        uint32_t other = numbered(walk, at, node, &number, &seen);
        if (other == NONE || census_weight(&filler->census, other) > CENSUS_LIMIT)
            continue;
        census_replace(&filler->census, node, other);
        if (blueprint_faults(filler->blueprint, &filler->census) <= faults)
            return other;
        census_replace(&filler->census, other, node);
    }
    return node;
}
