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
    problem->source.name = mem_string(source->name);
    text_add(&problem->source.text, text_string(&source->text));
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

static ParModel model_of(const ParProblem *problem, const Witness *witness) {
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
    ParModel model = model_of(problem, &answer->witness);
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

static bool read_value(const json_t *value, mpz_ptr number) {
    const char *digits = json_string_value(value);
    mpz_set_si(number, (long)json_integer_value(value));
    return json_is_integer(value) || (digits && digits[strspn(digits, "-0123456789")] == '\0' &&
                                      mpz_set_str(number, digits, 10) == 0);
}

static bool read_word(const json_t *letters, Ids *word) {
    VEC_RESIZE(*word, json_array_size(letters));
    for (uint32_t i = 0; i < word->len; i++) {
        const json_t *letter = json_array_get(letters, i);
        json_int_t code = json_integer_value(letter);
        if (!json_is_integer(letter) || code < 0)
            return false;
        word->at[i] = (uint32_t)MIN(code, NONE);
    }
    return json_is_array(letters);
}

/* A model for some other file is invalid, and one of the wrong form is an error. */
static bool read_model(const Par *par, const json_t *saved, const char *file, ParModel *model,
                       Text *why, Error *error) {
    const json_t *counters = json_object_get(saved, "counters");
    const json_t *words = json_object_get(saved, "words");
    if (!json_is_object(counters) || !json_is_array(words))
        return error_in_file(error, file,
                             "model: it needs an object \"counters\" and an array \"words\"");
    for (uint32_t c = 0; c < par->counters.len; c++) {
        const char *name = names_get(&par->counter_names, c);
        const json_t *value = json_object_get(counters, name);
        if (value == NULL) {
            text_format(why, "the counter `%s` has no value", name);
            return false;
        }
        if (!read_value(value, model->counters + c))
            return error_in_file(error, file, "model.counters.%s: it must be a whole number", name);
    }
    if (json_object_size(counters) != par->counters.len ||
        json_array_size(words) != par->blocks.len) {
        text_format(why, "the model's counters and words number %zu and %zu, and not %u and %u",
                    json_object_size(counters), json_array_size(words), par->counters.len,
                    par->blocks.len);
        return false;
    }
    for (uint32_t b = 0; b < par->blocks.len; b++)
        if (!read_word(json_array_get(words, b), &model->words[b]))
            return error_in_file(error, file, "model.words[%u]: it must be an array of codes", b);
    return true;
}

bool par_needs_run(const json_t *answer) {
    return json_object_get(answer, "model") == NULL || json_object_get(answer, "witness");
}

bool par_check(const ParProblem *problem, const json_t *answer, const char *file,
               const Witness *witness, Budget *budget, Text *why, Error *error) {
    const Par *par = &problem->par;
    const json_t *saved = json_object_get(answer, "model");
    if (saved == NULL && witness_is_counts(witness))
        return true;
    ParModel model = witness_is_counts(witness)
                         ? par_model_new(par)
                         : legend_model(&problem->legend, par, &witness->run);
    bool valid = (saved == NULL || read_model(par, saved, file, &model, why, error)) &&
                 par_model_check(par, &model, budget, why);
    par_model_free(&model, par);
    return valid || (budget->stop != STOP_NONE && budget_error(budget, error));
}

static void write_letter(Text *out, uint32_t letter) {
    if (letter < ' ' || letter > '~')
        text_format(out, "\\u%04x", letter);
    else
        text_format(out, letter == '"' || letter == '\\' ? "\\%c" : "%c", (char)letter);
}

void par_write_model(Text *out, const ParProblem *problem, const Witness *witness) {
    const Par *par = &problem->par;
    ParModel model = model_of(problem, witness);
    for (uint32_t b = 0; b < par->blocks.len; b++) {
        text_format(out, "word %u = \"", b + 1);
        for (uint32_t i = 0; i < model.words[b].len; i++)
            write_letter(out, model.words[b].at[i]);
        text_add(out, "\"\n");
    }
    for (uint32_t c = 0; c < par->counters.len; c++) {
        text_format(out, "%s = ", names_get(&par->counter_names, c));
        text_add_number(out, model.counters + c);
        text_add_char(out, '\n');
    }
    par_model_free(&model, par);
}

void par_write_model_json(Text *out, const ParProblem *problem, const Witness *witness) {
    const Par *par = &problem->par;
    ParModel model = model_of(problem, witness);
    text_add(out, "{\"counters\": {");
    /* The name of a counter has no character that JSON escapes. */
    for (uint32_t c = 0; c < par->counters.len; c++) {
        text_format(out, "%s\"%s\": \"", c ? ", " : "", names_get(&par->counter_names, c));
        text_add_number(out, model.counters + c);
        text_add_char(out, '"');
    }
    text_add(out, "}, \"words\": [");
    for (uint32_t b = 0; b < par->blocks.len; b++) {
        text_add(out, b ? ", [" : "[");
        for (uint32_t i = 0; i < model.words[b].len; i++)
            text_format(out, "%s%u", i ? ", " : "", model.words[b].at[i]);
        text_add_char(out, ']');
    }
    text_add(out, "]}");
    par_model_free(&model, par);
}
