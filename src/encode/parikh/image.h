/* The exact Parikh image, which is the flow equations with connectivity, and asking Z3 about it. */
#ifndef TABG_ENCODE_PARIKH_IMAGE_H
#define TABG_ENCODE_PARIKH_IMAGE_H

#include "encode/parikh/connectivity.h"

/* Asserts the counts of one accepting run if `active` holds, and all zero if not. The encoding is
 * depth, flow or cuts. Variables are named after `named`, whose automaton this must be, or by
 * number if that is NULL. The formula and the automaton must outlive the result. */
Flow flow_encode(Formula *formula, const Automaton *automaton, const Instance *named, Expr active,
                 Encoding encoding);

/* smt_check, again after each cut until the model is connected. */
SmtResult flow_check(const Flow *flow, Smt *smt, Span assumptions, Budget *budget);

/* Starting from the last model, which is connected, looks for one with a smaller `objective`
 * within `seconds`. Calls `keep` on each better one while it is the last. */
void flow_minimise(const Flow *flow, Smt *smt, Expr objective, Budget *budget, double seconds,
                   void (*keep)(void *context), void *context);

#endif
