/* Inclusion: a simulation, an antichain and a product with the complement are all lists of pairs.
 */
#include "automata/antichain.h"
#include "automata/simulation.h"
#include "check/proof/pairs.h"
#include "solve/prove/prove.h"
#include "solve/solve.h"
#include "transform/closure/difference.h"
#include "transform/closure/intersect.h"

/* Fills a zeroed table with (state of A, subset). Returns false if that takes too much. */
static bool find_pairs(const Instance *a, const uint32_t *symbols, Subsets *b, Budget *budget,
                       Table *pairs) {
    uint32_t *simulation = simulating_states(&a->automaton, symbols, b, true, budget);
    for (uint32_t q = 0; simulation && q < instance_states(a); q++)
        if (simulation[q] != NONE)
            table_add(pairs, KEY(q, simulation[q]));
    Run run =
        !simulation ? antichain_counterexample(&a->automaton, symbols, b, pairs, budget) : (Run){0};
    SizeLimit limit = {USUAL_PRODUCT_LIMIT, budget, false};
    if (run_size(&run) > 0) {
        table_free(pairs);
        instance_free(instance_difference(a, symbols, b, pairs, &limit));
    }
    run_free(&run);
    free(simulation);
    return size_allowed(&limit, 0);
}

static void write_pairs(Proof *proof, const Instance *a, const Instance *b, const Table *pairs,
                        const Subsets *subsets) {
    proof_word(proof, "pairs");
    for (uint32_t p = 0; p < table_size(pairs); p++)
        proof_word(proof, state_name(a, table_key(pairs, p).at[0]));
    for (uint32_t p = 0; p < table_size(pairs); p++) {
        Span set = table_key(&subsets->sets, table_key(pairs, p).at[1]);
        proof_comma(proof);
        for (uint32_t i = 0; i < set.len; i++)
            proof_word(proof, state_name(b, set.at[i]));
    }
    VEC_PUSH(proof->text, PROOF_END);
}

/* Has the checker make what B may reject of A, and proves that empty. */
static void prove_rest(const Instance *a, const Instance *b, const SolveOptions *options,
                       Budget *budget, Answer *answer) {
    Step step = {.budget = budget};
    step_enter(&step, &answer->proof, &(uint32_t){0});
    Instance *rest = rule_pairs(&step, a, b);
    Answer said = {0};
    if (step_fine(&step))
        solve(rest, options, budget, &said);
    if (said.verdict == VERDICT_EMPTY)
        prove(rest, options, budget, &said);
    proof_append(&answer->proof, &said.proof);
    if (!proof_exists(&said.proof)) {
        proof_free(&answer->proof);
        text_add(&answer->unproved, text_string(step.fault.len      ? &step.fault
                                                : said.unproved.len ? &said.unproved
                                                                    : &said.reason));
    }
    answer_free(&said);
    instance_free(rest);
    step_free(&step);
}

void prove_inclusion(const Instance *a, const Instance *b, const SolveOptions *options,
                     Budget *budget, Answer *answer) {
    if (instance_is_constrained(b)) {
        text_add(&answer->unproved,
                 "the rules of proof do not cover a B with constraints or tests");
        return;
    }
    uint32_t *symbols = matching_symbols(&a->signature, &b->signature);
    Subsets subsets = subsets_of(&b->automaton, signature_size(&b->signature));
    Table pairs = {0};
    if (find_pairs(a, symbols, &subsets, budget, &pairs)) {
        write_pairs(&answer->proof, a, b, &pairs, &subsets);
        prove_rest(a, b, options, budget, answer);
    } else {
        text_add(&answer->unproved, budget->stop != STOP_NONE
                                        ? stop_reason(budget->stop)
                                        : "A times the complement of B grows too large");
    }
    table_free(&pairs);
    subsets_free(&subsets);
    free(symbols);
}
