#include "front/xml/conflict.h"

#include "front/xml/causes.h"
#include "model/conjuncts.h"
#include "solve/conflict.h"

#include <string.h>

enum { MOST_TRIALS = 24 /* of keys, and of supplies */ };

typedef struct {
    Question *question;
    Budget *budget;
    double seconds; /* for each trial */
    Approach proof; /* of the clauses that are left */
    Conflict conflict;
    Names said; /* lines of `causes` */
} Inquiry;

static Verdict try_clauses(void *context, const Ids *clauses) {
    Inquiry *inquiry = context;
    Budget turn = budget_turn(inquiry->budget, inquiry->seconds);
    Finding finding = search_document(inquiry->question, (Goal){clauses, NULL}, &turn);
    Verdict verdict = conflict_verdict(&finding.answer);
    if (verdict == VERDICT_EMPTY)
        inquiry->proof = finding.proof;
    finding_free(&finding);
    return verdict;
}

/* Whether the proof holds without some keys. Unless `used` is NULL, it gets the keys that said
 * anything. */
static bool proof_stands(const Inquiry *inquiry, const Setting *setting, const bool *left_out,
                         bool *used) {
    Attempt attempt;
    attempt_start(&attempt, setting, inquiry->proof, left_out);
    Budget turn = budget_turn(inquiry->budget, inquiry->seconds);
    Answer answer = {0};
    if (used)
        memcpy(used, attempt.lemmas.used, setting->keys.len);
    else
        attempt_solve(&attempt, NULL, inquiry->question->options, &turn, &answer);
    bool stands = answer.verdict == VERDICT_EMPTY;
    answer_free(&answer);
    attempt_end(&attempt);
    return stands;
}

/* Takes the line, unless it has been said. */
static void say_once(Inquiry *inquiry, Text *line) {
    uint32_t known = names_size(&inquiry->said);
    if (names_add(&inquiry->said, text_string(line)) == known)
        text_add(&inquiry->conflict.causes, text_string(line));
    text_free(line);
}

/* Whether the proof fails once these items have infinite supplies. */
static bool lifting_helps(const Inquiry *inquiry, Setting *setting, const bool *left_out,
                          Span items) {
    for (uint32_t i = 0; i < items.len; i++)
        setting->relevance.of[items.at[i]].lifted = true;
    bool helps = !proof_stands(inquiry, setting, left_out, NULL);
    for (uint32_t i = 0; i < items.len; i++)
        setting->relevance.of[items.at[i]].lifted = false;
    return helps;
}

static void blame_supplies(Inquiry *inquiry, Setting *setting, const bool *left_out) {
    Ids scarce = {0}, blamed = {0};
    for (uint32_t item = 0; item < setting->grammar->items.len && scarce.len < MOST_TRIALS; item++)
        if (setting->relevance.of[item].named && setting->relevance.of[item].varied &&
            supply_is_bounded(setting, item))
            VEC_PUSH(scarce, item);
    bool together = scarce.len > 0 && lifting_helps(inquiry, setting, left_out, ids_span(&scarce));
    for (uint32_t i = 0; together && scarce.len > 1 && i < scarce.len; i++)
        if (lifting_helps(inquiry, setting, left_out, KEY(scarce.at[i])))
            VEC_PUSH(blamed, scarce.at[i]);
    const Ids *named = blamed.len ? &blamed : &scarce;
    for (uint32_t i = 0; together && i < named->len; i++) {
        Text line = {0};
        supply_describe(&line, setting, named->at[i]);
        say_once(inquiry, &line);
    }
    VEC_FREE(scarce);
    VEC_FREE(blamed);
}

/* Leaves out some keys as far as the proof can do without them, by halves. */
static void drop_needless_keys(const Inquiry *inquiry, const Setting *setting, Span keys,
                               bool *left_out, uint32_t *trials) {
    if (keys.len == 0 || ++*trials > MOST_TRIALS)
        return;
    for (uint32_t i = 0; i < keys.len; i++)
        left_out[keys.at[i]] = true;
    if (proof_stands(inquiry, setting, left_out, NULL))
        return;
    for (uint32_t i = 0; i < keys.len; i++)
        left_out[keys.at[i]] = false;
    if (keys.len > 1) {
        drop_needless_keys(inquiry, setting, (Span){keys.at, keys.len / 2}, left_out, trials);
        drop_needless_keys(inquiry, setting,
                           (Span){keys.at + keys.len / 2, keys.len - keys.len / 2}, left_out,
                           trials);
    }
}

static void find_causes(Inquiry *inquiry, Layout *layout) {
    const Requirement *requirement = inquiry->question->requirement;
    Constraint core = requirement_constraint(requirement, &inquiry->conflict.clauses);
    bool *named = constraint_named_states(&core, requirement->queries.len);
    for (uint32_t query = 0; query <= requirement->queries.len; query++) {
        Text line = {0};
        if (query == 0 || named[query - 1])
            absence_describe(&line, &layout->outline, query - 1);
        say_once(inquiry, &line);
    }
    Setting setting = setting_of(&layout->outline, &inquiry->conflict.clauses, NULL, false);
    bool *used = NEW(bool, setting.keys.len), *left_out = NEW(bool, setting.keys.len);
    proof_stands(inquiry, &setting, NULL, used);
    Ids keys = {0};
    for (uint32_t k = 0; k < setting.keys.len; k++)
        if (used[k] && !setting.keys.at[k].asked)
            VEC_PUSH(keys, k);
    drop_needless_keys(inquiry, &setting, ids_span(&keys), left_out, &(uint32_t){0});
    size_t before = inquiry->conflict.causes.len;
    blame_supplies(inquiry, &setting, left_out);
    bool blamed = inquiry->conflict.causes.len > before;
    for (uint32_t i = 0, listed = 0; i < keys.len && listed < MOST_TRIALS; i++) {
        Text line = {0};
        if (!left_out[keys.at[i]] && !(blamed && setting.keys.at[keys.at[i]].form == TUPLES_OF_ONE))
            key_describe(&line, &setting, keys.at[i]);
        listed += line.len > 0;
        say_once(inquiry, &line);
    }
    VEC_FREE(keys);
    free(used);
    free(left_out);
    setting_free(&setting);
    free(named);
    constraint_free(&core);
}

Conflict conflict_of(Question *question, const Finding *finding, Budget *budget) {
    Inquiry inquiry = {question, budget, conflict_trial_seconds(finding->answer.seconds),
                       .proof = finding->proof};
    for (uint32_t i = 0; i < question->requirement->clauses.len; i++)
        VEC_PUSH(inquiry.conflict.clauses, i);
    inquiry.conflict.minimal =
        conflict_narrow(&inquiry.conflict.clauses, try_clauses, &inquiry, budget);
    find_causes(&inquiry, question_layout(question, BREADTH_FULL, budget));
    names_free(&inquiry.said);
    return inquiry.conflict;
}

void conflict_free(Conflict *conflict) {
    VEC_FREE(conflict->clauses);
    text_free(&conflict->causes);
}

void conflict_write(Text *out, const Question *question, const Conflict *conflict) {
    const char *root =
        schema_string(question->schema, question->schema->elements.at[question->root].name.local);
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
