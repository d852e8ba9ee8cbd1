/* Making a witness smaller, by pumping and by swapping in smaller subruns. */
#ifndef TABG_RUNS_SHRINK_H
#define TABG_RUNS_SHRINK_H

#include "model/instance.h"

/* Replaces a run that the checker accepts by one that it accepts too and that is no larger. Stops
 * when no single edit helps or the budget ends. */
void shrink_run(const Instance *instance, Run *run, Budget *budget);

#endif
