#include "front/xml/cover.h"

#include "front/xml/sample/tour.h"
#include "model/conjuncts.h"

#include <string.h>

static const double SECONDS_A_QUESTION = 3, SECONDS_OF_QUESTIONS = 120;
enum {
    MOST_MENDINGS = 40,
    MOST_TOURS = 400,
    MOST_AT_ONCE = 16,
    IDLE_TOURS = 2,
    HELPERS = 2,
    PATIENT_MENDINGS = 5
};

typedef struct {
    Cover *cover;
    Question *question;
    Layout *layout;
    DocumentTaker *take;
    void *context;
    Budget *budget;
    Error *error;
    Targets *targets; /* the cover's */
    uint32_t held;
} Coverer;

/* Hands on a document if it holds anything new. */
static bool keep(Coverer *c, const Text *document, const Ids *items) {
    uint32_t before = c->held;
    for (uint32_t i = 0; i < items->len; i++) {
        uint32_t target = target_of(c->targets, items->at[i]);
        if (target == NONE)
            continue;
        c->held += c->targets->list.at[target].coverage != COVER_HELD;
        c->targets->list.at[target].coverage = COVER_HELD;
    }
    c->cover->documents += c->held > before;
    return c->held > before && c->take(c->context, document, c->error);
}

static uint32_t nearest(const Setting *setting, Span items, const Ids *but) {
    uint32_t best = NONE;
    uint64_t least = COST_IMPOSSIBLE;
    for (uint32_t i = 0; i < items.len; i++) {
        uint64_t length =
            way_length(&setting->from_root, setting->grammar->items.at[items.at[i]].owner);
        if (length < least && setting->outline->occurs[items.at[i]] &&
            !span_contains(ids_span(but), items.at[i])) {
            least = length;
            best = items.at[i];
        }
    }
    return best;
}

typedef struct {
    uint64_t *banned; /* by item, as surcharges */
    Ids helpers;      /* sorted: items that are wanted for the sake of a key */
    uint8_t *helped;  /* by key: how often */
} Mending;

/* A key that has failed first gets more of what it needs. After that, what fails is left out.
 * Returns whether the outline has changed. */
static bool mend(const Setting *setting, Faults *faults, Mending *mending, bool *helps) {
    ids_make_set(&faults->keys);
    *helps = false;
    for (uint32_t i = 0; i < faults->keys.len; i++) {
        const Key *key = &setting->keys.at[faults->keys.at[i]],
                  *needed = key->kind == KEY_REFERENCE ? &setting->keys.at[key->refers] : key;
        for (uint32_t f = 0;
             mending->helped[faults->keys.at[i]] < HELPERS && f < needed->fields.len; f++) {
            uint32_t item = nearest(setting, ids_span(&needed->fields.at[f]), &mending->helpers);
            if (item != NONE) {
                VEC_PUSH(mending->helpers, item);
                ids_make_set(&mending->helpers);
                *helps = true;
            }
        }
        mending->helped[faults->keys.at[i]] =
            (uint8_t)MIN(mending->helped[faults->keys.at[i]] + 1, HELPERS);
    }
    for (uint32_t i = 0; !*helps && i < faults->items.len; i++)
        mending->banned[faults->items.at[i]] = COST_IMPOSSIBLE;
    return !*helps && faults->items.len > 0;
}

/* Leaves the targets that fail to a later tour, wherever they could stand in this one. */
static void postpone(const Coverer *c, const Faults *faults, Mending *mending, Ids *postponed) {
    for (uint32_t f = 0; f < faults->items.len; f++) {
        uint32_t target = target_of(c->targets, faults->items.at[f]);
        Span items = target != NONE ? groups_get(&c->targets->items_of, target) : (Span){0};
        for (uint32_t i = 0; i < items.len; i++) {
            if (mending->banned[items.at[i]] == 0)
                VEC_PUSH(*postponed, items.at[i]);
            mending->banned[items.at[i]] = COST_IMPOSSIBLE;
        }
    }
}

static Ids wanted_items(const Coverer *c, const Setting *setting, const Mending *mending) {
    Ids wanted = {0};
    for (uint32_t target = 0; target < c->targets->list.len; target++) {
        uint32_t item = c->targets->list.at[target].coverage == COVER_UNSETTLED
                            ? nearest(setting, groups_get(&c->targets->items_of, target), &(Ids){0})
                            : NONE;
        if (item != NONE)
            VEC_PUSH(wanted, item);
    }
    for (uint32_t i = 0; wanted.len && i < mending->helpers.len; i++)
        if (setting->outline->occurs[mending->helpers.at[i]])
            VEC_PUSH(wanted, mending->helpers.at[i]);
    ids_make_set(&wanted);
    return wanted;
}

/* Returns whether it has found a document with something new. */
static bool take_tour(Coverer *c, Mending *mending) {
    const Grammar *grammar = &c->layout->grammar;
    Outline outline = {0};
    Setting setting = {0};
    Text document = {0}, why = {0};
    Ids postponed = {0};
    bool found = false, renews = true, helps = false;
    for (uint32_t round = 0; (renews || helps) && round < MOST_MENDINGS && !budget_check(c->budget);
         round++) {
        if (renews) {
            setting_free(&setting);
            outline_free(&outline);
            outline = outline_of(grammar, mending->banned);
            setting = setting_of(&outline, NULL, NULL, false);
        }
        Ids wanted = wanted_items(c, &setting, mending), items = {0};
        Sample sample = wanted.len ? tour_of(&setting, ids_span(&wanted)) : (Sample){0};
        Faults faults = {0};
        if (sample.nodes.len &&
            sample_finish(c->question, &sample, NULL, 0, &document, &faults, &why, c->budget)) {
            written_items(&sample, &items);
            found = keep(c, &document, &items);
        }
        renews = mend(&setting, &faults, mending, &helps);
        if (renews && round >= PATIENT_MENDINGS)
            postpone(c, &faults, mending, &postponed);
        faults_free(&faults);
        sample_free(&sample);
        VEC_FREE(wanted);
        VEC_FREE(items);
    }
    for (uint32_t i = 0; i < postponed.len; i++)
        mending->banned[postponed.at[i]] = 0;
    VEC_FREE(postponed);
    text_free(&document);
    text_free(&why);
    setting_free(&setting);
    outline_free(&outline);
    return found;
}

/* Keys are not followed below an element that has no declaration, and validators differ there. So
 * the first tours keep clear of those and of the types that only anyType admits, and later ones may
 * take the former, and then both. */
typedef enum { TOURS_DECLARED, TOURS_UNDECLARED, TOURS_ANY } TourKind;

static void take_tours(Coverer *c, TourKind kind) {
    const Schema *schema = c->question->schema;
    const Grammar *grammar = &c->layout->grammar;
    Mending mending = {NEW(uint64_t, grammar->items.len),
                       .helped = NEW(uint8_t, (size_t)schema->identities.len + 2)};
    for (uint32_t item = 0; kind != TOURS_ANY && item < grammar->items.len;
         item += 1 + grammar->items.at[item].attribute_count) {
        const Item *own = &grammar->items.at[item];
        bool untyped =
            own->declared == NONE || schema->elements.at[own->declared].type == schema->any_type;
        if ((kind == TOURS_DECLARED && own->declared == NONE) ||
            (untyped && own->typed &&
             schema->types.at[own->type].name.space !=
                 schema->types.at[schema->any_type].name.space))
            mending.banned[item] = COST_IMPOSSIBLE;
    }
    for (uint32_t tours = 0, idle = 0;
         idle < IDLE_TOURS && tours < MOST_TOURS && !error_is_set(c->error); tours++) {
        idle = take_tour(c, &mending) ? 0 : idle + 1;
        mending.helpers.len = 0;
        memset(mending.helped, 0, (size_t)schema->identities.len + 2);
    }
    free(mending.banned);
    VEC_FREE(mending.helpers);
    free(mending.helped);
}

/* Asks for some targets in one document, and for each half of them if that fails. */
static void ask_engines(Coverer *c, Span targets) {
    Constraint extra = {0};
    Ids open = {0}, parts = {0};
    for (uint32_t i = 0; i < targets.len; i++) {
        Span items = groups_get(&c->targets->items_of, targets.at[i]);
        if (c->targets->list.at[targets.at[i]].coverage != COVER_UNSETTLED || items.len == 0)
            continue;
        VEC_PUSH(open, targets.at[i]);
        VEC_PUSH(parts, cond_count(&extra, constraint_set(&extra, items), false, REL_GE, 1));
    }
    constraint_conjoin(&extra, &parts);
    if (open.len && !error_is_set(c->error) && !budget_check(c->budget)) {
        Budget turn = budget_turn(c->budget, SECONDS_A_QUESTION);
        Finding finding = search_document(c->question, (Goal){NULL, &extra}, &turn);
        Target *only = open.len == 1 ? &c->targets->list.at[open.at[0]] : NULL;
        if (finding.answer.verdict == VERDICT_NONEMPTY) {
            keep(c, &finding.document, &finding.items);
        } else if (only && finding.answer.verdict == VERDICT_EMPTY && !only->attribute) {
            only->coverage = COVER_IMPOSSIBLE;
        } else if (only == NULL) {
            ask_engines(c, (Span){open.at, open.len / 2});
            ask_engines(c, (Span){open.at + open.len / 2, open.len - open.len / 2});
        }
        finding_free(&finding);
    }
    constraint_free(&extra);
    VEC_FREE(open);
    VEC_FREE(parts);
}

bool cover_schema(Cover *cover, Question *question, DocumentTaker *take, void *context,
                  Budget *budget, Error *error) {
    *cover = (Cover){0};
    Coverer c = {cover,
                 question,
                 question_layout(question, BREADTH_COVER, budget),
                 take,
                 context,
                 budget,
                 error,
                 .targets = &cover->targets};
    if (c.layout == NULL)
        return budget->stop != STOP_NONE
                   ? budget_error(budget, error)
                   : error_in_file(error, question->schema->file,
                                   "with all that paths and types tell apart, it has more than %d "
                                   "elements and attributes",
                                   ITEM_LIMIT);
    cover->targets = targets_of(c.layout);
    for (TourKind kind = 0; question->requirement->clauses.len == 0 &&
                            kind <= (c.layout->grammar.open ? TOURS_ANY : TOURS_DECLARED);
         kind++)
        take_tours(&c, kind);
    /* The elements come first. */
    Ids left = {0};
    for (int attributes = 0; attributes < 2; attributes++)
        for (uint32_t target = 0; target < cover->targets.list.len; target++)
            if (cover->targets.list.at[target].coverage == COVER_UNSETTLED &&
                cover->targets.list.at[target].attribute == attributes)
                VEC_PUSH(left, target);
    Budget turn = budget_turn(budget, SECONDS_OF_QUESTIONS);
    c.budget = budget->deadline > 0 ? budget : &turn;
    for (uint32_t i = 0; i < left.len; i += MOST_AT_ONCE)
        ask_engines(&c, (Span){left.at + i, MIN(left.len - i, (uint32_t)MOST_AT_ONCE)});
    cover->stop = budget->stop;
    VEC_FREE(left);

    return !error_is_set(error);
}

void cover_free(Cover *cover) {
    targets_free(&cover->targets);
}
