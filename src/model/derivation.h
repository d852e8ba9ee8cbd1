/* Derivations: trees of rules of one automaton, hash-consed as runs are. A run says which symbol
 * stands at a position, and a derivation which rule is used there. A zeroed one has no nodes. */
#ifndef TABG_MODEL_DERIVATION_H
#define TABG_MODEL_DERIVATION_H

#include "model/automaton.h"
#include "model/run.h"

typedef struct {
    Table nodes; /* (rule, its target, children...) */
} Derivation;

static inline uint32_t derivation_add(Derivation *derivation, uint32_t rule, uint32_t target,
                                      Span children) {
    return table_add_joined(&derivation->nodes, KEY(rule, target), children);
}

static inline uint32_t derivation_size(const Derivation *derivation) {
    return table_size(&derivation->nodes);
}

static inline uint32_t derivation_rule(const Derivation *derivation, uint32_t node) {
    return table_key(&derivation->nodes, node).at[0];
}

static inline uint32_t derivation_state(const Derivation *derivation, uint32_t node) {
    return table_key(&derivation->nodes, node).at[1];
}

static inline Span derivation_children(const Derivation *derivation, uint32_t node) {
    return table_tail(&derivation->nodes, node, 2);
}

static inline void derivation_free(Derivation *derivation) {
    table_free(&derivation->nodes);
}

/* The part below `root`, which comes last in it. */
static inline Derivation derivation_extract(const Derivation *derivation, uint32_t root) {
    return (Derivation){run_extract(&(Run){derivation->nodes}, root, NULL).nodes};
}

/* The run of such a part. Takes the derivation. */
Run derivation_run(const Automaton *automaton, Derivation derivation);

/* How often a derivation uses each rule. */
typedef struct {
    mpz_ptr uses;
    uint32_t rules;
    uint32_t root; /* its state, or NONE if there is no derivation */
} RuleCounts;

void rule_counts_free(RuleCounts *counts);

#endif
