/* Reasons for a rejection. For a hedge automaton they speak of the unranked term. */
#ifndef TABG_SOLVE_MEMBER_EXPLAIN_H
#define TABG_SOLVE_MEMBER_EXPLAIN_H

#include "solve/member/reach.h"

/* Why the root reaches no final state. */
void explain_no_run(const Query *query, const Reach *reach, Text *why);

/* Appends the position that these children, counted from 0, lead to from the root. */
void explain_position(const Query *query, Span path, Text *why);

#endif
