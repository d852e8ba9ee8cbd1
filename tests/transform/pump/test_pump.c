#include "tests/support/generate.h"
#include "tests/support/program.h"
#include "tests/support/test.h"
#include "transform/pump/pump.h"

static const char MENU[] = "instances/examples/menu.tabg";
static const char PAPERS_TERM[] = "M(c1,N(c2,c0),L(c2,N(c2,c0),L(c3,N(c2,c0),L0(c4,N(c2,c0)))))";

static const char *answer_for(const char *file, const char *term) {
    Outcome answer = TABG(NULL, "member", file, term, "--json");
    const char *path = scratch_file("answer.json", answer.out);
    expect(answer, 0, "\"accepted\"", NULL);
    return path;
}

TEST(reproduces_the_papers_tables) {
    const char *answer = answer_for(MENU, PAPERS_TERM);
    expect(TABG(NULL, "pump", MENU, answer), 0,
           "5  {root}                    {}               {}\n"
           "4  {3}                       {2}              {1}\n"
           "3  {3.3}                     {2, 3.2}         {1, 3.1}\n"
           "2  {3.3.3}                   {2, 3.2, 3.3.2}  {1, 3.1, 3.3.1}\n"
           "1  {2, 3.2, 3.3.2, 3.3.3.2}  {}               {1, 3.1, 3.3.1, 3.3.3.1}\n",
           NULL);
#define ID "<0,0,1,0,0,0>"
    expect(TABG(NULL, "pump", MENU, answer), 0,
           "5  [<0,0,0,0,0,1>]  []               []\n"
           "4  [<0,0,0,0,1,0>]  [<0,0,0,1,0,0>]  [" ID "]\n"
           "3  [<0,0,0,0,1,0>]  [<0,0,0,2,0,0>]  [" ID "," ID "]\n"
           "2  [<0,0,0,0,1,0>]  [<0,0,0,3,0,0>]  [" ID "," ID "," ID "]\n"
           "1  [<0,0,0,4,0,0>]  []               [" ID "," ID "," ID "," ID "]\n",
           NULL);
}

TEST(reproduces_the_papers_pumping) {
    expect(TABG(NULL, "pump", MENU, answer_for(MENU, PAPERS_TERM)), 0,
           "from height 4 to 3:\n  I(1) = 1\n  I(2) = 2\n  I(3) = 3.3\n\n"
           "The pumped run, of height 4, passes the check:\n"
           "term: M(c1,N(c2,c0),L(c3,N(c2,c0),L0(c4,N(c2,c0))))\n",
           NULL);
}

TEST(pumps_until_none_is_left) {
    const char *answer = answer_for(MENU, PAPERS_TERM);
    Outcome last = TABG(NULL, "pump", MENU, answer, "--all", "--json");
    expect(TABG(last.out, "check", MENU, "-"), 0, "valid", NULL);
    expect(TABG(last.out, "pump", MENU, "-"), 0, "unpumpable\nterm: M(c1,N(c2,c0),L0(c4,N(c2,c0)))",
           NULL);
    outcome_free(&last);
    expect(TABG(NULL, "pump", MENU, answer, "--dot"), 0, "subgraph cluster_after", NULL);
    expect(TABG(NULL, "pump", MENU, answer, "--from", "3"), 0, "from height 3 to 2", NULL);
    expect(TABG(NULL, "pump", MENU, answer, "--to", "1"), 0, "no pump-injection for those", NULL);
}

TEST(says_when_the_constraint_is_not_kept) {
    const char *file =
        scratch_file("long.tabg", "Ops a:0 s:1 Automaton A Final States q Transitions "
                                  "a -> q  s(q) -> q Constraints |q| >= 4");
    const char *answer = answer_for(file, "s(s(s(a)))");
    expect(TABG(NULL, "pump", file, answer), 0,
           "unpumpable\nThe constraint is outside what pumping keeps, because of how it uses "
           "`|q| >= 4`",
           NULL);
    expect(TABG(NULL, "pump", file, answer), 0, "fails the check (the constraint fails", NULL);
    expect(TABG(NULL, "pump", file, answer_for(file, "s(s(s(s(s(a)))))"), "--all", "--json"), 0,
           "\"pumpings\": 2", "outside what pumping keeps");
}

TEST(pumps_the_run_of_a_hedge_automaton) {
    const char *file = scratch_file("hedge.tabg", "Ops a b Hedge H Final States q Transitions "
                                                  "b -> p  a(p* q?) -> q Constraints q !~ q");
    expect(TABG(NULL, "pump", file, answer_for(file, "a(b,a(b,b,a(b)))")), 0, "term: a(b,b,a(b))\n",
           NULL);
}

TEST(bad_answers_are_errors) {
    const char *answer = answer_for(MENU, PAPERS_TERM);
    expect(TABG(NULL, "pump", MENU, answer, "--max-size", "5"), 2, NULL, "--max-size raises it");
    expect(TABG(NULL, "pump", MENU, answer, "--from", "2", "--to", "3"), 2, NULL, "below --from");
    expect(TABG("{\"witness\": {\"nodes\": [{\"symbol\": \"c1\", \"state\": \"d\", \"children\": "
                "[]}]}}",
                "pump", MENU, "-"),
           2, NULL, "not an accepting run");
    expect(TABG("{\"verdict\": \"empty\"}", "pump", MENU, "-"), 2, NULL, "error");
}

/* The definition of a pump-injection, tried position by position. */
typedef struct {
    const Levels *levels;
    Ids sources, targets, images;
} Trial;

static uint32_t height_at(const Levels *levels, uint32_t position) {
    return levels->height[levels->positions.at[position].node];
}

static uint32_t class_at(const Levels *levels, uint32_t position) {
    return levels->class_of[levels->positions.at[position].node];
}

static Ids cut_at(const Levels *levels, uint32_t i) {
    Ids cut = {0};
    for (uint32_t p = 0; p < levels->positions.len; p++)
        if (height_at(levels, p) <= i &&
            (p == 0 || height_at(levels, levels->positions.at[p].parent) > i))
            VEC_PUSH(cut, p);
    return cut;
}

static bool may_send(const Trial *trial, uint32_t i, uint32_t j, uint32_t at, uint32_t image) {
    const Levels *levels = trial->levels;
    uint32_t source = trial->sources.at[at], high = height_at(levels, source);
    uint32_t low = height_at(levels, image);
    bool fine = position_state(levels, source) == position_state(levels, image) &&
                (high == 0 ? image == source : low > 0 && (high == i) == (low == j));
    for (uint32_t k = 0; k < at; k++)
        fine = fine && trial->images.at[k] != image &&
               (class_at(levels, trial->sources.at[k]) == class_at(levels, source)) ==
                   (class_at(levels, trial->images.at[k]) == class_at(levels, image));
    return fine;
}

static bool can_extend(Trial *trial, uint32_t i, uint32_t j, uint32_t at) {
    for (uint32_t t = 0; at < trial->sources.len && t < trial->targets.len; t++) {
        trial->images.at[at] = trial->targets.at[t];
        if (may_send(trial, i, j, at, trial->targets.at[t]) && can_extend(trial, i, j, at + 1))
            return true;
    }
    return at == trial->sources.len;
}

static uint32_t height_of(const Instance *instance, const Run *run) {
    Levels levels;
    assert_true(levels_of(&levels, &instance->theory, run, &(SizeLimit){100, &(Budget){0}, false}));
    uint32_t height = levels_height(&levels);
    levels_free(&levels);
    return height;
}

/* Returns whether there is a pumping. */
static bool compare_with_definition(const Instance *instance, Levels *levels, uint32_t i,
                                    uint32_t j) {
    Trial trial = {levels, cut_at(levels, i), cut_at(levels, j), {0}};
    VEC_RESIZE(trial.images, trial.sources.len);
    Pumping pumping = pump(instance, levels, (PumpRequest){i, j, false}, &(Budget){0});
    bool exists = can_extend(&trial, i, j, 0);
    assert_int_equal(pumping.outcome != PUMP_NONE, exists);
    assert_true(pumping.outcome != PUMP_REFUSED || pump_unkept_atom(&instance->constraint) != NONE);
    if (exists)
        assert_int_equal(height_of(instance, &pumping.run), levels_height(levels) - (i - j));
    for (uint32_t at = 0; exists && at < trial.sources.len; at++) {
        trial.images.at[at] = pumping.images.at[at];
        assert_int_equal(pumping.sources.at[at], trial.sources.at[at]);
        assert_true(span_contains(ids_span(&trial.targets), pumping.images.at[at]) &&
                    may_send(&trial, i, j, at, pumping.images.at[at]));
    }
    pumping_free(&pumping);
    VEC_FREE(trial.sources);
    VEC_FREE(trial.targets);
    VEC_FREE(trial.images);
    return exists;
}

TEST(finds_exactly_the_injections_of_the_definition) {
    uint32_t outcomes[2] = {0};
    for (uint64_t seed = test_first_seed(), left = test_cases(500); left > 0; seed++, left--) {
        Run run;
        unsigned features =
            seed % 2 ? WITH_EVERYTHING : WITH_TESTS | WITH_EQUATIONS | WITH_EQUAL | WITH_DIFFERENT;
        Instance *instance = planted_instance(&(Rng){seed}, 3, 14, features, &run);
        Levels levels;
        assert_true(
            levels_of(&levels, &instance->theory, &run, &(SizeLimit){100, &(Budget){0}, false}));
        for (uint32_t i = 2; i <= levels_height(&levels); i++)
            for (uint32_t j = 1; j < i; j++)
                outcomes[compare_with_definition(instance, &levels, i, j)]++;
        levels_free(&levels);
        run_free(&run);
        instance_free(instance);
    }
    assert_true(outcomes[0] > 0 && outcomes[1] > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reproduces_the_papers_tables),
        cmocka_unit_test(reproduces_the_papers_pumping),
        cmocka_unit_test(pumps_until_none_is_left),
        cmocka_unit_test(says_when_the_constraint_is_not_kept),
        cmocka_unit_test(pumps_the_run_of_a_hedge_automaton),
        cmocka_unit_test(bad_answers_are_errors),
        cmocka_unit_test(finds_exactly_the_injections_of_the_definition),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
