/* Inclusion, complement and minimisation against naive determinisation, and term by term. */
#include "automata/antichain.h"
#include "solve/inclusion.h"
#include "tabg.h"
#include "tests/support/from_text.h"
#include "tests/support/generate.h"
#include "tests/support/languages.h"
#include "tests/support/program.h"
#include "tests/support/test.h"
#include "transform/closure/difference.h"
#include "transform/closure/minimise.h"

/* The states that a symbol leads to from sets of states, all as bits. */
static uint32_t states_after(const Instance *instance, uint32_t symbol, const uint32_t *sets) {
    uint32_t reached = 0;
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++) {
        const Rule *rule = &instance->automaton.rules.at[r];
        bool fits = rule->symbol == symbol;
        for (uint32_t i = 0; fits && i < rule->arity; i++)
            fits = sets[i] >> rule->children[i] & 1;
        reached |= (uint32_t)fits << rule->target;
    }
    return reached;
}

static bool has_final(const Instance *instance, uint32_t set) {
    for (uint32_t q = 0; q < instance_states(instance); q++)
        if (instance->automaton.final.at[q] && (set >> q & 1))
            return true;
    return false;
}

/* Determinises both at once. They have one signature, with arities up to 3. */
static bool naively_included(const Instance *a, const Instance *b) {
    Table pairs = {0};
    for (uint32_t known = NONE; known != table_size(&pairs);) {
        known = table_size(&pairs);
        for (uint32_t symbol = 0; symbol < signature_size(&a->signature); symbol++) {
            uint32_t arity = symbol_arity(&a->signature, symbol), choices = 1, sets[2][3] = {{0}};
            for (uint32_t i = 0; i < arity; i++)
                choices *= known;
            for (uint32_t choice = 0; choice < choices; choice++) {
                for (uint32_t i = 0, rest = choice; i < arity; i++, rest /= known)
                    for (int side = 0; side < 2; side++)
                        sets[side][i] = table_key(&pairs, rest % known).at[side];
                table_add(&pairs,
                          KEY(states_after(a, symbol, sets[0]), states_after(b, symbol, sets[1])));
            }
        }
    }
    bool included = true;
    for (uint32_t p = 0; p < table_size(&pairs); p++)
        included &=
            !has_final(a, table_key(&pairs, p).at[0]) || has_final(b, table_key(&pairs, p).at[1]);
    table_free(&pairs);
    return included;
}

static Answer included(const Instance *a, const Instance *b) {
    Answer answer = {0};
    include(a, b, &(SolveOptions){.in_process = true}, &(Budget){.work = 20000}, &answer);
    assert_false(answer.verdict == VERDICT_UNKNOWN && answer.cause == CAUSE_FAULT);
    return answer;
}

static Verdict difference(const Instance *a, const Instance *b) {
    Answer answer = included(a, b);
    Verdict verdict = answer.verdict;
    answer_free(&answer);
    return verdict;
}

/* More rules make inclusion likelier, and simulation less so. */
static void add_random_rules(Instance *instance, Rng *rng) {
    uint32_t states = instance_states(instance);
    for (uint32_t count = rng_below(rng, 30); count-- > 0;) {
        uint32_t symbol = rng_below(rng, signature_size(&instance->signature)), children[3];
        for (size_t i = 0; i < COUNT_OF(children); i++)
            children[i] = rng_below(rng, states);
        automaton_add_rule(&instance->automaton,
                           (Rule){symbol, rng_below(rng, states),
                                  symbol_arity(&instance->signature, symbol), 0, children, NULL});
    }
}

TEST(bare_inclusion_agrees_with_determinisation) {
    enum { CASES = 1500 };
    uint32_t by_simulation = 0, refuted = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        Instance *a = random_instance(&rng, 3, 0), *b = random_instance(&rng, 3, 0);
        add_random_rules(b, &rng);
        Answer answer = included(a, b);
        assert_int_equal(answer.verdict, naively_included(a, b) ? VERDICT_EMPTY : VERDICT_NONEMPTY);
        refuted += answer.verdict == VERDICT_NONEMPTY;
        by_simulation += strcmp(answer.engine, "simulation") == 0;
        /* A simulation spares the antichains most inclusions, so they are put to them directly. */
        Subsets subsets = subsets_of(&b->automaton, signature_size(&b->signature));
        uint32_t *symbols = matching_symbols(&a->signature, &b->signature);
        Run run = antichain_counterexample(&a->automaton, symbols, &subsets, NULL, &(Budget){0});
        assert_int_equal(run_size(&run) > 0, answer.verdict == VERDICT_NONEMPTY);
        run_free(&run);
        free(symbols);
        subsets_free(&subsets);
        answer_free(&answer);
        instance_free(a);
        instance_free(b);
    }
    assert_enough(refuted, CASES, 20);
    assert_enough(by_simulation, CASES, 10);
}

TEST(no_term_contradicts_an_inclusion_with_constraints) {
    enum { CASES = 60 };
    uint32_t verdicts[3] = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Terms terms = {0};
        Instance *a = sample_instance(seed, WITH_DECIDABLE, &terms),
                 *b = seed % 3 ? sample_partner(seed, a, seed % 3 == 1 ? 0 : WITH_DECIDABLE)
                               : instance_copy(a, NULL);
        Instance *other = sample_partner(seed, a, WITH_COUNTS | WITH_DIFFERENT);
        if (seed % 3 == 0 && instance_states(other) <= instance_states(b))
            instance_constrain(b, &other->constraint, constraint_root(&other->constraint));
        Verdict verdict = difference(a, b);
        verdicts[verdict]++;
        for (uint32_t term = 0; verdict == VERDICT_EMPTY && term < terms_size(&terms); term++)
            assert_true(!is_member(a, &terms, term) || is_member(b, &terms, term));
        terms_free(&terms);
        instance_free(a);
        instance_free(b);
        instance_free(other);
    }
    assert_enough(verdicts[VERDICT_EMPTY], CASES, 15);
    assert_enough(verdicts[VERDICT_NONEMPTY], CASES, 15);
}

static Instance *minimised(const Instance *instance, bool nondeterministic) {
    return read_back(instance_minimised(instance, nondeterministic,
                                        &(SizeLimit){USUAL_SIZE_LIMIT, &(Budget){0}, false},
                                        &(Error){0}));
}

static Instance *complement(const Instance *instance) {
    return instance_complement(instance, &(SizeLimit){USUAL_SIZE_LIMIT, &(Budget){0}, false},
                               &(Error){0});
}

TEST(complement_and_minimisation_have_the_right_terms) {
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(60); seed++) {
        Terms terms = {0};
        Instance *own = sample_instance(seed, 0, &terms), *rest = complement(own),
                 *least = minimised(own, false), *merged = minimised(own, true);
        for (uint32_t term = 0; term < MIN(terms_size(&terms), 300U); term++)
            assert_int_not_equal(is_member(own, &terms, term), is_member(rest, &terms, term));
        for (int way = 0; way < 4; way++) {
            const Instance *small = way / 2 ? least : merged;
            assert_int_equal(way % 2 ? difference(own, small) : difference(small, own),
                             VERDICT_EMPTY);
        }
        assert_true(instance_states(merged) <= instance_states(own));
        /* The least automaton depends only on the language. */
        Instance *back = complement(rest), *again = minimised(back, false);
        assert_true(own->unranked || instance_states(again) == instance_states(least));
        Instance *all[] = {own, rest, least, merged, back, again};
        for (size_t i = 0; i < COUNT_OF(all); i++)
            instance_free(all[i]);
        terms_free(&terms);
    }
}

TEST(a_reduced_hedge_automaton_has_no_useless_state) {
    static const char *const CASES[] = {
        "a -> p  b -> idle  g(never) -> never  f(p never* (p | never) never?) -> top "
        "f(never+) -> top  g(p) -> p  g(p never) -> p  h(only never) -> top  c -> only",
        "a -> idle  f(top idle) -> top",
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Text text = {0};
        text_format(&text, "Hedge H Final States top Transitions %s", CASES[i]);
        Instance *own = instance_from_text(text.at, &(Error){0}), *small = minimised(own, true);
        assert_int_equal(instance_states(small), i ? 0 : 2);
        assert_int_equal(small->hedge.rules.len, i ? 0 : 3);
        assert_int_equal(difference(own, small), VERDICT_EMPTY);
        assert_int_equal(difference(small, own), VERDICT_EMPTY);
        instance_free(own);
        instance_free(small);
        text_free(&text);
    }
}

#define PAIRS "Final States top Transitions a | b -> q f(q,q) -> top "
#define MIXED "Final States top Transitions a -> p b -> q f(p,q) | f(q,p) -> top "

TEST(the_commands_name_the_side_that_accepts) {
    const char *pairs = scratch_file("pairs", PAIRS), *mixed = scratch_file("mixed", MIXED);
    expect(TABG(PAIRS "Constraints q !~ q", "include", "-", mixed), 0, "included\nno term", NULL);
    expect(TABG(NULL, "include", pairs, mixed), 0, "not included\nterm: f(a,a)", NULL);
    expect(TABG(NULL, "equivalent", mixed, pairs, "--json"), 0, "\"accepted_by\": \"B\"", NULL);
    expect(TABG(PAIRS "Constraints q !~ q", "equivalent", "-", mixed), 0, "equivalent\neach", NULL);
    expect(TABG("Ops a:0 b:0 f:2 Formula ex1 x: label(x,b)", "include", mixed, "-"), 0,
           "included\n", NULL);
    expect(TABG("Ops a:0 b:0 f:2 Formula ex1 x: label(x,b)", "include", "-", mixed), 0,
           "not included\nterm: b", NULL);
    expect(TABG("Hedge H Final States q Transitions a -> q", "include", "-", mixed), 2, NULL,
           "A is unranked");
    expect(TABG(PAIRS "Constraints q !~ q", "minimise", "-"), 2, NULL, "takes no constraints");
    expect(TABG(NULL, "complement", mixed, "--max-size", "5"), 2, NULL, "--max-size raises it");
}

TEST(the_header_compares_and_constructs) {
    tabg_instance *pairs = tabg_parse(PAIRS, strlen(PAIRS), NULL, NULL),
                  *mixed = tabg_parse(MIXED, strlen(MIXED), NULL, NULL),
                  *rest = tabg_complement(pairs, NULL, NULL),
                  *least = tabg_minimise(mixed, false, NULL, NULL);
    tabg_answer *answers[] = {
        tabg_include(mixed, pairs, NULL, NULL), tabg_include(rest, pairs, NULL, NULL),
        tabg_equivalent(least, mixed, NULL, NULL), tabg_equivalent(mixed, pairs, NULL, NULL)};
    assert_string_equal(tabg_answer_accepted_by(answers[3]), "B");
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        assert_int_equal(tabg_answer_verdict(answers[i]), TABG_INCLUDED + i);
        tabg_answer_free(answers[i]);
    }
    tabg_instance_free(pairs);
    tabg_instance_free(mixed);
    tabg_instance_free(rest);
    tabg_instance_free(least);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bare_inclusion_agrees_with_determinisation),
        cmocka_unit_test(no_term_contradicts_an_inclusion_with_constraints),
        cmocka_unit_test(complement_and_minimisation_have_the_right_terms),
        cmocka_unit_test(a_reduced_hedge_automaton_has_no_useless_state),
        cmocka_unit_test(the_commands_name_the_side_that_accepts),
        cmocka_unit_test(the_header_compares_and_constructs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
