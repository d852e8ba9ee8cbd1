#include "automata/trim.h"
#include "tests/support/languages.h"
#include "tests/support/program.h"
#include "tests/support/test.h"
#include "transform/closure/intersect.h"
#include "transform/closure/union.h"

static uint32_t atoms_of(const Instance *instance) {
    return profile_of(instance).atoms;
}

static void assert_all_useful(const Instance *instance) {
    Instance *trimmed = instance_trimmed(instance), *compact = instance_compacted(trimmed);
    assert_int_equal(instance_states(compact), instance_states(instance));
    instance_free(trimmed);
    instance_free(compact);
}

TEST(union_and_intersection_have_the_right_terms) {
    uint32_t seen[3] = {0}; /* by how many sides accept */
    for (uint64_t seed = test_first_seed(), left = test_cases(50); left > 0; seed++, left--) {
        Terms terms = {0};
        Budget budget = {0};
        Error error = {0};
        Instance *a = sample_instance(seed, WITH_EVERYTHING, &terms);
        Instance *b = sample_partner(seed, a, WITH_EVERYTHING);
        Instance *either = read_back(instance_union(a, b, &budget, &error));
        Instance *both = read_back(
            instance_intersection(a, b, &(SizeLimit){USUAL_SIZE_LIMIT, &budget, false}, &error));
        assert_true(atoms_of(both) <= atoms_of(a) + atoms_of(b));
        if (!both->unranked)
            assert_all_useful(both);
        for (uint32_t term = 0; term < terms_size(&terms); term++) {
            int sides = is_member(a, &terms, term) + is_member(b, &terms, term);
            if (is_member(either, &terms, term) != (sides > 0) ||
                is_member(both, &terms, term) != (sides == 2))
                fail_msg("seed %llu, term %u", (unsigned long long)seed, term);
            seen[sides]++;
        }
        terms_free(&terms);
        instance_free(a);
        instance_free(b);
        instance_free(either);
        instance_free(both);
    }
    assert_true(seen[0] > 0 && seen[1] > 0 && seen[2] > 0);
}

static const char *pairs(const char *name, const char *rest) {
    Text text = {0};
    text_format(&text,
                "Ops a:0 b:0 f:2 Vars x y u v Automaton A Final States top Transitions "
                "a -> q  b -> q  f(q,q) -> top %s",
                rest);
    const char *path = scratch_file(name, text_string(&text));
    text_free(&text);
    return path;
}

static void assert_built_says(const char *command, const char *a, const char *b, const char *term,
                              const char *verdict) {
    Outcome built = TABG(NULL, command, a, b);
    expect(TABG(built.out, "member", "-", term), 0, verdict, NULL);
    outcome_free(&built);
}

TEST(a_lower_bound_binds_only_its_own_side) {
    const char *a = pairs("a", "Constraints ||q|| >= 2"), *b = pairs("b", "Constraints not q !~ q");
    assert_built_says("union", a, b, "f(a,a)", "accepted");
    assert_built_says("union", a, b, "f(a,b)", "accepted");
    assert_built_says("intersect", a, b, "f(a,b)", "rejected");
}

TEST(a_product_has_the_tests_of_both_sides) {
    const char *same = pairs("same", "where 1 ~ 2");
    assert_built_says("intersect", pairs("any", ""), same, "f(a,b)", "rejected");
    assert_built_says("intersect", same, pairs("any", ""), "f(b,b)", "accepted");
    expect(TABG(NULL, "intersect", same, pairs("other", "where 1 !~ 2")), 0,
           "States\nFinal States\nTransitions\n", NULL);
}

TEST(a_subterm_in_two_pairs_is_one_class) {
    const char *two = scratch_file("two", "Ops f:2 a:0 Automaton B Final States top Transitions "
                                          "a -> l | r  f(l,r) -> top");
    assert_built_says("intersect", pairs("one", "Constraints ||q|| = 1"), two, "f(a,a)",
                      "accepted");
}

TEST(theories_are_compared_by_what_they_say) {
    const char *a = pairs("a", "Equations f(x,y) = f(y,x)  f(a,x) = f(x,b)");
    const char *b = pairs("b", "Equations f(u,b) = f(u,a)  f(v,u) = f(u,v)");
    const char *c = pairs("c", "Equations f(x,y) = f(y,x)");
    expect(TABG(NULL, "union", a, b), 0, "Equations", NULL);
    expect(TABG(NULL, "union", a, c), 2, NULL, "different theories: equation 2 of the first");
    expect(TABG(NULL, "intersect", c, b), 2, NULL, "different theories: equation 1 of the second");
}

TEST(bad_operands_are_errors) {
    const char *hedge =
        scratch_file("hedge", "Ops a Hedge H Final States q Transitions a(q*) -> q");
    const char *any = pairs("any", "");
    expect(TABG(NULL, "union", any, hedge), 2, NULL, "the second automaton reads unranked terms");
    expect(TABG("", "union", "-", "-"), 2, NULL, "error");
    expect(TABG(NULL, "intersect", any, any, "--max-size", "4"), 2, NULL, "--max-size raises it");
}

TEST(each_operand_may_name_its_automaton) {
    const char *two =
        scratch_file("two", "Ops a:0 b:0 Automaton A Final States p Transitions a -> p "
                            "Automaton B Final States q Transitions b -> q");
    expect(TABG(NULL, "union", two, two, "--automaton", "B", "--automaton", "A"), 0,
           "Automaton B_or_A", NULL);
}

TEST(what_the_paper_rules_out_gets_a_sentence) {
    expect(TABG(NULL, "complement", "instances/examples/menu.tabg"), 2, NULL,
           "not closed under complement");
    expect(TABG(NULL, "universal", "a.tabg"), 2, NULL, "universality is undecidable");
    expect(TABG(NULL, "universality"), 2, NULL, "universality is undecidable");
    expect(TABG(NULL, "regularity", "a.tabg"), 2, NULL, "regular is undecidable");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(union_and_intersection_have_the_right_terms),
        cmocka_unit_test(a_lower_bound_binds_only_its_own_side),
        cmocka_unit_test(a_product_has_the_tests_of_both_sides),
        cmocka_unit_test(a_subterm_in_two_pairs_is_one_class),
        cmocka_unit_test(theories_are_compared_by_what_they_say),
        cmocka_unit_test(bad_operands_are_errors),
        cmocka_unit_test(each_operand_may_name_its_automaton),
        cmocka_unit_test(what_the_paper_rules_out_gets_a_sentence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
