/* The model in an answer to string constraints: writing it, and checking one that was saved. */
#ifndef TABG_FRONT_STRINGS_PAR_ANSWER_H
#define TABG_FRONT_STRINGS_PAR_ANSWER_H

#include "front/strings/par_problem.h"

#include <jansson.h>

/* Whether a saved answer must hold a valid witness. One with only a model need not. */
bool par_needs_run(const json_t *answer);

/* As problem_check, for the answer's model, or else for that of its witness. The witness has passed
 * its own checker, or is zeroed. */
bool par_check(const ParProblem *problem, const json_t *answer, const char *file,
               const Witness *witness, Budget *budget, Text *why, Error *error);

/* The model of a witness that is spelt out, as lines or as a JSON object. */
void par_write_model(Text *out, const ParProblem *problem, const Witness *witness);
void par_write_model_json(Text *out, const ParProblem *problem, const Witness *witness);

#endif
