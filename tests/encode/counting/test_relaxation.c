#include "automata/trim.h"
#include "check/check.h"
#include "encode/counting/cheapest.h"
#include "encode/counting/refine.h"
#include "encode/counting/relaxation.h"
#include "encode/counting/tallest.h"
#include "tests/support/oracle.h"
#include "tests/support/soundness.h"
#include "tests/support/test.h"

enum { CASES = 264 };

/* Unknown also if the refinement is too large. */
static SmtResult relaxed(Smt *smt, const Instance *instance, Precision precision, Detail detail,
                         SmtMode mode) {
    Budget budget = {.work = 2000};
    Refinement *refinement = refine(instance, precision, 300, &budget);
    if (refinement == NULL)
        return SMT_UNKNOWN;
    Formula formula = formula_new();
    Relaxation *relaxation = relax(&formula, refinement, ENCODING_CUTS, detail);
    smt_load(smt, &formula, mode, 0);
    SmtResult result = flow_check(&relaxation->flow, smt, (Span){0}, &budget);
    relaxation_free(relaxation);
    formula_free(&formula);
    refinement_free(refinement);
    return result;
}

static bool is_spared(Smt *smt, uint64_t seed, Precision precision, Detail detail) {
    Rng rng = {seed};
    Run planted;
    Instance *drawn = planted_instance(&rng, 3 + rng_below(&rng, 3), 20, WITH_EVERYTHING, &planted);
    Instance *instance = instance_trimmed(drawn);
    SmtResult result =
        relaxed(smt, instance, precision, detail, rng_percent(&rng, 25) ? SMT_LRA : SMT_SIMPLEX);
    if (result == SMT_UNSAT)
        fail_msg("seed %llu is refuted:\n%s", (unsigned long long)seed, instance_text(instance));
    instance_free(instance);
    instance_free(drawn);
    run_free(&planted);
    return result == SMT_SAT;
}

/* The engine reaches the finer relaxations only with time, so here each is checked directly: the
 * first rungs of each track of the ladder, at each detail. */
TEST(each_rung_spares_planted_runs) {
    static const Precision RUNGS[] = {
        {0},           {true, 0, 0},  {true, 2, 0},   {true, 4, 0}, {true, 8, 0},  {false, 2, 0},
        {false, 4, 0}, {false, 0, 8}, {false, 0, 24}, {true, 0, 8}, {true, 0, 24},
    };
    enum { DETAILS = DETAIL_ORDER + 1, WAYS = COUNT_OF(RUNGS) * DETAILS };
    Smt *smt = smt_new();
    uint64_t tried[WAYS] = {0}, models[WAYS] = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        uint64_t way = seed % WAYS;
        tried[way]++;
        models[way] += is_spared(smt, seed, RUNGS[way / DETAILS], (Detail)(way % DETAILS));
    }
    smt_free(smt);
    for (size_t way = 0; way < WAYS; way++) {
        Precision rung = RUNGS[way / DETAILS];
        if (way % DETAILS == 0)
            print_message("states %d, heights %u, singles %u:", rung.by_states, rung.heights,
                          rung.singles);
        print_message(" %llu/%llu%s", (unsigned long long)models[way],
                      (unsigned long long)tried[way], way % DETAILS == DETAIL_ORDER ? "\n" : "");
    }
    /* A short run gives a rung too few cases to be sure of a model. */
    for (size_t way = 0; way < WAYS; way++)
        if (tried[way] >= 4)
            assert_enough(models[way] * WAYS, CASES, 10);
}

TEST(any_precision_spares_planted_runs) {
    enum { MIXED = 60 };
    Smt *smt = smt_new();
    uint64_t models = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(MIXED); seed++) {
        Rng rng = {seed};
        Precision precision = {rng_percent(&rng, 70), rng_below(&rng, 2) * rng_below(&rng, 4),
                               rng_below(&rng, 2) * rng_below(&rng, 9)};
        models += is_spared(smt, ~seed, precision, (Detail)MIN(seed % 5, DETAIL_ORDER));
    }
    smt_free(smt);
    assert_enough(models, MIXED, 80);
}

/* A nonempty instance has a model, in the engine's formula and in the proof's. Returns whether Z3
 * found both. */
static bool both_spare(Smt *smt, const Instance *trimmed, Precision precision, uint64_t seed) {
    Detail detail = (Detail)(seed % 2);
    SmtResult result = relaxed(smt, trimmed, precision, detail, SMT_SIMPLEX);
    if (result == SMT_UNSAT)
        fail_msg("seed %llu is refuted:\n%s", (unsigned long long)seed, instance_text(trimmed));
    Sketch sketch = {0};
    sketch_note(&sketch, NOTE_PRECISION,
                KEY(precision.by_states, precision.heights, precision.singles, detail));
    bool asked = proof_spares(trimmed, &sketch, seed);
    sketch_free(&sketch);
    return asked && result == SMT_SAT;
}

/* Of cases with a table: those with both models, and those where one step further has none. */
typedef struct {
    Smt *smt;
    uint64_t spared, tight;
} Margins;

/* A random automaton with one or two keys above it, and a list of those at the top. The list has
 * the lightest terms of each key. */
typedef struct {
    Instance *instance;
    Ids weights, keys, counts;
    Run runs;
    uint32_t list;
} Keyed;

enum { SYMBOL_A = 0, SYMBOL_F = 5 };

static void add_key(Rng *rng, Keyed *keyed, uint32_t below) {
    Automaton *automaton = &keyed->instance->automaton;
    uint32_t key = instance_fresh_state(keyed->instance, "key"), like = rng_below(rng, below);
    for (uint32_t r = 0, rules = automaton->rules.len; r < rules; r++) {
        Rule rule = automaton->rules.at[r];
        if (rule.target == like || (rule.target < below && rng_percent(rng, 30))) {
            rule.target = key;
            automaton_add_rule(automaton, rule);
        }
    }
    VEC_PUSH(keyed->keys, key);
}

/* Puts up to `wanted` different terms of a key in the list. `end` is past the runs to choose from.
 */
static void list_lightest(Keyed *keyed, uint32_t key, uint32_t wanted, uint32_t end) {
    enum { HEAVIEST = 30 };
    uint32_t count = 0, top = run_state(&keyed->runs, keyed->list);
    for (uint32_t weight = 0; weight < HEAVIEST && count < wanted; weight++) {
        for (uint32_t node = 0; node < end && count < wanted; node++) {
            if (run_state(&keyed->runs, node) != key ||
                oracle_weight(&keyed->runs, node, keyed->weights.at) != weight)
                continue;
            uint32_t longer = run_add(&keyed->runs, SYMBOL_F, top, KEY(node, keyed->list));
            if (oracle_count(keyed->instance, &keyed->runs, longer, KEY(key), true) > count) {
                keyed->list = longer;
                count++;
            }
        }
    }
    VEC_PUSH(keyed->counts, count);
}

static Keyed random_keyed(Rng *rng) {
    Keyed keyed = {.instance = random_instance(rng, 3, rng_percent(rng, 25) ? WITH_EQUATIONS : 0)};
    Automaton *automaton = &keyed.instance->automaton;
    uint32_t below = automaton_states(automaton);
    for (uint32_t keys = 1 + rng_below(rng, 2); keys > 0; keys--)
        add_key(rng, &keyed, below);
    for (uint32_t q = 0; q < automaton_states(automaton); q++) {
        VEC_PUSH(keyed.weights, rng_below(rng, 4));
        automaton->final.at[q] = false;
    }
    keyed.runs = oracle_runs(automaton, 300);
    uint32_t end = run_size(&keyed.runs), top = instance_fresh_state(keyed.instance, "top");
    VEC_PUSH(keyed.weights, 0);
    automaton->final.at[top] = true;
    automaton_add_rule(automaton, (Rule){.symbol = SYMBOL_A, .target = top});
    keyed.list = run_add(&keyed.runs, SYMBOL_A, top, (Span){0});
    for (uint32_t i = 0; i < keyed.keys.len; i++) {
        automaton_add_rule(automaton,
                           (Rule){SYMBOL_F, top, 2, 0, KEY(keyed.keys.at[i], top).at, NULL});
        list_lightest(&keyed, keyed.keys.at[i], 2 + rng_below(rng, 10), end);
    }
    return keyed;
}

/* The instance with as many terms as the list has, within a weight; trimmed. */
static Instance *keyed_within(Keyed *keyed, uint32_t weight) {
    Constraint constraint = {0};
    Ids parts = {0};
    for (uint32_t i = 0; i < keyed->keys.len; i++) {
        uint32_t set = constraint_set(&constraint, KEY(keyed->keys.at[i]));
        if (i == 0)
            VEC_PUSH(parts, cond_compare(&constraint, COND_DIFFERENT, set, set));
        VEC_PUSH(parts, cond_count(&constraint, set, i > 0, REL_GE, keyed->counts.at[i]));
    }
    VEC_PUSH(parts, cond_weighing(&constraint, ids_span(&keyed->weights), REL_LE, weight));
    instance_constrain(keyed->instance, &constraint, cond_and(&constraint, ids_span(&parts)));
    VEC_FREE(parts);
    return instance_trimmed(keyed->instance);
}

static void try_lightest(Margins *margins, uint64_t seed) {
    Keyed keyed = random_keyed(&(Rng){seed});
    uint32_t weight = oracle_weight(&keyed.runs, keyed.list, keyed.weights.at);
    Instance *met = keyed_within(&keyed, weight),
             *missed = keyed_within(&keyed, MAX(weight, 1) - 1);
    Run planted = run_extract(&keyed.runs, keyed.list, NULL);
    assert_true(check_run(met, &planted, &(Budget){0}, NULL));
    CheapestTables tables = cheapest_tables(met);
    if (tables.len > 0) {
        margins->spared += both_spare(margins->smt, met, (Precision){0}, seed);
        margins->tight +=
            relaxed(margins->smt, missed, (Precision){0}, DETAIL_STATES, SMT_SIMPLEX) == SMT_UNSAT;
    }
    cheapest_tables_free(&tables);
    run_free(&planted);
    instance_free(met);
    instance_free(missed);
    instance_free(keyed.instance);
    run_free(&keyed.runs);
    VEC_FREE(keyed.weights);
    VEC_FREE(keyed.keys);
    VEC_FREE(keyed.counts);
}

/* The instance with at most so many classes of one set and at least so many positions of another;
 * trimmed. */
static Instance *tall_within(Instance *instance, Span set, uint32_t classes, Span counted,
                             uint32_t positions) {
    Constraint constraint = {0};
    uint32_t few = cond_count(&constraint, constraint_set(&constraint, set), true, REL_LE, classes);
    uint32_t many =
        cond_count(&constraint, constraint_set(&constraint, counted), false, REL_GE, positions);
    instance_constrain(instance, &constraint, cond_and(&constraint, KEY(few, many)));
    return instance_trimmed(instance);
}

/* The accepting run with the most counted positions among those with few classes, or NONE. */
static uint32_t fullest(const Instance *instance, const Run *runs, Span set, uint32_t classes,
                        Span counted, uint32_t *most) {
    uint32_t best = NONE;
    for (uint32_t node = 0; node < run_size(runs); node++) {
        if (!instance->automaton.final.at[run_state(runs, node)] ||
            oracle_count(instance, runs, node, set, true) > classes)
            continue;
        uint32_t count = oracle_count(instance, runs, node, counted, false);
        best = count > *most ? node : best;
        *most = MAX(*most, count);
    }
    return best;
}

static void try_fullest(Margins *margins, uint64_t seed) {
    Rng rng = {seed};
    Instance *instance = random_instance(&rng, 3, rng_percent(&rng, 25) ? WITH_EQUATIONS : 0);
    uint32_t states = instance_states(instance), classes = 1 + rng_below(&rng, 4), most = 0;
    Ids set = {0};
    ids_append(&set, KEY(rng_below(&rng, states), rng_below(&rng, states)));
    ids_make_set(&set);
    Span counted = KEY(rng_below(&rng, states));
    Run runs = oracle_runs(&instance->automaton, 200);
    uint32_t best = fullest(instance, &runs, ids_span(&set), classes, counted, &most);
    Instance *met = tall_within(instance, ids_span(&set), classes, counted, most),
             *missed = tall_within(instance, ids_span(&set), classes, counted, most + 1);
    TallestTables tables = tallest_tables(met);
    if (best != NONE && tables.len > 0) {
        Run planted = run_extract(&runs, best, NULL);
        assert_true(check_run(met, &planted, &(Budget){0}, NULL));
        margins->spared += both_spare(margins->smt, met, (Precision){0}, seed);
        margins->tight +=
            relaxed(margins->smt, missed, (Precision){0}, DETAIL_STATES, SMT_SIMPLEX) == SMT_UNSAT;
        run_free(&planted);
    }
    tallest_tables_free(&tables, met);
    instance_free(met);
    instance_free(missed);
    instance_free(instance);
    run_free(&runs);
    VEC_FREE(set);
}

/* With each constant a type of its own, the relaxation of a matching is exact. */
static void try_matching(Margins *margins, uint64_t seed) {
    Instance *drawn = random_matching(&(Rng){seed}, seed % 4 < 2),
             *instance = instance_trimmed(drawn);
    Precision singles = {.singles = 8};
    if (oracle_verdict(instance, 5000, NULL) == VERDICT_NONEMPTY)
        margins->spared += both_spare(margins->smt, instance, singles, seed);
    else
        margins->tight +=
            relaxed(margins->smt, instance, singles, DETAIL_RULES, SMT_SIMPLEX) == SMT_UNSAT;
    instance_free(instance);
    instance_free(drawn);
}

static void assert_margins(void (*try_case)(Margins *, uint64_t), uint64_t cases,
                           uint32_t spared_percent, uint32_t tight_percent) {
    Margins margins = {.smt = smt_new()};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(cases); seed++)
        try_case(&margins, seed);
    smt_free(margins.smt);
    print_message("%llu spared, %llu tight\n", (unsigned long long)margins.spared,
                  (unsigned long long)margins.tight);
    assert_enough(margins.spared, cases, spared_percent);
    assert_enough(margins.tight, cases, tight_percent);
}

TEST(the_lightest_different_terms_just_fit) {
    assert_margins(try_lightest, 40, 50, 35);
}

TEST(the_fullest_run_of_few_classes_just_fits) {
    assert_margins(try_fullest, 60, 15, 10);
}

TEST(a_key_has_each_single_class_once) {
    assert_margins(try_matching, 24, 45, 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_lightest_different_terms_just_fit),
        cmocka_unit_test(the_fullest_run_of_few_classes_just_fits),
        cmocka_unit_test(a_key_has_each_single_class_once),
        cmocka_unit_test(each_rung_spares_planted_runs),
        cmocka_unit_test(any_precision_spares_planted_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
