/* The levels of a run (sections 5.1 and 5.3 of the paper). Level i cuts the run below the positions
 * of height above i. The cut has three parts: H, of height i; H-check, lower but not constants; and
 * H-ring, the constants. Positions are numbered in preorder, which is the order of their names. */
#ifndef TABG_TRANSFORM_PUMP_LEVELS_H
#define TABG_TRANSFORM_PUMP_LEVELS_H

#include "automata/size_limit.h"
#include "model/instance.h"

typedef enum { PART_H, PART_CHECK, PART_RING, PARTS } Part;

typedef struct {
    uint32_t node, parent, step; /* `step` says which child it is, from 0 */
} Position;

typedef struct {
    const Run *run;
    VEC(Position) positions;
    uint32_t *height, *size, *class_of; /* by node */
    Table tuples;                       /* as in transform/pump/multiset.h */
} Levels;

/* The positions of one part, and its multiset, which has a tuple for each class among them. */
typedef struct {
    Ids positions, multiset;
    Groups members; /* the positions of each tuple, by its index in the multiset */
} Cut;

typedef struct {
    Cut part[PARTS];
} Level;

/* The finished run must outlive the result. The limit is on its positions. Fails when that is
 * passed or its budget is spent. Call levels_free whatever the result. */
bool levels_of(Levels *levels, const Theory *theory, const Run *run, SizeLimit *limit);

static inline uint32_t levels_height(const Levels *levels) {
    return levels->height[run_root(levels->run)];
}

static inline uint32_t position_state(const Levels *levels, uint32_t position) {
    return run_state(levels->run, levels->positions.at[position].node);
}

/* For i from 1 to the height. The caller frees it. */
Level level_at(Levels *levels, uint32_t i);

/* Appends the name of a position. */
void write_level_position(Text *out, const Levels *levels, uint32_t position);

void level_free(Level *level);
void levels_free(Levels *levels);

#endif
