#include "encode/bounded/side.h"

bool slot_is_tangled(const Shape *shape, uint32_t slot) {
    const Components *components = &shape->capacity->components;
    return groups_get(&components->states, components->of[shape->slots.at[slot].state]).len > 1;
}

static void add_novelties(Side *side, Span states, mpz_srcptr coefficient) {
    const Shape *shape = side->shape;
    Formula *formula = shape->circuit->formula;
    Ids slots = {0}, parts = {0};
    shape_slots_in(shape, states, &slots);
    for (uint32_t i = 0; i < slots.len; i++) {
        parts.len = 0;
        VEC_PUSH(parts, shape->slots.at[slots.at[i]].used);
        for (uint32_t j = 0; j < i && !circuit_is_full(shape->circuit); j++) {
            Expr equal = slots_equal(side->atoms->equality, slots.at[i], slots.at[j]);
            Expr earlier = expr_and(formula, KEY(shape->slots.at[slots.at[j]].used, equal));
            VEC_PUSH(parts, expr_not(formula, earlier));
        }
        Novelty novelty = {.first = expr_and(formula, ids_span(&parts))};
        mpz_init(novelty.factor);
        mpz_abs(novelty.factor, coefficient);
        side->most = saturated_sum(side->most, number_clamped(novelty.factor));
        VEC_PUSH(side->novelties, novelty);
    }
    VEC_FREE(slots);
    VEC_FREE(parts);
}

static void add_weights(Side *side, Span states, mpz_srcptr coefficient) {
    for (uint32_t i = 0; i < states.len; i++) {
        mpz_ptr weight = side->weight + states.at[i];
        (mpz_sgn(coefficient) > 0 ? mpz_add : mpz_sub)(weight, weight, coefficient);
        side->weighty[states.at[i]] = true;
    }
}

/* Within a pool, links go to later slots. */
static void find_slots(Side *side) {
    const Layout *layout = side->shape->layout;
    Span order = capacity_order(side->shape->capacity);
    mark_above(&side->shape->capacity->instance->automaton, NULL, side->weighty);
    for (uint32_t i = 0; i < order.len; i++)
        for (uint64_t j = layout->count[order.at[i]]; side->weighty[order.at[i]] && j-- > 0;)
            VEC_PUSH(side->slots, (uint32_t)(layout->first[order.at[i]] + j));
}

static uint64_t most_through(const Side *side, uint32_t port) {
    Span children = side->shape->ports.at[port].ids;
    uint64_t most = 0;
    for (uint32_t i = 0; i < children.len; i++)
        most = MAX(most, side->most_below[children.at[i]]);
    return most;
}

static void find_bounds(Side *side) {
    const Shape *shape = side->shape;
    uint64_t all_once = 0;
    for (uint32_t s = 0; s < side->slots.len; s++) {
        uint32_t slot = side->slots.at[s];
        const Slot *self = &shape->slots.at[slot];
        uint64_t most = number_clamped(side_weight(side, slot));
        side->flat &= most == 0 || side->atoms->single[slot];
        all_once = saturated_sum(all_once, most);
        for (uint32_t i = 0; i < self->arity; i++)
            most = saturated_sum(most, most_through(side, self->first_port + i));
        side->most_below[slot] = slot_is_tangled(shape, slot) ? UNBOUNDED : most;
    }
    uint64_t most = most_through(side, shape->root_port);
    side->most = saturated_sum(side->most, side->flat ? MIN(most, all_once) : most);
}

Side side_of_sum(Atoms *atoms, const Sum *sum, int sign) {
    const Instance *instance = atoms->shape->capacity->instance;
    Side side = {.atoms = atoms,
                 .shape = atoms->shape,
                 .weight = numbers_new(instance_states(instance)),
                 .weighty = NEW(bool, instance_states(instance)),
                 .flat = true,
                 .most_below = NEW(uint64_t, atoms->shape->slots.len)};
    bool weighted = false;
    for (uint32_t i = 0; i < sum->len; i++) {
        const Summand *summand = &sum->at[i];
        if (mpz_sgn(summand->coefficient) != sign)
            continue;
        (summand->distinct ? add_novelties : add_weights)(
            &side, constraint_states(&instance->constraint, summand->set), summand->coefficient);
        weighted |= !summand->distinct;
    }
    if (weighted) {
        find_slots(&side);
        find_bounds(&side);
    }
    return side;
}

void side_free(Side *side) {
    numbers_free(side->weight, instance_states(side->shape->capacity->instance));
    free(side->weighty);
    VEC_FREE(side->slots);
    for (uint32_t i = 0; i < side->novelties.len; i++)
        mpz_clear(side->novelties.at[i].factor);
    VEC_FREE(side->novelties);
    free(side->most_below);
}
