/* The best witness of a problem. */
#ifndef TABG_FRONT_OPTIMISE_H
#define TABG_FRONT_OPTIMISE_H

#include "front/asking.h"

/* Fails only for a bad sum. */
bool find_best(const Inquest *inquest, Error *error);

#endif
