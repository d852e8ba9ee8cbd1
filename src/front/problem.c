#include "front/problem.h"

#include "check/check.h"
#include "front/mso/model_text.h"
#include "front/mso/mso.h"
#include "front/strings/par_answer.h"
#include "syntax/read_json.h"
#include "syntax/slips.h"
#include "syntax/write_json.h"
#include "syntax/write_tree.h"
#include "syntax/write_witness.h"

static void read_sections(Problem *problem, Parser *parser, const Sections *sections,
                          const char *automaton) {
    const Section *formula = sections_first(sections, SECTION_FORMULA);
    if (formula) {
        section_enter(parser, formula);
        warn_of_percent_signs(parser);
    }
    if (formula == NULL)
        problem->instance = read_instance(parser, sections, automaton, &problem->statements);
    else if (automaton)
        parser_fail(parser, formula->keyword, "there is no automaton `%s`; the file has a formula",
                    automaton);
    else if ((problem->formula = mso_read(parser, sections, &problem->statements)) != NULL)
        problem->instance = instance_copy(problem->formula->terms, NULL);
}

static bool read_strings(Problem *problem, const Source *source, const char *automaton,
                         Error *error) {
    if (automaton)
        return error_in_file(error, source->name,
                             "`%s` cannot be chosen; string constraints are read as a whole",
                             automaton);
    problem->strings = NEW(ParProblem, 1);
    problem->instance = par_problem_read(problem->strings, source, &problem->statements, error);
    problem->expected = problem->strings->par.status;
    return problem->instance != NULL;
}

bool problem_read(Problem *problem, const Source *source, const char *automaton, Error *error) {
    *problem = (Problem){0};
    if (par_recognised(source))
        return read_strings(problem, source, automaton, error);
    Parser parser;
    Sections sections = {0};
    if (parser_open(&parser, source, error) && sections_find(&parser, &sections))
        read_sections(problem, &parser, &sections, automaton);
    /* A status line does not say which of several automata it is about. */
    uint32_t automata = 0;
    for (uint32_t i = 0; i < sections.len; i++)
        automata +=
            sections.at[i].kind == SECTION_AUTOMATON || sections.at[i].kind == SECTION_HEDGE;
    problem->expected = automata > 1 ? VERDICT_UNKNOWN : parser.tokens.status;
    text_add(&problem->warnings, text_string(&parser.warnings));
    VEC_FREE(sections);
    parser_close(&parser);
    return problem->instance != NULL;
}

bool problem_load(Problem *problem, const char *path, const char *automaton, Error *error) {
    *problem = (Problem){0};
    Source source;
    bool fine =
        source_read(&source, path, error) && problem_read(problem, &source, automaton, error);
    source_free(&source);
    return fine;
}

void problem_free(Problem *problem) {
    instance_free(problem->instance);
    mso_compiled_free(problem->compiled);
    mso_free(problem->formula);
    par_problem_free(problem->strings);
    statements_free(&problem->statements);
    text_free(&problem->warnings);
    *problem = (Problem){0};
}

const Instance *problem_automaton(Problem *problem, Budget *budget, Error *error) {
    if (problem->formula == NULL)
        return problem->instance;
    if (problem->compiled == NULL)
        problem->compiled = mso_automaton(problem->formula, budget, error);
    return problem->compiled ? mso_instance(problem->compiled) : NULL;
}

bool problem_solve(const Problem *problem, const SolveOptions *options, Budget *budget,
                   Answer *answer, Error *error) {
    SolveOptions naming = *options;
    naming.named_states = instance_states(problem->instance);
    if (problem->formula)
        mso_solve(problem->formula, options, budget, answer);
    else if (problem->strings)
        par_solve(problem->strings, problem->instance, options, budget, answer);
    else
        solve(problem->instance, &naming, budget, answer);
    return answer->verdict != VERDICT_UNKNOWN || budget->stop != STOP_CLASS_SIZE ||
           budget_error(budget, error);
}

void problem_member(const Problem *problem, const Terms *terms, uint32_t term, Budget *budget,
                    Answer *answer) {
    if (problem->formula)
        mso_member(problem->formula, terms, term, budget, answer);
    else
        member(problem->instance, terms, term, budget, answer);
}

static bool check_saved_witness(const Problem *problem, const Source *answer, Witness *witness,
                                Budget *budget, Text *why, Error *error) {
    WitnessReading reading = problem->formula
                                 ? mso_read_model(answer, problem->formula, witness, error)
                                 : read_witness(answer, problem->instance, false, witness, error);
    if (reading == WITNESS_FOREIGN) {
        text_add(why, error->message);
        error_clear(error);
    }
    if (reading != WITNESS_READ)
        return false;
    if (problem->formula ? mso_check(problem->formula, witness, budget, why)
                         : check_witness(problem->instance, witness, budget, why))
        return true;
    if (budget->stop != STOP_NONE && problem->formula)
        return error_set(error, ERROR_BUDGET, "%s", text_string(why));
    return budget->stop != STOP_NONE && budget_error(budget, error);
}

/* A requirement on a free counter gives the automaton of string constraints more states, so a run
 * that was saved without it does not fit. The model beside that run still has a meaning. */
static bool only_model_fits(const Problem *problem, const Source *answer, const json_t *fields) {
    const Statements *statements = &problem->statements;
    if (statements->list.len == 0 || VEC_LAST(statements->list).line != 0 ||
        json_object_get(fields, "model") == NULL)
        return false;
    Witness witness = {0};
    Error error = {0};
    WitnessReading reading = read_witness(answer, problem->instance, false, &witness, &error);
    witness_free(&witness);
    error_clear(&error);
    return reading == WITNESS_FOREIGN;
}

bool problem_check(const Problem *problem, const Source *answer, Witness *witness, Budget *budget,
                   Text *why, Error *error) {
    if (problem->strings == NULL)
        return check_saved_witness(problem, answer, witness, budget, why, error);
    *witness = (Witness){0};
    json_t *fields = read_json(answer, 0, answer->text.len, error);
    bool valid = fields != NULL &&
                 (!par_needs_run(fields) || only_model_fits(problem, answer, fields) ||
                  check_saved_witness(problem, answer, witness, budget, why, error)) &&
                 par_check(problem->strings, fields, answer->name, witness, budget, why, error);
    json_decref(fields);
    return valid;
}

static bool has_sets(const Problem *problem, const Witness *witness) {
    return witness && problem->formula && mso_leading(problem->formula) > 0 &&
           run_size(&witness->marked) > 0;
}

static bool has_words(const Problem *problem, const Witness *witness) {
    return witness && problem->strings && !witness_is_counts(witness);
}

void problem_write_witness(Text *out, const Problem *problem, const Witness *witness,
                           uint32_t width) {
    if (has_words(problem, witness))
        par_write_model(out, problem->strings, witness);
    else
        write_witness_within(out, problem->instance, witness, width);
    if (has_sets(problem, witness))
        mso_write_sets(out, problem->formula, witness);
}

void problem_write_dot(Text *out, const Problem *problem, const Witness *witness) {
    if (has_sets(problem, witness))
        mso_write_model_dot(out, problem->formula, witness);
    else
        write_witness_dot(out, problem->instance, witness);
}

void problem_write_json(Text *out, const json_t *fields, const Problem *problem,
                        const Witness *witness) {
    bool with_sets = has_sets(problem, witness);
    write_json_line(out, fields, problem->instance, with_sets ? NULL : witness);
    if (!with_sets && !has_words(problem, witness))
        return;
    out->len -= strlen("}\n"); /* reopens the object */
    text_add(out, with_sets ? ", \"witness\": " : ", \"model\": ");
    if (with_sets)
        mso_write_model_json(out, problem->formula, witness);
    else
        par_write_model_json(out, problem->strings, witness);
    text_add(out, "}\n");
}

void problem_write_witness_json(Text *out, const Problem *problem, const Witness *witness) {
    if (has_sets(problem, witness))
        mso_write_model_json(out, problem->formula, witness);
    else
        write_witness_json(out, problem->instance, witness);
}
