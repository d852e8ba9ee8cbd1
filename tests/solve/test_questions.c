/* Conflicts, lists of witnesses and optima, against naive enumeration. */
#include "check/check.h"
#include "front/ask.h"
#include "solve/conflict.h"
#include "solve/unbounded.h"
#include "tests/support/generate.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"
#include "transform/closure/exclude.h"

enum { POSITIONS = 5, WORK = 30000, ORACLE_RUNS = 3000 };

typedef struct {
    Problem problem;
    Answer answer;
    Findings findings;
} Asked;

static void ask(Asked *it, Asking asking) {
    Error error = {0};
    assert_true(problem_ask(&it->problem, &asking, &(SolveOptions){.in_process = true},
                            &(Budget){.work = WORK}, &it->answer, &it->findings, &error));
}

static void asked_free(Asked *it) {
    problem_free(&it->problem);
    answer_free(&it->answer);
    findings_free(&it->findings);
}

static void require(Problem *problem, const char *format, ...) PRINTF_LIKE(2);
static void require(Problem *problem, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&text, format, arguments);
    va_end(arguments);
    assert_true(problem_require(problem, "test", text_string(&text), &(Error){0}));
    text_free(&text);
}

/* With `small`, no witness has more than POSITIONS, so the oracle sees them all. */
static Problem planted(Rng *rng, unsigned features, bool small) {
    Run run = {0};
    Problem problem = {.instance = planted_instance(rng, 3, POSITIONS, features, &run)};
    problem.statements = statements_of_instance(problem.instance);
    Text all = {0};
    for (uint32_t q = 0; q < instance_states(problem.instance); q++)
        text_format(&all, "%s%s", q ? "," : "", state_name(problem.instance, q));
    if (small)
        require(&problem, "|{%s}| <= %d", text_string(&all), POSITIONS);
    text_free(&all);
    run_free(&run);
    return problem;
}

static const char *some_state(Rng *rng, const Problem *problem) {
    return state_name(problem->instance, rng_below(rng, instance_states(problem->instance)));
}

/* The classes of the small terms that are accepted, sorted. */
static Ids accepted_classes(const Instance *instance, Classes *classes) {
    Terms terms = {0};
    oracle_all_terms(&instance->signature, POSITIONS, &terms);
    uint32_t *class_of = classes_of_terms(classes, &terms);
    Ids accepted = {0};
    for (uint32_t t = 0; t < terms_size(&terms); t++)
        if (oracle_accepts(instance, &terms, t))
            VEC_PUSH(accepted, class_of[t]);
    ids_make_set(&accepted);
    free(class_of);
    terms_free(&terms);
    return accepted;
}

TEST(lists_hold_each_class_once) {
    uint64_t several = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(40); seed++) {
        Rng rng = {seed};
        Asked it = {.problem = planted(&rng, WITH_EVERYTHING, true)};
        const Instance *instance = it.problem.instance;
        Budget budget = {0};
        Classes classes = classes_start(&instance->theory, &budget);
        Ids expected = accepted_classes(instance, &classes), found = {0};
        ask(&it, (Asking){.aim = AIM_LIST, .wanted = 1000});
        uint64_t size = 0;
        for (uint32_t i = 0; i < it.findings.witnesses.len; i++) {
            const Run *run = &it.findings.witnesses.at[i].run;
            assert_true(check_run(instance, run, &budget, NULL));
            assert_true(size <= run_positions_clamped(run));
            size = run_positions_clamped(run);
            uint32_t *class_of = run_classes(run, &classes);
            VEC_PUSH(found, class_of[run_root(run)]);
            free(class_of);
        }
        ids_make_set(&found);
        assert_int_equal(found.len, it.findings.witnesses.len);
        assert_true(span_within(ids_span(&found), ids_span(&expected)));
        assert_true(!it.findings.exhausted || found.len == expected.len);
        several += it.findings.exhausted && found.len > 1;
        VEC_FREE(expected);
        VEC_FREE(found);
        classes_free(&classes);
        asked_free(&it);
    }
    assert_enough(several, 40, 25);
}

TEST(excluding_classes_keeps_all_others) {
    uint64_t mixed = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(60); seed++) {
        Rng rng = {seed};
        Problem problem = planted(&rng, WITH_TESTS | WITH_EQUATIONS | WITH_DIFFERENT, false);
        Budget budget = {0};
        Classes classes = classes_start(&problem.instance->theory, &budget);
        Ids all = accepted_classes(problem.instance, &classes), halves[2] = {{0}}, origins = {0};
        for (uint32_t i = 0; i < all.len; i++)
            ids_append(&halves[rng_below(&rng, 2)], KEY(all.at[i]));
        Instance *rest =
            instance_excluding(problem.instance, &classes, ids_span(&halves[0]), &origins,
                               &(SizeLimit){USUAL_SIZE_LIMIT, &budget, false});
        Ids kept = accepted_classes(rest, &classes);
        assert_true(span_equal(ids_span(&kept), ids_span(&halves[1])));
        mixed += halves[0].len && halves[1].len;
        VEC_FREE(all);
        VEC_FREE(kept);
        VEC_FREE(halves[0]);
        VEC_FREE(halves[1]);
        VEC_FREE(origins);
        instance_free(rest);
        classes_free(&classes);
        problem_free(&problem);
    }
    assert_enough(mixed, 60, 30);
}

static bool has_small_witness(const Instance *instance) {
    Budget budget = {0};
    Classes classes = classes_start(&instance->theory, &budget);
    Ids accepted = accepted_classes(instance, &classes);
    bool some = accepted.len > 0;
    VEC_FREE(accepted);
    classes_free(&classes);
    return some;
}

/* Optimises a random sum, and returns the relation of a better value. The caller frees the sum. */
static const char *optimise(Asked *it, Rng *rng, Source *sum) {
    *sum = (Source){.name = mem_string("sum")};
    const char *bars = rng_below(rng, 2) ? "|" : "||", *first = some_state(rng, &it->problem);
    const char *second = some_state(rng, &it->problem);
    text_format(&sum->text, "2*|%s| %c %s%s%s - 3", first, rng_below(rng, 2) ? '+' : '-', bars,
                second, bars);
    bool least = rng_below(rng, 3) == 0;
    ask(it, (Asking){.aim = least ? AIM_LEAST : AIM_MOST, .sum = sum});
    return least ? "<" : ">";
}

TEST(optima_are_reached_and_never_bettered) {
    uint64_t proved = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(25); seed++) {
        Rng rng = {seed};
        Asked it = {.problem = planted(&rng, WITH_EVERYTHING, true)};
        Source sum;
        const char *better = optimise(&it, &rng, &sum), *value = text_string(&it.findings.value);
        assert_false(it.findings.unbounded);
        if (it.answer.verdict == VERDICT_NONEMPTY) {
            Problem exact;
            assert_true(problem_copy(&exact, &it.problem, &(Error){0}));
            require(&exact, "%s = %s", text_string(&sum.text), value);
            assert_true(check_witness(exact.instance, &it.answer.witness, &(Budget){0}, NULL));
            problem_free(&exact);
        }
        if (it.findings.optimal) {
            require(&it.problem, "%s %s %s", text_string(&sum.text), better, value);
            assert_false(has_small_witness(it.problem.instance));
            proved++;
        }
        source_free(&sum);
        asked_free(&it);
    }
    assert_enough(proved, 25, 50);
}

static bool grows_for_ever(const Instance *instance, const Witness *witness, uint32_t up,
                           uint32_t down) {
    Objective objective;
    objective_start(&objective);
    objective_add_positions(&objective, (Span){&down, down != up});
    objective_negate(&objective);
    objective_add_positions(&objective, KEY(up));
    bool proved = proved_unbounded(instance, &objective, witness,
                                   &(SolveOptions){.in_process = true}, &(Budget){.work = WORK});
    objective_free(&objective);
    return proved;
}

TEST(what_is_unbounded_has_far_better_witnesses) {
    uint64_t confirmed = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(50); seed++) {
        Rng rng = {seed};
        Problem problem = planted(
            &rng, seed % 2 ? WITH_EVERYTHING : WITH_COUNTS | WITH_EQUAL | WITH_BOOLEAN, false);
        const Instance *instance = problem.instance;
        uint32_t up = rng_below(&rng, instance_states(instance));
        uint32_t down = rng_below(&rng, instance_states(instance));
        /* A planted instance is too tightly constrained to grow, and seldom has a cycle. */
        while (problem.statements.list.len > 2)
            free(VEC_POP(problem.statements.list).text);
        require(&problem, "true");
        for (uint32_t q = 0; q < instance_states(instance); q++)
            automaton_add_rule(&problem.instance->automaton,
                               (Rule){signature_find(&instance->signature, "f", 2), q, 2, 0,
                                      (uint32_t[]){up, q}, NULL});
        Answer first = solve_with(instance, NULL, WORK);
        if (first.verdict == VERDICT_NONEMPTY &&
            grows_for_ever(instance, &first.witness, up, down)) {
            require(&problem, "|%s| - %d*|%s| >= 40", state_name(instance, up), up != down,
                    state_name(instance, down));
            Answer far = solve_with(instance, NULL, WORK);
            assert_int_not_equal(far.verdict, VERDICT_EMPTY);
            confirmed += far.verdict == VERDICT_NONEMPTY;
            answer_free(&far);
        }
        answer_free(&first);
        problem_free(&problem);
    }
    assert_enough(confirmed, 50, 10);
}

/* Under the statements of the conflict, but for one. */
static Verdict oracle_without(const Asked *it, uint32_t left_out) {
    Problem part = {.instance = instance_copy(it->problem.instance, NULL)};
    require(&part, "true");
    for (uint32_t i = 0; i < it->findings.conflict.list.len; i++)
        if (i != left_out)
            require(&part, "%s", it->findings.conflict.list.at[i].text);
    Verdict verdict = oracle_verdict(part.instance, ORACLE_RUNS, NULL);
    problem_free(&part);
    return verdict;
}

TEST(conflicts_conflict_and_need_each_part) {
    uint64_t confirmed = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(30); seed++) {
        Rng rng = {seed};
        Asked it = {.problem = planted(&rng, WITH_DECIDABLE, true)};
        require(&it.problem, "|%s| >= 2", some_state(&rng, &it.problem));
        require(&it.problem, "||%s|| >= 2", some_state(&rng, &it.problem));
        ask(&it, (Asking){.explain = true});
        assert_int_equal(it.findings.explained, it.answer.verdict == VERDICT_EMPTY);
        assert_true(!it.findings.explained || oracle_without(&it, NONE) != VERDICT_NONEMPTY);
        bool needed = it.findings.minimal;
        for (uint32_t i = 0; it.findings.minimal && i < it.findings.conflict.list.len; i++) {
            Verdict verdict = oracle_without(&it, i);
            assert_int_not_equal(verdict, VERDICT_EMPTY);
            needed &= verdict == VERDICT_NONEMPTY;
        }
        confirmed += needed;
        asked_free(&it);
    }
    assert_enough(confirmed, 30, 30);
}

static void interrupt(void *budget, const Answer *answer, const Findings *findings) {
    (void)answer;
    (void)findings;
    ((Budget *)budget)->stop = STOP_CANCELLED;
}

TEST(an_interrupted_explanation_says_so) {
    Asked it = {.problem.instance = must_read("Final States q Transitions z -> q s(q) -> q")};
    require(&it.problem, "|q| > 0; |q| > 2; |q| < 2");
    Budget budget = {0};
    Asking asking = {.explain = true, .report = interrupt, .context = &budget};
    assert_true(problem_ask(&it.problem, &asking, &(SolveOptions){.in_process = true}, &budget,
                            &it.answer, &it.findings, &(Error){0}));
    assert_int_equal(it.findings.conflict.list.len, 3);
    assert_false(it.findings.minimal);
    assert_string_equal(text_string(&it.findings.unfinished), "interrupted");
    asked_free(&it);
}

typedef struct {
    uint32_t trials;
    Verdict otherwise;
} Three;

static Verdict three_conflict(void *context, const Ids *demands) {
    Three *three = context;
    three->trials++;
    return span_within(KEY(17, 500, 998), ids_span(demands)) ? VERDICT_EMPTY : three->otherwise;
}

TEST(three_among_a_thousand_take_few_trials) {
    for (int sure = 0; sure < 2; sure++) {
        Ids demands = {0};
        for (uint32_t i = 0; i < 1000; i++)
            VEC_PUSH(demands, i);
        Three three = {0, sure ? VERDICT_NONEMPTY : VERDICT_UNKNOWN};
        assert_int_equal(conflict_narrow(&demands, three_conflict, &three, &(Budget){0}), sure);
        assert_true(span_equal(ids_span(&demands), KEY(17, 500, 998)));
        assert_in_range(three.trials, 3, 60);
        VEC_FREE(demands);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_hold_each_class_once),
        cmocka_unit_test(excluding_classes_keeps_all_others),
        cmocka_unit_test(optima_are_reached_and_never_bettered),
        cmocka_unit_test(what_is_unbounded_has_far_better_witnesses),
        cmocka_unit_test(conflicts_conflict_and_need_each_part),
        cmocka_unit_test(an_interrupted_explanation_says_so),
        cmocka_unit_test(three_among_a_thousand_take_few_trials),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
