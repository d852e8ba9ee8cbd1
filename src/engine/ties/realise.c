#include "engine/ties/realise.h"

#include "engine/ties/unfold.h"

enum { MOST_RULES = 1500000 };

/* What the proposal has a factor count, by counter. Returns NULL if that is huge. */
static uint32_t *wanted_counts(const TieSplit *split, uint32_t f, const TieProposal *proposal) {
    const TieFactor *factor = &split->factors.at[f];
    uint32_t *wanted = mem_nones(factor->counters.len);
    for (uint32_t counter = 0; counter < factor->counters.len; counter++) {
        if (!proposal->needed[factor->counters.at[counter]])
            continue;
        uint64_t count = tie_counted(factor, counter, &proposal->images.at[f]);
        if (count > MOST_RULES) {
            free(wanted);
            return NULL;
        }
        wanted[counter] = (uint32_t)count;
    }
    return wanted;
}

bool *rules_in_scope(const TieSplit *split, uint32_t factor, const TieProposal *proposal,
                     RuleScope scope) {
    uint32_t rules = split->factors.at[factor].alone.automaton.rules.len;
    bool *keep = NEW(bool, rules);
    for (uint32_t r = 0; r < rules; r++)
        keep[r] = scope == ALL_RULES || mpz_sgn(proposal->images.at[factor].uses + r) > 0;
    return keep;
}

TermSearch tie_realise(TieSplit *split, Span factors, const TieProposal *proposal, RuleScope scope,
                       Budget *budget, TieAssembly *assembly, Ids *conflict) {
    ProductLimits limits = {.rules = MOST_RULES, .budget = budget};
    TieProduct *unfolded = NEW(TieProduct, factors.len);
    bool fits = true;
    for (uint32_t i = 0; fits && i < factors.len; i++) {
        uint32_t *wanted = wanted_counts(split, factors.at[i], proposal);
        bool *keep = rules_in_scope(split, factors.at[i], proposal, scope);
        fits = wanted &&
               factor_unfold(&split->factors.at[factors.at[i]], keep, wanted, limits, &unfolded[i]);
        limits.rules -= MIN(limits.rules, unfolded[i].automaton.rules.len);
        free(keep);
        free(wanted);
    }
    TermSearch outcome =
        fits ? tie_intersect(split, unfolded, factors.len, budget, assembly, true, conflict)
             : TERM_TOO_COSTLY;
    for (uint32_t i = 0; i < factors.len; i++)
        tie_product_free(&unfolded[i]);
    free(unfolded);
    return outcome;
}
