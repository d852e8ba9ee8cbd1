#include "check/proof/proof.h"

#include "check/proof/classes.h"
#include "check/proof/counts.h"
#include "check/proof/grammars.h"
#include "check/proof/order.h"
#include "check/proof/pairs.h"
#include "check/proof/parts.h"
#include "check/proof/products.h"
#include "check/proof/tuples.h"
#include "check/proof/weights.h"
#include "z3glue/smtlib.h"

#include <math.h>

static const double FIRST_TURN_SECONDS = 0.5, TURN_GROWTH = 1.4;

static const struct {
    const char *name;
    ProofRule *check;
} RULES[] = {
    {"productive", rule_productive},
    {"reachable", rule_reachable},
    {"excluded", rule_excluded},
    {"flow", rule_flow},
    {"support", rule_support},
    {"cut", rule_cut},
    {"basis", rule_basis},
    {"context", rule_context},
    {"part", rule_part},
    {"rest", rule_rest},
    {"total", rule_total},
    {"ties", rule_ties},
    {"within", rule_within},
    {"product", rule_product},
    {"bound", rule_bound},
    {"apart", rule_apart},
    {"types", rule_types},
    {"shape", rule_shape},
    {"typed", rule_typed},
    {"classes", rule_classes},
    {"nested", rule_nested},
    {"disjoint", rule_disjoint},
    {"tuples", rule_tuples},
    {"sizes", rule_sizes},
    {"order", rule_order},
    {"cheapest", rule_cheapest},
    {"tallest", rule_tallest},
    {"sums", rule_sums},
    {"contradiction", rule_contradiction},
};

Argument *argument_new(const Instance *instance, Budget *budget) {
    INVARIANT(!instance->unranked);
    Argument *argument = NEW(Argument, 1);
    *argument = (Argument){.instance = instance, .step.budget = budget, .formula = formula_new()};
    assert_constraint(argument);
    start_own_grammar(argument);
    return argument;
}

void argument_free(Argument *argument) {
    for (uint32_t g = 0; g < argument->grammars.len; g++) {
        Grammar *grammar = argument->grammars.at[g];
        automaton_free(&grammar->automaton);
        groups_free(&grammar->into);
        groups_free(&grammar->using);
        table_free(&grammar->edges);
        VEC_FREE(grammar->members);
        VEC_FREE(grammar->origins);
    }
    typed_free(argument->types ? argument->types->typed : NULL);
    types_free(argument->types);
    VEC_FREE(argument->split.pieces);
    letters_free(&argument->split.letters);
    VEC_FREE(argument->grammars);
    names_free(&argument->grammar_names);
    groups_free(&argument->sets_of);
    VEC_FREE(argument->claims);
    formula_free(&argument->formula);
    step_free(&argument->step);
    arena_free(&argument->arena);
    free(argument);
}

bool argument_follow(Argument *argument, const Proof *proof, uint32_t *at) {
    Step *step = &argument->step;
    while (*at < proof->text.len && step_fine(step)) {
        step_enter(step, proof, at);
        size_t i = 0;
        while (i < COUNT_OF(RULES) && strcmp(RULES[i].name, step->rule) != 0)
            i++;
        if (!require(step, i < COUNT_OF(RULES), "there is no such rule in a proof of emptiness"))
            break;
        formula_comment(&argument->formula, RULES[i].name);
        RULES[i].check(argument);
    }
    return step_fine(step);
}

static bool asserts_false(const Formula *formula) {
    for (uint32_t i = 0; i < formula->assertions.len; i++)
        if (formula->assertions.at[i].expr == EXPR_FALSE)
            return true;
    return false;
}

SmtResult solver_decide(Solver *solver, const Formula *formula, Budget *budget) {
    static const SmtMode MODES[] = {SMT_SIMPLEX, SMT_LRA, SMT_TACTIC};
    if (asserts_false(formula))
        return SMT_UNSAT;
    solver->smt = solver->smt ? solver->smt : smt_new();
    for (size_t refusals = 0; refusals < COUNT_OF(MODES) && !budget_check(budget); solver->turn++) {
        if (solver->loaded != formula)
            smt_load(solver->smt, formula, MODES[solver->turn % COUNT_OF(MODES)], solver->turn);
        Budget slice = budget_slice(budget, FIRST_TURN_SECONDS * pow(TURN_GROWTH, solver->turn));
        SmtResult result = smt_check(solver->smt, (Span){0}, &slice);
        solver->loaded = result == SMT_UNKNOWN ? NULL : formula;
        if (result != SMT_UNKNOWN)
            return result;
        refusals = slice.stop == STOP_NONE ? refusals + 1 : 0;
    }
    return SMT_UNKNOWN;
}

/* Has a claim decided or written out. It shares the expressions of the argument's formula. */
static void settle(Argument *argument, Claim claim, Solver *solver, Scripts *scripts,
                   Error *error) {
    Formula formula = argument->formula;
    formula.assertions.at = mem_copy(formula.assertions.at, claim.facts, sizeof(Assertion));
    formula.assertions.len = formula.assertions.cap = claim.facts;
    formula_comment(&formula, "The opposite of the claim.");
    formula_assert(&formula, claim.denial);
    *solver = (Solver){.smt = solver->smt};
    SmtResult result = scripts ? SMT_UNSAT : solver_decide(solver, &formula, argument->step.budget);
    solver->loaded = NULL;
    if (scripts) {
        VEC_PUSH(*scripts, (Text){0});
        text_format(&VEC_LAST(*scripts), "; The claim of step %u holds if this is unsat.\n",
                    claim.step);
        smtlib_write(&VEC_LAST(*scripts), &formula, (ScriptStyle){.status = SMT_UNKNOWN});
    }
    argument->step.number = claim.step;
    argument->step.rule = claim.rule;
    if (result != SMT_UNSAT)
        step_fault(&argument->step, "it does not follow: some counts meet all that is known there");
    if (result == SMT_UNKNOWN && argument->step.budget->stop == STOP_NONE)
        error_set(error, ERROR_BUDGET, "step %u is not decided: %s", claim.step,
                  smt_reason(solver->smt));
    VEC_FREE(formula.assertions);
}

static bool report(const Step *step, Text *why, Error *error) {
    if (step->budget->stop != STOP_NONE)
        return budget_error(step->budget, error);
    if (step->fault.len == 0 || error_is_set(error))
        return !error_is_set(error);
    if (step->number > 0)
        text_format(why, "step %u, `%s`", step->number, step->rule);
    if (step->number > 0 && step->number <= step->proof->lines.len)
        text_format(why, ", line %u", step->proof->lines.at[step->number - 1]);
    text_format(why, "%s%s", step->number ? ": " : "", text_string(&step->fault));
    return false;
}

static bool check_emptiness(const Instance *instance, const Proof *proof, uint32_t at,
                            Scripts *scripts, Budget *budget, Text *why, Error *error) {
    Argument *argument = argument_new(instance, budget);
    argument->step.number = at > 0;
    argument->step.proof = proof;
    argument->step.rule = "pairs";
    Solver solver = {0};
    argument_follow(argument, proof, &at);
    (void)require(&argument->step, argument->concluded, "the proof ends with no `contradiction`");
    for (uint32_t c = 0; c < argument->claims.len && step_fine(&argument->step); c++)
        settle(argument, argument->claims.at[c], &solver, scripts, error);
    bool valid = report(&argument->step, why, error);
    smt_free(solver.smt);
    argument_free(argument);
    return valid;
}

bool check_proof(const Instance *a, const Instance *b, const Proof *proof, Scripts *scripts,
                 Budget *budget, Text *why, Error *error) {
    if (b == NULL)
        return check_emptiness(a, proof, 0, scripts, budget, why, error);
    Step step = {.budget = budget};
    uint32_t at = 0;
    if (proof_exists(proof))
        step_enter(&step, proof, &at);
    Instance *rest = require(&step, at > 0 && strcmp(step.rule, "pairs") == 0,
                             "a proof of inclusion starts with `pairs`")
                         ? rule_pairs(&step, a, b)
                         : NULL;
    bool valid = report(&step, why, error) && rest &&
                 check_emptiness(rest, proof, at, scripts, budget, why, error);
    instance_free(rest);
    step_free(&step);
    return valid;
}
