#include "front/proofs.h"

#include "front/ground.h"
#include "solve/prove/prove.h"
#include "syntax/proof_text.h"

/* Fills two zeroed grounds, which the caller frees whatever the result. */
static bool grounds_of(Ground *grounds, Problem *a, Problem *b, Budget *budget, Error *error) {
    return ground_of(&grounds[0], a, budget, error) &&
           (b == NULL || (ground_of(&grounds[1], b, budget, error) &&
                          (grounds[0].automaton->unranked == grounds[1].automaton->unranked ||
                           error_set(error, ERROR_INPUT, "only one of the automata is unranked"))));
}

void problem_prove(Problem *a, Problem *b, const SolveOptions *options, Budget *budget,
                   Answer *answer) {
    if (answer->verdict != VERDICT_EMPTY)
        return;
    Ground grounds[2] = {{0}};
    Error error = {0};
    /* A formula is solved in a more compact automaton than the one that a proof speaks of. */
    if (a->formula)
        sketch_free(&answer->sketch);
    if (!grounds_of(grounds, a, b, budget, &error))
        text_add(&answer->unproved, error.message);
    else if (b)
        prove_inclusion(grounds[0].ranked, grounds[1].ranked, options, budget, answer);
    else
        prove(grounds[0].ranked, options, budget, answer);
    error_clear(&error);
    ground_free(&grounds[0]);
    ground_free(&grounds[1]);
}

bool problem_check_proof(Problem *a, Problem *b, const Source *source, Scripts *scripts,
                         Budget *budget, Text *why, Error *error) {
    Ground grounds[2] = {{0}};
    Proof proof = {0};
    bool valid =
        read_proof(source, &proof, error) && grounds_of(grounds, a, b, budget, error) &&
        check_proof(grounds[0].ranked, grounds[1].ranked, &proof, scripts, budget, why, error);
    ground_free(&grounds[0]);
    ground_free(&grounds[1]);
    proof_free(&proof);
    return valid;
}
