/* Which key each reference names. Slots that are to be equal form a cell. Two cells are joined only
 * if they can share a value, and if no two tuples that must differ are then made of the same cells.
 */
#ifndef TABG_FRONT_XML_SAMPLE_MATCHING_H
#define TABG_FRONT_XML_SAMPLE_MATCHING_H

#include "base/rng.h"
#include "front/xml/sample/domains.h"

typedef struct {
    uint32_t *leader; /* by slot; it leads towards the slot that stands for its cell */
    uint32_t *domain; /* by such a slot */
    /* The places of each cell in the relations' `members`, as a ring. */
    uint32_t *first_place, *next_place;
    uint32_t *tuple_at; /* by place */
} Cells;

static inline uint32_t cell_of(const Cells *cells, uint32_t slot) {
    while (cells->leader[slot] != slot)
        slot = cells->leader[slot];
    return slot;
}

/* Makes present the optional slots that references need. With `rng`, choices start at random. */
Cells match_references(Sample *sample, const Relations *relations, Domains *domains, Rng *rng,
                       Faults *faults, Budget *budget);
void cells_free(Cells *cells);

#endif
