#include "front/xml/search.h"

#include "front/xml/document.h"
#include "front/xml/sample.h"
#include "syntax/write_instance.h"

static const double FIRST_TURN_SECONDS = 1, TURN_GROWTH = 4, COUNTING_FACTOR = 8;

typedef struct {
    ViewKind kind;
    uint32_t level;
    bool skeleton;
    bool whole;
    bool over; /* more time would change nothing */
} Attempt;

typedef struct {
    const Question *question;
    const Relevance *relevance;
    Budget *budget;
    VEC(Attempt) attempts;
    Names instances; /* those met so far, as text */
    Ids solver;      /* by instance: the attempt that works on it */
    Finding finding;
    bool settled;
} DocumentSearch;

static void add_attempt(DocumentSearch *search, ViewKind kind, uint32_t level, bool skeleton) {
    if (skeleton && !search->relevance->compares)
        return;
    View view = view_at(search->relevance, kind, level);
    VEC_PUSH(search->attempts, (Attempt){kind, level, skeleton, view.whole, false});
    view_free(&view);
}

static void plan(DocumentSearch *search) {
    bool loose_whole = false, whole = false;
    for (uint32_t level = 0; !whole; level++) {
        add_attempt(search, VIEW_FLAT, level, true);
        add_attempt(search, VIEW_FLAT, level, false);
        whole = VEC_LAST(search->attempts).whole;
        add_attempt(search, VIEW_NARROW, level, true);
        if (!loose_whole) {
            add_attempt(search, VIEW_LOOSE, level, false);
            loose_whole = VEC_LAST(search->attempts).whole;
        }
        add_attempt(search, VIEW_NARROW, level, false);
    }
}

static bool judge_sample(DocumentSearch *search, const Sample *sample, Text *why) {
    const Question *question = search->question;
    Source file = {.name = mem_string("sample")};
    Error error = {0};
    sample_write(&file.text, sample);
    bool fine = document_judge(question->outline->schema, question->outline->root,
                               question->requirement, &file, search->budget, why, &error);
    if (fine) {
        search->finding.document = file.text;
        search->finding.elements = sample->nodes.len;
        file.text = (Text){0};
    } else if (error_is_set(&error)) {
        text_add(why, error.message);
    }
    error_clear(&error);
    source_free(&file);
    return fine;
}

static void give_up_on_size(DocumentSearch *search) {
    answer_unknown(&search->finding.answer, CAUSE_WITNESS_SIZE,
                   "the document that was found has more elements than the limit of %d",
                   SAMPLE_SIZE_LIMIT);
    search->settled = search->finding.too_large = true;
}

static void take_witness(DocumentSearch *search, const Translation *translation,
                         const Answer *said) {
    Answer *answer = &search->finding.answer;
    Sample sample = sample_of(translation, &said->witness.run);
    Text why = {0};
    if (sample.nodes.len == 0) {
        give_up_on_size(search);
    } else if (judge_sample(search, &sample, &why)) {
        answer_run(answer, &(Run){0});
        search->settled = true;
    } else if (!translation->skeleton) {
        answer_unknown(answer, CAUSE_FAULT, "the documents that were found fail their check (%.*s)",
                       (int)strcspn(text_string(&why), "\n"), text_string(&why));
    }
    text_free(&why);
    sample_free(&sample);
}

static void take_answer(DocumentSearch *search, const Attempt *attempt,
                        const Translation *translation, const Answer *said) {
    bool exact = !translation->merges;
    if (said->verdict == VERDICT_NONEMPTY && exact) {
        take_witness(search, translation, said);
    } else if (said->verdict == VERDICT_EMPTY && attempt->kind == VIEW_LOOSE) {
        answer_empty(&search->finding.answer, "%s", text_string(&said->reason));
        search->finding.level = attempt->level;
        search->settled = true;
    } else if (exact && said->verdict == VERDICT_UNKNOWN && said->cause == CAUSE_WITNESS_SIZE) {
        give_up_on_size(search);
    } else if (said->verdict == VERDICT_UNKNOWN && attempt->kind == VIEW_LOOSE && exact) {
        answer_unknown(&search->finding.answer, said->cause, "%s", text_string(&said->reason));
    }
    if (search->settled)
        search->finding.answer.engine = said->engine;
}

static const char *attempt_name(const Attempt *attempt) {
    return attempt->skeleton              ? "skeleton"
           : attempt->kind == VIEW_FLAT   ? "flat"
           : attempt->kind == VIEW_NARROW ? "narrow"
           : attempt->whole               ? "whole"
                                          : "loose";
}

/* Views of a small schema often give one instance. A loose view then takes it over, since only its
 * `empty` counts, and any other leaves it to the first. */
static bool claims_instance(DocumentSearch *search, Attempt *attempt, const Instance *instance) {
    Text text = {0};
    text_add(&text, attempt->skeleton ? "skeleton " : "");
    write_instance(&text, instance);
    uint32_t number = names_add(&search->instances, text_string(&text));
    uint32_t own = (uint32_t)(attempt - search->attempts.at);
    text_free(&text);
    if (number == search->solver.len)
        VEC_PUSH(search->solver, own);
    Attempt *other = &search->attempts.at[search->solver.at[number]];
    if (other != attempt && attempt->kind == VIEW_LOOSE && other->kind != VIEW_LOOSE) {
        other->over = true;
        search->solver.at[number] = own;
    }
    return search->solver.at[number] == own;
}

static void solve_translation(DocumentSearch *search, Attempt *attempt,
                              const Translation *translation, double seconds) {
    double start = wall_seconds();
    /* The smallest views of a question of counts are slow only if the document is huge, and then
     * nothing else is quicker. */
    bool counts = attempt->level == 0 && (attempt->skeleton || !search->relevance->compares);
    Budget turn = budget_turn(search->budget, counts ? seconds * COUNTING_FACTOR : seconds);
    Answer said = {0};
    solve(translation->instance, search->question->options, &turn, &said);
    attempt->over = said.verdict != VERDICT_UNKNOWN || turn.stop != STOP_TIME;
    take_answer(search, attempt, translation, &said);
    VEC_PUSH(search->finding.answer.stages,
             (Stage){attempt_name(attempt), verdict_name(said.verdict), wall_seconds() - start});
    answer_free(&said);
}

static void make_attempt(DocumentSearch *search, Attempt *attempt, double seconds) {
    View view = view_at(search->relevance, attempt->kind, attempt->level);
    Translation translation = translate(search->relevance, &view, attempt->skeleton);
    attempt->over = !claims_instance(search, attempt, translation.instance);
    if (!attempt->over)
        solve_translation(search, attempt, &translation, seconds);
    translation_free(&translation);
    view_free(&view);
}

/* Returns whether any attempt could use more time. An attempt whose like ran out of time on a
 * smaller view gets less, so that large views cannot crowd out the small ones. */
static bool run_round(DocumentSearch *search, double seconds) {
    double share[VIEW_LOOSE + 1][2] = {{1, 1}, {1, 1}, {1, 1}};
    bool waiting = false;
    for (uint32_t i = 0; i < search->attempts.len; i++) {
        Attempt *attempt = &search->attempts.at[i];
        if (search->settled || budget_check(search->budget))
            return false;
        if (attempt->over)
            continue;
        double *part = &share[attempt->kind][attempt->skeleton];
        if (seconds * *part >= FIRST_TURN_SECONDS)
            make_attempt(search, attempt, seconds * *part);
        *part /= attempt->over ? 1 : TURN_GROWTH;
        waiting |= !attempt->over;
    }
    return waiting && !search->settled;
}

Finding search_document(const Question *question, Budget *budget) {
    double start = wall_seconds();
    Constraint constraint = requirement_constraint(question->requirement, NULL);
    Relevance relevance = relevance_of(question->outline, &constraint, false);
    DocumentSearch search = {.question = question, .relevance = &relevance, .budget = budget};
    answer_unknown(&search.finding.answer, CAUSE_GAVE_UP, "no engine gave a verdict");
    plan(&search);
    double seconds = FIRST_TURN_SECONDS;
    while (run_round(&search, seconds))
        seconds *= TURN_GROWTH;
    if (!search.settled && budget->stop != STOP_NONE)
        answer_stopped(&search.finding.answer, budget->stop);
    search.finding.answer.seconds = wall_seconds() - start;
    VEC_FREE(search.attempts);
    names_free(&search.instances);
    VEC_FREE(search.solver);
    relevance_free(&relevance);
    constraint_free(&constraint);
    return search.finding;
}

void finding_free(Finding *finding) {
    answer_free(&finding->answer);
    text_free(&finding->document);
}
