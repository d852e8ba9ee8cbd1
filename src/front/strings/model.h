/* A model of string constraints, and its checker, which follows the file as it was read and knows
 * nothing of the translation. */
#ifndef TABG_FRONT_STRINGS_MODEL_H
#define TABG_FRONT_STRINGS_MODEL_H

#include "front/strings/par.h"

/* The state that a move leads to, and its effect. */
typedef struct {
    uint32_t state, effect;
} Arrival;

typedef VEC(Arrival) Route;

typedef struct {
    mpz_ptr counters;
    Ids *words; /* by block */
    /* By automaton: the path to try first. It spares the checker a search, and is not trusted. */
    Route *routes;
} ParModel;

/* Zeros, empty words and empty routes. */
ParModel par_model_new(const Par *par);
void par_model_free(ParModel *model, const Par *par);

/* Whether the constraints hold and each automaton has an accepting path on its word that gives its
 * counters their values. If not, the reason is appended. A spent budget is such a reason. */
bool par_model_check(const Par *par, const ParModel *model, Budget *budget, Text *why);

#endif
