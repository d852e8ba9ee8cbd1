#include "encode/parikh/image.h"

Flow flow_encode(Formula *formula, const Automaton *automaton, const Instance *named, Expr active,
                 Encoding encoding) {
    INVARIANT(named == NULL || automaton == &named->automaton);
    Flow flow = flow_equations(formula, automaton, named, active);
    flow.lazy = encoding != ENCODING_DEPTH && encoding != ENCODING_FLOW;
    if (encoding == ENCODING_DEPTH)
        connect_by_depth(&flow, named);
    else if (encoding == ENCODING_FLOW)
        connect_by_flow(&flow, named);
    else
        connect_by_first_cuts(&flow);
    return flow;
}

SmtResult flow_check(const Flow *flow, Smt *smt, Span assumptions, Budget *budget) {
    SmtResult result;
    do
        result = smt_check(smt, assumptions, budget);
    while (result == SMT_SAT &&
           (flow_cut(flow, smt) || (flow->refine && flow->refine(flow->context, smt))));
    return result;
}

void flow_minimise(const Flow *flow, Smt *smt, Expr objective, Budget *budget, double seconds,
                   void (*keep)(void *context), void *context) {
    Budget slice = budget_slice(budget, seconds);
    mpz_t low, high, bound; /* the least value is in [low, high] */
    mpz_inits(low, high, bound, NULL);
    smt_value(smt, objective, high);
    /* Models are often least already, so the first question is whether any is smaller. */
    for (bool first = true; mpz_cmp(low, high) < 0; first = false) {
        mpz_add(bound, low, high);
        mpz_fdiv_q_2exp(bound, bound, 1);
        if (first)
            mpz_sub_ui(bound, high, 1);
        Expr within = expr_le(flow->formula, objective, expr_number(flow->formula, bound));
        SmtResult result = flow_check(flow, smt, KEY(within), &slice);
        if (result == SMT_UNKNOWN)
            break;
        if (result == SMT_UNSAT) {
            mpz_add_ui(low, bound, 1);
        } else {
            smt_value(smt, objective, high);
            keep(context);
        }
    }
    mpz_clears(low, high, bound, NULL);
}
