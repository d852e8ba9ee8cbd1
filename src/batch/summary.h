/* The totals of one configuration for each folder. It keeps no row, so its size does not grow with
 * their number. A zeroed summary is empty. */
#ifndef TABG_BATCH_SUMMARY_H
#define TABG_BATCH_SUMMARY_H

#include "base/names.h"
#include "batch/grid.h"
#include "batch/row.h"

/* A wrong answer is counted in `wrong` alone. */
typedef struct {
    uint64_t rows, wrong, endings[ENDING_KINDS];
    uint64_t proved, unproved; /* of the `empty` for which a proof was asked */
    double seconds, cpu_seconds, solved_seconds;
    uint64_t peak_bytes;
} Totals;

void totals_add(Totals *totals, const Measure *measure);

static inline uint64_t totals_solved(const Totals *totals) {
    return totals->endings[ENDING_NONEMPTY] + totals->endings[ENDING_EMPTY];
}

static inline uint64_t totals_errors(const Totals *totals) {
    return totals->endings[ENDING_BAD_INPUT] + totals->endings[ENDING_CRASH];
}

/* A column for each way to end unsolved that occurs in `any`: the headings, or a row's cells. */
void totals_add_failure_headings(Grid *grid, const Totals *any);
void totals_add_failures(Grid *grid, const Totals *totals, const Totals *any);

typedef struct {
    Names folders;
    VEC(Totals) by_folder;
    Totals all;
    Text unsolved, unproved, errors; /* a line for each of the first few */
} Summary;

void summary_add(Summary *summary, const Row *row);
Grid summary_grid(const Summary *summary);

/* Appends a list of the first few errors, and lists of the other unsolved instances and of those
 * with no proof. */
void summary_write_errors(Text *out, const Summary *summary);
void summary_write_unsolved(Text *out, const Summary *summary);
void summary_free(Summary *summary);

#endif
