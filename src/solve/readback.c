#include "solve/readback.h"

#include "base/numbers.h"
#include "check/check.h"
#include "encode/bounded/shape.h"
#include "runs/derive.h"
#include "solve/solve.h"
#include "z3glue/smtlib.h"
#include "z3glue/valuation.h"

/* A solver may leave out a variable whose value does not matter. That one stays 0, or false. */
static bool assign(const Readback *readback, const Formula *formula, mpz_ptr values) {
    const SolverModel *model = &readback->model;
    bool *known = NEW(bool, model->values.len);
    Text symbol = {0};
    for (Expr expr = 0; expr < formula_size(formula); expr++) {
        Op op = expr_op(formula, expr);
        if (op != OP_BOOL && op != OP_INT)
            continue;
        text_clear(&symbol);
        smtlib_symbol(&symbol, names_get(&formula->names, expr_datum(formula, expr)));
        uint32_t id = names_find(&model->symbols, text_string(&symbol));
        if (id != NONE && model->values.at[id].integer == (op == OP_INT)) {
            known[id] = true;
            mpz_set(values + expr, model->values.at[id].value);
        }
    }
    uint32_t id = 0;
    while (id < model->values.len && known[id])
        id++;
    text_free(&symbol);
    free(known);
    return id == model->values.len ||
           source_error(readback->source, model->values.at[id].offset, readback->error,
                        "the script has no such variable of this sort; give the instance, "
                        "--encoding and --nodes that its header names");
}

/* The values of all expressions, or NULL unless the model satisfies the formula. */
static mpz_ptr satisfying_values(const Readback *readback, const Formula *formula) {
    mpz_ptr values = numbers_new(formula_size(formula));
    if (assign(readback, formula, values) && formula_evaluate(formula, values, readback->budget))
        return values;
    numbers_free(values, formula_size(formula));
    return NULL;
}

static bool holds(void *values, Expr expr) {
    return mpz_sgn((mpz_srcptr)values + expr) != 0;
}

void readback_flow(Readback *readback, const Flow *flow) {
    mpz_ptr values = satisfying_values(readback, flow->formula);
    if (values == NULL)
        return;
    uint32_t rules = flow->automaton->rules.len;
    RuleCounts counts = {numbers_new(rules), rules, 0};
    for (uint32_t r = 0; r < rules; r++)
        mpz_set(counts.uses + r, values + flow->uses[r]);
    while (!holds(values, flow->root[counts.root]))
        counts.root++;
    answer_counts(readback->answer, flow->automaton, &counts, readback->budget);
    rule_counts_free(&counts);
    numbers_free(values, formula_size(flow->formula));
}

void readback_shape(void *context, const Shape *shape) {
    Readback *readback = context;
    mpz_ptr values = satisfying_values(readback, shape->circuit->formula);
    if (values == NULL)
        return;
    Run run = shape_run_under(shape, (Truth){holds, values});
    answer_run(readback->answer, &run);
    numbers_free(values, formula_size(shape->circuit->formula));
}

void readback_check(const Readback *readback, const Instance *instance, const Curried *curried) {
    Answer *answer = readback->answer;
    Text why = {0};
    if (instance->unranked)
        uncurry_witness(curried, readback->budget, answer);
    else if (!check_witness(instance, &answer->witness, readback->budget, &why))
        answer_unknown(answer, CAUSE_FAULT, "the checker refused the model's run: %s",
                       text_string(&why));
    text_free(&why);
}
