#include "engine/construct/fill.h"

#include "engine/construct/filler.h"

enum { LARGEST_SKELETON = 20000000, SPARE_REFUSALS = 64, MOST_BORROWED = 16 };

/* For each node, the positions of the skeleton at and below it; 0 for a hole. */
static uint64_t *skeleton_sizes(const Blueprint *blueprint, const Derivation *derivation,
                                bool keys_pinned) {
    uint64_t *sizes = NEW(uint64_t, derivation_size(derivation));
    for (uint32_t node = 0; node < derivation_size(derivation); node++) {
        Span children = derivation_children(derivation, node);
        uint64_t size = 1;
        bool kept = false;
        for (uint32_t i = 0; i < children.len; i++) {
            uint32_t child = resolved(blueprint, derivation, children.at[i]);
            Role role = blueprint->roles[blueprint->refinement->state_of
                                             .at[derivation_state(derivation, child)]];
            kept |= sizes[child] > 0 || role.pinned || (keys_pinned && role.key);
            size = saturated_sum(size, MAX(sizes[child], 1));
        }
        sizes[node] = kept ? size : 0;
    }
    return sizes;
}

bool has_keys_in_holes(const Blueprint *blueprint, const Derivation *derivation) {
    uint64_t *with = skeleton_sizes(blueprint, derivation, true),
             *without = skeleton_sizes(blueprint, derivation, false);
    uint32_t root = resolved(blueprint, derivation, derivation_size(derivation) - 1);
    bool differ = with[root] != without[root];
    free(with);
    free(without);
    return differ;
}

static void note_classes(Walk *walk, uint32_t node) {
    const Filler *filler = &walk->filler;
    for (uint32_t i = 0; i < filler->blueprint->ceilings.len; i++) {
        uint32_t column = filler->blueprint->ceilings.at[i].column;
        if (span_contains(table_key(&filler->census.columns, column),
                          node_state(&filler->forest, node)) &&
            census_of_class(&filler->census, column, node_class(&filler->forest, node)) == 1)
            VEC_PUSH(walk->placed[i], node);
    }
}

/* Counts the subrun in if it brings no fault, and with `insist` if it is also as new as is wanted.
 */
static bool admit(Walk *walk, uint32_t node, double faults, bool insist) {
    Filler *filler = &walk->filler;
    if (node == NONE || census_weight(&filler->census, node) > CENSUS_LIMIT)
        return node != NONE;
    census_count_subrun(&filler->census, node, 1);
    if (blueprint_faults(filler->blueprint, &filler->census) <= faults &&
        !(insist && filler_wants_another(filler, node))) {
        note_classes(walk, node);
        return true;
    }
    census_count_subrun(&filler->census, node, -1);
    return false;
}

/* A subrun on a class that a full column of this state has already. */
static uint32_t borrowed(Walk *walk, Holes *holes, uint32_t state, double faults) {
    Filler *filler = &walk->filler;
    for (uint32_t i = 0; i < filler->blueprint->ceilings.len; i++) {
        ClassBound ceiling = filler->blueprint->ceilings.at[i];
        if (filler->census.distinct[ceiling.column] < ceiling.classes ||
            !span_contains(table_key(&filler->census.columns, ceiling.column), state))
            continue;
        for (uint32_t j = 0; j < walk->placed[i].len && j < MOST_BORROWED; j++) {
            uint32_t node = walk_placed(walk, i, holes->lent++ % walk->placed[i].len, state);
            if (admit(walk, node, faults, false))
                return node;
        }
    }
    return NONE;
}

static uint32_t fill_hole(Walk *walk, uint32_t typed) {
    Filler *filler = &walk->filler;
    Holes *holes = &walk->holes[typed];
    double faults = blueprint_faults(filler->blueprint, &filler->census);
    walk->filled++;
    if (admit(walk, holes->last, faults, true))
        return holes->last;
    uint32_t node =
        borrowed(walk, holes, filler->blueprint->refinement->state_of.at[typed], faults);
    for (uint64_t refusals = 0;
         node == NONE && refusals < SPARE_REFUSALS + 2 * walk->filled && filler->failures == 0;
         refusals++) {
        uint32_t next = supply_get(&filler->typed, typed, holes->cursor);
        if (next == NONE)
            break;
        holes->cursor++;
        node = admit(walk, next, faults, true) ? next : NONE;
    }
    if (node == NONE) {
        node = holes->last != NONE ? holes->last : supply_get(&filler->typed, typed, 0);
        if (node == NONE || census_weight(&filler->census, node) > CENSUS_LIMIT)
            return node;
        census_count_subrun(&filler->census, node, 1);
        node = blueprint_faults(filler->blueprint, &filler->census) > faults
                   ? filler_mend(filler, node, faults)
                   : node;
    }
    return holes->last = node;
}

static uint32_t join(Walk *walk, uint32_t at, Span children) {
    Filler *filler = &walk->filler;
    double faults = blueprint_faults(filler->blueprint, &filler->census);
    uint32_t node =
        forest_node(&filler->forest, own_rule(filler->blueprint, walk->derivation, at), children);
    census_count_position(&filler->census, node, 1);
    if (census_weight(&filler->census, node) <= CENSUS_LIMIT)
        node = filler_mend(filler, walk_renumber(walk, at, node, faults), faults);
    note_classes(walk, node);
    return node;
}

/* Visits each position of the skeleton, children first. */
static uint32_t fill_positions(Walk *walk, uint32_t root) {
    const Blueprint *blueprint = walk->filler.blueprint;
    Ids stack = {0}, done = {0}; /* the stack holds pairs: a node, and its next child */
    ids_append(&stack, KEY(root, 0));
    uint32_t node = 0;
    while (stack.len && node != NONE) {
        uint32_t at = stack.at[stack.len - 2], next = VEC_LAST(stack)++;
        Span children = derivation_children(walk->derivation, at);
        if (walk->sizes[at] && next < children.len) {
            ids_append(&stack, KEY(resolved(blueprint, walk->derivation, children.at[next]), 0));
            continue;
        }
        stack.len -= 2;
        done.len -= next;
        node = walk->sizes[at] ? join(walk, at, (Span){done.at + done.len, next})
                               : fill_hole(walk, derivation_state(walk->derivation, at));
        node = budget_spent(walk->filler.budget) ? NONE : node;
        VEC_PUSH(done, node);
    }
    VEC_FREE(stack);
    VEC_FREE(done);
    return node;
}

/* For a skeleton too large to visit: each node once, and the first subrun in every hole. */
static uint32_t fill_nodes(Walk *walk, uint32_t root) {
    Filler *filler = &walk->filler;
    uint32_t *made = mem_nones((size_t)root + 1);
    Ids children = {0};
    for (uint32_t at = 0; at <= root; at++) {
        Span below = derivation_children(walk->derivation, at);
        uint32_t rule = own_rule(filler->blueprint, walk->derivation, at);
        children.len = 0;
        for (uint32_t i = 0; i < below.len; i++)
            if (made[below.at[i]] != NONE)
                VEC_PUSH(children, made[below.at[i]]);
        if (rule == NONE)
            made[at] = made[below.at[0]];
        else if (walk->sizes[at] == 0)
            made[at] = supply_get(&filler->typed, derivation_state(walk->derivation, at), 0);
        else if (children.len == below.len)
            made[at] = forest_node(&filler->forest, rule, ids_span(&children));
    }
    uint32_t node = made[root];
    free(made);
    VEC_FREE(children);
    return node;
}

/* A hole may not add positions whose number the model has settled. */
static bool *usable_rules(const Blueprint *blueprint, const Automaton *grammar) {
    bool *usable = NEW(bool, grammar->rules.len);
    for (uint32_t r = 0; r < grammar->rules.len; r++) {
        usable[r] = true;
        for (uint32_t i = 0; i < grammar->rules.at[r].arity; i++)
            usable[r] &=
                !blueprint
                     ->roles[blueprint->refinement->state_of.at[grammar->rules.at[r].children[i]]]
                     .exact;
    }
    return usable;
}

Run fill_derivation(const Blueprint *blueprint, const Derivation *derivation, bool keys_pinned,
                    Budget *budget) {
    const Instance *instance = blueprint->refinement->instance;
    const Automaton *grammar = &blueprint->refinement->grammar;
    Walk walk = {.filler = {.blueprint = blueprint,
                            .budget = budget,
                            .forest = forest_start(instance, budget),
                            .reach = NEW(uint32_t, instance_states(instance))},
                 .derivation = derivation,
                 .sizes = skeleton_sizes(blueprint, derivation, keys_pinned),
                 .holes = NEW(Holes, automaton_states(grammar)),
                 .placed = NEW(Ids, blueprint->ceilings.len)};
    Filler *filler = &walk.filler;
    bool *typed_rules = usable_rules(blueprint, grammar),
         *own_rules = usable_rules(blueprint, &instance->automaton);
    filler->census = census_start(&filler->forest);
    filler->typed = supply_start(&filler->forest, grammar, typed_rules, blueprint->most_classes,
                                 blueprint->weights, budget);
    filler->untyped = supply_start(&filler->forest, &instance->automaton, own_rules,
                                   blueprint->most_classes, blueprint->weights, budget);
    for (uint32_t s = 0; s < automaton_states(grammar); s++)
        walk.holes[s].last = NONE;
    filler_match_keys(filler);
    uint32_t top = resolved(blueprint, derivation, derivation_size(derivation) - 1);
    bool shareable = blueprint->differences.len == 0 && blueprint->floors.len == 0 &&
                     blueprint->ceilings.len == 0;
    uint64_t largest =
        shareable ? (uint64_t)derivation_size(derivation) * SPARE_REFUSALS : LARGEST_SKELETON;
    uint32_t root = (walk.sizes[top] > largest ? fill_nodes : fill_positions)(&walk, top);
    Run run = root != NONE ? forest_run(&filler->forest, root) : (Run){0};
    lists_free(walk.placed, blueprint->ceilings.len);
    free(walk.holes);
    table_free(&walk.spelt);
    VEC_FREE(walk.spelling);
    VEC_FREE(walk.numberings);
    free(walk.sizes);
    free(typed_rules);
    free(own_rules);
    free(filler->reach);
    VEC_FREE(filler->pinned_below);
    supply_free(&filler->typed);
    supply_free(&filler->untyped);
    census_free(&filler->census);
    forest_free(&filler->forest);
    return run;
}
