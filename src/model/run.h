/* Runs: terms with a state at each position, hash-consed. A node's number is above its
 * children's, and a node used twice stands for two positions. A zeroed run has no nodes.
 * A finished run has its root last and no node that the root does not reach. */
#ifndef TABG_MODEL_RUN_H
#define TABG_MODEL_RUN_H

#include "base/numbers.h"
#include "model/theory.h"

typedef struct {
    Table nodes; /* (symbol, state, children...); the state is NONE in a formula's model */
} Run;

static inline uint32_t run_add(Run *run, uint32_t symbol, uint32_t state, Span children) {
    for (uint32_t i = 0; i < children.len; i++)
        INVARIANT(children.at[i] < table_size(&run->nodes));
    return table_add_joined(&run->nodes, KEY(symbol, state), children);
}

static inline uint32_t run_size(const Run *run) {
    return table_size(&run->nodes);
}

static inline uint32_t run_root(const Run *run) {
    return run_size(run) - 1;
}

static inline uint32_t run_symbol(const Run *run, uint32_t node) {
    return table_key(&run->nodes, node).at[0];
}

static inline uint32_t run_state(const Run *run, uint32_t node) {
    return table_key(&run->nodes, node).at[1];
}

static inline Span run_children(const Run *run, uint32_t node) {
    return table_tail(&run->nodes, node, 2);
}

/* The finished run below `root`, with each state q replaced by states[q] unless that is NULL. */
Run run_extract(const Run *run, uint32_t root, const uint32_t *states);

/* How many positions each node of a finished run stands for. Release with numbers_free. */
mpz_ptr run_occurrences(const Run *run);

/* The number of positions of a finished run, or UINT64_MAX if it is more. */
uint64_t run_positions_clamped(const Run *run);

/* Adds the run's terms to a store. Returns the term of each node; the caller frees it. */
uint32_t *run_terms(const Run *run, Terms *terms);

/* The class of each node; the caller frees it. */
uint32_t *run_classes(const Run *run, Classes *classes);

static inline Run run_copy(const Run *run) {
    return (Run){table_copy(&run->nodes)};
}

static inline void run_free(Run *run) {
    table_free(&run->nodes);
}

#endif
