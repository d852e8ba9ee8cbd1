#include "tests/support/languages.h"
#include "tests/support/program.h"
#include "tests/support/test.h"
#include "transform/reduce/reduce.h"

static void assert_has_form(const Instance *instance, ReduceStage stage) {
    const Constraint *constraint = &instance->constraint;
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        assert_true(cond->kind != COND_IFF && cond->relation != REL_NE);
        for (uint32_t i = 0; i < cond->parts.len; i++) {
            CondKind part = constraint->conds.at[cond->parts.at[i]].kind;
            assert_true(cond->kind != COND_NOT || part == COND_EQUAL || part == COND_DIFFERENT);
            assert_true(stage > REDUCE_NORMALISE || part != COND_OR);
        }
        assert_true(stage < REDUCE_NEGATIONS || cond->kind != COND_NOT);
        assert_true(stage < REDUCE_COUNTS || (cond->kind != COND_LINEAR && cond->kind != COND_OR));
    }
    assert_true(stage < REDUCE_CLASSES || !profile_of(instance).natural_distinct);
}

/* Returns how many stages stayed within a small limit. */
static uint32_t compare_stages(const Instance *instance, const Terms *terms, uint32_t *accepted) {
    bool *expected = NEW(bool, terms_size(terms));
    for (uint32_t term = 0; term < terms_size(terms); term++)
        *accepted += expected[term] = is_member(instance, terms, term);
    ReduceStage stage = REDUCE_NORMALISE;
    for (; stage < REDUCE_STAGES; stage++) {
        Error error = {0};
        SizeLimit limit = {.most = 5000, .budget = &(Budget){0}};
        Instance *reduced = instance_reduced(instance, stage, &limit, &error);
        error_clear(&error);
        if (limit.passed)
            break;
        reduced = read_back(reduced);
        assert_has_form(reduced, stage);
        for (uint32_t term = 0; term < terms_size(terms); term++)
            if (is_member(reduced, terms, term) != expected[term])
                fail_msg("stage %d, term %u of\n%s", (int)stage, term, instance_text(instance));
        instance_free(reduced);
    }
    free(expected);
    return stage;
}

TEST(each_stage_keeps_the_language) {
    uint32_t accepted = 0;
    uint64_t cases = test_cases(50), stages = 0;
    for (uint64_t i = 0; i < cases; i++) {
        Terms terms = {0};
        Instance *instance = sample_instance(test_first_seed() + i, WITH_DECIDABLE, &terms);
        stages += compare_stages(instance, &terms, &accepted);
        terms_free(&terms);
        instance_free(instance);
    }
    assert_true(accepted > 0 && stages > 3 * cases);
}

static Instance *lists_with(const char *constraint) {
    Text text = {0};
    text_format(&text,
                "Ops nil:0 cons:2 a:0 b:0 c:0 Automaton A Final States top Transitions "
                "a -> p | q  b -> p  c -> q  nil -> top  cons(p,top) -> top "
                "cons(q,top) -> top Constraints %s",
                constraint);
    Instance *instance = must_read(text_string(&text));
    text_free(&text);
    return instance;
}

/* One constraint for each way of removing a literal, on the lists of up to three letters. */
TEST(each_kind_of_literal_keeps_the_language) {
    static const char *const CONSTRAINTS[] = {
        "not p !~ p",
        "not p ~ p",
        "not {p,q} !~ q; p !~ p",
        "not p ~ {p,q}",
        "||{p,q}|| = 2",
        "||p|| + 2*||q|| <= 3; |q| >= 1",
        "2*||p|| + |q| >= 5",
        "||p|| + ||q|| = 2; p ~ p",
        "||p|| != 2; p !~ p",
        "||q|| >= 1 <=> ||p|| <= 0",
    };
    Terms terms = {0};
    Ids lists = {0};
    VEC_PUSH(lists, term_make(&terms, 0, (Span){0}));
    for (uint32_t i = 0; i < 1 + 3 + 9; i++)
        for (uint32_t letter = 2; letter < 5; letter++)
            VEC_PUSH(lists,
                     term_make(&terms, 1, KEY(term_make(&terms, letter, (Span){0}), lists.at[i])));
    for (size_t i = 0; i < COUNT_OF(CONSTRAINTS); i++) {
        Instance *instance = lists_with(CONSTRAINTS[i]);
        uint32_t accepted = 0;
        assert_int_equal(compare_stages(instance, &terms, &accepted), REDUCE_STAGES);
        assert_in_range(accepted, 1, lists.len - 1);
        instance_free(instance);
    }
    VEC_FREE(lists);
    terms_free(&terms);
}

static void assert_refused(const char *constraint, const char *message) {
    Instance *instance = lists_with(constraint);
    char *text = instance_text(instance);
    expect(TABG(text, "reduce", "-", "--max-size", "10000"), 2, NULL, message);
    free(text);
    instance_free(instance);
}

TEST(says_which_stage_grew) {
    Text wide = {0}, negated = {0};
    for (int i = 1; i <= 20; i++) {
        text_format(&wide, "|p| != %d or |q| != %d;", 10 * i, 10 * i);
        text_format(&negated, "not %s %s %s;", i & 1 ? "p" : "{p,top}", i & 2 ? "~" : "!~",
                    i & 4 ? "q" : "{q,top}");
    }
    assert_refused(text_string(&wide), "the stage `normalise` grows past the size limit of 10000");
    assert_refused(text_string(&negated), "the stage `negations`");
    assert_refused("||p|| <= 100000000000000000000", "the stage `classes`");
    assert_refused("|p| >= 100000", "the stage `counts`, which removes |S|, grows");
    text_free(&wide);
    text_free(&negated);
}

TEST(bad_requests_are_errors) {
    assert_refused("|p| <= |q|", "`|p| - |q| <= 0` is not a natural inequality");
    expect(TABG(NULL, "reduce", "instances/examples/menu.tabg", "--until", "end"), 2, NULL,
           "there is no stage `end`");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_stage_keeps_the_language),
        cmocka_unit_test(each_kind_of_literal_keeps_the_language),
        cmocka_unit_test(says_which_stage_grew),
        cmocka_unit_test(bad_requests_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
