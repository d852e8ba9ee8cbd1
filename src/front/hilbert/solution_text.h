/* The answer to a system of polynomials, as it is printed. */
#ifndef TABG_FRONT_HILBERT_SOLUTION_TEXT_H
#define TABG_FRONT_HILBERT_SOLUTION_TEXT_H

#include "front/hilbert/hilbert.h"

/* What errors and JSON answers call equations that are in no file. */
#define EQUATIONS_NAME "<equations>"

const char *hilbert_route_name(HilbertRoute route);

void hilbert_write_text(Text *out, const Reduction *reduction, const HilbertAnswer *result);
void hilbert_write_json(Text *out, const Reduction *reduction, const HilbertAnswer *result,
                        bool with_stats);

#endif
