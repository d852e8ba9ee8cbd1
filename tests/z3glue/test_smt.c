#include "tests/support/test.h"
#include "z3glue/smt.h"

TEST(a_core_is_unsatisfiable_in_every_mode) {
    Smt *smt = smt_new();
    Budget budget = {0};
    for (SmtMode mode = SMT_SIMPLEX; mode <= SMT_BOOLEAN; mode++) {
        Formula formula = formula_new();
        Expr x = expr_bool(&formula, "x"), y = expr_bool(&formula, "y");
        const Span cases[] = {KEY(y, EXPR_FALSE), KEY(x, y, expr_not(&formula, x))};
        smt_load(smt, &formula, mode, 0);
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            Ids core = {0};
            assert_int_equal(smt_check(smt, cases[i], &budget), SMT_UNSAT);
            smt_core(smt, cases[i], &core);
            assert_int_equal(smt_check(smt, ids_span(&core), &budget), SMT_UNSAT);
            VEC_FREE(core);
        }
        assert_int_equal(smt_check(smt, KEY(x), &budget), SMT_SAT);
        formula_free(&formula);
    }
    smt_free(smt);
}

/* Twelve pigeons in eleven holes, if `crowded` is assumed. */
static Expr add_pigeons(Formula *formula) {
    enum { HOLES = 11 };
    Expr crowded = expr_bool(formula, "crowded"), in[HOLES + 1][HOLES];
    for (uint32_t p = 0; p <= HOLES; p++) {
        for (uint32_t h = 0; h < HOLES; h++) {
            in[p][h] = expr_bool(formula, "in");
            for (uint32_t q = 0; q < p; q++)
                formula_imply(formula, in[p][h], expr_not(formula, in[q][h]));
        }
        formula_imply(formula, crowded, expr_or(formula, (Span){in[p], HOLES}));
    }
    return crowded;
}

/* An invariant fails if the old solver is asked, and the new one must know the whole formula. */
TEST(an_interrupted_solver_is_replaced) {
    Smt *smt = smt_new();
    Formula formula = formula_new();
    Expr crowded = add_pigeons(&formula), x = expr_bool(&formula, "x");
    formula_assert(&formula, x);
    smt_load(smt, &formula, SMT_SIMPLEX, 0);
    Budget brief = {.work = 200};
    assert_int_equal(smt_check(smt, KEY(crowded), &brief), SMT_UNKNOWN);
    assert_int_equal(brief.stop, STOP_TIME);
    assert_int_equal(smt_check(smt, KEY(expr_not(&formula, x)), &(Budget){0}), SMT_UNSAT);
    assert_int_equal(smt_check(smt, KEY(x), &(Budget){0}), SMT_SAT);
    smt_free(smt);
    formula_free(&formula);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_core_is_unsatisfiable_in_every_mode),
                                       cmocka_unit_test(an_interrupted_solver_is_replaced)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
