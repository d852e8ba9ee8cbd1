#include "front/mso/mso.h"

#include "front/mso/model.h"
#include "front/mso/rules.h"
#include "runs/derive.h"
#include "solve/member/member.h"
#include "transform/curry/curry.h"
#include "transform/curry/uncurry.h"

enum {
    LARGEST_INSTANCE = 10 * USUAL_SIZE_LIMIT,
    /* Up to this size the engines get ranked terms as they are, without a look at currying. */
    SMALL_INSTANCE = 20000
};

struct MsoCompiled {
    MsoLayers *layers;
    Marking marking;
    Instance *instance;
    uint32_t apply, up; /* the symbols of curried terms and of storeys in `instance`, or NONE */
    SizeLimit limit;
};

void mso_compiled_free(MsoCompiled *compiled) {
    if (compiled == NULL)
        return;
    mso_layers_free(compiled->layers);
    marking_free(&compiled->marking);
    instance_free(compiled->instance);
    free(compiled);
}

const Instance *mso_instance(const MsoCompiled *compiled) {
    return compiled->instance;
}

/* With `may_encode`, terms are curried or put in storeys when that makes a far smaller automaton.
 */
static bool build_instance(MsoCompiled *compiled, bool may_encode) {
    const Stepwise *automaton = VEC_LAST(compiled->layers->layers).automaton;
    const Marking *marking = &compiled->marking;
    if (!marking_build(&compiled->marking, compiled->layers, may_encode, &compiled->limit))
        return false;
    bool ranked = automaton->alphabet->ranked;
    uint64_t size = ranked ? mso_ranked_size(marking, automaton) : UINT64_MAX;
    if (!ranked || (may_encode && size > SMALL_INSTANCE)) {
        SizeLimit limit = {MIN(size / 4, compiled->limit.most), compiled->limit.budget, false};
        compiled->instance = mso_curried_instance(marking, automaton, &limit);
        compiled->apply = compiled->instance ? signature_size(&marking->instance->signature) : NONE;
        compiled->limit.passed = limit.passed && !ranked;
    }
    if (ranked && compiled->instance == NULL)
        compiled->instance = mso_ranked_instance(marking, automaton, &compiled->limit);
    if (compiled->instance)
        compiled->up = mso_add_stairs(marking, compiled->instance);
    return compiled->instance != NULL;
}

static MsoCompiled *compile(const MsoFormula *formula, bool may_encode, Budget *budget,
                            Error *error) {
    MsoCompiled *compiled = NEW(MsoCompiled, 1);
    compiled->apply = compiled->up = NONE;
    compiled->limit = (SizeLimit){LARGEST_INSTANCE, budget, false};
    compiled->layers = mso_compile(formula, budget, error);
    if (compiled->layers && build_instance(compiled, may_encode))
        return compiled;
    if (compiled->layers && budget->stop != STOP_NONE)
        error_set(error, ERROR_BUDGET,
                  "%s while listing the rules of the whole formula, which has %u states before "
                  "they are marked by its constrained variables",
                  stop_reason(budget->stop),
                  stepwise_states(VEC_LAST(compiled->layers->layers).automaton) - 1);
    else if (compiled->layers)
        size_error(&compiled->limit, "the automaton of the whole formula", error);
    mso_compiled_free(compiled);
    return NULL;
}

MsoCompiled *mso_automaton(const MsoFormula *formula, Budget *budget, Error *error) {
    MsoCompiled *compiled = compile(formula, false, budget, error);
    if (compiled == NULL || compiled->apply == NONE)
        return compiled;
    Instance *curried = compiled->instance;
    compiled->instance = instance_uncurried(curried, compiled->apply, &compiled->limit, error);
    compiled->apply = NONE;
    instance_free(curried);
    if (compiled->instance)
        return compiled;
    mso_compiled_free(compiled);
    return NULL;
}

/* Adds the form of a term that the instance reads to another store, and returns it. */
static uint32_t encoded_term(const MsoCompiled *compiled, const Terms *terms, uint32_t term,
                             Terms *encoded) {
    Ids image = {0}, children = {0};
    for (uint32_t t = 0; t <= term; t++) {
        Span own = term_children(terms, t);
        ids_mapped(&children, own, image.at);
        uint32_t direct = compiled->apply == NONE ? own.len : 0;
        uint32_t made = term_make(encoded, term_symbol(terms, t), (Span){children.at, direct});
        for (uint32_t i = direct; i < own.len; i++)
            made = term_make(encoded, compiled->apply, KEY(made, children.at[i]));
        for (uint32_t storey = 1; storey < compiled->marking.storeys.len; storey++)
            made = term_make(encoded, compiled->up, KEY(made));
        VEC_PUSH(image, made);
    }
    uint32_t result = image.at[term];
    VEC_FREE(image);
    VEC_FREE(children);
    return result;
}

/* The marking's state behind each of the instance's, or NONE for an unfinished one. They are
 * matched by name, since uncurrying renumbers them. The caller frees the array. */
static uint32_t *marking_states(const MsoCompiled *compiled) {
    uint32_t count = instance_states(compiled->instance), *own = NEW(uint32_t, count);
    for (uint32_t q = 0; q < count; q++)
        own[q] = names_find(&compiled->marking.instance->states, state_name(compiled->instance, q));
    return own;
}

/* The run without storeys, and with each state replaced by its mark, or by NONE if unfinished. */
static Run marked_run(const MsoCompiled *compiled, const Run *run, Table *marks) {
    const Marking *marking = &compiled->marking;
    uint32_t *own = marking_states(compiled), *image = NEW(uint32_t, run_size(run));
    Run all = {0};
    Ids mark = {0}, children = {0};
    for (uint32_t node = 0; node < run_size(run); node++) {
        uint32_t symbol = run_symbol(run, node), state = own[run_state(run, node)];
        Span below = run_children(run, node);
        mark.len = children.len = 0;
        if (state != NONE)
            ids_append(&mark, table_key(&marking->marks, marking->mark.at[state]));
        if (symbol == compiled->up) {
            uint32_t lower = image[below.at[0]];
            symbol = run_symbol(&all, lower);
            ids_append(&mark, table_key(marks, run_state(&all, lower)));
            ids_append(&children, run_children(&all, lower));
            ids_sort(&mark);
            below.len = 0;
        }
        for (uint32_t i = 0; i < below.len; i++)
            VEC_PUSH(children, image[below.at[i]]);
        image[node] =
            run_add(&all, symbol, state == NONE ? NONE : table_add(marks, ids_span(&mark)),
                    ids_span(&children));
    }
    Run marked = run_extract(&all, image[run_root(run)], NULL);
    run_free(&all);
    VEC_FREE(mark);
    VEC_FREE(children);
    free(own);
    free(image);
    return marked;
}

/* The marked term of a witness of the instance. It has no nodes if they would be too many. */
static Witness decoded(const MsoCompiled *compiled, Witness *witness, Budget *budget) {
    Witness model = {0};
    if (witness_is_counts(witness))
        witness->run = witness_spelt_out(compiled->instance, witness, budget);
    if (run_size(&witness->run) == 0)
        return model;
    model.marked = marked_run(compiled, &witness->run, &model.marks);
    if (compiled->apply != NONE) {
        Instance *finished = mso_states_for_marks(&model.marks);
        Run curried = model.marked;
        model.marked =
            uncurry_run(&(Curried){.hedge = finished, .apply = compiled->apply}, &curried, budget);
        run_free(&curried);
        instance_free(finished);
    }
    return model;
}

bool mso_adopt_run(const MsoCompiled *compiled, Witness *witness, Budget *budget, Error *error) {
    Witness model = decoded(compiled, witness, budget);
    if (run_size(&model.marked) == 0) {
        witness_free(&model);
        return budget->stop != STOP_NONE
                   ? budget_error(budget, error)
                   : error_set(error, ERROR_BUDGET,
                               "the model that was found is too large to list");
    }
    Text why = {0};
    bool fine = mso_complete_model(compiled->layers, &model, budget) &&
                mso_check_model(compiled->layers, &model, budget, &why);
    if (!fine && budget->stop != STOP_NONE)
        budget_error(budget, error);
    else if (!fine)
        error_set(error, ERROR_INTERNAL, "the checker refused the model: %s",
                  why.len ? text_string(&why) : "its sets cannot be completed");
    text_free(&why);
    uint32_t *stateless = mem_nones(table_size(&model.marks));
    model.run = run_extract(&model.marked, run_root(&model.marked), stateless);
    free(stateless);
    witness_free(witness);
    *witness = model;
    return fine;
}

/* Compiles for the engines, and on failure leaves the answer `unknown`. */
static MsoCompiled *begin(const MsoFormula *formula, Budget *budget, Answer *answer) {
    double start = wall_seconds();
    Error error = {0};
    MsoCompiled *compiled = compile(formula, true, budget, &error);
    VEC_PUSH(answer->stages,
             (Stage){"compile", compiled ? "done" : "gave up", wall_seconds() - start});
    if (compiled == NULL)
        answer_unknown(answer, cause_of(budget), "%s", error.message);
    error_clear(&error);
    return compiled;
}

static void conclude(MsoCompiled *compiled, Budget *budget, Answer *answer) {
    double start = wall_seconds();
    Error error = {0};
    if (answer->verdict == VERDICT_NONEMPTY) {
        if (!mso_adopt_run(compiled, &answer->witness, budget, &error))
            answer_unknown(answer, cause_of(budget), "%s", error.message);
        VEC_PUSH(answer->stages,
                 (Stage){"model", verdict_name(answer->verdict), wall_seconds() - start});
    }
    error_clear(&error);
    mso_compiled_free(compiled);
}

void mso_solve(const MsoFormula *formula, const SolveOptions *options, Budget *budget,
               Answer *answer) {
    double start = wall_seconds();
    MsoCompiled *compiled = begin(formula, budget, answer);
    if (compiled)
        solve(compiled->instance, options, budget, answer);
    if (answer->verdict == VERDICT_EMPTY)
        answer_empty(answer, "in the formula's automaton, %s", text_string(&answer->reason));
    conclude(compiled, budget, answer);
    answer->seconds = wall_seconds() - start;
}

void mso_member(const MsoFormula *formula, const Terms *terms, uint32_t term, Budget *budget,
                Answer *answer) {
    MsoCompiled *compiled = begin(formula, budget, answer);
    Terms encoded = {0};
    if (compiled)
        member(compiled->instance, &encoded, encoded_term(compiled, terms, term, &encoded), budget,
               answer);
    /* The engine's reason speaks of states, which the formula does not have. */
    if (answer->verdict == VERDICT_EMPTY)
        answer_empty(answer, "the formula is false of this term");
    terms_free(&encoded);
    conclude(compiled, budget, answer);
}

static bool has_sets_that_do(const MsoFormula *formula, const Run *run, Budget *budget, Text *why) {
    Terms terms = {0};
    uint32_t *term = run_terms(run, &terms);
    Answer answer = {0};
    mso_member(formula, &terms, term[run_root(run)], budget, &answer);
    bool fine = answer.verdict == VERDICT_NONEMPTY;
    text_add(why, text_string(&answer.reason));
    if (answer.verdict == VERDICT_UNKNOWN)
        budget_stop(budget, STOP_MEMORY);
    answer_free(&answer);
    free(term);
    terms_free(&terms);
    return fine;
}

bool mso_check(const MsoFormula *formula, const Witness *witness, Budget *budget, Text *why) {
    if (run_size(&witness->marked) == 0)
        return has_sets_that_do(formula, &witness->run, budget, why);
    Error error = {0};
    MsoLayers *layers = mso_compile(formula, budget, &error);
    bool fine = layers && mso_check_model(layers, witness, budget, why);
    if (layers == NULL) {
        text_add(why, error.message);
        budget_stop(budget, STOP_MEMORY);
    }
    error_clear(&error);
    mso_layers_free(layers);
    return fine;
}
