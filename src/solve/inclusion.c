#include "solve/inclusion.h"

#include "automata/antichain.h"
#include "automata/simulation.h"
#include "automata/trim.h"
#include "check/check.h"
#include "runs/derive.h"
#include "solve/member/member.h"
#include "syntax/write_instance.h"
#include "transform/closure/difference.h"
#include "transform/closure/intersect.h"
#include "transform/curry/curry.h"

#include <string.h>

uint32_t run_term_over(const Run *run, const Signature *from, const Signature *to, Terms *terms) {
    Ids image = {0}, children = {0};
    uint32_t term = 0;
    for (uint32_t node = 0; node < run_size(run) && term != NONE; node++) {
        Span own = run_children(run, node);
        uint32_t symbol = signature_find(to, symbol_name(from, run_symbol(run, node)), own.len);
        term =
            symbol == NONE ? NONE : term_make(terms, symbol, ids_mapped(&children, own, image.at));
        VEC_PUSH(image, term);
    }
    VEC_FREE(image);
    VEC_FREE(children);
    return term;
}

/* Fills a zeroed answer as `member` does, for the term of a run over `from`. */
static void put_to(const Instance *instance, const Run *run, const Signature *from, Budget *budget,
                   Answer *answer) {
    Terms terms = {0};
    uint32_t term = run_term_over(run, from, &instance->signature, &terms);
    if (term == NONE)
        answer->verdict = VERDICT_EMPTY;
    else
        member(instance, &terms, term, budget, answer);
    terms_free(&terms);
}

static void solve_listed(const Instance *instance, const SolveOptions *options, Budget *budget,
                         Answer *answer) {
    answer_free(answer);
    solve(instance, options, budget, answer);
    if (answer->verdict == VERDICT_NONEMPTY && witness_is_counts(&answer->witness))
        answer_listed(answer, "counterexample",
                      witness_spelt_out(instance, &answer->witness, budget), budget);
}

static void solve_difference(const Instance *a, const uint32_t *symbols, Subsets *b,
                             const SolveOptions *options, Budget *budget, Answer *answer) {
    SizeLimit limit = {USUAL_PRODUCT_LIMIT, budget, false};
    Table pairs = {0};
    Instance *trimmed = instance_trimmed(a),
             *rest = instance_difference(trimmed, symbols, b, &pairs, &limit);
    if (rest)
        solve_listed(rest, options, budget, answer);
    else
        answer_unknown(answer, cause_of(budget), "A times the complement of B grows too large");
    if (answer->verdict == VERDICT_NONEMPTY) {
        Ids origin = {0};
        for (uint32_t state = 0; state < table_size(&pairs); state++)
            VEC_PUSH(origin, table_key(&pairs, state).at[0]);
        answer_rename(answer, origin.at);
        VEC_FREE(origin);
    } else if (answer->verdict == VERDICT_EMPTY) {
        answer_empty(answer, "no term that B rejects meets the constraints of A");
    }
    instance_free(rest);
    instance_free(trimmed);
    table_free(&pairs);
}

/* Of two ranked instances, with the tests and the constraint of B ignored. */
static void include_in_bare(const Instance *a, const Instance *b, const SolveOptions *options,
                            Budget *budget, Answer *answer) {
    uint32_t *symbols = matching_symbols(&a->signature, &b->signature);
    Subsets subsets = subsets_of(&b->automaton, signature_size(&b->signature));
    uint32_t *simulation = simulating_states(&a->automaton, symbols, &subsets, true, budget);
    Run run = !simulation ? antichain_counterexample(&a->automaton, symbols, &subsets, NULL, budget)
                          : (Run){0};
    answer->engine = simulation ? "simulation" : "antichains";
    if (budget->stop != STOP_NONE)
        answer_stopped(answer, budget->stop);
    else if (run_size(&run) == 0)
        answer_empty(
            answer, simulation ? "each final state of A is simulated by a final state of B"
                               : "wherever a term reaches a final state of A, it reaches one of B");
    else if (!instance_is_constrained(a) || check_run(a, &run, budget, NULL))
        answer_run(answer, &run);
    else
        solve_difference(a, symbols, &subsets, options, budget, answer);
    run_free(&run);
    free(simulation);
    subsets_free(&subsets);
    free(symbols);
}

static void include_in_bare_hedge(const Instance *a, const Instance *b, const SolveOptions *options,
                                  Budget *budget, Answer *answer) {
    Curried left, right = {0};
    if (curry(&left, a, budget) && curry(&right, b, budget))
        include_in_bare(left.ranked, right.ranked, options, budget, answer);
    else
        answer_stopped(answer, budget->stop);
    if (answer->verdict == VERDICT_NONEMPTY)
        answer_listed(answer, "counterexample", uncurry_run(&left, &answer->witness.run, budget),
                      budget);
    curried_free(&left);
    curried_free(&right);
}

static bool are_written_alike(const Instance *a, const Instance *b) {
    Text left = {0}, right = {0};
    Instance renamed = *b;
    renamed.name = a->name;
    write_instance(&left, a);
    write_instance(&right, &renamed);
    bool alike = strcmp(text_string(&left), text_string(&right)) == 0;
    text_free(&left);
    text_free(&right);
    return alike;
}

/* Each term of A has a run of B's bare automaton. If none of those runs breaks the constraint, A is
 * included; and a term on which one does is worth a try. Where B has tests, or other equations, any
 * term of A is tried. */
static void include_in_constrained(const Instance *a, const Instance *b,
                                   const SolveOptions *options, Budget *budget, Answer *answer) {
    if (are_written_alike(a, b)) {
        answer_empty(answer, "A and B have the same rules and constraints");
        return;
    }
    Instance *breaking = instance_copy(b, NULL);
    Constraint denial = constraint_copy(&b->constraint, NULL);
    instance_constrain(breaking, &denial, cond_not(&denial, constraint_root(&denial)));
    Error ignored = {0};
    Instance *both =
        automaton_has_tests(&b->automaton)
            ? NULL
            : instance_intersection(a, breaking, &(SizeLimit){USUAL_PRODUCT_LIMIT, budget, false},
                                    &ignored);
    solve_listed(both ? both : a, options, budget, answer);
    if (answer->verdict == VERDICT_EMPTY)
        answer_empty(answer,
                     both ? "B has a run on each term of A, and none of those breaks its constraint"
                          : "A is empty");
    if (both && answer->verdict == VERDICT_NONEMPTY) {
        Answer own = {0};
        put_to(a, &answer->witness.run, &both->signature, budget, &own);
        answer_listed(answer, "counterexample", run_copy(&own.witness.run), budget);
        answer_free(&own);
    }
    error_clear(&ignored);
    instance_free(both);
    instance_free(breaking);
}

void include(const Instance *a, const Instance *b, const SolveOptions *options, Budget *budget,
             Answer *answer) {
    double start = wall_seconds();
    (a->unranked ? include_in_bare_hedge : include_in_bare)(a, b, options, budget, answer);
    bool guessed = answer->verdict == VERDICT_EMPTY && instance_is_constrained(b);
    if (guessed)
        include_in_constrained(a, b, options, budget, answer);
    Answer other = {0};
    if (answer->verdict == VERDICT_NONEMPTY && check_run(a, &answer->witness.run, budget, NULL))
        put_to(b, &answer->witness.run, &a->signature, budget, &other);
    if (answer->verdict == VERDICT_NONEMPTY && other.verdict != VERDICT_EMPTY) {
        if (budget->stop != STOP_NONE)
            answer_stopped(answer, budget->stop);
        else if (guessed && other.verdict == VERDICT_NONEMPTY)
            answer_unknown(
                answer, CAUSE_GAVE_UP, "no counterexample was found, and %s",
                instance_has_constraint(b)
                    ? "inclusion in an automaton with constraints is undecidable (section 3.2 of "
                      "the paper)"
                    : "tabg does not decide inclusion in an automaton with brother tests");
        else
            answer_unknown(answer, CAUSE_FAULT,
                           "the counterexample that was found fails its check");
    }
    answer_free(&other);
    answer->seconds = wall_seconds() - start;
}
