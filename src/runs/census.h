/* Running counts of the positions of some subruns, from which it follows how far each atom is from
 * holding. They only guide a search, so sums are in floating point; the checker has the last word.
 */
#ifndef TABG_RUNS_CENSUS_H
#define TABG_RUNS_CENSUS_H

#include "runs/forest.h"

/* The most counted positions that a subrun may have, since each is visited. */
enum { CENSUS_LIMIT = 50000000 };

typedef struct {
    const Forest *forest;
    const Constraint *constraint;
    Table columns;   /* sets of states: the constraint's, then the unions and intersections */
    uint32_t *extra; /* by condition: the column of S∪T for S ~ T, of S∩T for S !~ T */
    Groups columns_of, differences_of; /* by state: its columns, and the !~ atoms that have it */
    uint32_t *positions, *distinct;    /* by column */
    uint32_t *conflicts;               /* by condition: about how many positions break S !~ T */
    uint32_t broken;                   /* positions whose tests fail */
    Ids row_of;                        /* by class: its row plus one, or 0 */
    Ids rows, free_rows;               /* a row has a count for each column, then a total */
    VEC(uint64_t) weight;              /* by node: the positions that counting it visits */
    Ids stack, pairs;
} Census;

/* The forest must stay in place. */
Census census_start(const Forest *forest);
void census_free(Census *census);

/* How many positions must be visited to count a subrun. */
uint64_t census_weight(Census *census, uint32_t node);

/* Counts a position in, or out with a `change` of -1: that one alone, or with all below it. */
void census_count_position(Census *census, uint32_t node, int change);
void census_count_subrun(Census *census, uint32_t node, int change);

/* Counts one subrun out and another in, visiting only where they differ. */
void census_replace(Census *census, uint32_t old, uint32_t fresh);

/* The positions of one class in a column. */
uint32_t census_of_class(const Census *census, uint32_t column, uint32_t class_id);

/* Whether positions of that class break an atom S !~ T. */
bool census_in_conflict(const Census *census, uint32_t cond, uint32_t class_id);

/* An inequality's sum minus its bound, in units of its first coefficient. */
double census_excess(const Census *census, uint32_t cond);

/* About how many edits an atom is from having a value; 0 if it has it. */
double census_distance(const Census *census, uint32_t cond, bool value);

/* The same for every condition: entry 2c + value is for condition c. */
void census_distances(const Census *census, double *distances);

#endif
