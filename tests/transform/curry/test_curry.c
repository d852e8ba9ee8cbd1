#include "base/rng.h"
#include "check/check.h"
#include "check/regex_match.h"
#include "solve/member/member.h"
#include "tests/support/languages.h"
#include "tests/support/oracle.h"
#include "tests/support/program.h"
#include "tests/support/test.h"
#include "transform/curry/curry.h"

enum { STATES = 3, SYMBOLS = 2 };

static void add_regex(Text *out, Rng *rng, uint32_t depth) {
    if (depth == 0 || rng_percent(rng, 35)) {
        text_format(out, "q%u", rng_below(rng, STATES));
    } else {
        text_add(out, "(");
        add_regex(out, rng, depth - 1);
        text_add(out, rng_percent(rng, 50) ? " " : " | ");
        add_regex(out, rng, depth - 1);
        text_add(out, ")");
    }
    text_add(out, (const char *[]){"*", "+", "?", "", "", ""}[rng_below(rng, 6)]);
}

static void add_atom(Text *out, Rng *rng, bool counts_only) {
    uint32_t p = rng_below(rng, STATES), q = rng_below(rng, STATES), n = rng_below(rng, 4);
    uint32_t kind = rng_below(rng, counts_only ? 2 : 5);
    text_add(out, rng_percent(rng, 20) ? "not " : "");
    if (kind == 0)
        text_format(out, "|q%u| = %u;", p, n);
    else if (kind == 1)
        text_format(out, "|q%u| > |q%u|;", p, q);
    else if (kind == 2)
        text_format(out, "||q%u|| = %u;", p, n);
    else
        text_format(out, "q%u %s q%u;", p, kind == 3 ? "~" : "!~", q);
}

static Instance *random_hedge(uint64_t seed, bool counts_only) {
    Rng rng = {seed};
    Text text = {0};
    text_add(&text, "Ops s0 s1 Hedge H States q0 q1 q2 Final States q0 Transitions s0 -> q1\n");
    for (uint32_t r = 2 + rng_below(&rng, 4); r-- > 0;) {
        text_format(&text, "s%u(", rng_below(&rng, SYMBOLS));
        add_regex(&text, &rng, 3);
        text_format(&text, ") -> q%u\n", r % STATES);
    }
    text_add(&text, "Constraints ");
    for (uint32_t atoms = 1 + rng_below(&rng, 2); atoms-- > 0;)
        add_atom(&text, &rng, counts_only);
    Instance *instance = must_read(text_string(&text));
    text_free(&text);
    return instance;
}

static Curried must_curry(const Instance *hedge) {
    Curried curried;
    assert_true(curry(&curried, hedge, &(Budget){0}));
    return curried;
}

/* The run on a small term that gives its positions the digits of *choice as states. */
static uint32_t label(const Terms *terms, uint32_t term, uint32_t *choice, Run *run) {
    uint32_t state = *choice % STATES;
    *choice /= STATES;
    Span below = term_children(terms, term);
    Ids children = {0};
    for (uint32_t i = 0; i < below.len; i++)
        VEC_PUSH(children, label(terms, below.at[i], choice, run));
    uint32_t node = run_add(run, term_symbol(terms, term), state, ids_span(&children));
    VEC_FREE(children);
    return node;
}

/* The first accepting run among all labellings of an unranked term; it has no nodes if none is. */
static Run naive_run(const Instance *hedge, const Terms *terms, uint32_t term) {
    for (uint32_t labelling = 0;; labelling += STATES) { /* the root is in q0 */
        Run run = {0};
        uint32_t left = labelling;
        label(terms, term, &left, &run);
        if (left == 0 && check_run(hedge, &run, &(Budget){0}, NULL))
            return run;
        run_free(&run);
        if (left > 0)
            return run;
    }
}

/* Membership finds a ranked run, and the answer is its unranked form. */
static void assert_run_comes_back(const Instance *hedge, const Terms *terms, uint32_t term) {
    Answer answer = {0};
    member(hedge, terms, term, &(Budget){0}, &answer);
    assert_int_equal(answer.verdict, VERDICT_NONEMPTY);
    Terms all = {table_copy(&terms->table)};
    uint32_t *spelt = run_terms(&answer.witness.run, &all);
    assert_int_equal(spelt[run_root(&answer.witness.run)], term);
    assert_true(check_run(hedge, &answer.witness.run, &(Budget){0}, NULL));
    free(spelt);
    terms_free(&all);
    answer_free(&answer);
}

static bool leads_to_acceptance(const WordAutomaton *words, uint32_t state, Span word) {
    bool found = word.len == 0 && words->at[state].accepting;
    const WordMoves *moves = &words->at[state].moves;
    for (uint32_t m = 0; !found && word.len > 0 && m < moves->len; m++)
        found = moves->at[m].letter == word.at[0] &&
                leads_to_acceptance(words, moves->at[m].to, (Span){word.at + 1, word.len - 1});
    return found;
}

/* Compares the two forms on each term of up to four nodes, and returns how many are accepted. */
static uint32_t compare_on_small_terms(const Instance *hedge) {
    Curried curried = must_curry(hedge);
    Terms ranked = {0}, unranked = {0};
    oracle_all_terms(&curried.ranked->signature, 7, &ranked);
    uint32_t accepted = 0;
    for (uint32_t t = 0; t < terms_size(&ranked); t++) {
        uint32_t term = uncurry_term(&ranked, t, &unranked);
        assert_int_equal(curry_term(&curried, &unranked, term, &ranked), t);
        Run run = naive_run(hedge, &unranked, term);
        if ((run_size(&run) > 0) != oracle_accepts(curried.ranked, &ranked, t))
            fail_msg("the forms differ on term %u of\n%s", t, instance_text(hedge));
        if (run_size(&run) > 0)
            assert_run_comes_back(hedge, &unranked, term);
        accepted += run_size(&run) > 0;
        run_free(&run);
    }
    terms_free(&ranked);
    terms_free(&unranked);
    curried_free(&curried);
    return accepted;
}

TEST(both_forms_accept_the_same_terms) {
    uint32_t accepted = 0;
    for (uint64_t i = 0; i < test_cases(60); i++) {
        Instance *hedge = random_hedge(test_first_seed() + i, false);
        accepted += compare_on_small_terms(hedge);
        instance_free(hedge);
    }
    assert_true(accepted > 0);
}

TEST(word_automata_match_as_the_expressions_do) {
    uint32_t matched = 0;
    for (uint64_t i = 0; i < test_cases(150); i++) {
        Rng rng = {i};
        Instance *hedge = random_hedge(test_first_seed() + i, false);
        Curried curried = must_curry(hedge);
        RegexMatcher matcher = {.hedge = &hedge->hedge};
        Ids word = {0};
        for (uint32_t trial = 0; trial < 300; trial++) {
            uint32_t r = rng_below(&rng, hedge->hedge.rules.len);
            for (word.len = 0; word.len < 10 && rng_percent(&rng, 75);)
                VEC_PUSH(word, rng_below(&rng, STATES));
            bool found = leads_to_acceptance(&curried.words.states, curried.words.start.at[r],
                                             ids_span(&word));
            assert_int_equal(
                found, regex_matches(&matcher, hedge->hedge.rules.at[r].regex, ids_span(&word)));
            matched += found;
        }
        VEC_FREE(word);

        regex_matcher_free(&matcher);
        curried_free(&curried);
        instance_free(hedge);
    }
    assert_true(matched > 0);
}

TEST(solving_agrees_with_small_terms) {
    uint32_t empty = 0;
    for (uint64_t i = 0; i < test_cases(25); i++) {
        Instance *hedge = random_hedge(test_first_seed() + i, true);
        Answer answer = solve_with(hedge, NULL, ALL_IT_TAKES);
        if (answer.verdict == VERDICT_EMPTY)
            assert_int_equal(compare_on_small_terms(hedge), 0);
        else
            assert_true(check_run(hedge, &answer.witness.run, &(Budget){0}, NULL));
        empty += answer.verdict == VERDICT_EMPTY;
        answer_free(&answer);
        instance_free(hedge);
    }
    assert_true(empty > 0);
}

TEST(rules_with_one_target_share_states) {
    Instance *hedge = must_read("Ops a b c Hedge H States p q r Final States q Transitions "
                                "a((p | q | r)*) -> q  b((r* p* q*)*) -> q  c(p (q|p|r)*) -> q");
    Curried curried = must_curry(hedge);
    assert_int_equal(curried.words.states.len, 2);
    curried_free(&curried);
    instance_free(hedge);
}

TEST(only_finished_nodes_are_counted) {
    assert_int_equal(verdict_of("Ops a b Hedge H States p q Final States q Transitions "
                                "b -> p  a(p+) -> q Constraints |q| = 1; |p| = 3",
                                NULL),
                     VERDICT_NONEMPTY);
}

TEST(a_wide_witness_is_spelt_out) {
    Instance *hedge = must_read("Ops a b Hedge H States p q Final States q Transitions "
                                "b -> p  a(p*) -> q Constraints |p| = 100000");
    Answer answer = solve_with(hedge, NULL, ALL_IT_TAKES);
    assert_int_equal(run_size(&answer.witness.run), 2);
    assert_int_equal(run_children(&answer.witness.run, 1).len, 100000);
    answer_free(&answer);
    instance_free(hedge);
}

TEST(the_command_prints_an_instance_that_reads_back) {
    Outcome curried = TABG("Ops a \"@\" Hedge H States p q q'1 Final States q Transitions "
                           "\"@\" -> p  a(p p+) -> q Constraints |p| = 3",
                           "curry", "-");
    expect(TABG(curried.out, "solve", "-"), 0, "@(@(@(a,@),@),@)", NULL);
    expect(TABG(curried.out, "curry", "-"), 2, NULL, "ranked already");
    outcome_free(&curried);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_forms_accept_the_same_terms),
        cmocka_unit_test(word_automata_match_as_the_expressions_do),
        cmocka_unit_test(solving_agrees_with_small_terms),
        cmocka_unit_test(rules_with_one_target_share_states),
        cmocka_unit_test(only_finished_nodes_are_counted),
        cmocka_unit_test(a_wide_witness_is_spelt_out),
        cmocka_unit_test(the_command_prints_an_instance_that_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
