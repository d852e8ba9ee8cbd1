/* What filling and mending share. Others use fill.h. */
#ifndef TABG_ENGINE_CONSTRUCT_FILLER_H
#define TABG_ENGINE_CONSTRUCT_FILLER_H

#include "engine/construct/blueprint.h"
#include "engine/construct/supply.h"

typedef struct {
    const Blueprint *blueprint;
    Budget *budget;
    Forest forest;
    Census census; /* of the positions placed so far */
    Supply typed, untyped;
    Rng rng;
    uint32_t *reach;        /* by state of the instance: how far into its supply mending draws */
    VEC(bool) pinned_below; /* by node */
    uint32_t failures;      /* positions that were left with a fault */
} Filler;

/* Whether the counted node's class repeats one where the blueprint still wants new ones. */
bool filler_wants_another(const Filler *filler, uint32_t node);

/* Reorders the typed supply, so that the holes of a key over several states do not take each
 * other's only terms. */
void filler_match_keys(Filler *filler);

/* Edits a counted subrun, keeping its pinned positions, until there are no more faults than
 * `faults`. Returns the subrun that is counted then. */
uint32_t filler_mend(Filler *filler, uint32_t node, double faults);

static inline uint32_t own_rule(const Blueprint *blueprint, const Derivation *derivation,
                                uint32_t node) {
    return blueprint->refinement->grammar.rules.at[derivation_rule(derivation, node)].symbol;
}

/* The node, or the typed one that it stands for. */
static inline uint32_t resolved(const Blueprint *blueprint, const Derivation *derivation,
                                uint32_t node) {
    return own_rule(blueprint, derivation, node) == NONE
               ? derivation_children(derivation, node).at[0]
               : node;
}

/* How far the tuples of classes for the holes below a node have been gone through. */
typedef struct {
    uint64_t tuples, next;
} Numbering;

/* What has been put in the holes of one state of the grammar. */
typedef struct {
    uint32_t last;   /* node, or NONE */
    uint32_t cursor; /* into the supply; what lies before it is used up or refused */
    uint32_t lent;   /* the same, among the classes of a full column */
} Holes;

typedef struct {
    Filler filler;
    const Derivation *derivation;
    uint64_t *sizes;
    Holes *holes;
    Ids *placed; /* by ceiling: a hole's subrun for each class in its column */
    uint64_t filled;
    Table spelt;               /* (state, class) */
    Ids spelling;              /* a node for each, or NONE */
    VEC(Numbering) numberings; /* by node of the derivation */
} Walk;

/* A node of a state on a class that is placed in a ceiling's column, or NONE. */
uint32_t walk_placed(Walk *walk, uint32_t ceiling, uint32_t index, uint32_t state);

/* As filler_mend, for the node made for `at` in the derivation. It gives the holes that must keep
 * to classes already placed the next tuple of those that brings no fault. */
uint32_t walk_renumber(Walk *walk, uint32_t at, uint32_t node, double faults);

#endif
