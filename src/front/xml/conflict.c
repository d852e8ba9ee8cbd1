#include "front/xml/conflict.h"

#include "front/xml/supply.h"
#include "front/xml/translate.h"

static const double LEAST_TRIAL_SECONDS = 3, TRIAL_FACTOR = 4;

typedef struct {
    const Question *question;
    Budget *budget;
    double seconds; /* for each trial */
    uint32_t level; /* of the view that refuted the clauses that are left */
    Conflict conflict;
} Inquiry;

/* A requirement that shares the conditions of another. Only its list of clauses is to be freed. */
static Requirement selection(const Requirement *all, Span chosen, uint32_t left_out) {
    Requirement some = {.conds = all->conds};
    for (uint32_t i = 0; i < chosen.len; i++)
        if (i != left_out)
            VEC_PUSH(some.clauses, all->clauses.at[chosen.at[i]]);
    return some;
}

static void drop_needless_clauses(Inquiry *inquiry) {
    Ids *clauses = &inquiry->conflict.clauses;
    for (uint32_t i = clauses->len; i-- > 0;) {
        Requirement rest = selection(inquiry->question->requirement, ids_span(clauses), i);
        Question question = {inquiry->question->outline, &rest, inquiry->question->options};
        Budget turn = budget_turn(inquiry->budget, inquiry->seconds);
        Finding finding = search_document(&question, &turn);
        if (finding.answer.verdict == VERDICT_EMPTY) {
            memmove(clauses->at + i, clauses->at + i + 1, (--clauses->len - i) * sizeof(uint32_t));
            inquiry->level = finding.level;
        }
        inquiry->conflict.minimal &= finding.answer.verdict != VERDICT_UNKNOWN || finding.too_large;
        finding_free(&finding);
        VEC_FREE(rest.clauses);
    }
}

/* Whether the proof fails once these items have infinite supplies. */
static bool lifting_helps(const Inquiry *inquiry, Relevance *relevance, Span items) {
    for (uint32_t i = 0; i < items.len; i++)
        relevance->of[items.at[i]].lifted = true;
    View view = view_at(relevance, VIEW_LOOSE, inquiry->level);
    Translation translation = translate(relevance, &view, false);
    Budget turn = budget_turn(inquiry->budget, inquiry->seconds);
    Answer answer = {0};
    solve(translation.instance, inquiry->question->options, &turn, &answer);
    bool helps = answer.verdict != VERDICT_EMPTY;
    answer_free(&answer);
    translation_free(&translation);
    view_free(&view);
    for (uint32_t i = 0; i < items.len; i++)
        relevance->of[items.at[i]].lifted = false;
    return helps;
}

static void blame_supplies(Inquiry *inquiry, Relevance *relevance) {
    Text *causes = &inquiry->conflict.causes;
    size_t before = causes->len;
    Ids scarce = {0};
    for (uint32_t item = 0; item < names_size(&relevance->schema->items); item++)
        if (relevance->of[item].named && relevance->of[item].varied &&
            supply_is_bounded(relevance->outline, item))
            VEC_PUSH(scarce, item);
    bool together = scarce.len > 0 && lifting_helps(inquiry, relevance, ids_span(&scarce));
    for (uint32_t i = 0; together && scarce.len > 1 && i < scarce.len; i++)
        if (lifting_helps(inquiry, relevance, KEY(scarce.at[i])))
            supply_describe(causes, relevance->outline, scarce.at[i]);
    together = together && causes->len == before;
    for (uint32_t i = 0; together && i < scarce.len; i++)
        supply_describe(causes, relevance->outline, scarce.at[i]);
    VEC_FREE(scarce);
}

static void find_causes(Inquiry *inquiry) {
    const Outline *outline = inquiry->question->outline;
    const Schema *schema = outline->schema;
    Text *causes = &inquiry->conflict.causes;
    Requirement core =
        selection(inquiry->question->requirement, ids_span(&inquiry->conflict.clauses), NONE);
    Constraint constraint = requirement_constraint(&core, NULL);
    Relevance relevance = relevance_of(outline, &constraint, false);
    bool any_id = false;
    for (uint32_t item = 0; item < names_size(&schema->items); item++) {
        if (relevance.of[item].named || item == outline->root)
            absence_describe(causes, outline, item);
        any_id |= relevance.of[item].has_id && outline->occurs[item];
    }
    if (relevance.ids_may_lack && !any_id)
        text_add(causes, "a reference must name an ID, and no element here can have one\n");
    else if (core.clauses.len == 0 && outline->occurs[outline->root])
        text_add(causes, "the references that it must hold find too few IDs to name\n");
    blame_supplies(inquiry, &relevance);
    relevance_free(&relevance);
    constraint_free(&constraint);
    VEC_FREE(core.clauses);
}

Conflict conflict_of(const Question *question, const Finding *finding, Budget *budget) {
    Inquiry inquiry = {question,
                       budget,
                       MAX(LEAST_TRIAL_SECONDS, TRIAL_FACTOR * finding->answer.seconds),
                       finding->level,
                       {.minimal = true}};
    for (uint32_t i = 0; i < question->requirement->clauses.len; i++)
        VEC_PUSH(inquiry.conflict.clauses, i);
    drop_needless_clauses(&inquiry);
    find_causes(&inquiry);
    return inquiry.conflict;
}

void conflict_free(Conflict *conflict) {
    VEC_FREE(conflict->clauses);
    text_free(&conflict->causes);
}

void conflict_write(Text *out, const Question *question, const Conflict *conflict) {
    const char *root = item_name(question->outline->schema, question->outline->root);
    if (conflict->clauses.len == 0)
        text_format(out, "no valid document has the root `%s`\n", root);
    else
        text_format(out, "no valid `%s` meets %s%s:\n", root,
                    conflict->clauses.len == 1 ? "this" : "these together",
                    conflict->minimal ? "" : " (fewer may conflict too)");
    for (uint32_t i = 0; i < conflict->clauses.len; i++)
        text_format(out, "  %s\n",
                    question->requirement->clauses.at[conflict->clauses.at[i]].words);
    text_add(out, text_string(&conflict->causes));
}
