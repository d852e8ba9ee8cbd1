/* Seeded: the compiler against the naive evaluator on all small terms. */
#include "front/mso/mso.h"
#include "front/mso/to_mso.h"
#include "solve/member/member.h"
#include "tests/support/formulas.h"
#include "tests/support/generate.h"
#include "tests/support/test.h"

typedef struct {
    uint64_t accepted, rejected, telling; /* the last counts formulas with both */
    uint64_t solved;                      /* formulas with a model, of which `solve` found one */
} Count;

/* For a formula, the run is also made into a model, which checks it. */
static bool accepts(Problem *problem, const Terms *terms, uint32_t term) {
    Budget budget = {0};
    Error error = {0};
    Answer answer = {0};
    const Instance *automaton = problem_automaton(problem, &budget, &error);
    if (automaton)
        member(automaton, terms, term, &budget, &answer);
    if (answer.verdict == VERDICT_NONEMPTY && problem->formula)
        mso_adopt_run(problem->compiled, &answer.witness, &budget, &error);
    if (error_is_set(&error) || answer.verdict == VERDICT_UNKNOWN)
        fail_msg("%s", error.message ? error.message : text_string(&answer.reason));
    bool accepted = answer.verdict == VERDICT_NONEMPTY;
    answer_free(&answer);
    return accepted;
}

static Verdict solved(const Problem *problem) {
    Budget budget = {.work = 400};
    Answer answer = {0};
    problem_solve(problem, &(SolveOptions){.in_process = true}, &budget, &answer, &(Error){0});
    assert_null(strstr(text_string(&answer.reason), "refused"));
    Verdict verdict = answer.verdict;
    answer_free(&answer);
    return verdict;
}

static void compare_with_evaluator(const char *text, uint32_t most_positions, Count *count) {
    Problem problem = must_read_problem(text);
    Terms terms = {0};
    all_small_terms(&problem.instance->signature, most_positions, &terms);
    uint64_t models = 0;
    for (uint32_t term = 0; term < terms_size(&terms); term++) {
        bool holds = naively_holds(&problem, &terms, term);
        if (accepts(&problem, &terms, term) != holds)
            fail_msg("term %u is %s model of\n%s", term, holds ? "a" : "no", text);
        models += holds;
    }
    Verdict verdict = models ? solved(&problem) : VERDICT_UNKNOWN;
    count->solved += verdict == VERDICT_NONEMPTY;
    if (verdict == VERDICT_EMPTY)
        fail_msg("solve says empty of\n%s", text);
    count->accepted += models;
    count->rejected += terms_size(&terms) - models;
    count->telling += models > 0 && models < terms_size(&terms);
    terms_free(&terms);
    problem_free(&problem);
}

static void compare_random_formulas(FormulaShape shape, uint32_t most_positions, uint64_t cases) {
    Count count = {0};
    cases = test_cases(cases);
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + cases; seed++) {
        char *text = random_formula(&(Rng){seed}, shape);
        compare_with_evaluator(text, most_positions, &count);
        free(text);
    }
    assert_true(count.telling * 8 >= cases || cases < 40);
    assert_true(count.solved * 10 >= count.telling * 9);
}

TEST(ranked_formulas_agree_with_the_evaluator) {
    compare_random_formulas((FormulaShape){.most_sets = 2}, 5, 120);
}

TEST(unranked_formulas_agree_with_the_evaluator) {
    compare_random_formulas((FormulaShape){.unranked = true, .most_sets = 2}, 4, 50);
}

TEST(ranked_formulas_with_constraints_agree_with_the_evaluator) {
    compare_random_formulas((FormulaShape){.constraints = true, .most_sets = 2}, 4, 70);
}

TEST(unranked_formulas_with_constraints_agree_with_the_evaluator) {
    compare_random_formulas((FormulaShape){true, true, 2}, 3, 50);
}

/* Eight more sets of one position each change no verdict, and make too many marks for one storey.
 */
static char *with_idle_sets(const char *text) {
    const char *formula = strchr(strchr(text, '\n') + 1, '\n') + 1;
    Text padded = {0};
    text_add_bytes(&padded, text, (size_t)(formula - text));
    text_format(&padded, "ex2 Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7: %s", formula);
    for (int z = 0; z < 8; z++)
        text_format(&padded, " and |Z%d| = 1", z);
    return text_take(&padded);
}

TEST(storeys_keep_the_models) {
    Count count = {0};
    uint64_t cases = test_cases(16);
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + cases; seed++) {
        char *text = random_formula(&(Rng){seed}, (FormulaShape){seed % 2, true, 2});
        char *padded = with_idle_sets(text);
        Problem plain = must_read_problem(text), stacked = must_read_problem(padded);
        Terms terms = {0};
        all_small_terms(&plain.instance->signature, 3, &terms);
        for (uint32_t term = (uint32_t)(seed % 3); term < terms_size(&terms);
             term += 3 + term / 4) {
            bool holds = naively_holds(&plain, &terms, term);
            Answer answer = {0};
            mso_member(stacked.formula, &terms, term, &(Budget){0}, &answer);
            if (answer.verdict != (holds ? VERDICT_NONEMPTY : VERDICT_EMPTY))
                fail_msg("term %u: %s\n%s", term, text_string(&answer.reason), padded);
            ++*(holds ? &count.accepted : &count.rejected);
            answer_free(&answer);
        }
        terms_free(&terms);
        problem_free(&plain);
        problem_free(&stacked);
        free(text);
        free(padded);
    }
    assert_true(cases < 16 || (count.accepted > cases / 2 && count.rejected > cases / 2));
}

static void compare_with_its_formula(const char *text, uint32_t most_positions, Count *count) {
    Problem automaton = must_read_problem(text);
    Text formula = {0};
    assert_true(write_as_formula(&formula, automaton.instance, &(Budget){0}, &(Error){0}));
    Problem again = must_read_problem(text_string(&formula));
    Terms terms = {0};
    all_small_terms(&automaton.instance->signature, most_positions, &terms);
    for (uint32_t term = 0; term < terms_size(&terms); term++) {
        bool accepted = accepts(&automaton, &terms, term);
        if (accepts(&again, &terms, term) != accepted)
            fail_msg("term %u tells apart\n%s\n%s", term, text, text_string(&formula));
        ++*(accepted ? &count->accepted : &count->rejected);
    }
    terms_free(&terms);
    text_free(&formula);
    problem_free(&automaton);
    problem_free(&again);
}

TEST(compiling_the_formula_of_an_automaton_keeps_its_terms) {
    Count count = {0};
    uint64_t cases = test_cases(40);
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + cases; seed++) {
        Instance *instance =
            random_instance(&(Rng){seed}, 7, WITH_EVERYTHING & ~(WITH_TESTS | WITH_EQUATIONS));
        char *text = instance_text(instance);
        compare_with_its_formula(text, 4, &count);
        free(text);
        instance_free(instance);
    }
    assert_true(cases < 40 || (count.accepted > cases && count.rejected > cases));
}

static void draw_word(Rng *rng, uint32_t depth, Text *out) {
    static const char *const SUFFIXES[] = {"", "", "*", "*", "+", "?"};
    for (uint32_t items = rng_below(rng, 3); items > 0; items--) {
        if (depth && rng_percent(rng, 30)) {
            text_add(out, " (");
            draw_word(rng, depth - 1, out);
            text_add(out, " | ");
            draw_word(rng, depth - 1, out);
            text_add_char(out, ')');
        } else {
            text_format(out, " q%u", rng_below(rng, 3));
        }
        text_add(out, SUFFIXES[rng_below(rng, COUNT_OF(SUFFIXES))]);
    }
}

TEST(compiling_the_formula_of_a_hedge_automaton_keeps_its_terms) {
    static const char *const CONSTRAINTS[] = {"true", "q1 !~ q1", "not q1 ~ q2", "|q1| > |q2|",
                                              "||{q0,q1}|| = 2"};
    Count count = {0};
    uint64_t cases = test_cases(40);
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + cases; seed++) {
        Rng rng = {seed};
        Text text = {0};
        text_add(&text, "Ops a b Hedge H States q0 q1 q2 Final States q0 Transitions a -> q1");
        for (uint32_t rule = 0; rule < 5; rule++) {
            text_format(&text, "\n%c(", "ab"[rng_below(&rng, 2)]);
            draw_word(&rng, 2, &text);
            text_format(&text, ") -> q%u", rule % 3);
        }
        text_format(&text, "\nConstraints %s", CONSTRAINTS[seed % COUNT_OF(CONSTRAINTS)]);
        compare_with_its_formula(text_string(&text), 4, &count);
        text_free(&text);
    }
    assert_true(cases < 40 || (count.accepted > cases && count.rejected > cases));
}

TEST(one_name_at_two_arities_stays_two_symbols) {
    Count count = {0};
    compare_with_its_formula("Ops f:0 f:1 f:2 \"x y\":0 Final States in Transitions "
                             "f -> \"7\" f(\"7\") -> in f(in,in) -> \"7\" \"x y\" -> in",
                             5, &count);
    assert_true(count.accepted > 2 && count.rejected > 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranked_formulas_agree_with_the_evaluator),
        cmocka_unit_test(unranked_formulas_agree_with_the_evaluator),
        cmocka_unit_test(ranked_formulas_with_constraints_agree_with_the_evaluator),
        cmocka_unit_test(unranked_formulas_with_constraints_agree_with_the_evaluator),
        cmocka_unit_test(storeys_keep_the_models),
        cmocka_unit_test(compiling_the_formula_of_an_automaton_keeps_its_terms),
        cmocka_unit_test(compiling_the_formula_of_a_hedge_automaton_keeps_its_terms),
        cmocka_unit_test(one_name_at_two_arities_stays_two_symbols),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
