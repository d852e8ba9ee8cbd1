#include "front/hilbert/direct.h"

#include "front/hilbert/bisection.h"
#include "front/hilbert/nonlinear.h"
#include "front/hilbert/residues.h"

enum { RESIDUE_STEPS_PER_SECOND = 2000000 };
static const double FIRST_SECONDS = 0.1;

typedef struct {
    const Reduction *reduction;
    Budget *budget;
    Answer *answer;
    uint32_t seed;
    Bisection *bisection;
    mpz_ptr values;
} Direct;

static void answer_values(const Direct *direct, const char *method) {
    Run run = reduction_run(direct->reduction, direct->values);
    if (run_size(&run) == 0) {
        answer_unknown(direct->answer, CAUSE_WITNESS_SIZE,
                       "%s found a solution whose run is too large to be checked", method);
        return;
    }
    answer_run(direct->answer, &run);
    text_add(&direct->answer->reason, method);
}

static bool settled_by_bisection(const Direct *direct, double seconds) {
    Budget slice = budget_slice(direct->budget, seconds);
    Verdict verdict = bisection_search(direct->bisection, direct->values, &slice);
    if (verdict == VERDICT_NONEMPTY)
        answer_values(direct, "bisection");
    if (verdict == VERDICT_EMPTY)
        answer_empty(direct->answer, "a relation fails in every range of values (bisection)");
    return verdict != VERDICT_UNKNOWN;
}

static bool settled_by_z3(Direct *direct, double seconds) {
    Verdict verdict = nonlinear_search(&direct->reduction->polynomials, direct->seed++, seconds / 2,
                                       direct->values, direct->budget);
    if (verdict == VERDICT_NONEMPTY)
        answer_values(direct, "Z3");
    if (verdict == VERDICT_EMPTY)
        answer_empty(direct->answer, "Z3 shows that the polynomials have no solution");
    return verdict != VERDICT_UNKNOWN;
}

static bool refuted_by_residues(const Direct *direct, double seconds) {
    uint32_t modulus =
        refuting_modulus(&direct->reduction->polynomials,
                         (uint64_t)(seconds * RESIDUE_STEPS_PER_SECOND), direct->budget);
    if (modulus)
        answer_empty(direct->answer, "the equations have no solution modulo %u", modulus);
    return modulus != 0;
}

void solve_polynomials(const Reduction *reduction, uint32_t seed, Budget *budget, Answer *answer) {
    Direct direct = {.reduction = reduction,
                     .budget = budget,
                     .answer = answer,
                     .seed = seed,
                     .bisection = bisection_new(&reduction->polynomials),
                     .values = numbers_new(reduction_unknowns(reduction))};
    double seconds = FIRST_SECONDS;
    while (!refuted_by_residues(&direct, seconds) && !settled_by_bisection(&direct, seconds) &&
           !settled_by_z3(&direct, seconds) && !budget_check(budget))
        seconds *= 2;
    if (budget->stop != STOP_NONE && answer->verdict != VERDICT_NONEMPTY)
        answer_stopped(answer, budget->stop);
    bisection_free(direct.bisection);
    numbers_free(direct.values, reduction_unknowns(reduction));
}
