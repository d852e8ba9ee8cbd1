/* Types of classes. Soundness needs one thing of them: equal terms have one type. So a type is
 * computed from the whole closure of f(c1..cn) under the equations, with the ci known only by their
 * types and by which of them are equal. A constant that an equation names is a type of its own, so
 * that no other child can match it. */
#ifndef TABG_ENCODE_COUNTING_TYPING_H
#define TABG_ENCODE_COUNTING_TYPING_H

#include "model/instance.h"

/* What types tell apart. Zeroed, nearly everything has one type. */
typedef struct {
    bool by_states;   /* the visible states that a class can reach */
    uint32_t heights; /* its height, up to this */
    uint32_t singles; /* this many of the first classes met are each a type of their own */
} Precision;

/* A child in a tuple: the `index`th different class of its type in that tuple. */
typedef struct {
    uint32_t type, index;
} Slot;

/* The tuples that the equations turn into each other. Classes of different shapes differ. */
typedef struct {
    uint32_t type;
    uint32_t first_tuple, tuple_count;
    /* Whether its tuples say which children are equal. If not, every index is 0 and children of one
     * type may or may not be equal. */
    bool patterned;
    /* How many members of one class fit one of the tuples; 0 if that is not known. */
    uint32_t spellings;
} Shape;

typedef struct {
    const Instance *instance;
    Precision precision;
    Groups rules_of; /* the visible rules, by symbol */
    bool *patterned; /* by symbol */
    Classes classes;
    uint32_t named_classes, singles;
    Table unknowns;    /* the slots that stand for classes in `classes` */
    Ids type_of_class; /* of a class that is a type of its own */
    Table types;       /* (its one class or NONE, height, states...) */
    Table tuples;      /* (symbol, slots...) */
    Ids shape_of;      /* by tuple */
    VEC(Shape) shapes;
    uint64_t work;
    bool out_of_heights, out_of_singles; /* a greater precision would make more types */
} Typing;

/* `visible` marks a set of states that is closed downwards. */
Typing typing_start(const Instance *instance, const bool *visible, Precision precision,
                    Budget *budget);
void typing_free(Typing *typing);

/* The shape of a symbol over slots. The indexes of one type must first appear in the order 0, 1, 2.
 */
uint32_t typing_shape(Typing *typing, uint32_t symbol, const Slot *slots, uint32_t arity);

/* Whether children in these slots can pass the rule's tests. */
bool typing_may_pass(const Typing *typing, const Rule *rule, const Slot *slots);

static inline bool type_is_single(const Typing *typing, uint32_t type) {
    return table_key(&typing->types, type).at[0] != NONE;
}

static inline uint32_t tuple_arity(const Typing *typing, uint32_t tuple) {
    return table_key(&typing->tuples, tuple).len / 2;
}

static inline Slot tuple_slot(const Typing *typing, uint32_t tuple, uint32_t child) {
    const uint32_t *slot = table_key(&typing->tuples, tuple).at + 1 + 2 * (size_t)child;
    return (Slot){slot[0], slot[1]};
}

#endif
