/* Reachable sums, in the engine and in its proofs, against the weights of enumerated runs. */
#include "engine/parikh/sums.h"
#include "solve/prove/prove.h"
#include "tests/support/oracle.h"
#include "tests/support/soundness.h"
#include "tests/support/test.h"

enum { CASES = 150, LARGEST = 24, WORK = 3000 };

static void set_sum(Instance *instance, Span weights, uint32_t bound) {
    Constraint constraint = {0};
    uint32_t cond = cond_weighing(&constraint, weights, bound % 2 ? REL_EQ : REL_NE, bound);
    instance_constrain(instance, &constraint, bound % 2 ? cond : cond_not(&constraint, cond));
}

static bool has_proof(const Instance *instance, Answer *answer) {
    prove(instance, &(SolveOptions){.in_process = true}, &(Budget){.work = WORK}, answer);
    return proof_exists(&answer->proof);
}

/* Puts the argument for a sum that is missed to one that is reached. */
static bool spares(Instance *instance, Span weights, uint32_t reached, const Sketch *missed,
                   uint64_t seed) {
    set_sum(instance, weights, reached);
    Sketch sketch = {0};
    sketch_note(&sketch, NOTE_SUM, KEY(reached));
    sketch_note(&sketch, NOTE_SUMMED, note_numbers(missed, 1));
    bool asked = proof_spares(instance, &sketch, seed);
    sketch_free(&sketch);
    return asked;
}

/* Tries each sum up to LARGEST. Returns whether some were reached and some missed. */
static bool compare_sums(Instance *instance, Span weights, uint64_t seed) {
    Run runs = oracle_runs(&instance->automaton, 300);
    bool seen[LARGEST + 2] = {false};
    for (uint32_t node = 0; node < run_size(&runs); node++)
        if (instance->automaton.final.at[run_state(&runs, node)])
            seen[MIN(oracle_weight(&runs, node, weights.at), LARGEST + 1U)] = true;
    run_free(&runs);
    Answer missed = {0};
    uint32_t reached = 0, decided = 0;
    for (uint32_t bound = 1; bound <= LARGEST; bound++) {
        set_sum(instance, weights, bound);
        Answer answer = {0};
        decide_by_sums(instance, &(Budget){0}, &answer);
        if (answer.verdict == VERDICT_EMPTY && seen[bound])
            fail_msg("seed %llu is refuted:\n%s", (unsigned long long)seed,
                     instance_text(instance));
        decided += answer.verdict != VERDICT_UNKNOWN;
        reached = answer.verdict == VERDICT_NONEMPTY ? bound : reached;
        if (answer.verdict == VERDICT_EMPTY && missed.verdict == VERDICT_UNKNOWN) {
            assert_true(has_proof(instance, &answer));
            missed = answer;
        } else {
            answer_free(&answer);
        }
    }
    /* With no other condition, the run that it builds for a sum is a witness. */
    assert_true(decided == 0 || decided == LARGEST);
    bool both = reached > 0 && missed.verdict == VERDICT_EMPTY &&
                spares(instance, weights, reached, &missed.sketch, seed);
    answer_free(&missed);
    return both;
}

TEST(sums_are_those_of_the_runs) {
    uint64_t both = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        Instance *instance = random_instance(&rng, 6, 0);
        Ids weights = {0};
        for (uint32_t q = 0; q < instance_states(instance); q++)
            VEC_PUSH(weights, rng_percent(&rng, q ? 25 : 60) ? 0 : 1 + rng_below(&rng, 5));
        both += compare_sums(instance, ids_span(&weights), seed);
        VEC_FREE(weights);
        instance_free(instance);
    }
    print_message("%llu with sums of both kinds\n", (unsigned long long)both);
    assert_enough(both, CASES, 12);
}

TEST(another_sum_with_the_same_bound_leaves_the_proof_alone) {
    Instance *instance =
        must_read("Final States t Transitions a -> p b -> q c -> n g(n) -> n f(p,n) -> t "
                  "f(q,n) -> t Constraints 2*|p| + 3*|q| = 4; |n| = 4");
    Answer answer = solve_with(instance, "parikh", WORK);
    assert_true(sketch_starts(&answer.sketch, NOTE_SUM));
    assert_true(has_proof(instance, &answer));
    answer_free(&answer);
    instance_free(instance);
}

/* Each of the 100 children, or of the 300 constants, would take a set of 32 MB. */
TEST(large_sets_are_not_made_for_many_children_or_rules) {
    for (int wide = 0; wide < 2; wide++) {
        Text text = {0};
        text_add(&text, "Final States t Transitions a -> p b -> q c -> z w(p,");
        for (int i = 0; wide && i < 100; i++)
            text_add(&text, "z,");
        text_add(&text, "q) -> t");
        for (int i = 0; !wide && i < 300; i++)
            text_format(&text, " c%d -> p", i);
        text_add(&text, " Constraints 268435450*|p| + 3*|q| = 268435454");
        Instance *instance = must_read(text_string(&text));
        Budget budget = {0};
        Answer answer = {0};
        decide_by_sums(instance, &budget, &answer);
        assert_int_equal(budget.ticks, 0);
        answer_free(&answer);
        instance_free(instance);
        text_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sums_are_those_of_the_runs),
        cmocka_unit_test(another_sum_with_the_same_bound_leaves_the_proof_alone),
        cmocka_unit_test(large_sets_are_not_made_for_many_children_or_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
