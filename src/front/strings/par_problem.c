#include "front/strings/par_problem.h"

#include "base/bounds.h"

static const double TIES_FIRST_SECONDS = 5;

static Instance *translate(ParProblem *problem, Error *error) {
    legend_free(&problem->legend);
    Instance *instance = par_translate(&problem->par, &problem->legend);
    if (instance == NULL)
        error_in_file(error, problem->source.name,
                      "this is too large; the limit is %d rules and counted states, and %d "
                      "automata and tallies of free counters",
                      EXPANSION_LIMIT, ARITY_LIMIT);
    return instance;
}

Instance *par_problem_read(ParProblem *problem, const Source *source, Statements *statements,
                           Error *error) {
    problem->source = source_copy(source);
    return par_read(&problem->par, source, statements, error) ? translate(problem, error) : NULL;
}

Instance *par_problem_require(ParProblem *problem, const Source *source, Statements *statements,
                              Error *error) {
    return par_read_more(&problem->par, source, statements, error) ? translate(problem, error)
                                                                   : NULL;
}

void par_problem_free(ParProblem *problem) {
    if (problem == NULL)
        return;
    par_free(&problem->par);
    legend_free(&problem->legend);
    source_free(&problem->source);
    free(problem);
}

ParModel par_model_of(const ParProblem *problem, const Witness *witness) {
    ParModel model = legend_model(&problem->legend, &problem->par, &witness->run);
    for (uint32_t b = 0, at = 0; witness->letters.len && b < problem->par.blocks.len; b++)
        for (uint32_t i = 0; i < model.words[b].len; i++)
            model.words[b].at[i] = witness->letters.at[at++];
    return model;
}

bool par_next_spelling(const ParProblem *problem, Witness *witness) {
    const Par *par = &problem->par;
    ParModel plain = legend_model(&problem->legend, par, &witness->run);
    if (witness->letters.len == 0)
        for (uint32_t b = 0; b < par->blocks.len; b++)
            ids_append(&witness->letters, ids_span(&plain.words[b]));
    bool carry = true;
    for (uint32_t b = par->blocks.len, at = witness->letters.len; b-- > 0;)
        for (uint32_t i = plain.words[b].len; carry && i-- > 0;) {
            uint32_t *letter = &witness->letters.at[--at], first = plain.words[b].at[i];
            *letter = legend_next_letter(&problem->legend, par->blocks.at[b], first, *letter);
            carry = *letter == first;
        }
    par_model_free(&plain, par);
    return !carry;
}

void par_confirm(const ParProblem *problem, Budget *budget, Answer *answer) {
    if (answer->verdict != VERDICT_NONEMPTY)
        return;
    if (witness_is_counts(&answer->witness)) {
        answer_unknown(answer, CAUSE_WITNESS_SIZE,
                       "the model that was found is too long to be listed");
        return;
    }
    ParModel model = par_model_of(problem, &answer->witness);
    Text why = {0};
    bool valid = par_model_check(&problem->par, &model, budget, &why);
    if (!valid && budget->stop != STOP_NONE)
        answer_stopped(answer, budget->stop);
    else if (!valid)
        answer_unknown(answer, CAUSE_FAULT, "the checker refused the model: %s", text_string(&why));
    text_free(&why);
    par_model_free(&model, &problem->par);
}

void par_solve(const ParProblem *problem, const Instance *instance, const SolveOptions *options,
               Budget *budget, Answer *answer) {
    double start = wall_seconds();
    bool tied = false;
    for (uint32_t b = 0; b < problem->par.blocks.len; b++)
        tied |= problem->par.blocks.at[b].end - problem->par.blocks.at[b].first > 1;
    /* The ties engine decides these instances, and others beside it would only take its time. */
    if (tied && options->engine == NULL && options->encoding == ENCODING_AUTO) {
        SolveOptions alone = *options;
        alone.engine = engine_named("ties");
        Budget turn = budget_turn(budget, TIES_FIRST_SECONDS);
        solve(instance, &alone, &turn, answer);
    }
    if (answer->verdict == VERDICT_UNKNOWN) {
        answer_free(answer);
        solve(instance, options, budget, answer);
    }
    par_confirm(problem, budget, answer);
    answer->seconds = wall_seconds() - start;
}

void par_solve_under(const ParProblem *problem, Ids formulas, const SolveOptions *options,
                     Budget *budget, Answer *answer) {
    ParProblem part = {.par = problem->par};
    part.par.constraints = formulas;
    Instance *instance = par_translate(&part.par, &part.legend);
    INVARIANT(instance != NULL);
    par_solve(&part, instance, options, budget, answer);
    instance_free(instance);
    legend_free(&part.legend);
}

/* The states of an automaton follow its start, and each position in them follows a letter. */
static void add_lengths(const ParProblem *problem, Objective *objective) {
    const Par *par = &problem->par;
    bool *first = NEW(bool, par->automata.len + 1);
    for (uint32_t b = 0; b < par->blocks.len; b++)
        first[par->blocks.at[b].first] = true;
    Ids states = {0};
    for (uint32_t q = 0, started = 0; q < problem->legend.arrivals.len; q++) {
        if (problem->legend.arrivals.at[q].effect == NONE)
            started++;
        else if (first[started - 1])
            VEC_PUSH(states, q);
    }
    objective_add_positions(objective, ids_span(&states));
    VEC_FREE(states);
    free(first);
}

bool par_objective(const ParProblem *problem, const Source *sum, Objective *objective, bool *loose,
                   Error *error) {
    const Par *par = &problem->par;
    if (sum == NULL) {
        add_lengths(problem, objective);
        return true;
    }
    ParFormula read = {0};
    bool fine = par_read_sum(par, sum, &read, error);
    mpz_ptr weights = numbers_new(par->counters.len);
    for (uint32_t i = 0; fine && i < read.terms.len; i++) {
        ParTerm term = read.terms.at[i];
        mpz_ptr total = term.counter == NONE ? objective->constant : weights + term.counter;
        (term.coefficient < 0 ? mpz_sub_ui : mpz_add_ui)(total, total,
                                                         (unsigned long)labs(term.coefficient));
        if (term.counter != NONE)
            legend_add_multiple(&problem->legend, term, &objective->sets, &objective->sum);
    }
    for (uint32_t c = 0; c < par->counters.len; c++)
        *loose |= mpz_sgn(weights + c) != 0 && par->counters.at[c].owner == NONE &&
                  problem->legend.shares.at[c].len == 0;
    numbers_free(weights, par->counters.len);
    VEC_FREE(read.terms);
    return fine;
}
