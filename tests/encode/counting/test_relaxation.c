#include "automata/trim.h"
#include "encode/counting/refine.h"
#include "encode/counting/relaxation.h"
#include "tests/support/generate.h"
#include "tests/support/test.h"

/* The engine reaches the finer relaxations only with time, so here each is checked directly. */
TEST(each_precision_spares_planted_runs) {
    Smt *smt = smt_new();
    uint64_t models = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(400); seed++) {
        Rng rng = {seed};
        Run planted;
        Instance *drawn =
            planted_instance(&rng, 3 + rng_below(&rng, 3), 20, WITH_EVERYTHING, &planted);
        Instance *instance = instance_trimmed(drawn);
        Precision precision = {rng_percent(&rng, 70), rng_below(&rng, 2) * rng_below(&rng, 4),
                               rng_below(&rng, 2) * rng_below(&rng, 9)};
        Budget budget = {.work = 2000};
        Refinement *refinement = refine(instance, precision, 150, &budget);
        if (refinement) {
            Formula formula = formula_new();
            Relaxation *relaxation =
                relax(&formula, refinement, ENCODING_CUTS, (Detail)MIN(seed % 5, DETAIL_ORDER));
            smt_load(smt, &formula, SMT_SIMPLEX, 0);
            SmtResult result = flow_check(&relaxation->flow, smt, (Span){0}, &budget);
            if (result == SMT_UNSAT)
                fail_msg("seed %llu is refuted:\n%s", (unsigned long long)seed,
                         instance_text(instance));
            models += result == SMT_SAT;
            relaxation_free(relaxation);
            formula_free(&formula);
        }
        refinement_free(refinement);
        instance_free(instance);
        instance_free(drawn);
        run_free(&planted);
    }
    smt_free(smt);
    assert_enough(models, 400, 80);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_precision_spares_planted_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
