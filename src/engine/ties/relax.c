#include "engine/ties/relax.h"

#include "encode/parikh/arithmetic.h"
#include "engine/ties/occurrences.h"

static Expr all_in_use(TieRelaxation *relaxation, const TieProduct *product) {
    Ids members = {0};
    ids_mapped(&members, ids_span(&product->members), relaxation->in_use);
    Expr active = expr_and(&relaxation->formula, ids_span(&members));
    VEC_FREE(members);
    return active;
}

static TieImage *add_image(TieRelaxation *relaxation, TieProduct *product, Expr active) {
    TieImage *image = NEW(TieImage, 1);
    image->product = *product;
    *product = (TieProduct){0};
    image->flow =
        flow_encode(&relaxation->formula, &image->product.automaton, NULL, active, ENCODING_CUTS);
    VEC_PUSH(relaxation->images, image);
    return image;
}

/* The uses of the image's rules, filed by the edge that one member takes. */
static Groups uses_by_edge(const TieRelaxation *relaxation, const TieImage *image,
                           uint32_t member) {
    Groups uses = {0};
    for (uint32_t r = 0; r < image->product.automaton.rules.len; r++)
        groups_add(&uses, product_origins(&image->product, r).at[member], image->flow.uses[r]);
    groups_close(&uses, relaxation->split->factors.at[image->product.members.at[member]].edges.len);
    return uses;
}

Expr tie_relaxation_keeps_to(TieRelaxation *relaxation, uint32_t factor, const bool *keep) {
    const Flow *flow = &relaxation->images.at[factor]->flow;
    Ids unused = {0};
    for (uint32_t r = 0; r < flow->automaton->rules.len; r++)
        if (!keep[r])
            VEC_PUSH(unused, expr_not(flow->formula, flow_applies(flow, r)));
    Expr keeps = expr_and(flow->formula, ids_span(&unused));
    VEC_FREE(unused);
    return keeps;
}

void tie_relaxation_add(TieRelaxation *relaxation, TieProduct *product, Expr guard) {
    Formula *formula = &relaxation->formula;
    Expr active = expr_and(formula, KEY(guard, all_in_use(relaxation, product)));
    sketch_note(relaxation->sketch, NOTE_PRODUCT, ids_span(&product->members));
    const TieImage *image = add_image(relaxation, product, active);
    for (uint32_t m = 0; m < image->product.members.len; m++) {
        const TieImage *alone = relaxation->images.at[image->product.members.at[m]];
        Groups uses = uses_by_edge(relaxation, image, m);
        for (uint32_t r = 0; r < alone->product.automaton.rules.len; r++) {
            Expr sum = expr_sum(formula, groups_get(&uses, alone->product.origins.at[r]));
            formula_imply(formula, active, expr_eq(formula, alone->flow.uses[r], sum));
        }
        groups_free(&uses);
    }
}

/* What one run of a factor adds to a set. */
static Expr count_of(TieRelaxation *relaxation, uint32_t f, uint32_t counter) {
    Span rules = groups_get(&relaxation->split->factors.at[f].rules_counting, counter);
    return expr_sum_over(&relaxation->formula, relaxation->images.at[f]->flow.uses, rules);
}

static uint64_t most_counted(const TieSplit *split, const TieProduct *product, uint32_t member,
                             uint32_t set) {
    uint32_t *weights = NEW(uint32_t, product->automaton.rules.len);
    for (uint32_t r = 0; r < product->automaton.rules.len; r++) {
        Span counts =
            edge_counts(split, product->members.at[member], product_origins(product, r).at[member]);
        for (uint32_t i = 0; i < counts.len; i++)
            weights[r] += counts.at[i] == set;
    }
    Occurrences occurrences = occurrences_start(&product->automaton, NULL, NULL);
    uint64_t most = occurrences_heaviest(&occurrences, weights);
    occurrences_free(&occurrences);
    free(weights);
    return most;
}

static void note_bound(const TieRelaxation *relaxation, uint32_t factor, uint32_t set) {
    Ids note = {0};
    VEC_PUSH(note, factor);
    ids_append(&note, constraint_states(&relaxation->split->instance->constraint, set));
    sketch_note(relaxation->sketch, NOTE_BOUND, ids_span(&note));
    VEC_FREE(note);
}

bool tie_relaxation_bound(TieRelaxation *relaxation, const TieProduct *product,
                          const RuleCounts *counts) {
    Formula *formula = &relaxation->formula;
    bool passed = false;
    for (uint32_t m = 0; !passed && m < product->members.len; m++) {
        uint32_t f = product->members.at[m];
        const TieFactor *factor = &relaxation->split->factors.at[f];
        for (uint32_t counter = 0; counter < factor->counters.len; counter++) {
            uint64_t most =
                most_counted(relaxation->split, product, m, factor->counters.at[counter]);
            if (most > INT32_MAX || tie_counted(factor, counter, &counts[f]) <= most)
                continue;
            formula_imply(formula, all_in_use(relaxation, product),
                          expr_le(formula, count_of(relaxation, f, counter),
                                  expr_small(formula, (long)most)));
            if (!passed)
                sketch_note(relaxation->sketch, NOTE_BOUNDING, ids_span(&product->members));
            note_bound(relaxation, f, factor->counters.at[counter]);
            passed = true;
        }
    }
    return passed;
}

uint64_t tie_counted(const TieFactor *factor, uint32_t counter, const RuleCounts *counts) {
    Span rules = groups_get(&factor->rules_counting, counter);
    uint64_t sum = 0;
    for (uint32_t i = 0; i < rules.len; i++)
        sum = saturated_sum(sum, number_clamped(counts->uses + rules.at[i]));
    return sum;
}

/* Files under each set what all the positions of a factor add to it. */
static void add_counts(TieRelaxation *relaxation, uint32_t f, Groups *summands) {
    const TieFactor *factor = &relaxation->split->factors.at[f];
    for (uint32_t counter = 0; counter < factor->counters.len; counter++) {
        Expr count = count_of(relaxation, f, counter);
        if (factor->repeated)
            count = multiplications_add(&relaxation->multiplications, &relaxation->formula,
                                        relaxation->context.uses[factor->leaf], count);
        groups_add(summands, factor->counters.at[counter], count);
    }
}

static void add_factor(TieRelaxation *relaxation, uint32_t f) {
    Formula *formula = &relaxation->formula;
    const TieFactor *factor = &relaxation->split->factors.at[f];
    Expr uses = relaxation->context.uses[factor->leaf];
    /* The leaves of one state are alike, so a run that needs one may take the first. */
    if (factor->certain)
        formula_assert(formula, expr_positive(formula, uses));
    if (!factor->repeated)
        formula_assert(formula, expr_le(formula, uses, EXPR_ONE));
    relaxation->in_use[f] = factor->certain ? EXPR_TRUE : expr_positive(formula, uses);
    TieProduct alone = tie_product_copy(&factor->alone);
    const TieImage *image = add_image(relaxation, &alone, relaxation->in_use[f]);
    formula_imply(formula, relaxation->in_use[f],
                  expr_eq(formula, flow_size(&image->flow), relaxation->term_size[factor->tie]));
}

/* A number of different terms is only known to be at least one, if there is a position, and at most
 * the positions. */
static Expr some_distinct(Formula *formula, Expr positions) {
    Expr distinct = expr_natural(formula, "distinct");
    formula_assert(formula, expr_le(formula, distinct, positions));
    formula_imply(formula, expr_positive(formula, positions), expr_positive(formula, distinct));
    return distinct;
}

/* A comparison may take any value: the ties are kept by the products, and the rest is relaxed. */
static void add_constraint(TieRelaxation *relaxation, const Expr *positions) {
    Formula *formula = &relaxation->formula;
    const Constraint *constraint = &relaxation->split->instance->constraint;
    Expr *distinct = mem_nones(table_size(&constraint->sets));
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        for (uint32_t i = 0; i < cond->sum.len; i++) {
            uint32_t set = cond->sum.at[i].set;
            if (cond->sum.at[i].distinct && distinct[set] == NONE)
                distinct[set] = some_distinct(formula, positions[set]);
        }
        if (cond->kind == COND_LINEAR)
            relaxation->conds[c] = encode_inequality(formula, cond, positions, distinct);
        else if (cond_is_atom(cond))
            relaxation->conds[c] = expr_bool(formula, "comparison");
    }
    formula_assert(formula, encode_connectives(formula, constraint, relaxation->conds));
    free(distinct);
}

static Expr *positions_of_sets(TieRelaxation *relaxation) {
    const TieSplit *split = relaxation->split;
    const Constraint *constraint = &split->instance->constraint;
    uint32_t sets = table_size(&constraint->sets);
    Groups summands = {0};
    for (uint32_t set = 0; set < sets; set++)
        if (split->counted[set])
            groups_add(&summands, set,
                       flow_positions(&relaxation->context, constraint_states(constraint, set)));
    for (uint32_t f = 0; f < split->factors.len; f++)
        add_counts(relaxation, f, &summands);
    groups_close(&summands, sets);
    Expr *positions = NEW(Expr, sets);
    for (uint32_t set = 0; set < sets; set++)
        positions[set] = expr_sum(&relaxation->formula, groups_get(&summands, set));
    groups_free(&summands);
    return positions;
}

TieRelaxation *tie_relaxation_new(const TieSplit *split, Sketch *sketch) {
    sketch_note(sketch, NOTE_SIZES, (Span){0});
    TieRelaxation *relaxation = NEW(TieRelaxation, 1);
    *relaxation = (TieRelaxation){.split = split,
                                  .sketch = sketch,
                                  .formula = formula_new(),
                                  .in_use = NEW(Expr, split->factors.len),
                                  .term_size = NEW(Expr, split->ties),
                                  .conds = NEW(Expr, split->instance->constraint.conds.len)};
    relaxation->context =
        flow_encode(&relaxation->formula, &split->context, NULL, EXPR_TRUE, ENCODING_CUTS);
    for (uint32_t tie = 0; tie < split->ties; tie++)
        relaxation->term_size[tie] = expr_natural(&relaxation->formula, "size of tie %u", tie);
    for (uint32_t f = 0; f < split->factors.len; f++)
        add_factor(relaxation, f);
    Expr *positions = positions_of_sets(relaxation);
    add_constraint(relaxation, positions);
    free(positions);
    return relaxation;
}

void tie_relaxation_free(TieRelaxation *relaxation) {
    for (uint32_t i = 0; i < relaxation->images.len; i++) {
        flow_free(&relaxation->images.at[i]->flow);
        tie_product_free(&relaxation->images.at[i]->product);
        free(relaxation->images.at[i]);
    }
    VEC_FREE(relaxation->images);
    flow_free(&relaxation->context);
    multiplications_free(&relaxation->multiplications);
    formula_free(&relaxation->formula);
    free(relaxation->in_use);
    free(relaxation->term_size);
    free(relaxation->conds);
    free(relaxation);
}
