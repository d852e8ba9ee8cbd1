/* Relaxations of growing precision, until one is unsatisfiable or a model gives a witness. */
#ifndef TABG_ENCODE_COUNTING_LADDER_H
#define TABG_ENCODE_COUNTING_LADDER_H

#include "encode/counting/relaxation.h"

/* Called while Z3 holds a model of the relaxation. It may ask for others, and may put a witness in
 * the answer. `seconds` is a fair time for it. Returns false if more time might have helped. */
typedef bool ModelUse(const Task *task, Relaxation *relaxation, Smt *smt, double seconds,
                      Answer *answer);

/* `use` may be NULL. With `briefly`, only the coarsest relaxations get one short turn each. */
void climb_relaxations(const Task *task, ModelUse *use, bool briefly, Answer *answer);

#endif
