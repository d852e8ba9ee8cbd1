/* A membership question on a ranked instance, as the steps of `member` share it. */
#ifndef TABG_SOLVE_MEMBER_QUERY_H
#define TABG_SOLVE_MEMBER_QUERY_H

#include "transform/curry/curry.h"

typedef struct {
    const Instance *instance;
    const Curried *curried; /* if that is a hedge automaton's, so that reasons speak of the hedge */
    const Terms *terms;
    uint32_t root;
    const uint32_t *class_of; /* by term; below terms_size */
    Budget *budget;
} Query;

#endif
