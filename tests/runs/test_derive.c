#include "check/check.h"
#include "runs/derive.h"
#include "tests/support/generate.h"
#include "tests/support/test.h"

/* How often a run uses each rule; of rules that are alike, the first. */
static RuleCounts counts_of(const Automaton *automaton, const Run *run) {
    RuleCounts counts = {numbers_new(automaton->rules.len), automaton->rules.len,
                         run_state(run, run_root(run))};
    mpz_ptr times = run_occurrences(run);
    for (uint32_t node = 0; node < run_size(run); node++) {
        Span children = run_children(run, node);
        for (uint32_t r = 0; r < automaton->rules.len; r++) {
            const Rule *rule = &automaton->rules.at[r];
            bool fits =
                rule->symbol == run_symbol(run, node) && rule->target == run_state(run, node);
            for (uint32_t i = 0; fits && i < rule->arity; i++)
                fits = rule->children[i] == run_state(run, children.at[i]);
            if (fits) {
                mpz_add(counts.uses + r, counts.uses + r, times + node);
                break;
            }
        }
    }
    numbers_free(times, run_size(run));
    return counts;
}

TEST(the_counts_of_any_run_are_derived_exactly) {
    for (uint64_t seed = 0; seed < test_cases(1500); seed++) {
        Rng rng = {seed};
        Run planted;
        Instance *instance = planted_instance(&rng, 6, 200, 0, &planted);
        RuleCounts wanted = counts_of(&instance->automaton, &planted);
        Derivation derivation = derive(&instance->automaton, &wanted, NONE, &(Budget){0});
        Run run = derivation_run(&instance->automaton, derivation);
        assert_true(check_run(instance, &run, &(Budget){0}, NULL));
        RuleCounts got = counts_of(&instance->automaton, &run);
        for (uint32_t r = 0; r < wanted.rules; r++)
            assert_int_equal(mpz_cmp(wanted.uses + r, got.uses + r), 0);
        rule_counts_free(&wanted);
        rule_counts_free(&got);
        run_free(&run);

        run_free(&planted);
        instance_free(instance);
    }
}

static Answer answer_for(const Instance *instance, const char *const *uses) {
    RuleCounts counts = {numbers_new(3), 3, 0};
    for (uint32_t r = 0; r < 3; r++)
        mpz_set_str(counts.uses + r, uses[r], 10);
    Answer answer = {0};
    answer_counts(&answer, &instance->automaton, &counts, &(Budget){0});
    assert_true(check_witness(instance, &answer.witness, &(Budget){0}, NULL));
    rule_counts_free(&counts);
    return answer;
}

TEST(a_huge_tree_is_shared_and_a_huge_chain_is_counted) {
    Instance *instance = must_read("Final States q Transitions a -> q f(q,q) -> q s(q) -> q");
    Answer tree = answer_for(
        instance, (const char *const[]){"1000000000000000000001", "1000000000000000000000", "0"});
    assert_in_range(run_size(&tree.witness.run), 70, 300);
    Answer chain = answer_for(instance, (const char *const[]){"1", "0", "1000000000000"});
    assert_true(witness_is_counts(&chain.witness));
    answer_free(&tree);
    answer_free(&chain);
    instance_free(instance);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_counts_of_any_run_are_derived_exactly),
        cmocka_unit_test(a_huge_tree_is_shared_and_a_huge_chain_is_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
