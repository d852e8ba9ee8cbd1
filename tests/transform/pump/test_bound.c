#include "base/rng.h"
#include "tests/support/program.h"
#include "tests/support/test.h"
#include "transform/pump/bound.h"

static uint32_t sum_of(const Bound *bound, uint32_t pair, bool checked) {
    Span multiset = bound_multiset(bound, pair, checked);
    uint32_t sum = 0;
    for (uint32_t i = 0; i < multiset.len; i++) {
        assert_true(table_key(&bound->tuples, multiset.at[i]).len > 0);
        sum += table_key(&bound->tuples, multiset.at[i]).len;
    }
    return sum;
}

static bool counts_below(Span small, Span large) {
    for (uint32_t i = 0; i < small.len; i++) {
        int spare = 0;
        for (uint32_t k = 0; k < MAX(small.len, large.len); k++)
            spare += (k < large.len && large.at[k] == small.at[i]) -
                     (k < small.len && small.at[k] == small.at[i]);
        if (spare < 0)
            return false;
    }
    return true;
}

/* Tries every injection. `used` has a bit for each tuple of `large`. */
static bool naively_below(const Table *tuples, Span small, Span large, uint32_t used) {
    for (uint32_t l = 0; small.len && l < large.len; l++)
        if (!(used >> l & 1) &&
            counts_below(table_key(tuples, small.at[0]), table_key(tuples, large.at[l])) &&
            naively_below(tuples, (Span){small.at + 1, small.len - 1}, large, used | 1U << l))
            return true;
    return small.len == 0;
}

static bool may_come_next(const Bound *bound, uint32_t arity, Span before, uint32_t pair) {
    uint32_t last = before.at[before.len - 1];
    bool fine = sum_of(bound, pair, false) + sum_of(bound, pair, true) <=
                arity * sum_of(bound, last, false) + sum_of(bound, last, true);
    for (uint32_t i = 0; fine && i < before.len; i++)
        fine = !naively_below(&bound->tuples, bound_multiset(bound, before.at[i], false),
                              bound_multiset(bound, pair, false), 0) ||
               !naively_below(&bound->tuples, bound_multiset(bound, before.at[i], true),
                              bound_multiset(bound, pair, true), 0);
    return fine;
}

/* The longest way to go on with any of the pairs. */
static uint32_t longest(const Bound *bound, uint32_t arity, Ids *sequence) {
    uint32_t best = sequence->len;
    for (uint32_t pair = 0; pair < table_size(&bound->pairs); pair++) {
        if (!may_come_next(bound, arity, ids_span(sequence), pair))
            continue;
        VEC_PUSH(*sequence, pair);
        uint32_t length = longest(bound, arity, sequence);
        best = MAX(best, length);
        sequence->len--;
    }
    return best;
}

/* Also checks the sequence against the definition. */
static uint32_t length_for(uint32_t arity, uint32_t states, bool exact) {
    Bound bound = bound_of(arity, states, &(SizeLimit){2000, &(Budget){0}, false});
    const Ids *sequence = &bound.sequence;
    assert_int_equal(bound.exact, exact);
    assert_true(sum_of(&bound, sequence->at[0], false) == 1 &&
                sum_of(&bound, sequence->at[0], true) == 0);
    for (uint32_t i = 1; i < sequence->len; i++)
        assert_true(may_come_next(&bound, arity, (Span){sequence->at, i}, sequence->at[i]));
    uint32_t length = sequence->len;
    if (exact && length < 10) {
        bound.sequence.len = 1;
        assert_int_equal(longest(&bound, arity, &bound.sequence), length);
    }
    bound_free(&bound);
    return length;
}

TEST(knows_the_small_values) {
    for (uint32_t n = 1; n <= 6; n++)
        assert_int_equal(length_for(1, n, true), 2 * n + 1);
    /* One more than the partitions of the numbers up to a. */
    static const uint32_t ONE_STATE[] = {2, 3, 5, 8, 13, 20, 31};
    for (uint32_t a = 0; a < COUNT_OF(ONE_STATE); a++)
        assert_int_equal(length_for(a, 1, true), ONE_STATE[a]);
}

TEST(a_lower_bound_has_its_sequence) {
    assert_true(length_for(2, 2, false) > 100);
    assert_true(length_for(3, 3, false) > 100);
}

static Ids random_multiset(Rng *rng, Table *tuples, uint32_t count) {
    Ids multiset = {0}, tuple = {0};
    while (multiset.len < count) {
        for (tuple.len = 0; tuple.len == 0 || rng_percent(rng, 55);)
            VEC_PUSH(tuple, rng_below(rng, 2));
        ids_sort(&tuple);
        VEC_PUSH(multiset, table_add(tuples, ids_span(&tuple)));
    }
    VEC_FREE(tuple);
    return multiset;
}

TEST(the_ordering_agrees_with_trying_every_injection) {
    uint32_t outcomes[2] = {0};
    for (uint64_t i = 0; i < test_cases(150); i++) {
        Rng rng = {test_first_seed() + i};
        Table tuples = {0};
        Ids small = random_multiset(&rng, &tuples, rng_below(&rng, 10));
        Ids large = random_multiset(&rng, &tuples, small.len + rng_below(&rng, 2));
        bool below = naively_below(&tuples, ids_span(&small), ids_span(&large), 0);
        assert_int_equal(
            multiset_below(&tuples, ids_span(&small), ids_span(&large), NULL, &(Budget){0}), below);
        outcomes[below]++;
        VEC_FREE(small);
        VEC_FREE(large);
        table_free(&tuples);
    }
    assert_true(outcomes[0] > 0 && outcomes[1] > 0);
}

TEST(the_command_says_which_it_found) {
    expect(TABG(NULL, "bound", "2", "1"), 0,
           "5\nB(2,1) is exactly that. A longest sequence:\n  [<1>]  []\n  []  [<2>]\n", NULL);
    expect(TABG(NULL, "bound", "2", "2", "--max-size", "500"), 3, "only a lower bound", NULL);
    expect(TABG(NULL, "bound", "3", "3", "--timeout", "0.05", "--max-size", "2000000000"), 3, NULL,
           NULL);
    expect(TABG(NULL, "bound", "2", "0"), 2, NULL, "STATES");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(knows_the_small_values),
        cmocka_unit_test(a_lower_bound_has_its_sequence),
        cmocka_unit_test(the_ordering_agrees_with_trying_every_injection),
        cmocka_unit_test(the_command_says_which_it_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
