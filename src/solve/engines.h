/* The list of the engines. */
#ifndef TABG_SOLVE_ENGINES_H
#define TABG_SOLVE_ENGINES_H

#include "model/task.h"

/* The engines in the order the portfolio starts them; NULL past the last. */
const Engine *engine_at(uint32_t index);

/* How much of the portfolio's time an engine gets, relative to the others. */
uint32_t engine_share(const Engine *engine);

/* The engine of that name, or NULL. */
const Engine *engine_named(const char *name);

#endif
