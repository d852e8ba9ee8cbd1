/* The successors of a frontier.
 *
 * If a frontier has a solution, some successor has one with fewer positions, or with as many and
 * fewer loose bundles. With exact rigour the converse holds too: steps that end in a finished
 * frontier spell a run. A frontier has finitely many successors. */
#ifndef TABG_ENGINE_PUMPING_STEP_H
#define TABG_ENGINE_PUMPING_STEP_H

#include "engine/pumping/choices.h"
#include "engine/pumping/unpacked.h"

typedef struct {
    Goal *goal;
    Rigour rigour;
    bool start, finished, hopeless; /* of the loaded frontier */
    Unpacked loaded, unpacked;
    Packer packer;
    Choices *choices;

    Ids slots;     /* the child bundles of the bundle that is being expanded */
    Ids member;    /* the same in another spelling */
    Ids owed;      /* by debt: what the rule's remaining children must pay */
    Ids owes;      /* by debt: the kind that is being made */
    Ids ids;       /* children as the theory knows them */
    Ids stand_in;  /* by bundle of the unpacked frontier: its class in the theory, or NONE */
    Ids stood_for; /* the reverse */
    Ids shapes;    /* the theory's class of each expanded top bundle */
    Ids broods;    /* for each of those the number of its children, then the children */
} Stepper;

Stepper stepper_new(Goal *goal, Rigour rigour);
void stepper_free(Stepper *stepper);

void stepper_load(Stepper *stepper, Span frontier);

/* Follows one branch from the loaded frontier, which is not finished; the caller then advances the
 * choices. Returns whether it led to a successor, which is valid until the next call. */
bool stepper_try(Stepper *stepper, Choices *choices, Span *successor);

/* How much is decided about the children of a bundle when it is expanded. */
typedef enum {
    CHILDREN_FRESH,   /* each is a new loose bundle */
    CHILDREN_PATTERN, /* also which are equal, and which are constants of an equation */
    CHILDREN_PLACED,  /* each is a constant or a lower bundle, old or new */
} Children;

/* The parts of a step. Each makes choices, and returns false or NONE at a dead end. */

/* Gives each token of a loaded bundle a rule, the first token's being `rule`. */
bool expand_bundle(Stepper *stepper, uint32_t bundle, uint32_t rule, Children children);

/* The theory's class of a symbol over the slots. */
uint32_t expanded_shape(Stepper *stepper, uint32_t symbol);

/* A rule for a token, no earlier than that of `after` unless that is NONE. */
uint32_t choose_rule(Stepper *stepper, uint32_t token, uint32_t after);

/* A constant or a lower bundle that a token of the kind fits, or a new lower bundle. */
uint32_t choose_place(Stepper *stepper, uint32_t kind);

/* Whether an earlier twin would do just as well as this bundle. */
static inline bool has_spare_twin(const Unpacked *unpacked, uint32_t bundle) {
    const UnpackedBundle *bundles = unpacked->bundles.at;
    return bundles[bundle].twin && !bundles[bundle].touched && !bundles[bundle - 1].touched;
}

/* The kind of the root. */
uint32_t choose_root_kind(Stepper *stepper, uint32_t state);

/* Notes what the children must pay if a token of the kind takes the rule. */
void pass_debts_on(Stepper *stepper, uint32_t kind, const Rule *rule);

/* The kind of the rule's next child, with its share of those debts. */
uint32_t choose_child_kind(Stepper *stepper, const Rule *rule, uint32_t child);

/* Whether the children of the rule could pay what a token of the kind would pass on. */
bool rule_can_pay(const Goal *goal, uint32_t kind, const Rule *rule);

/* Expands all bundles of the greatest height, and chooses those of the next. */
bool expand_top_bundles(Stepper *stepper);

#endif
