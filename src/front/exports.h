/* Exporting whatever a file holds, and reading a solver's model of that back. */
#ifndef TABG_FRONT_EXPORTS_H
#define TABG_FRONT_EXPORTS_H

#include "front/problem.h"
#include "solve/export.h"

/* As export_instance, with the problem's own status. */
bool problem_export(Text *out, Problem *problem, ExportOptions options, Budget *budget,
                    Error *error);

/* As export_read_model, with a witness such as problem_solve gives. A failure always sets the
 * error; *refused tells whether that is for a model that does not satisfy the formula. */
bool problem_read_model(Problem *problem, const ExportOptions *options, const Source *model,
                        Budget *budget, Answer *answer, bool *refused, Error *error);

#endif
