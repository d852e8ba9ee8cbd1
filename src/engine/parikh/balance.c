#include "engine/parikh/balance.h"

/* In a component, a rule with one child in it makes a branch longer, and a rule with more makes
 * new branches. The uses of the first kind for each of the second bound the height. */
enum { TALL = 1000, WANTED_LENGTH = 16 };

/* That a component's branches are short; EXPR_TRUE if they are not tall now, or it cannot branch.
 */
static Expr branches_are_short(const Flow *flow, const RuleCounts *counts, uint32_t component) {
    Ids longer = {0}, forks = {0};
    mpz_t excess;
    mpz_init_set_si(excess, -TALL);
    Span states = groups_get(&flow->components.states, component);
    for (uint32_t s = 0; s < states.len; s++) {
        Span rules = groups_get(&flow->into, states.at[s]);
        for (uint32_t i = 0; i < rules.len; i++) {
            uint32_t r = rules.at[i],
                     beside = rule_growth(&flow->components, &flow->automaton->rules.at[r]);
            if (beside == 1) {
                VEC_PUSH(longer, flow->uses[r]);
                mpz_add(excess, excess, counts->uses + r);
            } else if (beside > 1) {
                VEC_PUSH(forks, flow->uses[r]);
                mpz_submul_ui(excess, counts->uses + r, TALL);
            }
        }
    }
    Formula *formula = flow->formula;
    Expr wish = EXPR_TRUE;
    if (forks.len > 0 && mpz_sgn(excess) > 0) {
        VEC_PUSH(forks, EXPR_ONE);
        wish = expr_le(formula, expr_sum(formula, ids_span(&longer)),
                       expr_product(formula, expr_small(formula, WANTED_LENGTH),
                                    expr_sum(formula, ids_span(&forks))));
    }
    mpz_clear(excess);
    VEC_FREE(longer);
    VEC_FREE(forks);
    return wish;
}

static Expr no_larger(const Flow *flow, const RuleCounts *counts) {
    mpz_t size;
    mpz_init(size);
    for (uint32_t r = 0; r < counts->rules; r++)
        mpz_add(size, size, counts->uses + r);
    Expr bound = expr_le(flow->formula, flow_size(flow), expr_number(flow->formula, size));
    mpz_clear(size);
    return bound;
}

bool flow_balance(const Flow *flow, Smt *smt, const RuleCounts *counts, Budget *budget,
                  double seconds) {
    Budget slice = budget_slice(budget, seconds);
    Ids wishes = {0};
    for (uint32_t c = 0; c < flow->components.count && !budget_spent(&slice); c++) {
        Expr wish = branches_are_short(flow, counts, c);
        if (wish == EXPR_TRUE)
            continue;
        if (wishes.len == 0)
            VEC_PUSH(wishes, no_larger(flow, counts));
        VEC_PUSH(wishes, wish);
    }
    /* Wishes that cannot all be met are dropped from the last. */
    while (wishes.len > 1 && flow_check(flow, smt, ids_span(&wishes), &slice) != SMT_SAT)
        wishes.len = slice.stop == STOP_NONE ? wishes.len - 1 : 0;
    bool found = wishes.len > 1;
    VEC_FREE(wishes);
    return found;
}
