/* What `info` says of a problem: its sizes, its class, and whether that is decidable. */
#ifndef TABG_FRONT_FACTS_H
#define TABG_FRONT_FACTS_H

#include "front/problem.h"

Decidability problem_decidability(const Problem *problem);

/* Appends a line for each fact, or one line of JSON. */
void problem_write_facts(Text *out, const Problem *problem, const char *file, bool as_json);

#endif
