#include "solve/member/member.h"
#include "syntax/read_term.h"
#include "tests/support/languages.h"
#include "tests/support/oracle.h"
#include "tests/support/program.h"
#include "tests/support/test.h"
#include "transform/curry/curry.h"

static const char MENU[] = "instances/examples/menu.tabg";

typedef struct {
    uint32_t accepted, rejected, searched;
} Count;

/* Tries every run; on a hedge automaton, every run of its curried form. */
static bool naive_member(const Instance *instance, const Terms *terms, uint32_t term) {
    if (!instance->unranked)
        return oracle_accepts(instance, terms, term);
    Curried curried;
    Terms ranked = {0};
    assert_true(curry(&curried, instance, &(Budget){0}));
    uint32_t root = curry_term(&curried, terms, term, &ranked);
    bool accepted = oracle_accepts(curried.ranked, &ranked, root);
    terms_free(&ranked);
    curried_free(&curried);
    return accepted;
}

static void compare_with_every_run(const Instance *instance, const Terms *terms, Count *count) {
    for (uint32_t term = 0; term < terms_size(terms); term++) {
        Answer answer = {0};
        member(instance, terms, term, &(Budget){0}, &answer);
        bool expected = naive_member(instance, terms, term);
        if (answer.verdict != (expected ? VERDICT_NONEMPTY : VERDICT_EMPTY))
            fail_msg("term %u is %s (%s) by\n%s", term, member_verdict_name(answer.verdict),
                     text_string(&answer.reason), instance_text(instance));
        count->accepted += expected;
        count->rejected += !expected;
        count->searched += answer.formula_size > 0;
        answer_free(&answer);
    }
}

TEST(agrees_with_trying_every_run) {
    Count count = {0};
    for (uint64_t i = 0; i < test_cases(100); i++) {
        Terms terms = {0};
        Instance *instance = sample_instance(test_first_seed() + i, WITH_EVERYTHING, &terms);
        compare_with_every_run(instance, &terms, &count);
        terms_free(&terms);
        instance_free(instance);
    }
    assert_true(count.accepted > 0 && count.rejected > 0);
}

/* Nearly every labelling is a run, so that the constraint alone decides, and Z3 is needed. */
TEST(agrees_where_many_choices_remain) {
    static const char *const TERMS[] = {"f(f(a,b),f(b,a))", "f(g(a),g(a))", "g(f(a,f(a,b)))"};
    Count count = {0};
    for (uint64_t i = 0; i < test_cases(40); i++) {
        Rng rng = {test_first_seed() + i};
        Instance *instance = random_instance(&rng, 3, WITH_EVERYTHING);
        uint32_t states = instance_states(instance);
        for (uint32_t r = 0; r < 20; r++) {
            uint32_t symbol = (const uint32_t[]){0, 1, 3, 5, 5}[r % 5];
            uint32_t children[] = {rng_below(&rng, states), rng_below(&rng, states)};
            automaton_add_rule(&instance->automaton,
                               (Rule){symbol, rng_below(&rng, states),
                                      symbol_arity(&instance->signature, symbol), 0, children,
                                      NULL});
        }
        Terms terms = {0};
        term_from_text("term", TERMS[i % COUNT_OF(TERMS)], &instance->signature, &terms,
                       &(Error){0});
        compare_with_every_run(instance, &terms, &count);
        terms_free(&terms);
        instance_free(instance);
    }
    assert_enough(count.searched, 40, 25);
}

TEST(says_why_it_rejects) {
    expect(TABG(NULL, "member", MENU, "M(c1,c5,L(c2,c5,L0(c1,c5)))"), 0,
           "rejected\n`id !~ id` fails: position 1 and position 3.3.1 hold equal terms\n", NULL);
    expect(TABG(NULL, "member", MENU, "M(c1,c5,L0(c2,c6))"), 0,
           "`t ~ t` fails: position 2 and position 3.2 hold different terms", NULL);
    expect(TABG(NULL, "member", MENU, "M(c1,c5,L0(L0(c1,c1),c5))"), 0,
           "no rule fits `L0` at position 3, whose children reach {l}, {d,n,id,t}", NULL);
    expect(TABG(NULL, "member", MENU, "L0(c1,c5)"), 0, "reaches no final state, only {l}", NULL);
    expect(TABG(NULL, "member", "instances/examples/twins-local.tabg", "--json", "a"), 0,
           "\"verdict\": \"rejected\"", NULL);
    expect(TABG("Ops a:0 b:0 f:2 Automaton A Final States q Transitions a -> q  b -> q "
                "f(q,q) -> q where 1 ~ 2",
                "member", "-", "f(a,b)"),
           0, "at the root, whose children reach {q}, {q}; the brother tests fail in f(q,q)", NULL);
}

static const char SHELF[] = "Ops shelf book x y Hedge H Final States top Transitions "
                            "x -> key  y -> key  book(key key?) -> b  shelf(b+) -> top ";

TEST(speaks_of_unranked_terms) {
    Text keyed = {0};
    text_format(&keyed, "%s Constraints key !~ key", SHELF);
    expect(TABG(keyed.at, "member", "-", "shelf(book(x),book(y))"), 0,
           "accepted\nterm: shelf(book(x),book(y))\nrun:  shelf:top(book:b(x:key),", NULL);
    expect(TABG(keyed.at, "member", "-", "shelf(book(x),book(y,x))"), 0,
           "position 1.1 and position 2.2 hold equal terms", NULL);
    expect(TABG(SHELF, "member", "-", "shelf(book(x),book,book(y))"), 0,
           "no rule fits `book` at position 2: it lacks children", NULL);
    expect(TABG(SHELF, "member", "-", "shelf(book(x),x,book(y))"), 0,
           "no rule fits `shelf` at the root: none goes on with child 2, which reaches {key}",
           NULL);
    text_free(&keyed);
}

TEST(takes_a_formula) {
    const char *keys = scratch_file("keys.mso", "Ops a:0 g:1 f:2 Formula ex2 X: "
                                                "(all1 x: x in X <=> label(x,g)) and X !~ X");
    Outcome answer = TABG(NULL, "member", keys, "f(g(a),g(f(a,a)))", "--json");
    assert_null(strstr(answer.out, "\"state\""));
    expect(TABG(answer.out, "check", keys, "-"), 0, "valid", NULL);
    expect(TABG(answer.out, "pump", keys, "-"), 2, NULL, "no states to pump");
    expect(answer, 0, "\"accepted\"", NULL);
    expect(TABG(NULL, "member", keys, "f(g(a),g(a))"), 0, "rejected", NULL);
}

static const char *repeated(const char *name, const char *start, const char *part,
                            const char *middle, const char *closing, uint32_t times) {
    Text text = {0};
    text_add(&text, start);
    for (uint32_t i = 0; i < times; i++)
        text_add(&text, part);
    text_add(&text, middle);
    for (uint32_t i = 0; i < times; i++)
        text_add(&text, closing);
    const char *path = scratch_file(name, text_string(&text));
    text_free(&text);
    return path;
}

TEST(takes_wide_and_deep_terms) {
    const char *wide = repeated("wide", "shelf(", "book(x),", "book(y))", "", 100000);
    expect(TABG(SHELF, "member", "-", "--term-file", wide), 0, "accepted", NULL);
    const char *deep = repeated("deep", "", "s(", "b", ")", 200000);
    expect(TABG("Ops a:0 b:0 s:1 Automaton A Final States q Transitions a -> q s(q) -> q", "member",
                "-", "--term-file", deep),
           0, "no rule fits `b` at position 1^200000\n", NULL);
}

static void assert_on_a_chain(const char *constraint, const char *said) {
    Text text = {0};
    text_format(&text,
                "Ops a:0 s:1 Automaton A Final States q Transitions a -> q  s(q) -> q | p "
                "s(p) -> r  s(r) -> q Constraints %s",
                constraint);
    const char *chain = repeated("chain", "", "s(", "a", ")", 3000);
    expect(TABG(text_string(&text), "member", "-", "--term-file", chain), 0, said, NULL);
    text_free(&text);
}

/* The states p and r come in pairs, each with a q above it. */
TEST(counts_among_thousands_of_choices) {
    assert_on_a_chain("|p| = 777", "accepted");
    assert_on_a_chain("|q| = |p| + 1000", "accepted");
    assert_on_a_chain("|p| >= 1001",
                      "`|p| >= 1001` fails: its left side can only be from 0 to 1000");
    assert_on_a_chain("not |p| <= 1000", "`not |p| <= 1000` fails");
    assert_on_a_chain("|{p,r}| = 5", "rejected");
    assert_on_a_chain("||p|| = 4 or not p !~ r", "accepted");
}

TEST(splits_the_positions_of_a_shared_subterm) {
    Text term = {0};
    text_add(&term, "$0 = a;");
    for (int i = 1; i <= 70; i++)
        text_format(&term, "$%d = f($%d,$%d);", i, i - 1, i - 1);
    text_add(&term, "$70");
    const char *file =
        scratch_file("split.tabg", "Ops a:0 f:2 Automaton A Final States q Transitions a -> p | r "
                                   "f(p,r) -> q  f(r,r) -> q  f(q,q) -> q "
                                   "Constraints |r| = 2*|p| + 1180591620717411303421");
    Outcome answer = TABG(NULL, "member", file, text_string(&term), "--json");
    assert_contains(answer.out, "\"accepted\"");
    expect(TABG(answer.out, "check", file, "-"), 0, "valid", NULL);
    outcome_free(&answer);
    text_free(&term);
}

TEST(a_spent_budget_gives_no_verdict) {
    Instance *instance = must_load(MENU);
    Terms terms = {0};
    uint32_t term = term_from_text("term", "c1", &instance->signature, &terms, &(Error){0});
    Answer answer = {0};
    member(instance, &terms, term, &(Budget){.stop = STOP_TIME}, &answer);
    assert_int_equal(answer.verdict, VERDICT_UNKNOWN);
    answer_free(&answer);
    terms_free(&terms);
    instance_free(instance);
}

TEST(bad_usage_is_an_error) {
    expect(TABG(NULL, "member", MENU), 2, NULL, "give a TERM or --term-file");
    expect(TABG(NULL, "member", MENU, "c1", "--term-file", "x"), 2, NULL, "not both");
    expect(TABG("", "member", "-", "--term-file", "-"), 2, NULL, "standard input");
    expect(TABG(NULL, "member", MENU, "M(c1,", "--json"), 2, "\"error\"", "<term>:1:");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_trying_every_run),
        cmocka_unit_test(agrees_where_many_choices_remain),
        cmocka_unit_test(says_why_it_rejects),
        cmocka_unit_test(speaks_of_unranked_terms),
        cmocka_unit_test(takes_a_formula),
        cmocka_unit_test(takes_wide_and_deep_terms),
        cmocka_unit_test(counts_among_thousands_of_choices),
        cmocka_unit_test(splits_the_positions_of_a_shared_subterm),
        cmocka_unit_test(a_spent_budget_gives_no_verdict),
        cmocka_unit_test(bad_usage_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
