/* Proofs of seeded instances: the empty ones get one, and no argument refutes a planted run. */
#include "base/rng.h"
#include "check/proof/proof.h"
#include "encode/counting/relaxation.h"
#include "solve/inclusion.h"
#include "solve/prove/prove.h"
#include "syntax/proof_text.h"
#include "tests/support/soundness.h"
#include "tests/support/test.h"

enum { WORK = 3000, MUTANTS = 12 };
static const SolveOptions IN_PROCESS = {.in_process = true};

/* Through its text. A proof that the work does not suffice for is not valid. */
static bool is_valid(const Instance *a, const Instance *b, const Proof *proof) {
    char name[] = "proof";
    Source source = {.name = name};
    write_proof(&source.text, proof);
    Proof read = {0};
    Text why = {0};
    Error error = {0};
    bool valid =
        read_proof(&source, &read, &error) &&
        check_proof(a, b, &read, NULL, &(Budget){.work = (uint64_t)4 * WORK}, &why, &error);
    error_clear(&error);
    text_free(&why);
    text_free(&source.text);
    proof_free(&read);
    return valid;
}

static Answer proved(const Instance *instance) {
    Answer answer = solve_with(instance, NULL, WORK);
    if (answer.verdict == VERDICT_EMPTY)
        prove(instance, &IN_PROCESS, &(Budget){.work = WORK}, &answer);
    return answer;
}

TEST(empty_instances_have_proofs) {
    enum { CASES = 120 };
    uint64_t empty = 0, valid = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Instance *instance = random_instance(&(Rng){seed}, 4, WITH_EVERYTHING);
        Answer answer = proved(instance);
        empty += answer.verdict == VERDICT_EMPTY;
        valid += proof_exists(&answer.proof);
        if (proof_exists(&answer.proof) && !is_valid(instance, NULL, &answer.proof))
            fail_msg("seed %llu: the proof is refused", (unsigned long long)seed);
        assert_true(answer.verdict != VERDICT_EMPTY ||
                    proof_exists(&answer.proof) != (answer.unproved.len > 0));
        answer_free(&answer);
        instance_free(instance);
    }
    print_message("%llu of %llu proved\n", (unsigned long long)valid, (unsigned long long)empty);
    assert_enough(valid, CASES, 25);
    assert_true(100 * valid >= 92 * empty);
}

static Instance *planted_of(uint64_t seed, Rng *rng, unsigned features) {
    Run run;
    Instance *instance =
        planted_instance(rng, 3 + (uint32_t)seed % 4, 6 + 4 * ((uint32_t)seed % 5), features, &run);
    run_free(&run);
    return instance;
}

TEST(no_precision_refutes_a_planted_run) {
    enum { CASES = 150 };
    static const Precision PRECISIONS[] = {{0},          {true, 0, 0},  {false, 2, 0},
                                           {true, 2, 0}, {false, 0, 4}, {true, 0, 4}};
    uint64_t asked = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        Instance *instance = planted_of(seed, &rng, WITH_EVERYTHING);
        Precision precision = PRECISIONS[rng_below(&rng, COUNT_OF(PRECISIONS))];
        Sketch sketch = {0};
        if (seed % 10 > 0)
            sketch_note(
                &sketch, NOTE_PRECISION,
                KEY(precision.by_states, precision.heights, precision.singles, DETAIL_ORDER));
        asked += proof_spares(instance, &sketch, seed);
        sketch_free(&sketch);
        instance_free(instance);
    }
    assert_enough(asked, CASES, 60);
}

/* Any states are cut, and any parts multiplied, whether they are tied or not. */
static Sketch random_products(Rng *rng, uint32_t states) {
    Sketch sketch = {0};
    uint32_t factors = 2 + rng_below(rng, 2), state = 0;
    for (uint32_t f = 0; f < factors; f++) {
        state = f > 0 && rng_below(rng, 2) ? state : rng_below(rng, states);
        sketch_note(&sketch, NOTE_FACTOR, KEY(state, f + 1 == factors && rng_below(rng, 2)));
    }
    sketch_note(&sketch, NOTE_SIZES, (Span){0});
    sketch_note(&sketch, NOTE_PRODUCT, KEY(0, 1));
    sketch_note(&sketch, NOTE_WITHIN,
                KEY(1, rng_below(rng, states), rng_below(rng, states), state));
    sketch_note(&sketch, NOTE_PRODUCT, KEY(1, 0));
    sketch_note(&sketch, NOTE_BOUNDING, (Span){(const uint32_t[]){0, 1, 2}, factors});
    sketch_note(&sketch, NOTE_BOUND, KEY(rng_below(rng, factors), rng_below(rng, states)));
    return sketch;
}

TEST(no_product_refutes_a_planted_run) {
    enum { CASES = 150 };
    uint64_t asked = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        Instance *instance =
            planted_of(seed, &rng, seed % 3 ? WITH_EVERYTHING & ~WITH_EQUATIONS : WITH_EVERYTHING);
        Sketch sketch = random_products(&rng, instance_states(instance));
        asked += proof_spares(instance, &sketch, seed);
        sketch_free(&sketch);
        instance_free(instance);
    }
    assert_enough(asked, CASES, 60);
}

/* The instance with one bound moved by one, or with one rule less. */
static Instance *tightened(Rng *rng, const Instance *instance) {
    bool *keep =
        memset(NEW(bool, instance->automaton.rules.len), true, instance->automaton.rules.len);
    uint32_t c = rng_below(rng, instance->constraint.conds.len);
    if (instance->constraint.conds.at[c].kind != COND_LINEAR)
        keep[rng_below(rng, instance->automaton.rules.len)] = false;
    Instance *tighter = instance_copy(instance, keep);
    Cond *cond = &tighter->constraint.conds.at[MIN(c, constraint_root(&tighter->constraint))];
    if (cond->kind == COND_LINEAR && cond->relation == REL_LE && mpz_sgn(cond->bound) > 0)
        mpz_sub_ui(cond->bound, cond->bound, 1);
    else if (cond->kind == COND_LINEAR)
        mpz_add_ui(cond->bound, cond->bound, 1);
    free(keep);
    return tighter;
}

/* Drops, repeats or replaces a few words. A step keeps the name of its rule. */
static Proof mutated(Rng *rng, const Proof *proof) {
    Proof mutant = {0};
    uint32_t odds = 1 + proof->text.len / (1 + rng_below(rng, 3));
    for (uint32_t i = 0; i < proof->text.len; i++) {
        uint32_t word = proof->text.at[i], other = proof->text.at[rng_below(rng, proof->text.len)];
        if (word >= PROOF_COMMA) {
            VEC_PUSH(mutant.text, word);
            continue;
        }
        bool first = i == 0 || proof->text.at[i - 1] == PROOF_END;
        uint32_t change = first || rng_below(rng, odds) ? NONE : rng_below(rng, 4);
        if (change == 0)
            proof_number(&mutant, rng_below(rng, 4));
        if (change == 1 && other < PROOF_COMMA)
            proof_word(&mutant, names_get(&proof->words, other));
        for (int times = change == NONE ? 1 : change == 2 ? 2 : 0; times > 0; times--)
            proof_word(&mutant, names_get(&proof->words, word));
    }
    return mutant;
}

TEST(no_mutant_is_valid_for_a_planted_run) {
    enum { CASES = 100 };
    uint64_t proofs = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        Instance *instance = planted_of(seed, &rng, WITH_EVERYTHING),
                 *tighter = tightened(&rng, instance);
        Answer answer = proved(tighter);
        proofs += proof_exists(&answer.proof);
        for (int m = 0; proof_exists(&answer.proof) && m < MUTANTS; m++) {
            Proof mutant = mutated(&rng, &answer.proof);
            if (is_valid(instance, NULL, m ? &mutant : &answer.proof))
                fail_msg("seed %llu: mutant %d is valid", (unsigned long long)seed, m);
            proof_free(&mutant);
        }
        answer_free(&answer);
        instance_free(tighter);
        instance_free(instance);
    }
    assert_enough(proofs, CASES, 10);
}

/* B is A's bare automaton without one rule. Where that still holds A, its proof is put to each B
 * that does not. */
TEST(inclusions_have_proofs_that_fit_no_others) {
    enum { CASES = 60 };
    uint64_t proofs = 0, refusals = 0;
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(CASES); seed++) {
        Rng rng = {seed};
        Instance *a = random_instance(&rng, 4, seed % 2 ? WITH_COUNTS | WITH_DIFFERENT : 0);
        Answer last = {0};
        for (uint32_t r = 0; r < MIN(a->automaton.rules.len, 5); r++) {
            bool *keep = memset(NEW(bool, a->automaton.rules.len), true, a->automaton.rules.len);
            keep[r] = false;
            Instance *b = instance_copy(a, keep);
            Constraint none = {0};
            instance_constrain(b, &none, cond_constant(&none, true));
            Answer answer = {0};
            include(a, b, &IN_PROCESS, &(Budget){.work = WORK}, &answer);
            if (answer.verdict == VERDICT_EMPTY)
                prove_inclusion(a, b, &IN_PROCESS, &(Budget){.work = WORK}, &answer);
            if (answer.verdict == VERDICT_NONEMPTY && proof_exists(&last.proof)) {
                assert_false(is_valid(a, b, &last.proof));
                refusals++;
            }
            if (proof_exists(&answer.proof)) {
                assert_true(is_valid(a, b, &answer.proof));
                proofs++;
                proof_free(&last.proof);
                proof_append(&last.proof, &answer.proof);
            }
            answer_free(&answer);
            instance_free(b);
            free(keep);
        }
        answer_free(&last);
        instance_free(a);
    }
    assert_enough(proofs, CASES, 100);
    assert_enough(refusals, CASES, 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(empty_instances_have_proofs),
        cmocka_unit_test(no_precision_refutes_a_planted_run),
        cmocka_unit_test(no_product_refutes_a_planted_run),
        cmocka_unit_test(no_mutant_is_valid_for_a_planted_run),
        cmocka_unit_test(inclusions_have_proofs_that_fit_no_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
