#include "engine/ties/cut.h"

#include "automata/trim.h"
#include "engine/ties/factor.h"
#include "engine/ties/find.h"
#include "engine/ties/occurrences.h"
#include "engine/ties/product.h"

enum {
    MOST_COPIES = 6, /* of one state, each with a run of its own */
    MOST_FACTORS = 2000,
    MOST_WORK = 3000000,  /* rules read for all factors */
    MOST_SQUARE = 200000, /* rules of a factor's product with itself */
};

static uint32_t add_leaf(Automaton *context, uint32_t state) {
    return automaton_add_rule(context, (Rule){.symbol = NONE, .target = state});
}

/* The useful rules above the topmost tied positions, with one leaf for each tied state. */
static Automaton context_of(const Automaton *automaton, const uint32_t *tie_of) {
    Automaton whole = automaton_copy(automaton, NULL);
    for (uint32_t q = 0; q < automaton_states(automaton); q++)
        if (tie_of[q] != NONE)
            add_leaf(&whole, q);
    bool *keep = NEW(bool, whole.rules.len);
    for (uint32_t r = 0; r < whole.rules.len; r++)
        keep[r] = whole.rules.at[r].symbol == NONE || tie_of[whole.rules.at[r].target] == NONE;
    trim_rules(&whole, keep);
    Automaton context = automaton_copy(&whole, keep);
    automaton_free(&whole);
    free(keep);
    return context;
}

/* Whether any two runs of a factor on one term count the same at each position. */
static bool counts_alike(TieSplit *split, uint32_t f, Budget *budget) {
    const TieFactor *factor = &split->factors.at[f];
    if (factor->counters.len == 0)
        return true;
    TieProduct square = {0};
    bool alike = tie_product_of(split, &factor->alone, &factor->alone,
                                (ProductLimits){.rules = MOST_SQUARE, .budget = budget}, &square);
    for (uint32_t r = 0; alike && r < square.automaton.rules.len; r++) {
        Span edges = product_origins(&square, r);
        alike = factor->edges.at[edges.at[0]].counts == factor->edges.at[edges.at[1]].counts;
    }
    tie_product_free(&square);
    return alike;
}

/* One run can serve all the positions of a state if the choice of run changes no count. Otherwise
 * each position needs a factor; when they are too many, one run still finds witnesses. Returns how
 * many factors the state needs beside the one made here. */
static uint32_t add_first_factor(FactorMaker *maker, const Occurrences *occurrences, uint32_t leaf,
                                 Budget *budget) {
    TieSplit *split = maker->split;
    uint32_t state = split->context.rules.at[leaf].target;
    uint64_t most = occurrences_most(occurrences, KEY(state));
    factor_make(maker, state);
    TieFactor *factor = &VEC_LAST(split->factors);
    factor->leaf = leaf;
    factor->certain = occurrences_unavoidable(&split->context, KEY(state));
    maker->work += split->context.rules.len / 8;
    if (most <= 1)
        return 0;
    bool alike = counts_alike(split, split->factors.len - 1, budget);
    factor->repeated = alike || most > MOST_COPIES;
    split->faithful &= alike || !factor->repeated;
    return factor->repeated ? 0 : (uint32_t)most - 1;
}

static bool has_room(const FactorMaker *maker, Budget *budget) {
    return maker->work <= MOST_WORK && maker->split->factors.len <= MOST_FACTORS &&
           !budget_check(budget);
}

/* Returns false if there was no room for all. */
static bool add_factors(TieSplit *split, const uint32_t *tie_of, const Literals *forced,
                        Budget *budget) {
    Occurrences occurrences =
        occurrences_start(&split->context, &split->instance->constraint, forced);
    FactorMaker maker = factor_maker_start(split, tie_of, forced);
    Ids copies = {0};
    for (uint32_t r = 0; r < split->context.rules.len; r++) {
        if (split->context.rules.at[r].symbol != NONE || !has_room(&maker, budget))
            continue;
        for (uint32_t more = add_first_factor(&maker, &occurrences, r, budget); more > 0; more--)
            VEC_PUSH(copies, split->context.rules.at[r].target);
    }
    for (uint32_t i = 0; i < copies.len && has_room(&maker, budget); i++) {
        factor_make(&maker, copies.at[i]);
        VEC_LAST(split->factors).leaf = add_leaf(&split->context, copies.at[i]);
    }
    bool all = has_room(&maker, budget);
    VEC_FREE(copies);
    factor_maker_free(&maker);
    occurrences_free(&occurrences);
    return all;
}

static void group_factors(TieSplit *split, const uint32_t *tie_of) {
    Table ties = {0};
    for (uint32_t f = 0; f < split->factors.len; f++) {
        TieFactor *factor = &split->factors.at[f];
        factor->tie = table_add(&ties, KEY(tie_of[factor->state]));
        groups_add(&split->factors_of, factor->tie, f);
    }
    split->ties = table_size(&ties);
    groups_close(&split->factors_of, split->ties);
    table_free(&ties);
}

static bool *counted_sets(const Constraint *constraint) {
    bool *counted = NEW(bool, table_size(&constraint->sets));
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        for (uint32_t i = 0; i < constraint->conds.at[c].sum.len; i++)
            counted[constraint->conds.at[c].sum.at[i].set] = true;
    return counted;
}

static uint32_t comparisons(const Constraint *constraint) {
    uint32_t count = 0;
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        count += cond_compares_terms(&constraint->conds.at[c]);
    return count;
}

TieSplit ties_split(const Instance *instance, Budget *budget) {
    Literals forced = {0};
    constraint_forced(&instance->constraint, &forced);
    uint32_t kept = 0, *tie_of = ties_find(instance, &forced, budget, &kept);
    TieSplit split = {.instance = instance,
                      .context = context_of(&instance->automaton, tie_of),
                      .counted = counted_sets(&instance->constraint),
                      .faithful = true,
                      .partial = kept < comparisons(&instance->constraint) ||
                                 automaton_has_tests(&instance->automaton)};
    if (add_factors(&split, tie_of, &forced, budget)) {
        group_factors(&split, tie_of);
    } else {
        tie_split_free(&split);
        split.partial = true;
    }
    free(tie_of);
    VEC_FREE(forced);
    return split;
}

void tie_split_free(TieSplit *split) {
    for (uint32_t f = 0; f < split->factors.len; f++) {
        TieFactor *factor = &split->factors.at[f];
        tie_product_free(&factor->alone);
        VEC_FREE(factor->edges);
        VEC_FREE(factor->counters);
        groups_free(&factor->rules_counting);
        table_free(&factor->spelt);
        VEC_FREE(factor->spelling);
    }
    VEC_FREE(split->factors);
    automaton_free(&split->context);
    groups_free(&split->factors_of);
    letters_free(&split->letters);
    table_free(&split->lists);
    table_free(&split->spellings);
    free(split->counted);
    *split = (TieSplit){0};
}
