/* A product in the relaxation is never the cause of a conflict again. There are finitely many, and
 * finitely many bounds that they give, so the loop ends. */
#include "engine/ties/refine.h"

#include "engine/ties/realise.h"
#include "runs/derive.h"

enum {
    SMALL_RULES = 200,  /* a product of this size is cheaper than any refinement */
    MOST_RULES = 20000, /* of a product that goes to Z3 */
    MOST_BUILT_RULES = 300000,
    MOST_NODES = 2000000, /* of a derivation */
};

typedef struct {
    TieSplit *split;
    TieRelaxation *relaxation;
    TieProposer proposer;
    Budget *budget;
    uint32_t
        affordable;  /* rules of a whole product; it grows with each narrow one put in its place */
    RuleScope scope; /* of the search for a term; all rules until that proves too costly */
} Refiner;

/* A product, and what a run must meet for it to apply. */
typedef struct {
    TieProduct product;
    Expr guard;
    bool fits;
} Lemma;

static Lemma lemma_of(Refiner *refiner, Span factors, RuleScope scope, uint32_t most_rules) {
    Lemma lemma = {.guard = EXPR_TRUE, .fits = true};
    ProductLimits limits = {.rules = most_rules, .budget = refiner->budget};
    for (uint32_t i = 0; lemma.fits && i < factors.len; i++) {
        bool *keep =
            rules_in_scope(refiner->split, factors.at[i], &refiner->proposer.proposal, scope);
        Expr keeps = tie_relaxation_keeps_to(refiner->relaxation, factors.at[i], keep);
        lemma.guard = expr_and(&refiner->relaxation->formula, KEY(lemma.guard, keeps));
        TieProduct part = tie_product_part(&refiner->split->factors.at[factors.at[i]].alone, keep);
        if (i == 0) {
            lemma.product = part;
        } else {
            lemma.fits = tie_product_multiply(refiner->split, &lemma.product, &part, limits);
            tie_product_free(&part);
        }
        free(keep);
    }
    return lemma;
}

static uint32_t lemma_rules(const Lemma *lemma) {
    return lemma->fits ? lemma->product.automaton.rules.len : UINT32_MAX;
}

static void note_proposed_states(const Refiner *refiner, uint32_t f) {
    const TieFactor *factor = &refiner->split->factors.at[f];
    bool *keep = rules_in_scope(refiner->split, f, &refiner->proposer.proposal, PROPOSED_RULES);
    Ids note = {0};
    VEC_PUSH(note, f);
    for (uint32_t r = 0; r < factor->alone.automaton.rules.len; r++)
        if (keep[r])
            VEC_PUSH(note, factor->edges.at[factor->alone.origins.at[r]].state);
    sketch_note(refiner->relaxation->sketch, NOTE_WITHIN, ids_span(&note));
    VEC_FREE(note);
    free(keep);
}

static bool add_lemma(Refiner *refiner, Lemma *lemma) {
    if (lemma_rules(lemma) > MOST_RULES)
        return false;
    for (uint32_t m = 0; lemma->guard != EXPR_TRUE && m < lemma->product.members.len; m++)
        note_proposed_states(refiner, lemma->product.members.at[m]);
    tie_relaxation_add(refiner->relaxation, &lemma->product, lemma->guard);
    return true;
}

/* Rules out the proposal by a product of some factors. The whole product says most. When it is
 * large, a bound that it gives may do, or else the product of the proposed rules alone. Returns
 * false if all are too large. */
static bool learn(Refiner *refiner, Span factors) {
    Lemma whole = lemma_of(refiner, factors, ALL_RULES, MOST_BUILT_RULES), narrow = {0};
    bool learnt = whole.fits && lemma_rules(&whole) > SMALL_RULES &&
                  tie_relaxation_bound(refiner->relaxation, &whole.product,
                                       refiner->proposer.proposal.images.at);
    if (!learnt && lemma_rules(&whole) > refiner->affordable) {
        narrow = lemma_of(refiner, factors, PROPOSED_RULES, MOST_BUILT_RULES);
        if (lemma_rules(&narrow) < lemma_rules(&whole) / 2) {
            refiner->affordable =
                MIN(MOST_RULES, refiner->affordable + lemma_rules(&narrow) + SMALL_RULES / 4);
            learnt = add_lemma(refiner, &narrow);
        }
    }
    learnt = learnt || add_lemma(refiner, &whole);
    tie_product_free(&whole.product);
    tie_product_free(&narrow.product);
    return learnt;
}

/* An image that is active in the proposal and has just these members, or NONE. */
static uint32_t image_of(const Refiner *refiner, Span factors) {
    const TieProposal *proposal = &refiner->proposer.proposal;
    for (uint32_t i = 0; i < proposal->images.len; i++)
        if (proposal->images.at[i].root != NONE &&
            span_equal(ids_span(&refiner->relaxation->images.at[i]->product.members), factors))
            return i;
    return NONE;
}

static TermSearch derive_image(Refiner *refiner, uint32_t image, TieAssembly *assembly) {
    const TieProduct *product = &refiner->relaxation->images.at[image]->product;
    Derivation derivation =
        derive(&product->automaton, &refiner->proposer.proposal.images.at[image],
               MOST_NODES / product->members.len, refiner->budget);
    TermSearch outcome = derivation_size(&derivation) > 0 ? TERM_FOUND : TERM_TOO_COSTLY;
    tie_assembly_add(assembly, product, &derivation);
    derivation_free(&derivation);
    return outcome;
}

/* After TERM_IMPOSSIBLE the relaxation no longer has the proposal as a model. */
static TermSearch realise_factors(Refiner *refiner, Span factors, TieAssembly *assembly) {
    uint32_t image = image_of(refiner, factors);
    if (image != NONE)
        return derive_image(refiner, image, assembly);
    Ids conflict = {0};
    const TieProposal *proposal = &refiner->proposer.proposal;
    TermSearch outcome = tie_realise(refiner->split, factors, proposal, refiner->scope,
                                     refiner->budget, assembly, &conflict);
    if (outcome == TERM_TOO_COSTLY && refiner->scope == ALL_RULES) {
        refiner->scope = PROPOSED_RULES;
        outcome = tie_realise(refiner->split, factors, proposal, refiner->scope, refiner->budget,
                              assembly, &conflict);
    }
    /* Counts that are too large to search for can still be derived from the whole product. */
    if (outcome == TERM_TOO_COSTLY)
        ids_append(&conflict, factors);
    if (outcome != TERM_FOUND)
        outcome = learn(refiner, ids_span(&conflict)) ? TERM_IMPOSSIBLE : TERM_TOO_COSTLY;
    VEC_FREE(conflict);
    return outcome;
}

static TermSearch realise_ties(Refiner *refiner, TieAssembly *assembly) {
    const TieSplit *split = refiner->split;
    TermSearch outcome = TERM_FOUND;
    Ids in_use = {0};
    for (uint32_t tie = 0; tie < split->ties; tie++) {
        Span factors = groups_get(&split->factors_of, tie);
        in_use.len = 0;
        for (uint32_t i = 0; i < factors.len; i++)
            if (refiner->proposer.proposal.images.at[factors.at[i]].root != NONE)
                VEC_PUSH(in_use, factors.at[i]);
        TermSearch own =
            in_use.len ? realise_factors(refiner, ids_span(&in_use), assembly) : TERM_FOUND;
        if (outcome == TERM_FOUND || own == TERM_IMPOSSIBLE)
            outcome = own;
    }
    VEC_FREE(in_use);
    return outcome;
}

/* Returns whether the answer is final. */
static bool try_proposal(Refiner *refiner, Answer *answer) {
    TieAssembly assembly = tie_assembly_start(refiner->split);
    TermSearch outcome = realise_ties(refiner, &assembly);
    Derivation derivation = {0};
    if (outcome == TERM_FOUND)
        derivation = derive(&refiner->split->context, &refiner->proposer.proposal.context,
                            MOST_NODES, refiner->budget);
    if (derivation_size(&derivation) > 0) {
        Run run = tie_assembly_run(&assembly, &derivation);
        answer_run(answer, &run);
    } else if (outcome != TERM_IMPOSSIBLE) {
        answer_unknown(answer, CAUSE_GAVE_UP, "a product of tied states, or its run, is too large");
    }
    derivation_free(&derivation);
    tie_assembly_free(&assembly);
    return outcome != TERM_IMPOSSIBLE;
}

static void add_if_small(Refiner *refiner, Span factors) {
    if (factors.len == 1)
        return;
    Lemma whole = lemma_of(refiner, factors, ALL_RULES, SMALL_RULES);
    add_lemma(refiner, &whole);
    tie_product_free(&whole.product);
}

void ties_refine(TieSplit *split, uint64_t seed, Budget *budget, Answer *answer) {
    Refiner refiner = {.split = split,
                       .relaxation = tie_relaxation_new(split, &answer->sketch),
                       .budget = budget,
                       .affordable = SMALL_RULES};
    for (uint32_t tie = 0; tie < split->ties; tie++)
        add_if_small(&refiner, groups_get(&split->factors_of, tie));
    refiner.proposer = tie_proposer_start(refiner.relaxation, seed);
    SmtResult result;
    do {
        result = tie_propose(&refiner.proposer, budget);
    } while (result == SMT_SAT && !try_proposal(&refiner, answer));
    if (result == SMT_UNSAT)
        answer_empty(answer, "no run in which the tied states read one term has counts that meet "
                             "the constraint (Parikh image of their products)");
    else if (answer->verdict == VERDICT_UNKNOWN && budget->stop != STOP_NONE)
        answer_unknown(answer, cause_of(budget), "%s",
                       budget->stop == STOP_TIME ? "its time ran out" : stop_reason(budget->stop));
    else if (result == SMT_UNKNOWN)
        answer_unknown(answer, CAUSE_GAVE_UP, "Z3 did not settle the counts of the tied states");
    answer->formula_size = formula_size(&refiner.relaxation->formula);
    tie_proposer_free(&refiner.proposer);
    tie_relaxation_free(refiner.relaxation);
}
