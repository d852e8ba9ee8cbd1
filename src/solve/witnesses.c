#include "solve/witnesses.h"

#include "automata/trim.h"
#include "check/check.h"
#include "runs/derive.h"
#include "solve/swaps.h"
#include "transform/closure/exclude.h"

static const double FIRST_TURN_SECONDS = 2;
enum {
    FIRST_PATIENCE = 400000,
    LEAST_PATIENCE = 10000,
    PATIENCE_GROWTH = 4,
    MOST_REFUSALS = 3,
    MOST_SEEDS = 64
};

typedef struct {
    const Instance *instance;
    Instance *trimmed;
    const Witness *known; /* until it is used */
    WitnessTaker taker;
    SolveOptions options;
    Budget *budget;
    Classes classes;
    Table found;             /* (class) */
    uint64_t idle, patience; /* steps since the last witness, and before a solve */
    double seconds;          /* of a turn */
    uint32_t refusals;       /* solves in a row that more time would not have helped */
    bool exhausted, more;    /* what is known of further witnesses */
    Text why;
    bool enumerating; /* the next witness comes from there */
    VEC(Run) seeds;   /* other witnesses, whose swaps have not been tried */
} Lister;

static bool is_full(const Lister *it) {
    return table_size(&it->found) >= it->taker.wanted;
}

static bool is_over(const Lister *it) {
    return it->exhausted || it->more || it->refusals >= MOST_REFUSALS ||
           it->budget->stop != STOP_NONE;
}

static uint32_t class_of_witness(Lister *it, const Run *run) {
    uint32_t *class_of = run_classes(run, &it->classes), class_id = class_of[run_root(run)];
    if (it->taker.telling) {
        Ids below = {0};
        ids_mapped(&below, run_children(run, run_root(run)), class_of);
        for (uint32_t i = 0; i < below.len; i++)
            if (!span_contains(ids_span(it->taker.telling), i))
                below.at[i] = UNKNOWN_CLASS;
        class_id = classes_of(&it->classes, run_symbol(run, run_root(run)), ids_span(&below));
        VEC_FREE(below);
    }
    free(class_of);
    return class_id;
}

/* Returns whether the run's class is now known to have a witness. */
static bool consider(Lister *it, const Run *run) {
    it->idle += it->instance->automaton.rules.len + run_size(run);
    if (!check_run(it->instance, run, it->budget, NULL))
        return false;
    uint32_t class_id = class_of_witness(it, run);
    if (it->budget->stop != STOP_NONE || table_find(&it->found, KEY(class_id)) != NONE)
        return true;
    it->idle = it->refusals = 0;
    text_clear(&it->why);
    if (is_full(it))
        it->more = true;
    else if (it->taker.take(it->taker.context, run, &it->why))
        table_add(&it->found, KEY(class_id));
    else
        it->refusals = MOST_REFUSALS;
    if (!it->enumerating && it->taker.telling == NULL && it->seeds.len < MOST_SEEDS)
        VEC_PUSH(it->seeds, run_copy(run));
    return true;
}

/* Leaves a run of the instance itself in the answer. */
static void solve_rest(Lister *it, Budget *turn, Answer *answer) {
    Ids excluded = {0}, origins = {0};
    for (uint32_t i = 0; i < table_size(&it->found); i++)
        ids_append(&excluded, table_key(&it->found, i));
    ids_sort(&excluded);
    SizeLimit limit = {USUAL_SIZE_LIMIT, it->budget, false};
    Instance *rest =
        instance_excluding(it->trimmed, &it->classes, ids_span(&excluded), &origins, &limit);
    if (rest)
        solve(rest, &it->options, turn, answer);
    else
        answer_unknown(answer, CAUSE_GAVE_UP, "those found are too many to be ruled out");
    Witness *witness = &answer->witness;
    if (answer->verdict == VERDICT_NONEMPTY && witness_is_counts(witness))
        witness->run = witness_spelt_out(rest, witness, it->budget);
    if (answer->verdict == VERDICT_NONEMPTY && witness_is_counts(witness))
        answer_unknown(answer, CAUSE_WITNESS_SIZE, "the next is too large to be listed");
    answer_rename(answer, origins.at);
    instance_free(rest);
    VEC_FREE(excluded);
    VEC_FREE(origins);
}

/* Once there are enough, one turn is spent on whether they are all. */
static void ask_solver(Lister *it, bool alone) {
    uint32_t before = table_size(&it->found);
    if (it->known && !witness_is_counts(it->known))
        consider(it, &it->known->run);
    it->known = NULL;
    it->idle = 0;
    if (is_over(it) || table_size(&it->found) > before)
        return;
    it->taker.pause(it->taker.context);
    bool full = is_full(it);
    Budget turn = budget_turn(it->budget, it->seconds);
    Answer answer = {0};
    solve_rest(it, alone && !full ? it->budget : &turn, &answer);
    it->exhausted = answer.verdict == VERDICT_EMPTY;
    if (answer.verdict == VERDICT_NONEMPTY) {
        consider(it, &answer.witness.run);
        INVARIANT(is_over(it) || table_size(&it->found) > before);
        it->patience = MAX(LEAST_PATIENCE, it->patience / 2);
    } else if (answer.verdict == VERDICT_UNKNOWN) {
        text_clear(&it->why);
        text_add(&it->why, text_string(&answer.reason));
        it->refusals += full || alone ? MOST_REFUSALS : answer.cause != CAUSE_TIME;
        it->patience = saturated_product(it->patience, PATIENCE_GROWTH);
        it->seconds *= 2;
    }
    answer_free(&answer);
}

static bool offer(void *context, const Run *run) {
    return !is_over(context) && consider(context, run);
}

static bool is_patient(void *context) {
    Lister *it = context;
    return !budget_spent(it->budget) && !is_over(it) && ++it->idle <= it->patience;
}

static void look_further(Lister *it, bool alone) {
    it->enumerating = false;
    ask_solver(it, alone);
    for (it->idle = 0; it->seeds.len && is_patient(it);) {
        Run seed = VEC_POP(it->seeds);
        offer_swaps(&seed, (RunVisitor){offer, is_patient, it});
        run_free(&seed);
    }
    it->idle = 0;
    it->enumerating = true;
}

static bool go_on(void *context) {
    if (!is_patient(context) && !is_over(context))
        look_further(context, false);
    return !is_over(context);
}

bool list_witnesses(const Instance *instance, const Witness *known, WitnessTaker taker,
                    const SolveOptions *options, Budget *budget, Text *unfinished) {
    Lister it = {instance,
                 instance_trimmed(instance),
                 known,
                 taker,
                 *options,
                 budget,
                 classes_start(&instance->theory, budget),
                 .patience = FIRST_PATIENCE,
                 .seconds = FIRST_TURN_SECONDS,
                 .enumerating = true};
    it.options.named_states = 0;
    if (taker.telling == NULL &&
        enumerate_runs(it.trimmed, (RunVisitor){offer, go_on, &it}, budget) && !is_over(&it))
        it.exhausted = true;
    while (!is_over(&it))
        look_further(&it, true);
    if (!it.exhausted && !is_full(&it))
        text_add(unfinished,
                 budget->stop != STOP_NONE ? stop_reason(budget->stop) : text_string(&it.why));
    for (uint32_t i = 0; i < it.seeds.len; i++)
        run_free(&it.seeds.at[i]);
    VEC_FREE(it.seeds);
    instance_free(it.trimmed);
    classes_free(&it.classes);
    table_free(&it.found);
    text_free(&it.why);
    return it.exhausted;
}
