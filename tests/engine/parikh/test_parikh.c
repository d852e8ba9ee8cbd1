#include "check/check.h"
#include "encode/parikh/arithmetic.h"
#include "encode/parikh/knapsack.h"
#include "encode/parikh/lattice.h"
#include "encode/parikh/layers.h"
#include "runs/derive.h"
#include "tests/support/oracle.h"
#include "tests/support/soundness.h"
#include "tests/support/test.h"

enum { COUNTS_ONLY = WITH_COUNTS | WITH_INTEGERS | WITH_BOOLEAN | WITH_EQUATIONS };
enum { ORACLE_RUNS = 1500 };

static Answer solve_by(const Instance *instance, Encoding encoding) {
    SolveOptions options = {
        .engine = engine_named("parikh"), .encoding = encoding, .in_process = true};
    Answer answer = {0};
    solve(instance, &options, &(Budget){0}, &answer);
    return answer;
}

/* A witness that the checker refuses is `unknown`, and so fails here too. */
static void expect_verdict(const Instance *instance, Encoding encoding, Verdict wanted) {
    Answer answer = solve_by(instance, encoding);
    if (answer.verdict != wanted)
        fail_msg("%s says %s, not %s: %s\n%s", encoding_name(encoding),
                 verdict_name(answer.verdict), verdict_name(wanted), text_string(&answer.reason),
                 instance_text(instance));
    answer_free(&answer);
}

static void expect_reason(const char *text, Encoding encoding, const char *part) {
    Instance *instance = must_read(text);
    Answer answer = solve_by(instance, encoding);
    assert_int_equal(answer.verdict, VERDICT_UNKNOWN);
    assert_contains(text_string(&answer.reason), part);
    answer_free(&answer);
    instance_free(instance);
}

TEST(is_exact_on_random_instances) {
    Tally tally = agrees_with_oracle("parikh", COUNTS_ONLY, 150, ALL_IT_TAKES, 55);
    assert_int_equal(tally.unknown, 0);
    assert_true(tally.empty > 0 && tally.nonempty > 0);
}

TEST(finds_planted_runs) {
    assert_int_equal(spares_planted("parikh", COUNTS_ONLY, 60, ALL_IT_TAKES, 100).unknown, 0);
}

TEST(every_encoding_agrees_with_the_oracle) {
    uint64_t verdicts[3] = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(40); seed++) {
        Rng rng = {seed};
        Instance *instance =
            random_instance(&rng, 4, seed % 2 ? COUNTS_ONLY : WITH_COUNTS | WITH_BOOLEAN);
        Answer first = solve_by(instance, ENCODING_CUTS);
        Verdict oracle = oracle_verdict(instance, ORACLE_RUNS, NULL);
        assert_int_not_equal(first.verdict, VERDICT_UNKNOWN);
        assert_true(oracle == VERDICT_UNKNOWN || oracle == first.verdict);
        expect_verdict(instance, ENCODING_DEPTH, first.verdict);
        expect_verdict(instance, ENCODING_FLOW, first.verdict);
        Profile profile = profile_of(instance);
        if (profile_is_natural(&profile))
            expect_verdict(instance, ENCODING_STATES, first.verdict);
        verdicts[first.verdict]++;
        answer_free(&first);
        instance_free(instance);
    }
    assert_true(verdicts[VERDICT_EMPTY] > 0 && verdicts[VERDICT_NONEMPTY] > 0);
}

/* A ring with chords and loops, a few of them through rules with two children. */
static void write_ring(Text *text, Rng *rng, uint32_t states) {
    text_add(text, "Automaton A\nFinal States q0\nTransitions\na -> q0\n");
    for (uint32_t q = 0; q < states; q++) {
        text_format(text, "g(q%u) -> q%u\n", (q + 1) % states, q);
        if (rng_percent(rng, 60))
            text_format(text, "h(q%u) -> q%u\n", q - rng_below(rng, MIN(q + 1, 3)), q);
        if (rng_percent(rng, 20))
            text_format(text, "f(q%u,q%u) -> q%u\n", rng_below(rng, states), rng_below(rng, states),
                        q);
    }
}

static Instance *ring_visiting(const Text *ring, uint32_t states, uint32_t visited, uint32_t most) {
    Text text = {0};
    text_format(&text, "%sConstraints |q%u| >= 1; |{q0", text_string(ring), visited);
    for (uint32_t q = 1; q < states; q++)
        text_format(&text, ",q%u", q);
    text_format(&text, "}| <= %u", most);
    Instance *instance = must_read(text_string(&text));
    text_free(&text);
    return instance;
}

/* The oracle finds the smallest run that visits a state. With one position less there is no run,
 * though an island around that state usually meets the flow equations. */
TEST(no_encoding_counts_an_island) {
    uint32_t tried = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(20); seed++) {
        Rng rng = {seed};
        uint32_t states = 4 + rng_below(&rng, 3), visited = 2 + rng_below(&rng, states - 2), size;
        Text ring = {0};
        write_ring(&ring, &rng, states);
        Instance *loose = ring_visiting(&ring, states, visited, 1000);
        bool found = oracle_verdict(loose, ORACLE_RUNS, &size) == VERDICT_NONEMPTY;
        for (uint32_t less = 0; found && less <= 1; less++) {
            Instance *tight = ring_visiting(&ring, states, visited, size - less);
            for (Encoding encoding = ENCODING_AUTO; encoding < ENCODING_KINDS; encoding++)
                expect_verdict(tight, encoding, less ? VERDICT_EMPTY : VERDICT_NONEMPTY);
            instance_free(tight);
        }
        tried += found;
        instance_free(loose);
        text_free(&ring);
    }
    assert_true(tried > 0);
}

/* Frees the formula and the flow. A model must be that of a run which the checker accepts. */
static Verdict verdict_of_formula(Smt *smt, const Instance *instance, Formula *formula, Flow flow) {
    Budget budget = {0};
    smt_load(smt, formula, SMT_LRA, 0);
    SmtResult result = flow_check(&flow, smt, (Span){0}, &budget);
    assert_int_not_equal(result, SMT_UNKNOWN);
    if (result == SMT_SAT) {
        RuleCounts counts = flow_model(&flow, smt);
        Answer answer = {0};
        answer_counts(&answer, &instance->automaton, &counts, &budget);
        assert_true(check_witness(instance, &answer.witness, &budget, NULL));
        answer_free(&answer);
        rule_counts_free(&counts);
    }
    flow_free(&flow);
    formula_free(formula);
    return result == SMT_SAT ? VERDICT_NONEMPTY : VERDICT_EMPTY;
}

TEST(layers_spare_every_run) {
    Smt *smt = smt_new();
    uint32_t with_layers = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(150); seed++) {
        Rng rng = {seed};
        Run planted = {0};
        Instance *instance = NULL;
        if (seed % 2) {
            instance = planted_instance(&rng, 9, 14, WITH_COUNTS | WITH_INTEGERS, &planted);
        } else {
            Text ring = {0};
            uint32_t size = 0, visited = 1 + rng_below(&rng, 5);
            write_ring(&ring, &rng, 6);
            instance = ring_visiting(&ring, 6, visited, 1000);
            if (oracle_verdict(instance, ORACLE_RUNS, &size) == VERDICT_NONEMPTY) {
                instance_free(instance);
                instance = ring_visiting(&ring, 6, visited, size);
            }
            text_free(&ring);
        }
        Formula formula = formula_new();
        Flow flow = parikh_encode(&formula, instance, ENCODING_CUTS);
        uint32_t before = formula.assertions.len;
        flow_cross_layers(&flow);
        with_layers += formula.assertions.len > before;
        assert_int_equal(verdict_of_formula(smt, instance, &formula, flow), VERDICT_NONEMPTY);
        run_free(&planted);
        instance_free(instance);
    }
    assert_true(with_layers > 0);
    smt_free(smt);
}

static const char PURSE[] = "Automaton A Final States top Transitions nil -> top\n"
                            "a -> a b -> b c -> c d -> d\n"
                            "cons(a,top) -> top cons(b,top) -> top cons(c,top) -> top\n"
                            "cons(d,top) -> top Constraints\n";

typedef struct {
    int weights[4], bound;
    uint32_t relation;
} Weighing;

static Weighing write_weighing(Text *text, Rng *rng) {
    static const char *const RELATIONS[] = {"=", "=", "<=", ">=", "!="};
    Weighing weighing = {.relation = rng_below(rng, COUNT_OF(RELATIONS))};
    text_add(text, "0");
    for (int coin = 0; coin < 4; coin++) {
        int weight = weighing.weights[coin] = (int)rng_below(rng, 90) - 20;
        weighing.bound += weight * (int)rng_below(rng, 4);
        text_format(text, " %c %d*|%c|", weight < 0 ? '-' : '+', abs(weight), 'a' + coin);
    }
    weighing.bound += (int)rng_below(rng, 2);
    text_format(text, " %s %d", RELATIONS[weighing.relation], weighing.bound);
    return weighing;
}

/* `purse` has two bits for the count of each coin. */
static bool weighing_holds(const Weighing *weighing, int purse) {
    int over = -weighing->bound;
    for (int coin = 0; coin < 4; coin++)
        over += weighing->weights[coin] * (purse >> 2 * coin & 3);
    return (bool[]){over == 0, over == 0, over <= 0, over >= 0, over != 0}[weighing->relation];
}

TEST(knapsack_coordinates_agree_with_enumeration) {
    Smt *smt = smt_new();
    uint64_t verdicts[3] = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(100); seed++) {
        Rng rng = {seed};
        Text text = {0};
        text_format(&text, "%s|a| <= 3; |b| <= 3; |c| <= 3; |d| <= 3;", PURSE);
        Weighing first = write_weighing(&text, &rng);
        text_add(&text, "; ");
        Weighing second = write_weighing(&text, &rng);
        text_add(&text, " => ");
        Weighing third = write_weighing(&text, &rng);
        Verdict wanted = VERDICT_EMPTY;
        for (int purse = 0; purse < 256; purse++)
            if (weighing_holds(&first, purse) &&
                (!weighing_holds(&second, purse) || weighing_holds(&third, purse)))
                wanted = VERDICT_NONEMPTY;
        Instance *instance = must_read(text_string(&text));
        Formula formula = formula_new();
        Flow flow = knapsack_encode(&formula, instance, ENCODING_CUTS, &(Budget){0});
        assert_int_equal(verdict_of_formula(smt, instance, &formula, flow), wanted);
        verdicts[wanted]++;
        instance_free(instance);
        text_free(&text);
    }
    assert_true(verdicts[VERDICT_EMPTY] > 0 && verdicts[VERDICT_NONEMPTY] > 0);
    smt_free(smt);
}

TEST(reduction_finds_the_short_vectors) {
    static const long SKEWED[] = {1, 0, 1000, 0, 1, 1001};
    mpz_ptr vectors = numbers_new(COUNT_OF(SKEWED));
    for (size_t i = 0; i < COUNT_OF(SKEWED); i++)
        mpz_set_si(vectors + i, SKEWED[i]);
    lattice_reduce(vectors, 2, 3, &(Budget){0});
    for (size_t i = 0; i < 3; i++)
        assert_int_equal(mpz_cmpabs_ui(vectors + i, 1), 0);
    numbers_free(vectors, COUNT_OF(SKEWED));
}

/* With coins n to n + 3, k of them pay each sum from k * n to k * (n + 3), and no other. */
TEST(pays_with_large_coins) {
    for (int payable = 0; payable <= 1; payable++) {
        Text text = {0};
        text_format(&text, "%s100000*|a| + 100001*|b| + 100002*|c| + 100003*|d| = %lld", PURSE,
                    20000LL * 100003 + !payable);
        Instance *instance = must_read(text_string(&text));
        expect_verdict(instance, ENCODING_AUTO, payable ? VERDICT_NONEMPTY : VERDICT_EMPTY);
        instance_free(instance);
        text_free(&text);
    }
}

#define BINARY_TREES                                                                               \
    "Automaton A Final States top Transitions a -> leaf f(leaf,leaf) -> top f(leaf,top) -> top\n"  \
    "f(top,leaf) -> top f(top,top) -> top Constraints "

TEST(a_large_witness_is_balanced) {
    Instance *instance = must_read(BINARY_TREES "|leaf| = 1000000000000000000000000000000");
    Answer answer = solve_by(instance, ENCODING_AUTO);
    assert_int_equal(answer.verdict, VERDICT_NONEMPTY);
    assert_in_range(run_size(&answer.witness.run), 100, 20000);
    answer_free(&answer);
    instance_free(instance);
}

TEST(states_says_where_it_ends) {
    expect_reason(BINARY_TREES "|leaf| - |top| = 1", ENCODING_STATES, "does not apply");
    expect_reason(BINARY_TREES "||leaf|| = 2", ENCODING_STATES, "does not apply");
    expect_reason(BINARY_TREES "|leaf| = 100000", ENCODING_STATES, "size limit of 3000000");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(is_exact_on_random_instances),
        cmocka_unit_test(finds_planted_runs),
        cmocka_unit_test(every_encoding_agrees_with_the_oracle),
        cmocka_unit_test(no_encoding_counts_an_island),
        cmocka_unit_test(layers_spare_every_run),
        cmocka_unit_test(knapsack_coordinates_agree_with_enumeration),
        cmocka_unit_test(reduction_finds_the_short_vectors),
        cmocka_unit_test(pays_with_large_coins),
        cmocka_unit_test(a_large_witness_is_balanced),
        cmocka_unit_test(states_says_where_it_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
