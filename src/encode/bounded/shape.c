#include "encode/bounded/shape.h"

typedef struct {
    Shape *shape;
    Formula *formula;
    uint32_t *given; /* by state: its private slots that have an owner */
    uint32_t *seen;  /* by state; zero between uses */
    Table places;    /* (parent slot, state, which of the children in that state) */
    Ids place_slot;
    Ids ids, taken; /* the choice being gathered */
} Wiring;

static const Rule *rule_at(const Shape *shape, uint32_t rule) {
    return &shape->capacity->instance->automaton.rules.at[rule];
}

static void offer(Wiring *wiring, uint32_t id, Expr taken) {
    VEC_PUSH(wiring->ids, id);
    VEC_PUSH(wiring->taken, taken);
}

static Choice gathered_choice(Wiring *wiring) {
    Arena *arena = &wiring->shape->circuit->arena;
    uint32_t count = wiring->ids.len;
    wiring->ids.len = wiring->taken.len = 0;
    if (count == 0)
        return (Choice){0};
    return (Choice){{arena_copy(arena, wiring->ids.at, count * sizeof(uint32_t)), count},
                    {arena_copy(arena, wiring->taken.at, count * sizeof(Expr)), count}};
}

/* Makes exactly one of the offers from `start` on be taken if `needed` holds, and none if not. */
static void take_one(Wiring *wiring, uint32_t start, Expr needed) {
    Span taken = {wiring->taken.at + start, wiring->taken.len - start};
    formula_imply(wiring->formula, needed, expr_or(wiring->formula, taken));
    for (uint32_t i = 0; i < taken.len; i++)
        formula_imply(wiring->formula, taken.at[i], needed);
    circuit_at_most_one(wiring->shape->circuit, taken);
}

static void close_port(Wiring *wiring, uint32_t parent) {
    Choice port = gathered_choice(wiring);
    for (uint32_t i = 0; i < port.ids.len; i++) {
        groups_add(&wiring->shape->incoming, port.ids.at[i], parent);
        groups_add(&wiring->shape->incoming, port.ids.at[i], port.taken.at[i]);
    }
    VEC_PUSH(wiring->shape->ports, port);
}

/* The first slot that `parent` may take for its nth child in a state. */
static uint32_t first_candidate(Wiring *wiring, uint32_t parent, uint32_t state, uint32_t nth) {
    const Shape *shape = wiring->shape;
    uint32_t first = (uint32_t)shape->layout->first[state];
    if (shape->layout->kind[state] != SLOTS_PRIVATE)
        return parent != NONE && shape->slots.at[parent].state == state ? parent + 1 : first;
    uint32_t place = table_add(&wiring->places, KEY(parent, state, nth));
    if (place == wiring->place_slot.len)
        VEC_PUSH(wiring->place_slot, first + wiring->given[state]++);
    return wiring->place_slot.at[place];
}

static uint32_t candidates_end(const Layout *layout, uint32_t state, uint32_t first) {
    return layout->kind[state] == SLOTS_PRIVATE
               ? first + 1
               : (uint32_t)(layout->first[state] + layout->count[state]);
}

/* `needs` files the rules under (argument, state, first candidate). */
static void wire_port(Wiring *wiring, uint32_t slot, uint32_t argument, const Table *keys, Span ids,
                      const Groups *needs) {
    const Shape *shape = wiring->shape;
    for (uint32_t k = 0; k < ids.len; k++) {
        Span key = table_key(keys, ids.at[k]);
        uint32_t first = key.at[2], end = candidates_end(shape->layout, key.at[1], first);
        Expr needed = expr_or(wiring->formula, groups_get(needs, ids.at[k]));
        uint32_t start = wiring->ids.len;
        for (uint32_t child = first; child < end; child++)
            offer(wiring, child,
                  end - first == 1
                      ? needed
                      : expr_bool(wiring->formula, "child %u of %s#%u is %s#%u", argument + 1,
                                  SLOT_NAME(shape, slot), SLOT_NAME(shape, child)));
        take_one(wiring, start, needed);
    }
    close_port(wiring, slot);
}

static void wire_ports(Wiring *wiring, uint32_t slot) {
    const Slot *self = &wiring->shape->slots.at[slot];
    Table keys = {0};
    Groups needs = {0}, by_argument = {0};
    for (uint32_t r = 0; r < self->rules.ids.len; r++) {
        Span children = rule_children(rule_at(wiring->shape, self->rules.ids.at[r]));
        for (uint32_t i = 0; i < children.len; i++) {
            uint32_t q = children.at[i], known = table_size(&keys);
            uint32_t first = first_candidate(wiring, slot, q, wiring->seen[q]++);
            uint32_t key = table_add(&keys, KEY(i, q, first));
            if (key == known)
                groups_add(&by_argument, i, key);
            groups_add(&needs, key, self->rules.taken.at[r]);
        }
        for (uint32_t i = 0; i < children.len; i++)
            wiring->seen[children.at[i]] = 0;
    }
    groups_close(&needs, table_size(&keys));
    groups_close(&by_argument, self->arity);
    for (uint32_t i = 0; i < self->arity; i++)
        wire_port(wiring, slot, i, &keys, groups_get(&by_argument, i), &needs);
    table_free(&keys);
    groups_free(&needs);
    groups_free(&by_argument);
}

static void wire_open_slot(Wiring *wiring, uint32_t slot) {
    Shape *shape = wiring->shape;
    Slot *self = &shape->slots.at[slot];
    Span rules = groups_get(&shape->capacity->into, self->state);
    for (uint32_t r = 0; r < rules.len; r++) {
        const Rule *rule = rule_at(shape, rules.at[r]);
        const char *symbol = symbol_name(&shape->capacity->instance->signature, rule->symbol);
        offer(wiring, rules.at[r],
              rules.len == 1 ? self->used
                             : expr_bool(wiring->formula, "rule %u (%s) at %s#%u", r + 1, symbol,
                                         SLOT_NAME(shape, slot)));
        self->arity = MAX(self->arity, rule->arity);
    }
    take_one(wiring, 0, self->used);
    self->rules = gathered_choice(wiring);
    self->first_port = shape->ports.len;
    wire_ports(wiring, slot);
}

/* Gives a slot to each way of putting the rule over the slots of its children. */
static uint32_t wire_listed_rule(Wiring *wiring, uint32_t slot, uint32_t id) {
    Shape *shape = wiring->shape;
    const Layout *layout = shape->layout;
    const Rule *rule = rule_at(shape, id);
    uint64_t ways = 1;
    for (uint32_t i = 0; i < rule->arity; i++)
        ways *= layout->count[rule->children[i]];
    for (uint64_t way = 0; way < ways; way++, slot++) {
        Slot *self = &shape->slots.at[slot];
        offer(wiring, id, self->used);
        self->rules = gathered_choice(wiring);
        self->first_port = shape->ports.len;
        self->arity = rule->arity;
        uint64_t rest = way;
        for (uint32_t i = 0; i < rule->arity; i++) {
            uint32_t q = rule->children[i];
            offer(wiring, (uint32_t)(layout->first[q] + rest % layout->count[q]), self->used);
            close_port(wiring, slot);
            rest /= layout->count[q];
        }
    }
    return slot;
}

static void wire_state(Wiring *wiring, uint32_t state) {
    Shape *shape = wiring->shape;
    SlotKind kind = shape->layout->kind[state];
    uint32_t first = (uint32_t)shape->layout->first[state];
    uint32_t end = first + (uint32_t)shape->layout->count[state];
    if (kind == SLOTS_LISTED) {
        Span rules = groups_get(&shape->capacity->into, state);
        for (uint32_t r = 0; r < rules.len; r++)
            first = wire_listed_rule(wiring, first, rules.at[r]);
    }
    for (uint32_t slot = first; kind != SLOTS_OPAQUE && slot < end; slot++) {
        if (circuit_is_full(shape->circuit))
            return;
        wire_open_slot(wiring, slot);
        /* Any run can be renumbered so that the used slots of a pool come first. */
        if (kind == SLOTS_POOLED && slot > first)
            formula_imply(wiring->formula, shape->slots.at[slot].used,
                          shape->slots.at[slot - 1].used);
    }
}

/* The root is below nothing, so in a pool it can be the first. */
static void wire_root(Wiring *wiring) {
    Shape *shape = wiring->shape;
    const Automaton *automaton = &shape->capacity->instance->automaton;
    for (uint32_t q = 0; q < automaton_states(automaton); q++) {
        if (!automaton->final.at[q] || shape->layout->count[q] == 0)
            continue;
        uint32_t first = first_candidate(wiring, NONE, q, 0);
        uint64_t count = shape->layout->kind[q] == SLOTS_LISTED ? shape->layout->count[q] : 1;
        for (uint32_t slot = first; slot < first + count; slot++)
            offer(wiring, slot,
                  expr_bool(wiring->formula, "root is %s#%u", SLOT_NAME(shape, slot)));
    }
    take_one(wiring, 0, EXPR_TRUE);
    shape->root_port = shape->ports.len;
    close_port(wiring, NONE);
}

static void tie_uses_to_links(Shape *shape) {
    Formula *formula = shape->circuit->formula;
    Ids links = {0};
    for (uint32_t slot = 0; slot < shape->slots.len; slot++) {
        Span incoming = groups_get(&shape->incoming, slot);
        links.len = 0;
        for (uint32_t i = 1; i < incoming.len; i += 2) {
            formula_imply(formula, incoming.at[i], shape->slots.at[slot].used);
            VEC_PUSH(links, incoming.at[i]);
        }
        formula_imply(formula, shape->slots.at[slot].used, expr_or(formula, ids_span(&links)));
    }
    VEC_FREE(links);
}

/* Ranks the slots from `first` up to `end` so that each link between them goes down. Links within
 * a pool go to later slots, which are ranked lower. */
static void rank_component(Shape *shape, uint32_t first, uint32_t end) {
    Circuit *circuit = shape->circuit;
    uint32_t bits = 1;
    while ((1ULL << bits) < end - first)
        bits++;
    Expr *ranks = NEW(Expr, (size_t)(end - first) * bits);
    for (uint32_t i = 0; i < (end - first) * bits; i++)
        ranks[i] = expr_bool(circuit->formula, "rank bit %u of %s#%u", i % bits,
                             SLOT_NAME(shape, first + i / bits));
    for (uint32_t slot = first; slot < end && !circuit_is_full(circuit); slot++) {
        Span rank = {ranks + (size_t)(slot - first) * bits, bits};
        if (slot_index(shape, slot) > 0)
            circuit_imply_less(circuit, shape->slots.at[slot].used, rank,
                               (Span){rank.at - bits, bits});
        Span incoming = groups_get(&shape->incoming, slot);
        for (uint32_t i = 0; i < incoming.len; i += 2) {
            uint32_t parent = incoming.at[i];
            if (parent < end && shape->slots.at[parent].state != shape->slots.at[slot].state)
                circuit_imply_less(circuit, incoming.at[i + 1], rank,
                                   (Span){ranks + (size_t)(parent - first) * bits, bits});
        }
    }
    free(ranks);
}

static void forbid_cycles(Shape *shape) {
    const Components *components = &shape->capacity->components;
    const Layout *layout = shape->layout;
    for (uint32_t c = 0; c < components->count; c++) {
        Span states = groups_get(&components->states, c);
        uint32_t last = states.at[states.len - 1];
        if (states.len > 1 && layout->kind[last] == SLOTS_POOLED)
            rank_component(shape, (uint32_t)layout->first[states.at[0]],
                           (uint32_t)(layout->first[last] + layout->count[last]));
    }
}

Shape shape_encode(Circuit *circuit, const Capacity *capacity, const Layout *layout) {
    Shape shape = {.circuit = circuit, .capacity = capacity, .layout = layout};
    Span order = capacity_order(capacity);
    Wiring wiring = {.shape = &shape,
                     .formula = circuit->formula,
                     .given = NEW(uint32_t, order.len),
                     .seen = NEW(uint32_t, order.len)};
    VEC_RESERVE(wiring.taken, 1);
    for (uint32_t i = 0; i < order.len; i++)
        for (uint32_t j = 0; j < layout->count[order.at[i]] && !circuit_is_full(circuit); j++)
            VEC_PUSH(shape.slots,
                     (Slot){.state = order.at[i],
                            .used = expr_bool(circuit->formula, "used %s#%u",
                                              state_name(capacity->instance, order.at[i]), j)});
    formula_comment(circuit->formula, "A used node has one rule, and a node for each child.");
    for (uint32_t i = 0; i < order.len && !circuit_is_full(circuit); i++)
        wire_state(&wiring, order.at[i]);
    if (!circuit_is_full(circuit)) {
        formula_comment(circuit->formula, "One node in a final state is the root.");
        wire_root(&wiring);
        groups_close(&shape.incoming, shape.slots.len);
        formula_comment(circuit->formula, "A node is used if it is the root or a child.");
        tie_uses_to_links(&shape);
        formula_comment(circuit->formula, "No node is below itself.");
        forbid_cycles(&shape);
    }
    free(wiring.given);
    free(wiring.seen);
    table_free(&wiring.places);
    VEC_FREE(wiring.place_slot);
    VEC_FREE(wiring.ids);
    VEC_FREE(wiring.taken);
    return shape;
}

void shape_free(Shape *shape) {
    VEC_FREE(shape->slots);
    VEC_FREE(shape->ports);
    groups_free(&shape->incoming);
}

void shape_slots_in(const Shape *shape, Span states, Ids *slots) {
    for (uint32_t i = 0; i < states.len; i++)
        for (uint32_t j = 0; j < shape->layout->count[states.at[i]]; j++)
            VEC_PUSH(*slots, (uint32_t)shape->layout->first[states.at[i]] + j);
}
