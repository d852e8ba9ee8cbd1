#include "base/rng.h"
#include "check/check.h"
#include "front/hilbert/bisection.h"
#include "front/hilbert/nonlinear.h"
#include "front/hilbert/reduction.h"
#include "front/hilbert/residues.h"
#include "tests/support/program.h"
#include "tests/support/test.h"

enum { SIDE = 6 };

static Reduction must_reduce(const char *text) {
    Source source;
    Reduction reduction;
    Error error = {0};
    assert_true(source_from_bytes(&source, "test", text, strlen(text), &error));
    if (!reduction_read(&reduction, &source, &error))
        fail_msg("%s: %s", text, error.message);
    source_free(&source);
    return reduction;
}

/* A polynomial in x and y as text, with its value at each point of a square. */
static void draw_polynomial(Rng *rng, int depth, Text *text, long *values) {
    uint32_t kind = rng_below(rng, depth > 0 ? 8 : 3);
    long number = rng_below(rng, 9), other[SIDE * SIDE];
    if (kind < 3) {
        if (kind == 2)
            text_format(text, "%ld", number);
        else
            text_add(text, kind ? "y" : "x");
        for (long i = 0; i < (long)COUNT_OF(other); i++)
            values[i] = kind == 2 ? number : kind ? i / SIDE : i % SIDE;
        return;
    }
    text_add(text, "(");
    draw_polynomial(rng, depth - 1, text, values);
    text_add(text, (const char *[]){" + ", " - ", " * ", " * -", "^2"}[kind - 3]);
    if (kind < 7)
        draw_polynomial(rng, depth - 1, text, other);
    text_add(text, ")");
    for (size_t i = 0; i < COUNT_OF(other); i++)
        values[i] = kind == 3   ? values[i] + other[i]
                    : kind == 4 ? values[i] - other[i]
                                : values[i] * (kind == 5   ? other[i]
                                               : kind == 6 ? -other[i]
                                                           : values[i]);
}

/* Relations that start by naming x and y, and the points of the square that meet them. */
static void draw_relations(Rng *rng, Text *text, bool *holds) {
    static const char *const SIGNS[] = {"=", "=", "=", "!=", "<=", "<", ">=", ">"};
    text_add(text, "x + y >= 0");
    memset(holds, true, (size_t)SIDE * SIDE);
    for (uint32_t count = 1 + rng_below(rng, 2); count > 0; count--) {
        long left[SIDE * SIDE], right[SIDE * SIDE];
        const char *sign = SIGNS[rng_below(rng, COUNT_OF(SIGNS))];
        text_add(text, ", ");
        draw_polynomial(rng, 3, text, left);
        text_add(text, sign);
        draw_polynomial(rng, 1, text, right);
        for (size_t i = 0; i < COUNT_OF(left); i++) {
            int own = left[i] < right[i] ? '<' : left[i] > right[i] ? '>' : '=';
            holds[i] &= sign[0] == '!' ? own != '=' : strchr(sign, own) != NULL;
        }
    }
}

static void assert_point(const Reduction *reduction, mpz_srcptr point, bool holds) {
    assert_int_equal(polynomials_hold(&reduction->polynomials, point), holds);
    Witness witness = {.run = reduction_run(reduction, point)};
    assert_int_equal(check_run(reduction->instance, &witness.run, &(Budget){0}, NULL), holds);
    mpz_ptr values = reduction_values(reduction, &witness);
    assert_true(mpz_cmp(values, point) == 0 && mpz_cmp(values + 1, point + 1) == 0);
    numbers_free(values, 2);
    witness_free(&witness);
}

TEST(accepts_the_run_of_a_point_exactly_when_it_is_a_solution) {
    mpz_ptr point = numbers_new(2);
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(100); seed++) {
        Text text = {0};
        bool holds[SIDE * SIDE];
        draw_relations(&(Rng){seed}, &text, holds);
        Reduction reduction = must_reduce(text_string(&text));
        for (size_t i = 0; i < COUNT_OF(holds); i++) {
            mpz_set_ui(point, i % SIDE);
            mpz_set_ui(point + 1, i / SIDE);
            assert_point(&reduction, point, holds[i]);
        }
        reduction_free(&reduction);
        text_free(&text);
    }
    numbers_free(point, 2);
}

TEST(refutes_nothing_that_has_a_solution) {
    mpz_ptr values = numbers_new(2);
    uint32_t by_residues = 0, by_bisection = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(300); seed++) {
        Text text = {0};
        bool holds[SIDE * SIDE];
        draw_relations(&(Rng){seed}, &text, holds);
        bool solvable = memchr(holds, 1, sizeof holds) != NULL;
        Reduction reduction = must_reduce(text_string(&text));
        Budget unlimited = {0}, slice = {.work = solvable ? ALL_IT_TAKES : 20};
        Bisection *bisection = bisection_new(&reduction.polynomials);
        Verdict verdict = bisection_search(bisection, values, &slice);
        uint32_t modulus = refuting_modulus(&reduction.polynomials, 10000, &unlimited);
        if (verdict == VERDICT_NONEMPTY
                ? modulus || !polynomials_hold(&reduction.polynomials, values)
                : solvable)
            fail_msg("wrong on %s", text_string(&text));
        by_residues += modulus != 0;
        by_bisection += verdict == VERDICT_EMPTY;
        bisection_free(bisection);
        reduction_free(&reduction);
        text_free(&text);
    }
    assert_enough(by_residues, 300, 5);
    assert_enough(by_bisection, 300, 10);
    numbers_free(values, 2);
}

TEST(puts_the_same_polynomials_to_z3) {
    mpz_ptr values = numbers_new(2);
    uint32_t said[VERDICT_NONEMPTY + 1] = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(50); seed++) {
        Text text = {0};
        bool holds[SIDE * SIDE];
        draw_relations(&(Rng){seed}, &text, holds);
        Reduction reduction = must_reduce(text_string(&text));
        Verdict verdict = nonlinear_search(&reduction.polynomials, 0, 0.1, values, &(Budget){0});
        if ((verdict == VERDICT_EMPTY && memchr(holds, 1, sizeof holds)) ||
            (verdict == VERDICT_NONEMPTY && !polynomials_hold(&reduction.polynomials, values)))
            fail_msg("Z3 says %s of %s", verdict_name(verdict), text_string(&text));
        said[verdict]++;
        reduction_free(&reduction);
        text_free(&text);
    }
    assert_true(said[VERDICT_EMPTY] > 0 && said[VERDICT_NONEMPTY] > 0);
    numbers_free(values, 2);
}

#define HILBERT(...) TABG(NULL, "hilbert", "--timeout", "300", __VA_ARGS__)

TEST(solves_classic_equations) {
    expect(HILBERT("x*x + y*y = z*z, 1 <= x < y, z < 10"), 0, "nonempty\nx = 3\ny = 4\nz = 5\n",
           NULL);
    expect(HILBERT("x*y = 4183, 2 <= x <= y"), 0, "nonempty\nx = 47\ny = 89\nroute: ", NULL);
    expect(HILBERT("x*x - 13*y*y = 1, 1 <= y < 10^5"), 0, "nonempty\nx = 649\ny = 180\n", NULL);
    expect(HILBERT("x*x = 11"), 0, "empty\n", NULL);
}

TEST(says_which_route_answered) {
    expect(HILBERT("x*y = 6, x > y > 1", "--route", "automaton"), 0,
           "x = 3\ny = 2\nroute: automaton, by the engine ", NULL);
    expect(HILBERT("x^2 = 10^60", "--route", "polynomials"), 0,
           "x = 1000000000000000000000000000000\nroute: polynomials, by ", NULL);
    expect(HILBERT("x^3 + y^3 + z^3 = 9w + 4", "--route", "polynomials"), 0,
           "empty\nthe equations have no solution modulo 9\nroute: polynomials\n", NULL);
    expect(HILBERT("x*y = 10007, x > 1, y > 1", "--route", "polynomials"), 0, "empty\n", NULL);
    expect(HILBERT("x < y, y < x", "--route", "polynomials"), 0, "empty\nZ3 shows", NULL);
}

TEST(reads_values_off_a_witness_of_any_size) {
    expect(HILBERT("3x + 1 = 10^30", "--engine", "parikh"), 0,
           "x = 333333333333333333333333333333\n", NULL);
}

TEST(explains_unknown) {
    expect(HILBERT("x^3 + y^3 = z^3, x*y > 0", "--engine", "parikh"), 3, "is undecidable", NULL);
}

TEST(gives_a_witness_of_the_emitted_instance) {
    const char *equations = "Final*and' = 12, leaf = Final + 1, t1 = leaf, and' = leaf";
    Outcome emitted = HILBERT(equations, "--emit"), answer = HILBERT(equations, "--json");
    assert_contains(answer.out, "\"Final\": \"3\"");
    expect(TABG(NULL, "check", scratch_file("h.tabg", emitted.out),
                scratch_file("h.json", answer.out)),
           0, NULL, NULL);
    outcome_free(&emitted);
    outcome_free(&answer);
}

TEST(reads_the_notations_in_use) {
    expect(TABG("x² − 2(x+1) == 2**3 - 2 and\n 3x ≥ 1\nπ = -2^2 + x(x\n + 1)·2^1^2\n", "hilbert",
                "-", "--route", "polynomials"),
           0, "nonempty\nx = 4\nπ = 36\n", NULL);
}

TEST(shows_the_place_of_bad_input) {
    static const char *const CASES[][2] = {
        {"", ":1:1: error: expected a number"},
        {"x + 1", ":1:6: error: expected an operator, or one of"},
        {"x = 2 y = 3", ":1:7: error: expected an operator, or `,`"},
        {"2^x = 8", ":1:3: error: an exponent must be"},
        {"x^-1 = 8", ":1:3: error: an exponent must be"},
        {"x / 2 = 1", ":1:3: error: a polynomial has no division"},
        {"x = 1.5", ":1:5: error: numbers are whole"},
        {"x = 1e6", ":1:5: error: write a power of ten"},
        {"x = 1_000", ":1:5: error: write a number in decimal digits"},
        {"x = 0x10, x > 0", ":1:5: error: write a number in decimal digits"},
        {"xˆ2 = 3", ":1:2: error: expected an operator"},
        {"(x = 1", ":1:4: error: expected `)`"},
        {"sqrt(x) = 2", ":1:5: error: expected an operator"},
        {"x = 9^9^9", ":1:7: error: this number has over 100000 digits"},
        {"x^10^90000 = 1", ":1:3: error: the polynomials have over 50000 parts"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        expect(HILBERT(CASES[i][0]), 2, NULL, CASES[i][1]);
    char deep[5000] = {0};
    memset(deep, '(', sizeof deep - 1);
    expect(HILBERT(deep), 2, NULL, "nested over 1000 deep");
    expect(HILBERT("x = 1", "--route", "z3"), 2, NULL, "there is no route `z3`");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(accepts_the_run_of_a_point_exactly_when_it_is_a_solution),
        cmocka_unit_test(refutes_nothing_that_has_a_solution),
        cmocka_unit_test(puts_the_same_polynomials_to_z3),
        cmocka_unit_test(solves_classic_equations),
        cmocka_unit_test(says_which_route_answered),
        cmocka_unit_test(reads_values_off_a_witness_of_any_size),
        cmocka_unit_test(explains_unknown),
        cmocka_unit_test(gives_a_witness_of_the_emitted_instance),
        cmocka_unit_test(reads_the_notations_in_use),
        cmocka_unit_test(shows_the_place_of_bad_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
