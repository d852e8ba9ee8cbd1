#include "automata/trim.h"
#include "check/check.h"
#include "encode/bounded/by_nodes.h"
#include "encode/bounded/encode.h"
#include "tests/support/oracle.h"
#include "tests/support/soundness.h"
#include "tests/support/test.h"

enum { ORACLE_RUNS = 400 };

static uint32_t width_of(const Run *run, uint32_t states) {
    uint32_t *nodes = NEW(uint32_t, states), width = 0;
    for (uint32_t node = 0; node < run_size(run); node++) {
        nodes[run_state(run, node)]++;
        width = MAX(width, nodes[run_state(run, node)]);
    }
    free(nodes);
    return width;
}

/* Solves one layout with no time limit. A model must be a witness. */
static Verdict verdict_at(Smt *smt, const Instance *instance, uint32_t width) {
    Instance *trimmed = instance_trimmed(instance);
    Budget budget = {0};
    Groundwork groundwork;
    assert_true(groundwork_start(&groundwork, trimmed, true, &budget));
    Formula formula = formula_new();
    Circuit circuit = {.formula = &formula, .budget = &budget, .most_size = NONE};
    Layout layout = layout_of(&groundwork.capacity, width, true);
    Shape shape;
    bool integers = false;
    assert_true(bounded_encode_layout(&circuit, &groundwork, &layout, &shape, &integers));
    smt_load(smt, &formula, integers ? SMT_SIMPLEX : SMT_BOOLEAN, 0);
    SmtResult result = smt_check(smt, (Span){0}, &budget);
    assert_int_not_equal(result, SMT_UNKNOWN);
    Verdict verdict = layout.complete ? VERDICT_EMPTY : VERDICT_UNKNOWN;
    if (result == SMT_SAT) {
        Run run = shape_run(&shape, smt);
        if (!check_run(instance, &run, &budget, NULL))
            fail_msg("a model is no witness of\n%s", instance_text(instance));
        run_free(&run);
        verdict = VERDICT_NONEMPTY;
    }
    shape_free(&shape);
    layout_free(&layout);
    arena_free(&circuit.arena);
    formula_free(&formula);
    groundwork_free(&groundwork);
    instance_free(trimmed);
    return verdict;
}

TEST(has_room_for_each_planted_run_at_its_width) {
    uint64_t tried = 0;
    Smt *smt = smt_new();
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(150); seed++) {
        Rng rng = {seed};
        Run planted;
        Instance *instance = planted_instance(
            &rng, 3 + (uint32_t)seed % 4, 8, seed % 3 ? WITH_DECIDABLE : WITH_EVERYTHING, &planted);
        uint32_t width = width_of(&planted, instance_states(instance));
        tried += width <= 5;
        if (width <= 5 && verdict_at(smt, instance, width) != VERDICT_NONEMPTY)
            fail_msg("seed %llu: no model of\n%s", (unsigned long long)seed,
                     instance_text(instance));
        run_free(&planted);
        instance_free(instance);
    }
    assert_enough(tried, 150, 90);
    smt_free(smt);
}

/* A witness of n positions has at most n nodes in a state. */
TEST(finds_what_the_oracle_finds) {
    Smt *smt = smt_new();
    uint64_t found = 0, refuted = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(300); seed++) {
        Rng rng = {seed};
        Instance *instance = random_instance(&rng, 4, WITH_EVERYTHING);
        uint32_t size = 0;
        Verdict expected = oracle_verdict(instance, ORACLE_RUNS, &size);
        uint32_t width = expected == VERDICT_NONEMPTY ? MIN(size, 6) : 3;
        Verdict verdict = verdict_at(smt, instance, width);
        if (expected == VERDICT_NONEMPTY && verdict != VERDICT_NONEMPTY &&
            (verdict == VERDICT_EMPTY || size <= width))
            fail_msg("seed %llu: no model of\n%s", (unsigned long long)seed,
                     instance_text(instance));
        found += verdict == VERDICT_NONEMPTY;
        refuted += verdict == VERDICT_EMPTY;
        instance_free(instance);
    }
    assert_enough(found, 300, 30);
    assert_enough(refuted, 300, 10);
    smt_free(smt);
}

TEST(is_sound_with_every_feature) {
    agrees_with_oracle("bounded", WITH_EVERYTHING, 40, 1000, 40);
    spares_planted("bounded", WITH_EVERYTHING, 30, 2000, 80);
}

/* Ids are drawn from `ids`, in a list of exactly `length` that are all different. */
static Verdict verdict_of_keys(const char *ids, const char *equations, uint32_t length) {
    Text text = {0};
    text_format(&text,
                "Ops Vars x y z Automaton A States Final States l%u Transitions nil -> l0 %s",
                length, ids);
    for (uint32_t i = 0; i < length; i++)
        text_format(&text, " cons(id,l%u) -> l%u", i, i + 1);
    text_format(&text, " Equations %s Constraints id !~ id", equations);
    Verdict verdict = verdict_of(text_string(&text), "bounded");
    text_free(&text);
    return verdict;
}

TEST(counts_classes_modulo_the_equations) {
    static const struct {
        const char *ids, *equations;
        uint32_t classes;
    } CASES[] = {
        {"a -> d b -> d f(d,d) -> id", "", 4},
        {"a -> d b -> d f(d,d) -> id", "f(x,y) = f(y,x)", 3},
        {"a -> d b -> d f(d,d) -> id where 1 !~ 2", "f(x,y) = f(y,x)", 1},
        {"a -> d b -> d c -> d f(d,d) -> id", "a = c", 4},
        {"a -> d b -> d t(d,d,d) -> id", "t(x,y,z) = t(y,z,x)", 4},
        {"a -> d b -> d f(d,d) -> id g(d) -> id", "f(x,x) = g(x) f(x,a) = g(x)", 3},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        uint32_t classes = CASES[i].classes;
        assert_int_equal(verdict_of_keys(CASES[i].ids, CASES[i].equations, classes),
                         VERDICT_NONEMPTY);
        assert_int_equal(verdict_of_keys(CASES[i].ids, CASES[i].equations, classes + 1),
                         VERDICT_EMPTY);
    }
}

#define HEAD "Ops Automaton A States Final States top Transitions "

TEST(is_complete_beside_subterms_that_nothing_sees) {
    assert_int_equal(verdict_of(HEAD "z -> n s(n) -> n a -> p | q f(p,q,n) -> top "
                                     "Constraints p !~ q",
                                "bounded"),
                     VERDICT_EMPTY);
}

TEST(is_complete_when_the_constraint_bounds_the_cycles) {
#define THREE_NUMBERS HEAD "z -> n | id s(n) -> n | id f(id,id,id) -> top Constraints id !~ id; "
    assert_int_equal(verdict_of(THREE_NUMBERS "|n| <= 3", "bounded"), VERDICT_NONEMPTY);
    assert_int_equal(verdict_of(THREE_NUMBERS "|n| <= 2", "bounded"), VERDICT_EMPTY);
}

TEST(counts_the_positions_of_shared_nodes) {
    assert_int_equal(verdict_of(HEAD "a -> leaf f(leaf,leaf) -> top f(top,top) -> top "
                                     "Constraints ||top|| <= 5; |leaf| = 32",
                                "bounded"),
                     VERDICT_NONEMPTY);
}

TEST(bounds_nodes_by_classes_only_where_a_term_has_one_run) {
    assert_int_equal(verdict_of(HEAD "a -> leaf f(leaf,leaf) -> top f(top,top) -> top "
                                     "Constraints ||top|| <= 9; |leaf| > 512",
                                "bounded"),
                     VERDICT_EMPTY);
#define TWINS "f(q,q) -> top Constraints q ~ q; |l| = 1; |r| = 1"
    assert_int_equal(verdict_of(HEAD "a -> l | r g(l) -> q g(r) -> q " TWINS, "bounded"),
                     VERDICT_NONEMPTY);
    assert_int_equal(verdict_of("Ops Vars x Automaton A States Final States top Equations "
                                "g(a) = h(b) Transitions a -> l b -> r g(l) -> q h(r) -> q " TWINS,
                                "bounded"),
                     VERDICT_NONEMPTY);
}

TEST(decides_fixed_skeletons) {
    static const char *const FILES[] = {"cnf55-fits", "cnf55-over", "colours10-fits",
                                        "colours10-over"};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        Text path = {0};
        text_format(&path, "instances/equal/%s.tabg", FILES[i]);
        Instance *instance = must_load(text_string(&path));
        Answer answer = solve_with(instance, "bounded", ALL_IT_TAKES);
        assert_int_equal(answer.verdict, i % 2 ? VERDICT_EMPTY : VERDICT_NONEMPTY);
        answer_free(&answer);
        instance_free(instance);
        text_free(&path);
    }
}

TEST(takes_an_undecidable_class_and_large_numbers) {
    assert_int_equal(verdict_of(HEAD "z -> m | n s(m) -> m s(n) -> n f(m,n,n) -> top Constraints "
                                     "n !~ m or m ~ m; 100000000000000000000000*|n| - "
                                     "300000000000000000000000*|m| = 100000000000000000000000",
                                "bounded"),
                     VERDICT_NONEMPTY);
}

static SmtResult result_with_nodes(const char *text, uint32_t nodes, bool *exact) {
    Instance *instance = must_read(text), *trimmed = instance_trimmed(instance);
    Formula formula = formula_new();
    Budget budget = {0};
    Error error = {0};
    assert_true(bounded_encode(&formula, trimmed, 0, &nodes, exact, NULL, &budget, &error));
    Smt *smt = smt_new();
    smt_load(smt, &formula, SMT_SIMPLEX, 0);
    SmtResult result = smt_check(smt, (Span){0}, &budget);
    smt_free(smt);
    formula_free(&formula);
    instance_free(trimmed);
    instance_free(instance);
    return result;
}

TEST(bounds_the_nodes_of_the_whole_run_exactly) {
    /* z, s(z) and s(s(z)) as ids, the first two again below them, and the root. */
    const char *text = THREE_NUMBERS "true";
    bool exact = true;
    assert_int_equal(result_with_nodes(text, 5, &exact), SMT_UNSAT);
    assert_int_equal(result_with_nodes(text, 6, &exact), SMT_SAT);
    assert_false(exact);
    assert_int_equal(result_with_nodes(THREE_NUMBERS "|n| <= 2", 0, &exact), SMT_UNSAT);
    assert_true(exact);
}

/* The language is finite, so the oracle is exact; and the export has room for each of its runs. */
TEST(a_key_of_constants_is_exact_in_both_polarities) {
    enum { CASES = 60 };
    Smt *smt = smt_new();
    uint64_t verdicts[2][3] = {{0}}, by_values = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Instance *instance = random_matching(&(Rng){seed}, seed % 2),
                 *trimmed = instance_trimmed(instance);
        Verdict expected = oracle_verdict(instance, 5000, NULL);
        Formula formula = formula_new();
        assert_true(bounded_encode(&formula, trimmed, 0, &(uint32_t){6}, &(bool){false}, NULL,
                                   &(Budget){0}, &(Error){0}));
        smt_load(smt, &formula, SMT_SIMPLEX, 0);
        bool exported = smt_check(smt, (Span){0}, &(Budget){0}) == SMT_SAT;
        if (exported != (expected == VERDICT_NONEMPTY) || verdict_at(smt, instance, 6) != expected)
            fail_msg("seed %llu:\n%s", (unsigned long long)seed, instance_text(instance));
        Expr expr = 0;
        while (expr < formula_size(&formula) && expr_op(&formula, expr) != OP_AT_MOST)
            expr++;
        by_values += expr < formula_size(&formula);
        verdicts[seed % 2][expected]++;
        formula_free(&formula);
        instance_free(trimmed);
        instance_free(instance);
    }
    smt_free(smt);
    assert_enough(by_values, CASES, 50);
    for (int differ = 0; differ < 2; differ++) {
        assert_enough(verdicts[differ][VERDICT_EMPTY], CASES, 3);
        assert_enough(verdicts[differ][VERDICT_NONEMPTY], CASES, 15);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(has_room_for_each_planted_run_at_its_width),
        cmocka_unit_test(finds_what_the_oracle_finds),
        cmocka_unit_test(is_sound_with_every_feature),
        cmocka_unit_test(counts_classes_modulo_the_equations),
        cmocka_unit_test(is_complete_beside_subterms_that_nothing_sees),
        cmocka_unit_test(is_complete_when_the_constraint_bounds_the_cycles),
        cmocka_unit_test(counts_the_positions_of_shared_nodes),
        cmocka_unit_test(bounds_nodes_by_classes_only_where_a_term_has_one_run),
        cmocka_unit_test(decides_fixed_skeletons),
        cmocka_unit_test(takes_an_undecidable_class_and_large_numbers),
        cmocka_unit_test(bounds_the_nodes_of_the_whole_run_exactly),
        cmocka_unit_test(a_key_of_constants_is_exact_in_both_polarities),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
