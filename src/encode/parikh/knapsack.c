#include "encode/parikh/knapsack.h"

#include "encode/parikh/arithmetic.h"
#include "encode/parikh/lattice.h"

/* A basis is dense, and its reduction takes time of the fourth power of its size. */
enum { LEAST_COEFFICIENT = 8, MOST_COUNTS = 64, MOST_INEQUALITIES = 64 };

/* An equation weighs so much that the basis starts with directions which keep it. */
enum { EQUATION_WEIGHT = 1024 };

static bool is_knapsack(const Cond *cond) {
    uint32_t large = 0;
    for (uint32_t i = 0; cond->kind == COND_LINEAR && i < cond->sum.len; i++)
        large += mpz_cmpabs_ui(cond->sum.at[i].coefficient, LEAST_COEFFICIENT) >= 0;
    return large >= 2 && cond->sum.len <= MOST_COUNTS;
}

bool has_knapsack(const Constraint *constraint) {
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        if (is_knapsack(&constraint->conds.at[c]))
            return true;
    return false;
}

typedef struct {
    const Constraint *constraint;
    Groups counting; /* by set: its knapsacks */
    bool *taken;     /* by condition: whether a block has it */
} Gatherer;

typedef struct {
    Formula *formula;
    const Constraint *constraint;
    Expr *positions; /* by set */
    Expr *conds;
} Encoder;

static void take(Gatherer *gatherer, KnapsackBlock *block, uint32_t c) {
    const Sum *sum = &gatherer->constraint->conds.at[c].sum;
    uint32_t sets = table_size(&block->sets);
    for (uint32_t i = 0; i < sum->len; i++)
        sets += table_find(&block->sets, KEY(sum->at[i].set)) == NONE;
    if (sets > MOST_COUNTS || block->conds.len == MOST_INEQUALITIES)
        return;
    gatherer->taken[c] = true;
    VEC_PUSH(block->conds, c);
    for (uint32_t i = 0; i < sum->len; i++)
        table_add(&block->sets, KEY(sum->at[i].set));
}

static KnapsackBlock block_around(Gatherer *gatherer, uint32_t first) {
    KnapsackBlock block = {0};
    take(gatherer, &block, first);
    for (uint32_t s = 0; s < table_size(&block.sets); s++) {
        Span conds = groups_get(&gatherer->counting, table_key(&block.sets, s).at[0]);
        for (uint32_t i = 0; i < conds.len; i++)
            if (!gatherer->taken[conds.at[i]])
                take(gatherer, &block, conds.at[i]);
    }
    return block;
}

static unsigned long weight_of(const Cond *cond) {
    return cond->relation == REL_EQ || cond->relation == REL_NE ? EQUATION_WEIGHT : 1;
}

/* A vector is a step: what it adds to each count, and then to each weighted sum. These add one to
 * one count, so they span all whole counts. */
static mpz_ptr unit_steps(const Gatherer *gatherer, const KnapsackBlock *block) {
    size_t count = table_size(&block->sets), width = count + block->conds.len;
    mpz_ptr steps = numbers_new(count * width);
    for (size_t s = 0; s < count; s++)
        mpz_set_ui(steps + s * width + s, 1);
    for (uint32_t c = 0; c < block->conds.len; c++) {
        const Cond *cond = &gatherer->constraint->conds.at[block->conds.at[c]];
        for (uint32_t i = 0; i < cond->sum.len; i++)
            mpz_addmul_ui(steps + table_find(&block->sets, KEY(cond->sum.at[i].set)) * width +
                              count + c,
                          cond->sum.at[i].coefficient, weight_of(cond));
    }
    return steps;
}

/* The reduced steps span the same lattice as the unit steps. So any counts are made by some whole
 * number of each step, and to ask for those numbers loses no model. */
static void encode_block(void *context, const KnapsackBlock *block, mpz_ptr steps) {
    Encoder *encoder = context;
    Formula *formula = encoder->formula;
    uint32_t count = table_size(&block->sets), width = count + block->conds.len;

    Expr *times = NEW(Expr, count), *parts = NEW(Expr, count);
    for (uint32_t k = 0; k < count; k++)
        times[k] = expr_int(formula, "steps");
    for (uint32_t s = 0; s < count; s++) {
        for (uint32_t k = 0; k < count; k++)
            parts[k] = expr_scaled(formula, steps + (size_t)k * width + s, times[k]);
        Expr positions = encoder->positions[table_key(&block->sets, s).at[0]];
        formula_assert(formula,
                       expr_eq(formula, positions, expr_sum(formula, (Span){parts, count})));
    }
    for (uint32_t c = 0; c < block->conds.len; c++) {
        Cond in_steps = encoder->constraint->conds.at[block->conds.at[c]];
        in_steps.sum = (Sum){0};
        for (uint32_t k = 0; k < count; k++) {
            mpz_ptr gain = steps + (size_t)k * width + count + c;
            mpz_divexact_ui(gain, gain, weight_of(&in_steps));
            sum_add(&in_steps.sum, gain, k, false);
        }
        encoder->conds[block->conds.at[c]] = encode_inequality(formula, &in_steps, times, NULL);
        sum_free(&in_steps.sum);
    }
    free(times);
    free(parts);
}

static Groups knapsacks_by_set(const Constraint *constraint) {
    Groups counting = {0};
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        for (uint32_t i = is_knapsack(cond) ? 0 : cond->sum.len; i < cond->sum.len; i++)
            groups_add(&counting, cond->sum.at[i].set, c);
    }
    groups_close(&counting, table_size(&constraint->sets));
    return counting;
}

Flow knapsack_encode(Formula *formula, const Instance *instance, Encoding encoding,
                     Budget *budget) {
    const Constraint *constraint = &instance->constraint;
    Flow flow = flow_encode(formula, &instance->automaton, NULL, EXPR_TRUE, encoding);
    Encoder encoder = {.formula = formula,
                       .constraint = constraint,
                       .positions = NEW(Expr, table_size(&constraint->sets)),
                       .conds = NEW(Expr, constraint->conds.len)};
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++)
        encoder.positions[set] = flow_positions(&flow, constraint_states(constraint, set));
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond->kind == COND_LINEAR && !is_knapsack(cond))
            encoder.conds[c] = encode_inequality(formula, cond, encoder.positions, NULL);
    }
    knapsack_bases(constraint, budget, encode_block, &encoder);
    formula_assert(formula, encode_connectives(formula, constraint, encoder.conds));

    free(encoder.positions);
    free(encoder.conds);

    return flow;
}

void knapsack_bases(const Constraint *constraint, Budget *budget, BasisUse *use, void *context) {
    Gatherer gatherer = {.constraint = constraint,
                         .counting = knapsacks_by_set(constraint),
                         .taken = NEW(bool, constraint->conds.len)};
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        if (!is_knapsack(&constraint->conds.at[c]) || gatherer.taken[c])
            continue;
        KnapsackBlock block = block_around(&gatherer, c);
        uint32_t count = table_size(&block.sets), width = count + block.conds.len;
        mpz_ptr steps = unit_steps(&gatherer, &block);
        lattice_reduce(steps, count, width, budget);
        use(context, &block, steps);
        numbers_free(steps, (size_t)count * width);
        VEC_FREE(block.conds);
        table_free(&block.sets);
    }
    groups_free(&gatherer.counting);
    free(gatherer.taken);
}
