#include "encode/counting/ladder.h"

#include "encode/counting/refine.h"

static const double FIRST_SECONDS = 0.25;
enum { FIRST_RULES = 1500, MOST_RULES = 100000, MOST_HEIGHTS = 4096, MOST_SINGLES = 4096 };
enum { BRIEF_TRACKS = 2 };

/* One way to gain precision. Each goes on as far as its time allows, and then the next has a turn.
 */
typedef struct {
    Precision precision;
    Detail detail;
    bool ended;
    uint32_t attempts;
} Track;

typedef struct {
    const Task *task;
    ModelUse *use;
    Answer *answer;
    Smt *smt;
    double seconds;
    uint32_t most_rules; /* beyond the instance's own */
    bool states_fit;     /* a refinement by states has been within the size allowed */
} Ladder;

static void conclude_empty(const Ladder *ladder, Precision precision, Detail detail) {
    sketch_free(&ladder->answer->sketch);
    sketch_note(&ladder->answer->sketch, NOTE_PRECISION,
                KEY(precision.by_states, precision.heights, precision.singles, detail));
    answer_empty(ladder->answer, "no numbers of positions and of different subterms meet the "
                                 "constraint (counting relaxation");
    Text *reason = &ladder->answer->reason;
    text_add(reason, precision.by_states ? ", with types by states" : "");
    if (precision.heights)
        text_format(reason, ", heights up to %u", precision.heights);
    if (precision.singles)
        text_format(reason, ", the first %u terms apart", precision.singles);
    text_add_char(reason, ')');
}

static SmtResult check(Ladder *ladder, Track *track, const Refinement *refinement, Budget *slice) {
    const Task *task = ladder->task;
    Formula formula = formula_new();
    Relaxation *relaxation = relax(&formula, refinement, task->encoding, track->detail);
    SmtMode mode = track->attempts % 2 ? SMT_LRA : SMT_SIMPLEX;
    smt_load(ladder->smt, &formula, mode, (uint32_t)task->seed + track->attempts);
    SmtResult result = flow_check(&relaxation->flow, ladder->smt, (Span){0}, slice);
    ladder->answer->formula_size = MAX(ladder->answer->formula_size, formula_size(&formula));
    if (result == SMT_UNSAT)
        conclude_empty(ladder, refinement->typing.precision, track->detail);
    if (result == SMT_SAT && ladder->use &&
        !ladder->use(task, relaxation, ladder->smt, ladder->seconds, ladder->answer))
        result = SMT_UNKNOWN;
    relaxation_free(relaxation);
    formula_free(&formula);
    return result;
}

static void advance(Track *track, const Typing *typing) {
    Precision *precision = &track->precision;
    track->attempts = 0;
    track->ended =
        !(precision->heights && precision->heights < MOST_HEIGHTS && typing->out_of_heights) &&
        !(precision->singles && precision->singles < MOST_SINGLES && typing->out_of_singles);
    precision->heights *= 2;
    precision->singles *= 3;
}

/* Returns whether the track has moved on. */
static bool try_rung(Ladder *ladder, Track *track, Budget *slice) {
    const Instance *instance = ladder->task->instance;
    Precision precision = track->precision;
    /* Until types by states are known to fit, heights do without them and single terms wait. */
    if (precision.by_states && precision.singles && !ladder->states_fit) {
        track->ended = ladder->most_rules == MOST_RULES;
        return false;
    }
    precision.by_states = precision.by_states && (ladder->states_fit || !precision.heights);
    Refinement *refinement =
        refine(instance, precision, ladder->most_rules + 2 * instance->automaton.rules.len, slice);
    if (refinement == NULL) {
        track->ended = ladder->most_rules == MOST_RULES && slice->stop == STOP_NONE;
        return false;
    }
    ladder->states_fit |= precision.by_states;
    SmtResult result = check(ladder, track, refinement, slice);
    if (result == SMT_SAT)
        advance(track, &refinement->typing);
    else
        track->ended = ++track->attempts >= 2 && !budget_check(slice);
    refinement_free(refinement);
    return result == SMT_SAT;
}

static bool undecided(const Ladder *ladder) {
    return ladder->answer->verdict == VERDICT_UNKNOWN && !budget_check(ladder->task->budget);
}

void climb_relaxations(const Task *task, ModelUse *use, bool briefly, Answer *answer) {
    const Profile *profile = &task->profile;
    bool equalities = profile->equal || profile->natural_distinct || profile->integer_distinct;
    Detail full = equalities ? DETAIL_ORDER : DETAIL_RULES;
    Track tracks[] = {
        {.precision = {0}, .detail = DETAIL_RULES},
        {.precision = {.by_states = true}, .detail = DETAIL_STATES},
        {.precision = {0}, .detail = DETAIL_ORDER, .ended = !equalities},
        {.precision = {.by_states = true}, .detail = full},
        {.precision = {.by_states = true, .heights = 2}, .detail = DETAIL_STATES},
        {.precision = {.singles = 8}, .detail = full},
        {.precision = {.by_states = true, .singles = 8}, .detail = full},
    };
    Ladder ladder = {task, use, answer, smt_new(), FIRST_SECONDS, FIRST_RULES, false};
    for (bool open = true; open && undecided(&ladder);) {
        open = false;
        for (size_t t = 0; t < (briefly ? BRIEF_TRACKS : COUNT_OF(tracks)); t++) {
            Budget slice = budget_slice(task->budget, ladder.seconds);
            for (bool moving = true; moving && !tracks[t].ended && undecided(&ladder);)
                moving = try_rung(&ladder, &tracks[t], &slice);
            open |= !tracks[t].ended && !briefly;
        }
        ladder.seconds *= 2;
        ladder.most_rules = MIN(ladder.most_rules * 3, (uint32_t)MOST_RULES);
    }
    if (answer->verdict == VERDICT_UNKNOWN)
        answer_unknown(answer, CAUSE_GAVE_UP, "each relaxation within its size has a model%s",
                       use ? ", and none gave a witness" : "");
    smt_free(ladder.smt);
}
