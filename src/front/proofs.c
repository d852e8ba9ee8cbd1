#include "front/proofs.h"

#include "solve/prove/prove.h"
#include "syntax/proof_text.h"
#include "transform/curry/curry.h"

typedef struct {
    const Instance *ranked[2]; /* the second may be NULL */
    Curried curried[2];
} Subjects;

/* Call subjects_free whatever the result. */
static bool subjects_of(Subjects *subjects, Problem *a, Problem *b, Budget *budget, Error *error) {
    *subjects = (Subjects){0};
    for (int side = 0; side < (b ? 2 : 1); side++) {
        const Instance *instance = problem_automaton(side ? b : a, budget, error);
        if (instance == NULL)
            return false;
        if (side && instance->unranked != (subjects->curried[0].ranked != NULL))
            return error_set(error, ERROR_INPUT, "only one of the automata is unranked");
        if (instance->unranked && !curry(&subjects->curried[side], instance, budget))
            return budget_error(budget, error);
        subjects->ranked[side] = instance->unranked ? subjects->curried[side].ranked : instance;
    }
    return true;
}

static void subjects_free(Subjects *subjects) {
    curried_free(&subjects->curried[0]);
    curried_free(&subjects->curried[1]);
}

void problem_prove(Problem *a, Problem *b, const SolveOptions *options, Budget *budget,
                   Answer *answer) {
    if (answer->verdict != VERDICT_EMPTY)
        return;
    Subjects subjects;
    Error error = {0};
    if (!subjects_of(&subjects, a, b, budget, &error))
        text_add(&answer->unproved, error.message);
    else if (b)
        prove_inclusion(subjects.ranked[0], subjects.ranked[1], options, budget, answer);
    else
        prove(subjects.ranked[0], options, budget, answer);
    error_clear(&error);
    subjects_free(&subjects);
}

bool problem_check_proof(Problem *a, Problem *b, const Source *source, Scripts *scripts,
                         Budget *budget, Text *why, Error *error) {
    Subjects subjects = {0};
    Proof proof = {0};
    bool valid =
        read_proof(source, &proof, error) && subjects_of(&subjects, a, b, budget, error) &&
        check_proof(subjects.ranked[0], subjects.ranked[1], &proof, scripts, budget, why, error);
    subjects_free(&subjects);
    proof_free(&proof);
    return valid;
}
