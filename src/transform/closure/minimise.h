/* Smaller automata for the same language. */
#ifndef TABG_TRANSFORM_CLOSURE_MINIMISE_H
#define TABG_TRANSFORM_CLOSURE_MINIMISE_H

#include "automata/size_limit.h"
#include "model/instance.h"

/* The deterministic automaton with the fewest states, without a sink; that of a hedge automaton is
 * the least in curried form. With `nondeterministic` it only merges states and drops the useless
 * ones of a ranked automaton, so that nothing grows. It is an input error if there is a test or a
 * constraint. The caller owns the result, which is NULL after an error. */
Instance *instance_minimised(const Instance *instance, bool nondeterministic, SizeLimit *limit,
                             Error *error);

#endif
