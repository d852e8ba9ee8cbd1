/* What is tried on a chart before all its choices go to Z3, which is slow on many thousands. */
#ifndef TABG_SOLVE_MEMBER_GUESS_H
#define TABG_SOLVE_MEMBER_GUESS_H

#include "solve/member/chart.h"

/* Z3 is quick on this many choices. */
enum { FEW_CHOICES = 200 };

/* Returns whether it found a checked run, or a reason why there is none. */
bool chart_guess(const Chart *chart, Answer *answer);

#endif
