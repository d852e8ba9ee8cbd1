#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"
#include "transform/reduce/carries.h"

enum { CASES = 1500, POSITIONS = 5, MOST_SIZE = 1500 };

/* The inequalities whose bound is at least `least`. */
static Ids bounds_from(const Instance *instance, uint32_t least) {
    Ids found = {0};
    for (uint32_t c = 0; c < instance->constraint.conds.len; c++)
        if (mpz_cmp_ui(instance->constraint.conds.at[c].bound, least) >= 0)
            VEC_PUSH(found, c);
    return found;
}

/* Returns whether some term is accepted. */
static bool assert_same_terms(uint64_t seed, const Instance *old, const Instance *made) {
    Terms terms = {0};
    bool any = false;
    oracle_all_terms(&old->signature, POSITIONS, &terms);
    for (uint32_t t = 0; t < terms_size(&terms); t++) {
        bool accepted = oracle_accepts(old, &terms, t);
        if (accepted != oracle_accepts(made, &terms, t))
            fail_msg("seed %llu: the instances differ on term %u", (unsigned long long)seed, t);
        any |= accepted;
    }
    terms_free(&terms);
    return any;
}

TEST(keeps_the_language) {
    uint64_t nonempty = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        Run planted = {0};
        uint32_t small = 2 + rng_below(&rng, 3);
        bool classes = rng_percent(&rng, 40);
        unsigned features = WITH_TESTS | WITH_COUNTS | WITH_BOOLEAN |
                            (classes ? WITH_DISTINCT | WITH_EQUATIONS | WITH_DIFFERENT : 0);
        Instance *instance = seed % 2 ? random_instance(&rng, 3, features)
                                      : planted_instance(&rng, 3, POSITIONS, features, &planted);
        SizeLimit limit = {.most = MOST_SIZE, .budget = &(Budget){0}};
        Counted counted;
        Ids chosen = bounds_from(instance, small);
        if (chosen.len > 0 &&
            carries_into_states(instance, ids_span(&chosen), small, &limit, &counted)) {
            nonempty += assert_same_terms(seed, instance, counted.instance);
            /* An inequality with a ||S|| keeps its scale. */
            Ids left = bounds_from(counted.instance, small);
            assert_true(classes || left.len == 0);
            VEC_FREE(left);
            counted_free(&counted);
        }
        VEC_FREE(chosen);
        run_free(&planted);
        instance_free(instance);
    }
    assert_enough(nonempty, CASES, 10);
}

TEST(takes_only_the_bits_that_it_must) {
    Instance *instance = must_read("Ops z:0 s:1 Automaton A States n Final States n Transitions "
                                   "z -> n s(n) -> n Constraints |n| >= 5000000000");
    SizeLimit limit = {.most = MOST_SIZE, .budget = &(Budget){0}};
    Counted counted;
    assert_true(carries_into_states(instance, KEY(0), 1 << 30, &limit, &counted));
    assert_int_equal(instance_states(counted.instance), 2 * 8); /* three bits, at the root or not */
    counted_free(&counted);
    assert_false(carries_into_states(instance, KEY(0), 2, &limit, &counted));
    assert_true(limit.passed);
    instance_free(instance);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_the_language),
        cmocka_unit_test(takes_only_the_bits_that_it_must),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
