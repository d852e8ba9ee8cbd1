/* One whole run under edit, with its positions spelt out and its census kept. An edit is proposed,
 * which changes the census alone, and is then kept or dropped. */
#ifndef TABG_RUNS_DRAFT_H
#define TABG_RUNS_DRAFT_H

#include "runs/census.h"

typedef struct {
    uint32_t node, parent, slot; /* it is child `slot` of position `parent`; the root's is NONE */
} Position;

typedef struct {
    Forest forest;
    Census census;
    uint32_t *smallest; /* as forest_smallest */
    uint32_t root, proposed;
    VEC(Position) positions; /* in preorder, so those below one follow it */
    Ids *in_state;           /* by state: its positions */
    double *distances;       /* as census_distances, for the run that was proposed last */
    Ids edited, children;
} Draft;

/* A draft of a finished run, of a size that can be spelt out; NULL if the instance lacks its rules.
 */
Draft *draft_new(const Instance *instance, const Run *run, Budget *budget);
void draft_free(Draft *draft);

static inline uint32_t draft_node(const Draft *draft, uint32_t position) {
    return draft->positions.at[position].node;
}

/* The root of the run with a node put at one position. */
uint32_t draft_with(Draft *draft, uint32_t position, uint32_t node);

/* The same, and with a term of the node's class put wherever its state allows at `other`, which may
 * be NONE, and at each position of the class that is replaced. So what was equal stays equal. */
uint32_t draft_with_everywhere(Draft *draft, uint32_t position, uint32_t node, uint32_t other,
                               Rng *rng);

void draft_propose(Draft *draft, uint32_t root);
void draft_keep(Draft *draft);
void draft_drop(Draft *draft);

/* Whether the run proposed last seems to pass its tests and meet the constraint. */
bool draft_seems_witness(const Draft *draft);

#endif
