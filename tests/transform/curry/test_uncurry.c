#include "tests/support/languages.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"
#include "transform/curry/curry.h"
#include "transform/curry/uncurry.h"

static Instance *there_and_back(const Instance *hedge) {
    Curried curried;
    Budget budget = {0};
    assert_true(curry(&curried, hedge, &budget));
    Instance *back = instance_uncurried(
        curried.ranked, curried.apply, &(SizeLimit){USUAL_SIZE_LIMIT, &budget, false}, &(Error){0});
    curried_free(&curried);
    return read_back(back);
}

static void assert_comes_back_as(const char *regex, const char *expected) {
    Text text = {0};
    text_format(&text,
                "Ops a b Hedge H States p q r top Final States top Transitions "
                "b -> p | q | r  a(%s) -> top",
                regex);
    Instance *hedge = must_read(text_string(&text)), *back = there_and_back(hedge);
    char *written = instance_text(back);
    text_clear(&text);
    text_format(&text, "a(%s) -> top", expected);
    assert_contains(written, text_string(&text));
    free(written);
    text_free(&text);
    instance_free(hedge);
    instance_free(back);
}

TEST(expressions_come_back_short) {
    assert_comes_back_as("p p* q? r*", "p+ q? r*");
    assert_comes_back_as("p? q? r? top?", "p? q? r? top?");
    assert_comes_back_as("p* q* r* top*", "p* q* r* top*");
    assert_comes_back_as("(p* q*)*", "(p | q)*");
    assert_comes_back_as("p q | p r", "p (q | r)");
    assert_comes_back_as("(p q?)+ r", "(p q?)+ r");
    assert_comes_back_as("(p|q)* p (p|q) (p|q) (p|q) (p|q)",
                         "(p | q)* p (p | q) (p | q) (p | q) (p | q)");
}

TEST(hedge_automata_keep_their_language) {
    uint32_t accepted = 0;
    for (uint64_t i = 0; i < test_cases(40); i++) {
        Terms terms = {0};
        Instance *hedge = sample_instance(5 * (test_first_seed() + i) + 4, 0, &terms);
        Instance *back = there_and_back(hedge);
        for (uint32_t term = 0; term < terms_size(&terms); term++) {
            bool expected = is_member(hedge, &terms, term);
            assert_int_equal(is_member(back, &terms, term), expected);
            accepted += expected;
        }
        terms_free(&terms);
        instance_free(hedge);
        instance_free(back);
    }
    assert_true(accepted > 0);
}

/* Each state may be a left and a right child, as in the automaton of a formula. */
static Instance *random_stepwise(Rng *rng) {
    Instance *ranked = must_read("Ops a:0 b:0 @:2 Automaton A States p q r s Final States s "
                                 "Transitions a -> p  b -> q");
    for (uint32_t rules = 4 + rng_below(rng, 12); rules > 0; rules--) {
        uint32_t children[] = {rng_below(rng, 4), rng_below(rng, 4)};
        uint32_t symbol = rng_percent(rng, 85) ? 2 : rng_below(rng, 2);
        automaton_add_rule(&ranked->automaton, (Rule){symbol, rng_below(rng, 4),
                                                      symbol == 2 ? 2 : 0, 0, children, NULL});
    }
    return ranked;
}

TEST(any_stepwise_automaton_keeps_its_language) {
    uint32_t accepted = 0;
    for (uint64_t i = 0; i < test_cases(40); i++) {
        Instance *ranked = random_stepwise(&(Rng){test_first_seed() + i});
        Budget budget = {0};
        Instance *hedge = read_back(instance_uncurried(
            ranked, 2, &(SizeLimit){USUAL_SIZE_LIMIT, &budget, false}, &(Error){0}));
        Curried again;
        assert_true(curry(&again, hedge, &budget));
        Terms terms = {0};
        oracle_all_terms(&ranked->signature, 9, &terms);
        for (uint32_t term = 0; term < terms_size(&terms); term++) {
            bool expected = is_member(ranked, &terms, term);
            assert_int_equal(is_member(again.ranked, &terms, term), expected);
            accepted += expected;
        }
        terms_free(&terms);
        curried_free(&again);
        instance_free(hedge);
        instance_free(ranked);
    }
    assert_true(accepted > 0);
}

static void assert_refused(const char *constraint, uint64_t most, const char *message) {
    Text text = {0};
    text_format(&text,
                "Ops a:0 @:2 Automaton A States p q r Final States r Transitions "
                "a -> p  @(p,p) -> q  @(q,p) -> r Constraints %s",
                constraint);
    Instance *ranked = must_read(text_string(&text));
    Error error = {0};
    assert_null(instance_uncurried(ranked, 1, &(SizeLimit){most, &(Budget){0}, false}, &error));
    assert_contains(error.message, message);
    error_clear(&error);
    instance_free(ranked);
    text_free(&text);
}

TEST(refuses_what_it_cannot_write) {
    assert_refused("true", 2, "size limit of 2");
    assert_refused("|q| = 1", 100, "not in curried form");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_come_back_short),
        cmocka_unit_test(hedge_automata_keep_their_language),
        cmocka_unit_test(any_stepwise_automaton_keeps_its_language),
        cmocka_unit_test(refuses_what_it_cannot_write),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
