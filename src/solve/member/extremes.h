/* Runs of a chart that make a weighted count of states small, large or in between. They are first
 * guesses, and the two extremes bound the count in every run. A plan is an option for each node. */
#ifndef TABG_SOLVE_MEMBER_EXTREMES_H
#define TABG_SOLVE_MEMBER_EXTREMES_H

#include "solve/member/chart.h"

typedef struct {
    const Chart *chart;
    int64_t *weight;    /* by state */
    uint32_t *plans[2]; /* for the least count, and for the greatest */
    int64_t extreme[2];
    bool exact; /* no number overflowed, and the count is the atom's sum */
} Extremes;

/* The count is the sum of an inequality, with |S| for ||S||; or with NULL, the number of positions
 * in named states. */
Extremes extremes_of(const Chart *chart, const Cond *atom);

/* Whether the extremes show that the atom has the other value in every run. */
bool extremes_refutes(const Extremes *extremes, const Cond *atom, bool value);

/* The plan that leans to the greatest count before the index `turn` of the chart's order, and to
 * the least from there on. The caller frees it. */
uint32_t *extremes_plan(const Extremes *extremes, uint32_t turn);

/* A turn at which the count of that plan comes to the atom's bound, or passes it. */
uint32_t extremes_turn(const Extremes *extremes, const Cond *atom);

void extremes_free(Extremes *extremes);

#endif
