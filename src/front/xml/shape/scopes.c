#include "front/xml/shape/scopes.h"

#include "automata/copies.h"
#include "front/xml/shape/counts.h"

enum { MOST_RULES = 200000, LARGEST_CAPACITY = 1000, MOST_MATCHED = 8 };

typedef enum { TEST_AT_MOST, TEST_JUST_ONE, TEST_NEEDS, TEST_NO_MORE } TestKind;

/* It has two counters: of what is asked, which may not pass `most`, and of what answers it. */
typedef struct {
    TestKind kind;
    uint32_t most;
    uint8_t *scope, *adds[2]; /* by state */
    bool own;                 /* a scope counts towards itself, and not towards the one round it */
} ScopeTest;

typedef struct {
    const Translation *translation;
    const Instance *old;
    VEC(ScopeTest) tests;
    Instance *made;
    Table states; /* (old state, counters...) */
    Copier copier;
    Ids counters;
} Scoper;

/* Takes the count. */
static uint8_t *by_state(const Scoper *scoper, Ids count) {
    uint8_t *times = NEW(uint8_t, instance_states(scoper->old));
    for (uint32_t i = 0; i < count.len; i++)
        times[count.at[i]] = (uint8_t)MIN(times[count.at[i]] + 1, UINT8_MAX);
    VEC_FREE(count);
    return times;
}

static void add_test(Scoper *scoper, TestKind kind, uint32_t most, const Ids *scopes, Ids asked,
                     Ids answering, bool own) {
    VEC_PUSH(scoper->tests, (ScopeTest){kind,
                                        most,
                                        by_state(scoper, room_count(scoper->translation, scopes)),
                                        {by_state(scoper, asked), by_state(scoper, answering)},
                                        own});
}

static void add_tests(Scoper *scoper, uint32_t k, Locally locally, uint32_t room) {
    const Translation *translation = scoper->translation;
    const Setting *setting = translation->setting;
    const Tracks *tracks = &setting->grammar->tracks;
    const Key *key = &setting->keys.at[k];
    uint32_t role = tracks->first_role.at[k];
    bool selects_itself = tracks->tracks.at[groups_get(&tracks->of_role, role).at[0]].depth == 0;

    for (uint32_t f = 0; f < key->fields.len; f++) {
        const Ids *field = &key->fields.at[f];
        Span ways = groups_get(&tracks->of_role, role + 1 + f);

        if (ways.len > 1 || tracks->tracks.at[ways.at[0]].depth > 0)
            add_test(scoper, key->kind == KEY_REQUIRED ? TEST_JUST_ONE : TEST_AT_MOST, 1,
                     &key->selected,
                     (key->kind == KEY_REQUIRED ? room_count : sure_count)(translation, field),
                     (Ids){0}, true);
    }
    Ids tuples =
        sure_count(translation, key->qualified.len ? &key->qualified : &VEC_LAST(key->fields));
    if (key->kind == KEY_REFERENCE) {
        const Key *target = &setting->keys.at[key->refers];
        add_test(scoper, locally == LOCALLY_NUMBERS ? TEST_NO_MORE : TEST_NEEDS,
                 locally == LOCALLY_NUMBERS ? MOST_MATCHED : 1, &key->scopes, tuples,
                 room_count(translation, target->kind == KEY_REQUIRED ? &target->selected
                                                                      : &VEC_LAST(target->fields)),
                 selects_itself);
    } else if (room <= LARGEST_CAPACITY) {
        add_test(scoper, TEST_AT_MOST, room, &key->scopes, tuples, (Ids){0}, selects_itself);
    } else {
        VEC_FREE(tuples);
    }
}

/* Adds a position in `state` to the counters of its children. Returns whether the test can still
 * pass. */
static bool take_position(const ScopeTest *test, uint32_t state, uint32_t *counters) {
    bool late = test->scope[state] && !test->own;
    for (int c = 0; !late && c < 2; c++)
        counters[c] += test->adds[c][state];
    if (test->kind != TEST_NEEDS && counters[0] > test->most)
        return false;
    if (test->scope[state]) {
        if (test->kind == TEST_JUST_ONE ? counters[0] != 1
            : test->kind == TEST_NEEDS  ? counters[0] && !counters[1]
                                        : test->kind == TEST_NO_MORE && counters[0] > counters[1])
            return false;
        for (int c = 0; c < 2; c++)
            counters[c] = late ? test->adds[c][state] : 0;
    }
    counters[1] = MIN(counters[1], test->most);
    counters[0] = test->kind == TEST_NEEDS ? counters[0] && !counters[1] : counters[0];
    return true;
}

static void copy_rule(Scoper *scoper, Rule rule) {
    scoper->counters.len = 0;
    VEC_RESIZE(scoper->counters, 2 * (size_t)scoper->tests.len);
    for (uint32_t i = 0; i < rule.arity; i++)
        for (uint32_t c = 0; c < scoper->counters.len; c++)
            scoper->counters.at[c] +=
                table_key(&scoper->states, scoper->copier.children.at[i]).at[1 + c];
    for (uint32_t t = 0; t < scoper->tests.len; t++)
        if (!take_position(&scoper->tests.at[t], rule.target, scoper->counters.at + 2 * (size_t)t))
            return;
    uint32_t state =
        table_add_joined(&scoper->states, KEY(rule.target), ids_span(&scoper->counters));
    if (state == instance_states(scoper->made)) {
        instance_numbered_state(scoper->made);
        scoper->made->automaton.final.at[state] = scoper->old->automaton.final.at[rule.target];
    }
    rule.target = state;
    rule.children = scoper->copier.children.at;
    automaton_add_rule(&scoper->made->automaton, rule);
}

static bool saturate(Scoper *scoper, Budget *budget) {
    const Automaton *old = &scoper->old->automaton;
    for (uint32_t r = 0; r < old->rules.len; r++)
        if (old->rules.at[r].arity == 0)
            copy_rule(scoper, old->rules.at[r]);
    bool fits = true;
    for (uint32_t copy = 0; fits && copy < table_size(&scoper->states); copy++) {
        copier_add(&scoper->copier, table_key(&scoper->states, copy).at[0], copy);
        for (uint32_t r; fits && (r = copier_next(&scoper->copier)) != NONE;) {
            copy_rule(scoper, old->rules.at[r]);
            fits = scoper->made->automaton.rules.len < MOST_RULES && !budget_spent(budget);
        }
    }
    return fits;
}

Instance *scoped_instance(const Translation *translation, const Instance *curried,
                          const Locally *locally, const uint32_t *rooms, Ids *origin,
                          Budget *budget) {
    Scoper scoper = {translation, curried, .made = instance_new(curried->name),
                     .copier = copier_start(&curried->automaton)};
    for (uint32_t k = 0; k < translation->setting->grammar->schema->identities.len; k++)
        if (locally[k] != LOCALLY_NOTHING)
            add_tests(&scoper, k, locally[k], rooms[k]);
    if (saturate(&scoper, budget)) {
        instance_inherit(scoper.made, curried, &scoper.states, &curried->constraint, origin);
    } else {
        instance_free(scoper.made);
        scoper.made = NULL;
    }
    for (uint32_t t = 0; t < scoper.tests.len; t++) {
        free(scoper.tests.at[t].scope);
        free(scoper.tests.at[t].adds[0]);
        free(scoper.tests.at[t].adds[1]);
    }
    VEC_FREE(scoper.tests);
    table_free(&scoper.states);
    copier_free(&scoper.copier);
    VEC_FREE(scoper.counters);

    return scoper.made;
}
