/* Bounded search: asks Z3 for a witness with few different nodes in each state, then for one with
 * more. It says `empty` only when it has refuted a complete layout. */
#include "base/process.h"
#include "encode/bounded/encode.h"
#include "model/task.h"

#include <malloc.h>
#include <unistd.h>

enum {
    MOST_FORMULA_SIZE = 600000,
    MOST_BYTES = 400 << 20,
    MOST_WIDTH = 100000,
    STALLS_IN_A_SWEEP = 2
};
static const double FIRST_SECONDS = 0.5, SWEEP_GROWTH = 3;
static const double SECONDS_TO_LOAD = 1e-5; /* one part of a formula into Z3 */

typedef enum { TRY_DECIDED, TRY_REFUTED, TRY_STALLED, TRY_TOO_LARGE } Try;

typedef struct {
    const Task *task;
    Answer *answer;
    Groundwork groundwork;
    Smt *smt;
    size_t most_bytes; /* resident in this process */
    uint32_t seed;
    uint32_t refuted; /* no witness has this width or less */
    uint32_t limit;   /* no width from this one up is tried */
    uint32_t whole;   /* the first width whose layout is complete, or NONE */
} Widening;

static uint32_t next_width(uint32_t width) {
    return width + MAX(1, width / 2);
}

static Try conclude(Widening *search, const Shape *shape, SmtResult result, const Budget *slice) {
    if (result == SMT_UNSAT && !shape->layout->complete)
        return TRY_REFUTED;
    if (result == SMT_UNKNOWN && slice->stop != STOP_NONE)
        return slice->stop == STOP_MEMORY ? TRY_TOO_LARGE : TRY_STALLED;
    Run run = result == SMT_SAT ? shape_run(shape, search->smt) : (Run){0};
    if (run_size(&run) > 0)
        answer_run(search->answer, &run);
    else if (result == SMT_UNSAT)
        answer_empty(search->answer,
                     "if there were a witness, one would fit in %u nodes, and none does (bounded "
                     "search, complete)",
                     shape->slots.len);
    else
        answer_unknown(search->answer, CAUSE_GAVE_UP, "%s", smt_reason(search->smt));
    return TRY_DECIDED;
}

static Try try_width(Widening *search, uint32_t width, double seconds) {
    Budget *budget = search->task->budget;
    Formula formula = formula_new();
    Circuit circuit = {.formula = &formula, .budget = budget, .most_size = MOST_FORMULA_SIZE};
    Layout layout = layout_of(&search->groundwork.capacity, width, true);
    Shape shape;
    bool integers = false;
    Try outcome = TRY_TOO_LARGE;
    if (bounded_encode_layout(&circuit, &search->groundwork, &layout, &shape, &integers)) {
        search->answer->formula_size = MAX(search->answer->formula_size, formula_size(&formula));
        /* Even the last width starts again, since a SAT solver's time has a long tail. */
        Budget slice = budget_slice(budget, seconds + formula_size(&formula) * SECONDS_TO_LOAD);

        slice.memory = search->most_bytes;
        smt_load(search->smt, &formula, integers ? SMT_SIMPLEX : SMT_BOOLEAN, search->seed++);
        outcome = conclude(search, &shape, smt_check(search->smt, (Span){0}, &slice), &slice);
    }
    shape_free(&shape);
    layout_free(&layout);
    arena_free(&circuit.arena);
    formula_free(&formula);
    if (outcome == TRY_REFUTED)
        search->refuted = width;
    if (outcome == TRY_TOO_LARGE) {
        search->limit = width;
        /* Z3 keeps much of its memory for as long as the context lives. */
        smt_free(search->smt);
        search->smt = smt_new();
        malloc_trim(0);
    }
    return outcome;
}

static uint32_t first_complete_width(const Capacity *capacity) {
    for (uint32_t width = 1; width < MOST_WIDTH; width = next_width(width)) {
        Layout layout = layout_of(capacity, width, true);
        bool complete = layout.complete;
        layout_free(&layout);
        if (complete)
            return width;
    }
    return NONE;
}

/* A width that is just too small is often the hardest to settle, so a sweep passes over a few that
 * stall. It ends with the complete layout, if there is one. Returns whether the search is over. */
static bool sweep(Widening *search, double seconds) {
    uint32_t stalls = 0, width = next_width(search->refuted);
    while (width < search->limit && width <= search->whole) {
        Try outcome = try_width(search, width, seconds);
        if (outcome == TRY_DECIDED || budget_check(search->task->budget))
            return true;
        stalls += outcome == TRY_STALLED;
        width = stalls < STALLS_IN_A_SWEEP ? next_width(width) : MAX(search->whole, width + 1);
    }
    if (next_width(search->refuted) < search->limit)
        return false;
    answer_unknown(search->answer, CAUSE_GAVE_UP,
                   "no witness has at most %u different nodes in each state, and the formula for "
                   "more is too large",
                   search->refuted);
    return true;
}

static void search_widths(const Task *task, Answer *answer) {
    Widening search = {
        .task = task, .answer = answer, .seed = (uint32_t)task->seed, .limit = MOST_WIDTH};
    if (groundwork_start(&search.groundwork, task->instance, true, task->budget)) {
        search.most_bytes = resident_bytes(getpid()) + MOST_BYTES;
        search.smt = smt_new();
        search.whole = first_complete_width(&search.groundwork.capacity);
        double seconds = FIRST_SECONDS;
        while (!sweep(&search, seconds))
            seconds *= SWEEP_GROWTH;
    } else {
        answer_unknown(answer, CAUSE_GAVE_UP, "the equations rewrite a term in too many ways");
    }
    smt_free(search.smt);
    groundwork_free(&search.groundwork);
}

const Engine BOUNDED_ENGINE = {
    "bounded", "runs with few different nodes, through Z3; any constraint", NULL, search_widths};
