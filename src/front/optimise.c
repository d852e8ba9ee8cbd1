#include "front/optimise.h"

#include "front/ground.h"
#include "front/mso/mso.h"
#include "front/strings/par_problem.h"
#include "solve/optimum.h"
#include "solve/unbounded.h"
#include "syntax/read_instance.h"
#include "syntax/slips.h"

typedef struct {
    const Inquest *inquest;
    Objective objective; /* negated, if the least is wanted */
    bool over_sets;      /* it names a formula's variables, and there is no ground */
    bool loose;          /* as par_objective says */
    Ground ground;
    Witness ranked; /* the best so far, on the ground */
    Climb climb;
} Optimiser;

static bool read_objective(Optimiser *it, Error *error) {
    const Problem *problem = it->inquest->problem;
    const Asking *asking = it->inquest->asking;
    const Source *sum = asking->aim == AIM_SMALLEST ? NULL : asking->sum;
    if (problem->strings)
        return par_objective(problem->strings, sum, &it->objective, &it->loose, error);
    if (sum == NULL)
        return true;
    it->over_sets = problem->formula != NULL;
    NameScope scope = problem_scope(problem);
    Parser parser;
    bool fine =
        parser_open(&parser, sum, error) && refuse_percent_signs(&parser) &&
        read_whole_sum(&(ConstraintReader){&parser, &it->objective.sets, resolve_in_scope, &scope},
                       &it->objective.sum, it->objective.constant);
    parser_close(&parser);
    return fine;
}

/* Currying keeps the numbers of the states that stand for positions. */
static void count_all_positions(Optimiser *it) {
    Ids states = {0};
    for (uint32_t q = 0; q < instance_states(it->ground.automaton); q++)
        VEC_PUSH(states, q);
    objective_add_positions(&it->objective, ids_span(&states));
    VEC_FREE(states);
}

/* These two leave a witness of the problem in the answer, and its value. `least` may be NULL. */
static void solve_formula(Optimiser *it, mpz_srcptr least, Budget *turn, Answer *answer,
                          mpz_ptr value) {
    MsoFormula *formula = mso_copy(it->inquest->problem->formula);
    if (least) {
        uint32_t cond = objective_reaches(&it->objective, least, &formula->constraint);
        mso_conjoin(formula, KEY(formula->body, mso_add_condition(formula, cond)));
    }
    mso_solve(formula, it->inquest->options, turn, answer);
    if (answer->verdict == VERDICT_NONEMPTY &&
        !objective_value(&it->objective, &formula->terms->theory,
                         &(Witness){.run = answer->witness.marked}, &answer->witness.marks, turn,
                         value))
        answer_stopped(answer, turn->stop);
    mso_free(formula);
}

static void solve_ground(Optimiser *it, mpz_srcptr least, Budget *turn, Answer *answer,
                         mpz_ptr value) {
    Instance bounded = *it->ground.ranked;
    Constraint *constraint = &bounded.constraint;
    *constraint = constraint_copy(&it->ground.ranked->constraint, NULL);
    if (least) {
        uint32_t root = constraint_root(constraint);
        uint32_t cond = objective_reaches(&it->objective, least, constraint);
        constraint_finish(constraint, cond_and(constraint, KEY(root, cond)));
    }
    ground_solve(&it->ground, &bounded, objective_counts_classes(&it->objective),
                 it->inquest->options, turn, answer);
    constraint_free(constraint);
    if (answer->verdict == VERDICT_NONEMPTY &&
        !objective_value(&it->objective, &bounded.theory, &answer->witness, NULL, turn, value))
        answer_stopped(answer, turn->stop);
    Witness ranked = witness_copy(&answer->witness);
    ground_lift(&it->ground, turn, answer);
    witness_free(answer->verdict == VERDICT_NONEMPTY ? &it->ranked : &ranked);
    if (answer->verdict == VERDICT_NONEMPTY)
        it->ranked = ranked;
}

static void write_value(const Optimiser *it, Text *out, mpz_srcptr value) {
    mpz_t own;
    mpz_init(own);
    mpz_mul_si(own, value, it->inquest->findings->minimising ? -1 : 1);
    text_clear(out);
    text_add_number(out, own);
    mpz_clear(own);
}

static void record(const Optimiser *it) {
    Findings *findings = it->inquest->findings;
    findings->optimised = true;
    findings->unbounded = it->climb.unbounded;
    findings->optimal = climb_is_optimal(&it->climb);
    write_value(it, &findings->value, it->climb.best);
    if (it->climb.capped)
        write_value(it, &findings->bound, it->climb.most);
}

static void improve(Optimiser *it, mpz_srcptr least, Budget *turn, Answer *answer) {
    mpz_t value;
    mpz_init(value);
    (it->over_sets ? solve_formula : solve_ground)(it, least, turn, answer, value);
    if (answer->verdict == VERDICT_NONEMPTY)
        mpz_swap(it->climb.best, value);
    mpz_clear(value);
}

static void probe(void *context, mpz_srcptr least, Budget *turn, Answer *answer) {
    Optimiser *it = context;
    Answer *best = it->inquest->answer;
    record(it);
    inquest_report(it->inquest);
    improve(it, least, turn, answer);
    VEC_PUSH(best->stages, (Stage){"bound", verdict_name(answer->verdict), answer->seconds});
    if (answer->verdict != VERDICT_NONEMPTY)
        return;
    witness_free(&best->witness);
    best->witness = answer->witness;
    best->engine = answer->engine;
    answer->witness = (Witness){0};
}

static bool endless(void *context, Budget *turn) {
    const Optimiser *it = context;
    record(it);
    inquest_report(it->inquest);
    return !it->over_sets && proved_unbounded(it->ground.ranked, &it->objective, &it->ranked,
                                              it->inquest->options, turn);
}

static void optimise(Optimiser *it) {
    const Inquest *inquest = it->inquest;
    if (!it->over_sets &&
        !ground_start(&it->ground, inquest->problem, inquest->budget, inquest->answer))
        return;
    if (inquest->asking->aim == AIM_SMALLEST && inquest->problem->strings == NULL)
        count_all_positions(it);
    inquest->findings->minimising = inquest->asking->aim != AIM_MOST;
    if (inquest->findings->minimising)
        objective_negate(&it->objective);
    improve(it, NULL, inquest->budget, inquest->answer);
    if (inquest->answer->verdict != VERDICT_NONEMPTY)
        return;
    it->climb.unbounded = it->loose;
    it->climb.capped = !it->loose && !objective_can_grow(&it->objective);
    mpz_set(it->climb.most, it->objective.constant);
    climb_run(&it->climb, inquest->answer->seconds, inquest->budget,
              &inquest->findings->unfinished);
    record(it);
}

bool find_best(const Inquest *inquest, Error *error) {
    Optimiser it = {inquest, .climb = {probe, endless, .context = &it}};
    objective_start(&it.objective);
    mpz_inits(it.climb.best, it.climb.most, NULL);
    bool fine = read_objective(&it, error);
    if (fine)
        optimise(&it);
    mpz_clears(it.climb.best, it.climb.most, NULL);
    witness_free(&it.ranked);
    ground_free(&it.ground);
    objective_free(&it.objective);
    return fine;
}
