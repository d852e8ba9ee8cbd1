#include "transform/reduce/reduce.h"

#include "automata/trim.h"
#include "syntax/write_instance.h"
#include "transform/closure/union.h"
#include "transform/curry/curry.h"
#include "transform/curry/uncurry.h"
#include "transform/reduce/counters.h"
#include "transform/reduce/literal_steps.h"
#include "transform/reduce/normalise.h"

/* Automata that turn out empty take no room, but they take time. All that a stage makes on its way
 * may add up to this many times the limit. */
enum { WORK_PER_SIZE = 2, WORK_PER_PIECE = 100 };

static const struct {
    const char *name, *doing;
} STAGES[] = {
    [REDUCE_NORMALISE] = {"normalise", "the stage `normalise`"},
    [REDUCE_NEGATIONS] = {"negations", "the stage `negations`, which removes negations,"},
    [REDUCE_CLASSES] = {"classes", "the stage `classes`, which removes ||S||,"},
    [REDUCE_COUNTS] = {"counts", "the stage `counts`, which removes |S|,"},
};

ReduceStage reduce_stage_named(const char *name) {
    ReduceStage stage = REDUCE_NORMALISE;
    while (stage < REDUCE_STAGES && strcmp(STAGES[stage].name, name) != 0)
        stage++;
    return stage;
}

/* The paper's list of automata: each is trimmed and has a conjunction of literals. */
typedef VEC(Instance *) Pieces;

typedef struct {
    SizeLimit *limit;
    Pieces pieces;
    uint64_t size; /* of the pieces that exist */
    uint64_t work;
} Reduction;

/* Takes the instance. */
static Instance *tidied(Instance *instance) {
    Instance *trimmed = instance_trimmed(instance);
    instance_free(instance);
    Instance *compact = instance_compacted(trimmed);
    instance_free(trimmed);
    return compact;
}

static bool may_go_on(const Reduction *reduction) {
    return size_allowed(reduction->limit, MAX(reduction->size, reduction->work / WORK_PER_SIZE));
}

/* Takes the instance, and keeps it unless it has no run. */
static void keep(Reduction *reduction, Pieces *pieces, Instance *instance) {
    reduction->work += automaton_size(&instance->automaton) + WORK_PER_PIECE;
    Instance *piece = tidied(instance);
    reduction->size += automaton_size(&piece->automaton);
    if (piece->automaton.rules.len)
        VEC_PUSH(*pieces, piece);
    else
        instance_free(piece);
}

/* Keeps a copy of the automaton for each conjunction of the constraint's normal form. */
static void subdivide(Reduction *reduction, Pieces *pieces, const Instance *instance) {
    NormalForm form;
    normal_form(&form, &instance->constraint, reduction->limit);
    for (uint32_t c = 0; c < table_size(&form.conjunctions) && may_go_on(reduction); c++) {
        Instance *piece = instance_copy(instance, NULL);
        Constraint conjunction = normal_form_constraint(&form, c);
        instance_constrain(piece, &conjunction, constraint_root(&conjunction));
        reduction->work += form.literals.conds.len + instance_states(instance);
        keep(reduction, pieces, piece);
    }
    normal_form_free(&form);
}

/* Moves a piece on: to the reduction if the stage is done with it, else back to `todo`. */
static void advance(Reduction *reduction, ReduceStage stage, Instance *piece, Pieces *todo) {
    reduction->size -= automaton_size(&piece->automaton);
    SizeLimit room = {reduction->limit->most - reduction->size, reduction->limit->budget, false};
    Counted counted = {0};
    Step step = stage == REDUCE_NEGATIONS ? remove_a_negation(piece, &room)
                : stage == REDUCE_CLASSES ? remove_a_class_count(piece, &room)
                                          : STEP_FAILED;
    if (stage == REDUCE_COUNTS && counters_into_states(piece, &room, &counted))
        keep(reduction, &reduction->pieces, counted.instance);
    VEC_FREE(counted.origin);
    reduction->limit->passed |= room.passed;
    if (step == STEP_TAKEN)
        subdivide(reduction, todo, piece);
    if (step == STEP_NEEDLESS) {
        reduction->size += automaton_size(&piece->automaton);
        VEC_PUSH(reduction->pieces, piece);
    } else {
        instance_free(piece);
    }
}

static void pieces_free(Pieces *pieces) {
    while (pieces->len)
        instance_free(VEC_POP(*pieces));
    VEC_FREE(*pieces);
}

static void run_stage(Reduction *reduction, ReduceStage stage) {
    Pieces todo = {0};
    while (reduction->pieces.len)
        VEC_PUSH(todo, VEC_POP(reduction->pieces));
    while (todo.len && may_go_on(reduction))
        advance(reduction, stage, VEC_POP(todo), &todo);
    pieces_free(&todo);
}

static Instance *joined(const Instance *like, Pieces *pieces) {
    if (pieces->len == 1)
        return VEC_POP(*pieces);
    Union sides = {.instance = instance_new(like->name)};
    sides.instance->signature = signature_copy(&like->signature);
    sides.instance->theory = theory_copy(&like->theory);
    for (uint32_t i = 0; i < pieces->len; i++)
        union_add(&sides, pieces->at[i], NULL);
    return union_finish(&sides);
}

/* Takes the instance. */
static Instance *normalised(Instance *instance, SizeLimit *limit, Error *error) {
    NormalForm form;
    if (normal_form(&form, &instance->constraint, limit)) {
        Constraint disjunction = normal_form_constraint(&form, NONE);
        instance_constrain(instance, &disjunction, constraint_root(&disjunction));
    } else {
        size_error(limit, STAGES[REDUCE_NORMALISE].doing, error);
        instance_free(instance);
        instance = NULL;
    }
    normal_form_free(&form);
    return instance;
}

static Instance *ranked_reduced(const Instance *instance, ReduceStage last, SizeLimit *limit,
                                Error *error) {
    Instance *useful = tidied(instance_copy(instance, NULL));
    /* What is as large as the input has not grown. */
    limit->most = MAX(limit->most, automaton_size(&useful->automaton));
    if (last == REDUCE_NORMALISE)
        return normalised(useful, limit, error);
    Reduction reduction = {.limit = limit};
    subdivide(&reduction, &reduction.pieces, useful);
    instance_free(useful);
    ReduceStage stage = REDUCE_NORMALISE;
    while (stage < last && may_go_on(&reduction)) {
        reduction.work = 0;
        run_stage(&reduction, ++stage);
    }
    Instance *reduced = NULL;
    if (may_go_on(&reduction))
        reduced = joined(instance, &reduction.pieces);
    else
        size_error(limit, STAGES[stage].doing, error);
    pieces_free(&reduction.pieces);
    return reduced;
}

static bool is_natural(const Instance *instance, Error *error) {
    const Constraint *constraint = &instance->constraint;
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        if (cond_is_natural(&constraint->conds.at[c]))
            continue;
        Text atom = {0};
        write_condition(&atom, constraint, c, &instance->states);
        error_set(error, ERROR_INPUT,
                  "`%s` is not a natural inequality: it weighs counts against each other, which "
                  "no bounded counter can do (section 4.1 of the paper)",
                  text_string(&atom));
        text_free(&atom);
        return false;
    }
    return true;
}

Instance *instance_reduced(const Instance *instance, ReduceStage last, SizeLimit *limit,
                           Error *error) {
    if (!is_natural(instance, error))
        return NULL;
    if (!instance->unranked)
        return ranked_reduced(instance, last, limit, error);
    Curried curried;
    Instance *ranked = NULL, *hedge = NULL;
    if (curry(&curried, instance, limit->budget))
        ranked = ranked_reduced(curried.ranked, last, limit, error);
    else
        budget_error(limit->budget, error);
    if (ranked)
        hedge = instance_uncurried(ranked, curried.apply, limit, error);
    instance_free(ranked);
    curried_free(&curried);
    return hedge;
}
