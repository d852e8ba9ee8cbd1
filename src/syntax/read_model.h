/* Reads what an SMT solver prints for (check-sat) and (get-model): perhaps `sat`, and then a list
 * of `define-fun`, which older solvers open with the word `model`. */
#ifndef TABG_SYNTAX_READ_MODEL_H
#define TABG_SYNTAX_READ_MODEL_H

#include "base/names.h"
#include "syntax/source.h"

typedef struct {
    size_t offset; /* of its name */
    bool integer;
    mpz_t value; /* 0 or 1 for a Boolean */
} Assigned;

/* A zeroed model is empty. */
typedef struct {
    Names symbols;        /* each between bars, however it was written */
    VEC(Assigned) values; /* by symbol */
} SolverModel;

/* Leaves out the names that have no space and no percent sign, which no exported variable lacks.
 * They are the script's named expressions and the solver's own. Call solver_model_free whatever the
 * result. */
bool read_solver_model(const Source *source, SolverModel *model, Error *error);
void solver_model_free(SolverModel *model);

#endif
