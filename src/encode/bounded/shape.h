/* A run over the slots of a layout, as a formula. In a model each used slot has one rule, and for
 * each argument one link to a used slot of the right state. The links form no cycle, and the root
 * reaches exactly the used slots. Tests and the constraint are not part of it. */
#ifndef TABG_ENCODE_BOUNDED_SHAPE_H
#define TABG_ENCODE_BOUNDED_SHAPE_H

#include "encode/bounded/circuit.h"
#include "encode/bounded/layout.h"
#include "z3glue/smt.h"

/* Rules or slots, of which at most one is taken. */
typedef struct {
    Span ids, taken;
} Choice;

typedef struct {
    uint32_t state;
    Expr used;
    Choice rules;
    uint32_t first_port, arity; /* a port is the choice of the slot for one argument */
} Slot;

typedef struct BoundedShape {
    Circuit *circuit;
    const Capacity *capacity;
    const Layout *layout;
    VEC(Slot) slots;
    VEC(Choice) ports;
    uint32_t root_port;
    /* By slot: pairs of a parent slot, which is NONE for the root, and the link from it. */
    Groups incoming;
} Shape;

/* The arguments must outlive the result, which can only be freed if the circuit is then full. */
Shape shape_encode(Circuit *circuit, const Capacity *capacity, const Layout *layout);
void shape_free(Shape *shape);

/* Appends the slots of some states. */
void shape_slots_in(const Shape *shape, Span states, Ids *slots);

/* The finished run of the last model, or one with no nodes after a fault in Z3. */
Run shape_run(const Shape *shape, Smt *smt);

/* A model of the formula from anywhere. */
typedef struct {
    bool (*holds)(void *context, Expr expr);
    void *context;
} Truth;

Run shape_run_under(const Shape *shape, Truth truth);

static inline const char *slot_state_name(const Shape *shape, uint32_t slot) {
    return state_name(shape->capacity->instance, shape->slots.at[slot].state);
}

/* The slot's number among those of its state. */
static inline uint32_t slot_index(const Shape *shape, uint32_t slot) {
    return slot - (uint32_t)shape->layout->first[shape->slots.at[slot].state];
}

/* The arguments for "%s#%u", which names a slot. */
#define SLOT_NAME(shape, slot) slot_state_name(shape, slot), slot_index(shape, slot)

#endif
