#include "engine/ties/propose.h"

#include "encode/parikh/arithmetic.h"

enum { MOST_BITS = 64, SMALL_SIZE = 64 };

static const double FIRST_ALLOWANCE = 1, LEAST_SHRINKING_SECONDS = 0.05;
static const SmtMode MODES[] = {SMT_SIMPLEX, SMT_LRA, SMT_TACTIC};

static void load(TieProposer *proposer) {
    smt_load(proposer->smt, &proposer->relaxation->formula, MODES[proposer->turn % COUNT_OF(MODES)],
             proposer->seed + proposer->turn);
}

TieProposer tie_proposer_start(TieRelaxation *relaxation, uint64_t seed) {
    TieProposer proposer = {.relaxation = relaxation,
                            .smt = smt_new(),
                            .seed = (uint32_t)seed,
                            .allowance = FIRST_ALLOWANCE};
    load(&proposer);
    return proposer;
}

static void proposal_free(TieProposal *proposal) {
    rule_counts_free(&proposal->context);
    for (uint32_t i = 0; i < proposal->images.len; i++)
        rule_counts_free(&proposal->images.at[i]);
    VEC_FREE(proposal->images);
    free(proposal->needed);
}

void tie_proposer_free(TieProposer *proposer) {
    proposal_free(&proposer->proposal);
    smt_free(proposer->smt);
}

static Expr total_size(TieRelaxation *relaxation) {
    Expr tied =
        expr_sum(&relaxation->formula, (Span){relaxation->term_size, relaxation->split->ties});
    return expr_sum(&relaxation->formula, KEY(tied, flow_size(&relaxation->context)));
}

static bool *needed_sets(const TieProposer *proposer) {
    const Constraint *constraint = &proposer->relaxation->split->instance->constraint;
    bool *needed = NEW(bool, table_size(&constraint->sets));
    Literals implicant = model_implicant(proposer->smt, constraint, proposer->relaxation->conds);
    for (uint32_t l = 0; l < implicant.len; l++) {
        const Sum *sum = &constraint->conds.at[implicant.at[l].cond].sum;
        for (uint32_t i = 0; i < sum->len; i++)
            needed[sum->at[i].set] = true;
    }
    VEC_FREE(implicant);

    return needed;
}

static void keep_model(TieProposer *proposer) {
    TieRelaxation *relaxation = proposer->relaxation;
    TieProposal *proposal = &proposer->proposal;
    proposal_free(proposal);
    *proposal = (TieProposal){.context = flow_model(&relaxation->context, proposer->smt),
                              .needed = needed_sets(proposer),
                              .size = smt_clamped(proposer->smt, total_size(relaxation))};
    for (uint32_t i = 0; i < relaxation->images.len; i++)
        VEC_PUSH(proposal->images, flow_model(&relaxation->images.at[i]->flow, proposer->smt));
}

static bool cut_islands(const TieProposer *proposer) {
    const TieRelaxation *relaxation = proposer->relaxation;
    bool cut = flow_cut(&relaxation->context, proposer->smt);
    for (uint32_t i = 0; i < relaxation->images.len; i++)
        cut |= flow_cut(&relaxation->images.at[i]->flow, proposer->smt);
    return cut;
}

static SmtResult check_connected(const TieProposer *proposer, Expr assumed, Budget *budget) {
    SmtResult result;
    do
        result = smt_check(proposer->smt, (Span){&assumed, assumed != EXPR_TRUE}, budget);
    while (result == SMT_SAT && cut_islands(proposer));
    return result;
}

/* Z3's time on integer problems has a long tail, so a slow check starts afresh in another mode. */
static SmtResult check_patiently(TieProposer *proposer, Expr assumed, Budget *budget) {
    for (uint32_t refusals = 0; refusals < COUNT_OF(MODES) && !budget_check(budget);) {
        Budget slice = budget_slice(budget, proposer->allowance);
        SmtResult result = check_connected(proposer, assumed, &slice);
        if (result != SMT_UNKNOWN)
            return result;
        refusals = slice.stop == STOP_NONE ? refusals + 1 : 0;
        proposer->allowance *= 1.5;
        proposer->turn++;
        load(proposer);
    }
    return SMT_UNKNOWN;
}

/* Small counts are cheap to realise, and make a small witness. */
static void shrink(TieProposer *proposer, Expr exact, Budget *budget, double seconds) {
    Formula *formula = &proposer->relaxation->formula;
    Budget slice = budget_slice(budget, seconds);
    uint64_t refused = 0;
    while (proposer->proposal.size > MAX(SMALL_SIZE, 2 * refused + 1) && refused < UINT32_MAX) {
        uint64_t bound = MIN(proposer->proposal.size / 2, MAX(SMALL_SIZE, 16 * refused));
        Expr within =
            expr_le(formula, total_size(proposer->relaxation), expr_small(formula, (long)bound));
        SmtResult result = check_connected(proposer, expr_and(formula, KEY(exact, within)), &slice);
        if (result == SMT_UNKNOWN)
            return;
        if (result == SMT_SAT)
            keep_model(proposer);
        else
            refused = bound;
    }
}

SmtResult tie_propose(TieProposer *proposer, Budget *budget) {
    double start = thread_seconds();
    Formula *formula = &proposer->relaxation->formula;
    Multiplications *multiplications = &proposer->relaxation->multiplications;
    for (; multiplications->bits <= MOST_BITS; multiplications_widen(multiplications, formula)) {
        Expr exact = multiplications_exact(multiplications, formula);
        SmtResult result = check_patiently(proposer, exact, budget);
        if (result == SMT_SAT) {
            keep_model(proposer);
            shrink(proposer, exact, budget, MAX(LEAST_SHRINKING_SECONDS, thread_seconds() - start));
        }
        if (result != SMT_UNSAT || exact == EXPR_TRUE)
            return result;
        result = check_patiently(proposer, EXPR_TRUE, budget);
        if (result != SMT_SAT)
            return result;
    }
    return SMT_UNKNOWN;
}
