#include "front/xml/search.h"

#include "base/rng.h"
#include "front/xml/shape/products.h"
#include "model/conjuncts.h"
#include "syntax/write_instance.h"

#include <string.h>

static const double FIRST_TURN_SECONDS = 1, TURN_GROWTH = 4, COUNTING_FACTOR = 8;
enum {
    MOST_LEVELS = 16,
    MOST_SHUFFLES = 8,
    SHUFFLED_SIZE = 20000, /* a larger sample is filled only once */
    MOST_RENEWALS = 8,
    FAILURE_COST = 10000,
    /* Past this the full grammar waits until the first views of the plain one have failed. */
    LARGE_GRAMMAR = 500,
    WISHES = 3,
};

/* A question put to one layout. */
typedef struct {
    Layout *layout; /* NULL until it is needed */
    bool tried;
    Setting setting;
    Locally *locally;
    uint32_t last_level[VIEW_LOOSE + 1]; /* by kind: the one at which it is whole */
} Footing;

typedef struct {
    bool full;
    Approach approach;
    bool over; /* more time would change nothing */
} Turn;

typedef struct {
    Question *question;
    Goal goal;
    Budget *budget;
    Footing footings[2]; /* plain and full */
    VEC(Turn) turns;
    Names instances; /* those met so far, as text */
    Ids solver;      /* by instance: the turn that works on it */
    Faults faults;
    uint32_t renewals;
    Finding finding;
    bool settled;
} DocumentSearch;

static void footing_start(Footing *footing, Layout *layout, const Ids *clauses,
                          const Constraint *extra) {
    *footing = (Footing){layout,
                         true,
                         setting_of(&layout->outline, clauses, extra, false),
                         NULL,
                         {NONE, NONE, NONE}};
    footing->locally = NEW(Locally, footing->setting.keys.len);
}

static void footing_free(Footing *footing) {
    if (footing->layout)
        setting_free(&footing->setting);
    free(footing->locally);
    *footing = (Footing){0};
}

static Footing *footing_of(DocumentSearch *search, bool full) {
    Footing *footing = &search->footings[full];
    if (footing->tried)
        return footing->layout ? footing : NULL;
    Layout *layout = question_layout(search->question,
                                     search->goal.extra ? BREADTH_COVER
                                     : full             ? BREADTH_FULL
                                                        : BREADTH_PLAIN,
                                     search->budget);
    if (full && layout && layout == search->footings[0].layout)
        return search->footings;
    footing->tried = true;
    if (layout)
        footing_start(footing, layout, search->goal.clauses, search->goal.extra);
    else if (search->budget->stop == STOP_NONE)
        answer_unknown(&search->finding.answer, CAUSE_GAVE_UP,
                       "with all that paths and types tell apart, the schema has more than %d "
                       "elements and attributes",
                       ITEM_LIMIT);
    return layout ? footing : NULL;
}

static void add_turns(DocumentSearch *search, bool full, ViewKind kind, uint32_t level,
                      bool skeleton, bool valued) {
    if (skeleton)
        VEC_PUSH(search->turns, (Turn){full, {kind, level, true}, false});
    if (valued)
        VEC_PUSH(search->turns, (Turn){full, {kind, level, false}, false});
}

static void plan(DocumentSearch *search, const Setting *plain) {
    uint32_t lag =
        plain && plain->grammar->items.len > LARGE_GRAMMAR && plain->grammar->narrowed ? 3 : 0;
    search->turns.len = 0;
    for (uint32_t level = 0; level < MOST_LEVELS; level++) {
        add_turns(search, false, VIEW_FLAT, level, true, true);
        add_turns(search, false, VIEW_NARROW, level, true, false);
        if (level >= lag)
            add_turns(search, true, VIEW_LOOSE, level - lag, true, true);
        add_turns(search, false, VIEW_NARROW, level, false, true);
        if (level > lag)
            add_turns(search, true, VIEW_NARROW, level - lag - 1, true, true);
    }
}

void written_items(const Sample *sample, Ids *items) {
    for (uint32_t node = 0; node < sample->nodes.len; node++)
        VEC_PUSH(*items, sample->nodes.at[node].item);
    for (uint32_t slot = 0; slot < sample->slots.len; slot++)
        if (sample->slots.at[slot].present && sample->slots.at[slot].text != NONE)
            VEC_PUSH(*items, sample->slots.at[slot].item);
    ids_make_set(items);
}

static void give_up_on_size(DocumentSearch *search) {
    answer_unknown(&search->finding.answer, CAUSE_WITNESS_SIZE,
                   "the document that was found has more elements than the limit of %d",
                   SAMPLE_SIZE_LIMIT);
    search->settled = true;
}

static uint64_t elements_in(const Attempt *attempt) {
    const Translation *translation = &attempt->translation;
    uint64_t elements = 0;
    for (uint32_t state = 0; state < translation->item_of.len; state++) {
        uint32_t item = translation->item_of.at[state];
        if (item < translation->setting->grammar->items.len &&
            item_is_element(translation->setting->grammar, item))
            elements = saturated_sum(elements, attempt->positions[state]);
    }
    return elements;
}

/* Leaves in `faults` those of the last try. */
static void take_witness(DocumentSearch *search, const Attempt *attempt, const Run *run) {
    Finding *finding = &search->finding;
    uint64_t elements = elements_in(attempt);
    if (elements > SAMPLE_SIZE_LIMIT) {
        give_up_on_size(search);
        return;
    }
    Text why = {0};
    bool again = true;
    for (uint64_t shuffle = 0; again && shuffle < MOST_SHUFFLES; shuffle++) {
        Sample sample = sample_of(&attempt->translation, run);
        search->faults.keys.len = search->faults.items.len = 0;
        search->settled = sample_finish(search->question, &sample, search->goal.clauses, shuffle,
                                        &finding->document, &search->faults, &why, search->budget);
        if (search->settled && search->goal.extra)
            written_items(&sample, &finding->items);
        sample_free(&sample);
        again = !search->settled && elements < SHUFFLED_SIZE && search->faults.keys.len > 0;
    }
    finding->elements = (uint32_t)elements;
    if (search->settled)
        answer_run(&finding->answer, &(Run){0});
    else if (!attempt->translation.skeleton || search->faults.items.len > 0)
        answer_unknown(&finding->answer, CAUSE_GAVE_UP,
                       "the documents that were found fail their check (%.*s)",
                       (int)strcspn(text_string(&why), "\n"), text_string(&why));
    text_free(&why);
}

/* Tests the keys that have failed scope by scope. Returns whether that is news. */
static bool look_closer(DocumentSearch *search, Footing *footing, Attempt *attempt) {
    bool news = false;
    ids_make_set(&search->faults.keys);
    for (uint32_t i = 0; i < search->faults.keys.len; i++) {
        uint32_t k = search->faults.keys.at[i];
        const Key *key = &footing->setting.keys.at[k];
        if (key->form == TUPLES_BY_PATHS && attempt->rooms[k] == NONE) {
            attempt->rooms[k] = lemmas_keep_room(&attempt->lemmas, k, attempt->positions);
            news |= attempt->rooms[k] != NONE;
        }
        if (key->form != TUPLES_BY_PATHS ||
            footing->locally[k] ==
                (key->kind == KEY_REFERENCE ? LOCALLY_NUMBERS : LOCALLY_PRESENCE))
            continue;
        footing->locally[k]++;
        if (key->kind == KEY_REFERENCE)
            footing->locally[key->refers] = LOCALLY_PRESENCE;
        news = true;
    }
    return news;
}

/* Makes the items that have failed costly, so that other ways are taken. That changes no proof.
 * Returns whether all is to start again. */
static bool steer_clear(DocumentSearch *search, Footing *footing) {
    Layout *layout = footing->layout;
    bool news = false;
    for (uint32_t i = 0; search->renewals < MOST_RENEWALS && i < search->faults.items.len; i++) {
        uint32_t item = search->faults.items.at[i], element = layout->grammar.items.at[item].owner;
        if (layout->surcharges[element] == 0 && !footing->setting.relevance.of[item].named &&
            way_length(&footing->setting.from_root, element) > layout->outline.cost[element]) {
            layout->surcharges[element] = FAILURE_COST;
            news = true;
        }
    }
    search->renewals += news;
    return news;
}

static const char *turn_name(const Turn *turn, const Attempt *attempt) {
    if (turn->approach.kind == VIEW_LOOSE)
        return attempt->whole ? "whole" : "loose";
    return turn->approach.skeleton && attempt->translation.setting->relevance.compares ? "skeleton"
           : turn->approach.kind == VIEW_FLAT                                          ? "flat"
                                                                                       : "narrow";
}

/* Views of a small schema often give one instance. A loose view then takes it over, since only its
 * `empty` counts, and any other leaves it to the first. */
static bool claims_instance(DocumentSearch *search, Turn *turn, const Footing *footing,
                            const Attempt *attempt) {
    Text text = {0};
    text_format(&text, "%d %d ", turn->approach.skeleton, footing == search->footings);
    for (uint32_t state = 0; state < attempt->translation.item_of.len; state++)
        text_format(&text, "%u ", attempt->translation.item_of.at[state]);
    write_instance(&text, attempt->translation.instance);
    uint32_t number = names_add(&search->instances, text_string(&text)),
             own = (uint32_t)(turn - search->turns.at);
    text_free(&text);
    if (number == search->solver.len)
        VEC_PUSH(search->solver, own);
    Turn *other = &search->turns.at[search->solver.at[number]];
    if (other != turn && turn->approach.kind == VIEW_LOOSE && other->approach.kind != VIEW_LOOSE) {
        other->over = true;
        search->solver.at[number] = own;
    }
    return search->solver.at[number] == own;
}

static bool any_local(const Footing *footing) {
    for (uint32_t k = 0; k < footing->setting.keys.len; k++)
        if (footing->locally[k] != LOCALLY_NOTHING)
            return true;
    return false;
}

static void solve_attempt(DocumentSearch *search, Turn *turn, Footing *footing, Attempt *attempt,
                          double seconds) {
    double start = wall_seconds();
    bool loose = turn->approach.kind == VIEW_LOOSE, exact = !attempt->translation.merges;
    /* The smallest views of a question of counts are slow only if the document is huge, and then
     * nothing else is quicker. */
    bool counts = turn->approach.level == 0 && turn->approach.skeleton && !loose;
    Budget part = budget_turn(search->budget, counts ? seconds * COUNTING_FACTOR : seconds);
    Answer said = {0}, *answer = &search->finding.answer;
    search->faults.keys.len = search->faults.items.len = 0;
    attempt_solve(attempt, !loose && any_local(footing) ? footing->locally : NULL,
                  search->question->options, &part, &said);
    turn->over = said.verdict != VERDICT_UNKNOWN || part.stop != STOP_TIME;
    if (said.verdict == VERDICT_NONEMPTY && exact) {
        take_witness(search, attempt, &said.witness.run);
    } else if (said.verdict == VERDICT_EMPTY && loose) {
        answer_empty(answer, "%s", text_string(&said.reason));
        search->finding.proof = turn->approach;
        search->settled = true;
    } else if (said.verdict == VERDICT_UNKNOWN && exact && said.cause == CAUSE_WITNESS_SIZE) {
        give_up_on_size(search);
    } else if (said.verdict == VERDICT_UNKNOWN && loose && exact) {
        answer_unknown(answer, said.cause, "%s", text_string(&said.reason));
    }
    if (search->settled)
        answer->engine = said.engine;
    VEC_PUSH(answer->stages,
             (Stage){turn_name(turn, attempt), verdict_name(said.verdict), wall_seconds() - start});
    answer_free(&said);
}

static bool is_worth_a_turn(const DocumentSearch *search, const Turn *turn,
                            const Footing *footing) {
    const Setting *setting = &footing->setting;
    Approach approach = turn->approach;
    bool repeats = turn->full && footing == search->footings && approach.kind != VIEW_LOOSE;
    return !repeats && approach.level <= footing->last_level[approach.kind] &&
           (approach.skeleton || (setting->relevance.compares &&
                                  (approach.kind != VIEW_LOOSE || terms_are_faithful(setting))));
}

/* Returns whether all is to start again. */
static bool take_turn(DocumentSearch *search, Turn *turn, double seconds) {
    Footing *footing = footing_of(search, turn->full);
    turn->over = footing == NULL || !is_worth_a_turn(search, turn, footing);
    if (turn->over)
        return false;
    Attempt attempt;
    attempt_start(&attempt, &footing->setting, turn->approach, NULL);
    if (attempt.whole)
        footing->last_level[turn->approach.kind] = turn->approach.level;
    turn->over = !claims_instance(search, turn, footing, &attempt);
    bool solves = !turn->over;
    Faults first = {0};
    for (bool again = solves; again; again = !search->settled &&
                                             turn->approach.kind != VIEW_LOOSE &&
                                             look_closer(search, footing, &attempt)) {
        solve_attempt(search, turn, footing, &attempt, seconds);
        ids_append(&first.items, ids_span(&search->faults.items));
    }
    attempt_end(&attempt);
    search->faults.items.len = 0;
    ids_append(&search->faults.items, ids_span(&first.items));
    VEC_FREE(first.items);
    if (!solves || search->settled || !steer_clear(search, footing))
        return false;
    Layout *layout = footing->layout;
    Locally *locally = footing->locally;
    setting_free(&footing->setting);
    layout_renew(layout);
    footing_start(footing, layout, search->goal.clauses, search->goal.extra);
    free(footing->locally);
    footing->locally = locally;
    return true;
}

/* Returns whether any turn could use more time. A turn whose like ran out of time on a smaller view
 * gets less, so that large views cannot crowd out the small ones. */
static bool run_round(DocumentSearch *search, double *seconds) {
    double share[VIEW_LOOSE + 1][2] = {{1, 1}, {1, 1}, {1, 1}};
    bool waiting = false;
    for (Turn *turn = search->turns.at; turn < search->turns.at + search->turns.len; turn++) {
        if (search->settled || budget_check(search->budget))
            return false;
        double *part = &share[turn->approach.kind][turn->approach.skeleton];
        if (!turn->over && *seconds * *part >= FIRST_TURN_SECONDS &&
            take_turn(search, turn, *seconds * *part)) {
            plan(search, &search->footings[0].setting);
            names_free(&search->instances);
            search->solver.len = 0;
            return true;
        }
        *part /= turn->over ? 1 : TURN_GROWTH;
        waiting |= !turn->over;
    }
    *seconds *= TURN_GROWTH;
    return waiting && !search->settled;
}

/* Asks for a few random elements and attributes more, of those that the requirement says nothing
 * of. */
static Constraint random_wishes(const Setting *setting, Rng *rng, uint32_t count) {
    const Grammar *grammar = setting->grammar;
    Ids free_items = {0}, parts = {0};
    for (uint32_t item = 0; item < grammar->items.len; item++)
        if (setting->outline->occurs[item] && !setting->relevance.of[item].named &&
            (item_is_element(grammar, item) || grammar->items.at[item].optional))
            VEC_PUSH(free_items, item);
    Constraint wishes = {0};
    for (uint32_t i = 0; i < count && free_items.len; i++) {
        uint32_t item = free_items.at[rng_below(rng, free_items.len)];
        bool repeats = setting->from_root.length[(size_t)grammar->items.at[item].owner * 2 + 1] !=
                       COST_IMPOSSIBLE;
        VEC_PUSH(parts, cond_count(&wishes, constraint_set(&wishes, KEY(item)), false, REL_GE,
                                   1 + (repeats ? rng_below(rng, 2 * count) : 0)));
    }
    constraint_conjoin(&wishes, &parts);
    VEC_FREE(free_items);
    VEC_FREE(parts);
    return wishes;
}

/* A seed other than 0 first tries for a document with more in it, and for less each time that
 * fails. */
static void try_wishes(DocumentSearch *search, const Footing *plain) {
    Rng rng = {search->question->options->seed};
    for (uint32_t count = WISHES; count > 0 && !search->settled; count--) {
        Constraint wishes = random_wishes(&plain->setting, &rng, count);
        Footing footing;
        footing_start(&footing, plain->layout, search->goal.clauses, &wishes);
        Turn turn = {false, {VIEW_NARROW, 0, true}, false};
        Attempt attempt;
        attempt_start(&attempt, &footing.setting, turn.approach, NULL);
        solve_attempt(search, &turn, &footing, &attempt, FIRST_TURN_SECONDS / COUNTING_FACTOR);
        search->settled &= search->finding.answer.verdict == VERDICT_NONEMPTY;
        attempt_end(&attempt);
        footing_free(&footing);
        constraint_free(&wishes);
    }
}

Finding search_document(Question *question, Goal goal, Budget *budget) {
    double start = wall_seconds(), seconds = FIRST_TURN_SECONDS;
    DocumentSearch search = {question, goal, .budget = budget};
    answer_unknown(&search.finding.answer, CAUSE_GAVE_UP,
                   "no document was found, and counting does not rule one out");
    const Footing *plain = footing_of(&search, false);
    if (plain && question->options->seed != 0 && goal.clauses == NULL && goal.extra == NULL)
        try_wishes(&search, plain);
    plan(&search, plain ? &plain->setting : NULL);
    for (bool more = plain != NULL; more;)
        more = run_round(&search, &seconds);
    if (!search.settled && budget->stop != STOP_NONE)
        answer_stopped(&search.finding.answer, budget->stop);
    search.finding.answer.seconds = wall_seconds() - start;
    footing_free(&search.footings[0]);
    footing_free(&search.footings[1]);
    VEC_FREE(search.turns);
    names_free(&search.instances);
    VEC_FREE(search.solver);
    faults_free(&search.faults);
    return search.finding;
}

void finding_free(Finding *finding) {
    answer_free(&finding->answer);
    text_free(&finding->document);
    VEC_FREE(finding->items);
}
