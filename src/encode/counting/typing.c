#include "encode/counting/typing.h"

/* The ways in which n children can be equal grow faster than 2^n. */
enum { WIDEST_TESTED_PATTERN = 4, WIDEST_REWRITTEN_PATTERN = 7 };

/* Symbols that an equation links must agree, or equal terms could get different types. */
static bool *patterned_symbols(const Instance *instance, const Groups *rules_of) {
    const Signature *signature = &instance->signature;
    const Theory *theory = &instance->theory;
    bool *patterned = NEW(bool, signature_size(signature));
    for (uint32_t symbol = 0; symbol < signature_size(signature); symbol++) {
        uint32_t arity = symbol_arity(signature, symbol);
        Span rules = groups_get(rules_of, symbol);
        for (uint32_t i = 0; i < rules.len; i++)
            patterned[symbol] |= instance->automaton.rules.at[rules.at[i]].test_count > 0 &&
                                 arity <= WIDEST_TESTED_PATTERN;
        patterned[symbol] |=
            arity <= 1 || (arity <= WIDEST_REWRITTEN_PATTERN && theory_rewrites(theory, symbol));
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t e = 0; e < theory->equations.len; e++) {
            bool *left = &patterned[theory->equations.at[e].side[0].symbol];
            bool *right = &patterned[theory->equations.at[e].side[1].symbol];
            changed |= *left != *right;
            *left = *right = *left && *right;
        }
    }
    return patterned;
}

Typing typing_start(const Instance *instance, const bool *visible, Precision precision,
                    Budget *budget) {
    Typing typing = {.instance = instance,
                     .precision = precision,
                     .classes = classes_start(&instance->theory, budget)};
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        if (visible[instance->automaton.rules.at[r].target])
            groups_add(&typing.rules_of, instance->automaton.rules.at[r].symbol, r);
    groups_close(&typing.rules_of, signature_size(&instance->signature));
    typing.patterned = patterned_symbols(instance, &typing.rules_of);
    typing.named_classes = classes_size(&typing.classes);
    for (uint32_t id = 0; id < typing.named_classes; id++)
        typing_shape(&typing,
                     term_symbol(&typing.classes.members, class_begin(&typing.classes, id)), NULL,
                     0);
    return typing;
}

void typing_free(Typing *typing) {
    groups_free(&typing->rules_of);
    free(typing->patterned);
    classes_free(&typing->classes);
    table_free(&typing->unknowns);
    VEC_FREE(typing->type_of_class);
    table_free(&typing->types);
    table_free(&typing->tuples);
    VEC_FREE(typing->shape_of);
    VEC_FREE(typing->shapes);
}

bool typing_may_pass(const Typing *typing, const Rule *rule, const Slot *slots) {
    for (uint32_t t = 0; t < rule->test_count; t++) {
        Slot left = slots[rule->tests[t].left], right = slots[rule->tests[t].right];
        bool same = left.type == right.type && left.index == right.index;
        bool certain =
            !same || typing->patterned[rule->symbol] || type_is_single(typing, left.type);
        if (certain && same != rule->tests[t].equal)
            return false;
    }
    return true;
}

static Span tuple_key(uint32_t symbol, const Slot *slots, uint32_t arity, Ids *room) {
    room->len = 0;
    VEC_PUSH(*room, symbol);
    for (uint32_t i = 0; i < arity; i++)
        ids_append(room, KEY(slots[i].type, slots[i].index));
    return ids_span(room);
}

static uint32_t class_of_slots(Typing *typing, uint32_t symbol, const Slot *slots, uint32_t arity) {
    Ids children = {0};
    for (uint32_t i = 0; i < arity; i++) {
        uint32_t own = table_key(&typing->types, slots[i].type).at[0];
        VEC_PUSH(children, own != NONE
                               ? own
                               : UNKNOWN_CLASS | table_add(&typing->unknowns,
                                                           KEY(slots[i].type, slots[i].index)));
    }
    uint32_t id = classes_of(&typing->classes, symbol, ids_span(&children));
    VEC_FREE(children);
    return id;
}

/* The slots of a member, renumbered in the order in which they appear. The caller frees them. */
static Slot *slots_of_member(const Typing *typing, uint32_t member, bool patterned) {
    Span children = term_children(&typing->classes.members, member);
    Slot *slots = NEW(Slot, children.len);
    for (uint32_t i = 0; i < children.len; i++) {
        uint32_t child = children.at[i];
        slots[i].type = (child & UNKNOWN_CLASS)
                            ? table_key(&typing->unknowns, child & ~UNKNOWN_CLASS).at[0]
                            : typing->type_of_class.at[child];
        for (uint32_t j = 0; patterned && j < i; j++) {
            if (children.at[j] == child) {
                slots[i] = slots[j];
                break;
            }
            if (slots[j].type == slots[i].type)
                slots[i].index = MAX(slots[i].index, slots[j].index + 1);
        }
    }
    return slots;
}

static void add_reached_states(Typing *typing, uint32_t symbol, const Slot *slots, Ids *states) {
    Span rules = groups_get(&typing->rules_of, symbol);
    typing->work += rules.len;
    for (uint32_t r = 0; r < rules.len; r++) {
        const Rule *rule = &typing->instance->automaton.rules.at[rules.at[r]];
        uint32_t i = 0;
        while (i < rule->arity &&
               span_contains(table_tail(&typing->types, slots[i].type, 2), rule->children[i]))
            i++;
        if (i == rule->arity && typing_may_pass(typing, rule, slots))
            VEC_PUSH(*states, rule->target);
    }
}

/* Files the tuple of each member under the next shape, and gathers the states that they reach. */
static void add_members(Typing *typing, uint32_t id, Shape *shape, Ids *states) {
    Ids room = {0};
    for (uint32_t member = class_begin(&typing->classes, id);
         member < class_end(&typing->classes, id); member++) {
        uint32_t symbol = term_symbol(&typing->classes.members, member);
        uint32_t arity = term_children(&typing->classes.members, member).len;
        Slot *slots = slots_of_member(typing, member, shape->patterned);
        uint32_t tuple = table_add(&typing->tuples, tuple_key(symbol, slots, arity, &room));
        shape->spellings += tuple == shape->first_tuple;
        typing->work += arity;
        if (tuple == typing->shape_of.len) {
            VEC_PUSH(typing->shape_of, typing->shapes.len);
            shape->tuple_count++;
            if (typing->precision.by_states)
                add_reached_states(typing, symbol, slots, states);
        }
        free(slots);
    }
    VEC_FREE(room);
}

static bool becomes_single(Typing *typing, uint32_t id, const Slot *slots, uint32_t arity) {
    if (id < typing->named_classes)
        return true;
    for (uint32_t i = 0; i < arity; i++)
        if (!type_is_single(typing, slots[i].type))
            return false;
    typing->out_of_singles |= typing->singles == typing->precision.singles;
    typing->singles += !typing->out_of_singles;
    return !typing->out_of_singles;
}

static uint32_t capped_height(Typing *typing, const Slot *slots, uint32_t arity) {
    uint32_t height = 0;
    for (uint32_t i = 0; i < arity; i++)
        height = MAX(height, table_key(&typing->types, slots[i].type).at[1] + 1);
    typing->out_of_heights |= height > typing->precision.heights;
    return MIN(height, typing->precision.heights);
}

uint32_t typing_shape(Typing *typing, uint32_t symbol, const Slot *slots, uint32_t arity) {
    Ids room = {0};
    uint32_t tuple = table_find(&typing->tuples, tuple_key(symbol, slots, arity, &room));
    room.len = 0;
    if (tuple == NONE) {
        Shape shape = {.first_tuple = table_size(&typing->tuples),
                       .patterned = typing->patterned[symbol]};
        uint32_t id = class_of_slots(typing, symbol, slots, arity);
        add_members(typing, id, &shape, &room);
        ids_make_set(&room);
        if (!shape.patterned && theory_rewrites(&typing->instance->theory, symbol))
            shape.spellings = 0;
        bool single = becomes_single(typing, id, slots, arity);
        uint32_t height = capped_height(typing, slots, arity);
        shape.type =
            table_add_joined(&typing->types, KEY(single ? id : NONE, height), ids_span(&room));
        VEC_RESIZE(typing->type_of_class, classes_size(&typing->classes));
        typing->type_of_class.at[id] = shape.type;
        VEC_PUSH(typing->shapes, shape);
    }
    VEC_FREE(room);
    return tuple == NONE ? typing->shapes.len - 1 : typing->shape_of.at[tuple];
}
