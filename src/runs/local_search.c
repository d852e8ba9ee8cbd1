/* Annealing on the distance of the constraint from holding. A conjunct that stays broken gains
 * weight, which leads the search out of the places where it is stuck. */
#include "runs/local_search.h"

#include "check/check.h"
#include "runs/moves.h"

#include <math.h>

enum {

    FOREST_LIMIT = 150000, /* nodes; then the forest is cleared of all but the present run */

    WEIGHING_STEPS = 40,
};

static const double WEIGHT_DECAY = 0.97;

typedef struct {
    uint32_t cond; /* a conjunct of the constraint, or NONE for the brother tests */
    double weight, distance;
} Goal;

typedef struct {
    const Task *task;
    Mover mover;
    VEC(Goal) goals;
    double *distances; /* of the present run, as census_distances */
    double temperature, size_cost;
    uint64_t most_positions;
} Annealing;

static void gather_goals(Annealing *search) {
    const Constraint *constraint = &search->task->instance->constraint;
    Ids todo = {0};
    VEC_PUSH(search->goals, (Goal){NONE, 1, 0});
    VEC_PUSH(todo, constraint_root(constraint));
    while (todo.len) {
        uint32_t c = VEC_POP(todo);
        if (constraint->conds.at[c].kind == COND_AND)
            ids_append(&todo, constraint->conds.at[c].parts);
        else
            VEC_PUSH(search->goals, (Goal){c, 1, 0});
    }
    VEC_FREE(todo);
}

static double proposed_distance(const Draft *draft, const Goal *goal) {
    return goal->cond == NONE ? draft->census.broken : draft->distances[2 * (size_t)goal->cond + 1];
}

static void note_present(Annealing *search) {
    const Draft *draft = search->mover.draft;
    memcpy(search->distances, draft->distances,
           2 * sizeof(double) * draft->census.constraint->conds.len);
    for (uint32_t g = 0; g < search->goals.len; g++)
        search->goals.at[g].distance = proposed_distance(draft, &search->goals.at[g]);
}

/* A move for some atom whose change would bring the condition nearer to the value. */
static uint32_t move_for_condition(Annealing *search, uint32_t c, bool value) {
    const Constraint *constraint = &search->task->instance->constraint;
    while (constraint->conds.at[c].parts.len) {
        const Cond *cond = &constraint->conds.at[c];
        value ^= cond->kind == COND_NOT;
        for (uint32_t i = 0, seen = 0; i < cond->parts.len; i++) {
            bool helps = cond->kind == COND_IFF ||
                         search->distances[2 * (size_t)cond->parts.at[i] + value] > 0;
            if ((i == 0 && !helps) || (helps && rng_below(&search->mover.rng, ++seen) == 0))
                c = cond->parts.at[i];
        }
        value = cond->kind == COND_IFF ? search->distances[2 * (size_t)c + 1] > 0 : value;
    }
    return cond_is_atom(&constraint->conds.at[c]) ? move_for_atom(&search->mover, c, value)
                                                  : move_anywhere(&search->mover);
}

static uint32_t choose_move(Annealing *search) {
    Mover *mover = &search->mover;
    const Goal *chosen = NULL;
    for (uint32_t g = 0, seen = 0; g < search->goals.len; g++)
        if (search->goals.at[g].distance > 0 && rng_below(&mover->rng, ++seen) == 0)
            chosen = &search->goals.at[g];
    if (chosen == NULL || rng_percent(&mover->rng, 25))
        return move_anywhere(mover);
    return chosen->cond == NONE ? move_for_tests(mover)
                                : move_for_condition(search, chosen->cond, true);
}

/* Returns whether the run has changed. */
static bool step(Annealing *search) {
    Draft *draft = search->mover.draft;
    uint32_t root = choose_move(search);
    if (root == draft->root || node_size(&draft->forest, root) > search->most_positions)
        return false;
    draft_propose(draft, root);
    double change =
        search->size_cost * ((double)node_size(&draft->forest, root) - draft->positions.len);
    for (uint32_t g = 0; g < search->goals.len; g++)
        change += search->goals.at[g].weight *
                  (proposed_distance(draft, &search->goals.at[g]) - search->goals.at[g].distance);
    if (change > -search->temperature * log(1 - rng_unit(&search->mover.rng)) &&
        !draft_seems_witness(draft)) {
        draft_drop(draft);
        return false;
    }
    draft_keep(draft);
    note_present(search);
    return true;
}

static void weigh(Annealing *search) {
    for (uint32_t g = 0; g < search->goals.len; g++) {
        Goal *goal = &search->goals.at[g];
        goal->weight = 1 + (goal->weight - 1) * WEIGHT_DECAY + (goal->distance > 0 ? 0.3 : 0);
    }
}

static bool take_run(Annealing *search, const Run *run) {
    draft_free(search->mover.draft);
    search->mover.draft = draft_new(search->task->instance, run, search->task->budget);
    if (search->mover.draft)
        note_present(search);
    return search->mover.draft != NULL;
}

static bool offer(const Annealing *search, Answer *answer) {
    const Draft *draft = search->mover.draft;
    Run run = forest_run(&draft->forest, draft->root);
    bool accepted = check_run(search->task->instance, &run, search->task->budget, NULL);
    if (accepted)
        answer_run(answer, &run);
    run_free(&run);
    return accepted;
}

static bool anneal(Annealing *search, uint64_t steps, Answer *answer) {
    for (uint64_t done = 0; done < steps && !budget_spent(search->task->budget); done++) {
        if ((done == 0 || step(search)) && draft_seems_witness(search->mover.draft) &&
            offer(search, answer))
            return true;
        if (done % WEIGHING_STEPS == 0)
            weigh(search);
        const Draft *draft = search->mover.draft;
        if (derivation_size(&draft->forest.nodes) > FOREST_LIMIT) {
            Run present = forest_run(&draft->forest, draft->root);
            take_run(search, &present);
            run_free(&present);
        }
    }
    return false;
}

bool local_search(const Task *task, const Run *start, uint64_t steps, Answer *answer) {
    static const double TEMPERATURES[] = {0.3, 0.5, 0.8}, SIZE_COSTS[] = {0.005, 0.02, 0.02, 0.06};
    uint64_t positions = run_positions_clamped(start);
    if (positions > LARGEST_START)
        return false;
    Annealing search = {.task = task,
                        .mover = mover_start(task->instance, task->seed),
                        .distances = NEW(double, 2 * (size_t)task->instance->constraint.conds.len),
                        .most_positions =
                            2 * positions + MIN(100 + steps / 50, (uint64_t)LARGEST_START)};
    search.temperature = TEMPERATURES[rng_below(&search.mover.rng, COUNT_OF(TEMPERATURES))];
    search.size_cost = SIZE_COSTS[rng_below(&search.mover.rng, COUNT_OF(SIZE_COSTS))];
    gather_goals(&search);
    bool found = take_run(&search, start) && anneal(&search, steps, answer);
    draft_free(search.mover.draft);
    mover_free(&search.mover, task->instance);
    VEC_FREE(search.goals);
    free(search.distances);
    return found;
}
