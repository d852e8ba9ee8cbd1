/* The ties engine: where the constraint makes positions hold one term, a product of their automata
 * stands in for it, and the Parikh image is exact again. See docs/ties.md. */
#include "automata/smallest.h"
#include "base/process.h"
#include "check/check.h"
#include "engine/ties/cut.h"
#include "engine/ties/find.h"
#include "engine/ties/intersect.h"
#include "engine/ties/refine.h"
#include "model/task.h"

#include <unistd.h>

/* Products have limits of their own, but what Z3 makes of one has none. */
enum { MOST_BYTES = 800 << 20 };

/* What the engine relaxes is likely to matter, so a partial split is not worth a long search. */
static const double PARTIAL_SECONDS = 1;

/* Gives a run to the factors that every run uses. Returns false if those of some tie share no
 * term. */
static bool add_plain_products(TieSplit *split, Budget *budget, TieAssembly *assembly,
                               Ids *conflict) {
    bool possible = true;
    VEC(TieProduct) certain = {0};
    for (uint32_t tie = 0; possible && tie < split->ties; tie++) {
        Span factors = groups_get(&split->factors_of, tie);
        certain.len = 0;
        for (uint32_t i = 0; i < factors.len; i++)
            if (split->factors.at[factors.at[i]].certain)
                VEC_PUSH(certain, split->factors.at[factors.at[i]].alone);
        possible = certain.len == 0 || tie_intersect(split, certain.at, certain.len, budget,
                                                     assembly, false, conflict) != TERM_IMPOSSIBLE;
    }
    VEC_FREE(certain);
    return possible;
}

static bool leaves_have_runs(const TieAssembly *assembly, const Derivation *derivation) {
    for (uint32_t node = 0; node < derivation_size(derivation); node++) {
        uint32_t r = derivation_rule(derivation, node);
        if (assembly->split->context.rules.at[r].symbol == NONE && assembly->below[r] == NONE)
            return false;
    }
    return derivation_size(derivation) > 0;
}

/* The plain products, which need no Z3. */
static void try_without_counts(TieSplit *split, Budget *budget, Answer *answer) {
    TieAssembly assembly = tie_assembly_start(split);
    Derivation derivation = smallest_derivation(&split->context);
    Ids conflict = {0};
    if (!add_plain_products(split, budget, &assembly, &conflict)) {
        sketch_note(&answer->sketch, NOTE_BOUNDING, ids_span(&conflict));
        answer_empty(answer, "the tied states share no term (their product is empty)");
    } else if (leaves_have_runs(&assembly, &derivation)) {
        Run whole = tie_assembly_run(&assembly, &derivation);
        answer_run(answer, &whole);
    }
    VEC_FREE(conflict);
    derivation_free(&derivation);
    tie_assembly_free(&assembly);
}

static bool counts_anything(const TieSplit *split) {
    for (uint32_t set = 0; set < table_size(&split->instance->constraint.sets); set++)
        if (split->counted[set])
            return true;
    return false;
}

/* Keeps only a verdict that holds for the instance, and not just for its split. A run that is sure
 * to be a witness may be huge, and is left to the caller's check. */
static void judge(const Task *task, const TieSplit *split, bool with_counts, Answer *answer) {
    if (answer->verdict == VERDICT_EMPTY && !split->faithful)
        answer_unknown(answer, CAUSE_GAVE_UP,
                       "no witness has one spelling and one run for each tied state");
    bool sure = !split->partial && (with_counts || !counts_anything(split));
    if (answer->verdict == VERDICT_NONEMPTY && !sure &&
        !check_run(task->instance, &answer->witness.run, task->budget, NULL))
        answer_unknown(answer, CAUSE_GAVE_UP,
                       "a run that keeps the ties breaks another comparison or a test");
}

static bool factors_count(const TieSplit *split) {
    for (uint32_t f = 0; f < split->factors.len; f++)
        if (split->factors.at[f].counters.len > 0)
            return true;
    return false;
}

static const char *objection(const Task *task) {
    const Constraint *constraint = &task->instance->constraint;
    Literals forced = {0};
    constraint_forced(constraint, &forced);
    bool ties = false;
    for (uint32_t l = 0; !ties && l < forced.len; l++)
        ties = literal_may_tie(constraint, forced.at[l]);
    VEC_FREE(forced);
    return ties ? NULL : "it needs a ~ or a ||S|| <= 1 that must hold";
}

static void run(const Task *task, Answer *answer) {
    TieSplit split = ties_split(task->instance, task->budget);
    if (split.factors.len == 0 && split.partial) {
        answer_unknown(answer, CAUSE_GAVE_UP, "no states are tied in every run, or too many");
        tie_split_free(&split);
        return;
    }
    for (uint32_t f = 0; f < split.factors.len; f++)
        sketch_note(&answer->sketch, NOTE_FACTOR,
                    KEY(split.factors.at[f].state, split.factors.at[f].repeated));
    if (!factors_count(&split)) {
        try_without_counts(&split, task->budget, answer);
        judge(task, &split, false, answer);
    }
    if (answer->verdict == VERDICT_UNKNOWN) {
        Budget slice = split.partial ? budget_slice(task->budget, PARTIAL_SECONDS)
                                     : (Budget){.parent = task->budget};
        slice.memory = resident_bytes(getpid()) + MOST_BYTES;
        ties_refine(&split, task->seed, &slice, answer);
        judge(task, &split, true, answer);
    }
    tie_split_free(&split);
}

const Engine TIES_ENGINE = {"ties", "a lazy product in place of ~, with its Parikh image",
                            objection, run};
