/* The construction engine: climbs the counting relaxations, and tries to build each model. */
#include "check/check.h"
#include "encode/counting/ladder.h"
#include "encode/counting/tallest.h"
#include "engine/construct/fill.h"
#include "engine/construct/part.h"
#include "runs/derive.h"
#include "runs/local_search.h"

enum { MOST_NODES = 16000000, REPAIR_STEPS = 3000, LARGEST_PART = 800 };

/* Filling takes time in proportion to the witness, so it gets more than a query does. */
static const double FILLING_FACTOR = 8, SECONDS_A_POSITION = 1e-5;

typedef struct {
    const Relaxation *relaxation;
    Smt *smt;
    const Census *census;
    Blueprint blueprint;
} Design;

static void keep_model(void *context) {
    Design *design = context;
    blueprint_free(&design->blueprint);
    design->blueprint = blueprint_of(design->relaxation, design->smt, design->census);
}

/* A run that just misses is a good start for local search. */
static bool offer(const Task *task, Run *run, double seconds, Answer *answer) {
    bool found = check_run(task->instance, run, task->budget, NULL);
    if (found) {
        answer_run(answer, run);
    } else if (run_size(run)) {
        Budget slice = budget_slice(task->budget, seconds / 8);
        Task repair = *task;
        repair.budget = &slice;
        found = local_search(&repair, run, REPAIR_STEPS, answer);
    }
    run_free(run);
    return found;
}

static bool build(const Task *task, const Blueprint *blueprint, double seconds, Answer *answer) {
    double positions = 0;
    for (uint32_t r = 0; r < blueprint->counts.rules; r++)
        positions += (double)MIN(number_clamped(blueprint->counts.uses + r), MOST_NODES);
    Budget slice = budget_slice(task->budget, seconds * FILLING_FACTOR +
                                                  MIN(positions, MOST_NODES) * SECONDS_A_POSITION);
    Derivation derivation =
        derive(&blueprint->refinement->grammar, &blueprint->counts, MOST_NODES, &slice);
    bool found = false;
    int ways = derivation_size(&derivation) == 0           ? 0
               : has_keys_in_holes(blueprint, &derivation) ? 2
                                                           : 1;
    for (int way = ways; way > 0 && !found; way--) {
        Run run = fill_derivation(blueprint, &derivation, way == 2, &slice);
        found = offer(task, &run, seconds, answer);
    }
    derivation_free(&derivation);
    return found || slice.stop == STOP_NONE;
}

/* The positions of the run, without the grammar's rules that make none. */
static Expr run_positions_of(const Relaxation *relaxation) {
    const Automaton *grammar = &relaxation->refinement->grammar;
    Ids uses = {0};
    for (uint32_t r = 0; r < grammar->rules.len; r++)
        if (grammar->rules.at[r].symbol != NONE)
            VEC_PUSH(uses, relaxation->flow.uses[r]);
    Expr sum = expr_sum(relaxation->formula, ids_span(&uses));
    VEC_FREE(uses);
    return sum;
}

static bool use_model(const Task *task, Relaxation *relaxation, Smt *smt, double seconds,
                      Answer *answer) {
    Forest forest = forest_start(task->instance, task->budget);
    Census census = census_start(&forest);
    Design design = {.relaxation = relaxation, .smt = smt, .census = &census};
    keep_model(&design);
    flow_minimise(&relaxation->flow, smt, run_positions_of(relaxation), task->budget, seconds / 8,
                  keep_model, &design);
    bool finished = build(task, &design.blueprint, seconds, answer);
    blueprint_free(&design.blueprint);
    census_free(&census);
    forest_free(&forest);
    return finished;
}

/* A part is worth a try while it is small, and much smaller than the whole. */
static bool build_in_parts(const Task *task, Answer *answer) {
    uint32_t most_rules = MIN(task->instance->automaton.rules.len / 4, (uint32_t)LARGEST_PART),
             tried = 0;
    Part part = part_start(task->instance);
    for (bool more = true;
         more && answer->verdict != VERDICT_NONEMPTY && !budget_check(task->budget);) {
        Instance *instance = part_instance(&part);
        uint32_t rules = instance->automaton.rules.len;
        if (rules > tried + tried / 2 && rules <= most_rules) {
            Task within = {instance,   profile_of(instance), task->encoding,
                           task->seed, task->budget,         NULL};
            climb_relaxations(&within, use_model, true, answer);
            tried = rules;
            if (answer->verdict == VERDICT_EMPTY)
                answer_unknown(answer, CAUSE_GAVE_UP, "only a part is empty");
        }
        more = rules <= most_rules && part_grow(&part);
        instance_free(instance);
    }
    part_free(&part);
    return answer->verdict == VERDICT_NONEMPTY;
}

/* Where few classes must make many positions, the run that makes the most is worth a try. */
static bool build_tallest(const Task *task, Answer *answer) {
    TallestTables tables = tallest_tables(task->instance);
    bool found = false;
    for (uint32_t t = 0; t < tables.len && !found; t++) {
        Run run = tallest_run(task->instance, &tables.at[t], tables.at[t].layers - 1);
        found = check_run(task->instance, &run, task->budget, NULL);
        if (found)
            answer_run(answer, &run);
        run_free(&run);
    }
    tallest_tables_free(&tables, task->instance);
    return found;
}

static void run_construct(const Task *task, Answer *answer) {
    if (build_tallest(task, answer))
        return;
    if (task->instance->automaton.rules.len > LARGEST_PART / 2 && build_in_parts(task, answer))
        return;
    climb_relaxations(task, use_model, false, answer);
    if (answer->verdict == VERDICT_EMPTY)
        answer->engine = "counting";
}

const Engine CONSTRUCT_ENGINE = {"construct", "counting, and builds witnesses from its models",
                                 NULL, run_construct};
