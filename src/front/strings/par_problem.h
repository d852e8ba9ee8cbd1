/* String constraints behind `Problem`: an instance, whose witnesses are shown and checked as words
 * and counters. */
#ifndef TABG_FRONT_STRINGS_PAR_PROBLEM_H
#define TABG_FRONT_STRINGS_PAR_PROBLEM_H

#include "front/strings/translate.h"
#include "solve/solve.h"

#include <jansson.h>

typedef struct ParProblem {
    Par par;
    Legend legend;
} ParProblem;

/* Fills a zeroed problem and returns its instance. The caller frees both whatever the result. */
Instance *par_problem_read(ParProblem *problem, const Source *source, Error *error);
/* Accepts NULL. */
void par_problem_free(ParProblem *problem);

/* As `solve`. The model of a `nonempty` has passed its checker too. */
void par_solve(const ParProblem *problem, const Instance *instance, const SolveOptions *options,
               Budget *budget, Answer *answer);

/* Makes a `nonempty` whose model does not pass that checker `unknown`. */
void par_confirm(const ParProblem *problem, Budget *budget, Answer *answer);

/* Whether a saved answer must hold a valid witness. One with only a model need not. */
bool par_needs_run(const json_t *answer);

/* As problem_check, for the answer's model, or else for that of its witness. The witness has passed
 * its own checker, or is zeroed. */
bool par_check(const ParProblem *problem, const json_t *answer, const char *file,
               const Witness *witness, Budget *budget, Text *why, Error *error);

/* The model of an accepting run, as lines or as a JSON object. */
void par_write_model(Text *out, const ParProblem *problem, const Run *run);
void par_write_model_json(Text *out, const ParProblem *problem, const Run *run);

#endif
