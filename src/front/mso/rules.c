#include "front/mso/rules.h"

/* The row after a child in a state of the marking, or VOID if that leads to no accepted term. */
static uint32_t row_after(const Marking *marking, const Stepwise *automaton, uint32_t row,
                          uint32_t state) {
    uint32_t next = row_next(&automaton->rows.at[row], marking->inner.at[state]);
    return marking->fates.of_row[next] & ACCEPTS ? next : VOID;
}

uint64_t mso_ranked_size(const Marking *marking, const Stepwise *automaton) {
    Groups levels = stepwise_levels(automaton);
    uint64_t size = 0, *tuples = NEW(uint64_t, automaton->rows.len);
    tuples[START_ROW] = 1;
    for (uint32_t level = 0; level < automaton->alphabet->levels; level++) {
        Span rows = groups_get(&levels, level);
        Span symbols = groups_get(&automaton->alphabet->symbols, level);
        for (uint32_t i = 0; i < rows.len; i++) {
            uint32_t row = rows.at[i];
            uint64_t targets = 0;
            for (uint32_t s = 0; s < symbols.len; s++)
                targets += marking_targets(marking, automaton, row, symbols.at[s]).len;
            size = saturated_sum(size, saturated_product(tuples[row], targets * (level + 1)));
            for (uint32_t q = 0; automaton->rows.at[row].next.len && q < marking->inner.len; q++) {
                uint64_t *later = &tuples[row_after(marking, automaton, row, q)];
                *later = saturated_sum(*later, tuples[row]);
            }
        }
    }
    groups_free(&levels);
    free(tuples);
    return size;
}

static void add_rules(Instance *instance, uint32_t symbol, Span children, Span targets) {
    for (uint32_t i = 0; i < targets.len; i++)
        automaton_add_rule(&instance->automaton,
                           (Rule){symbol, targets.at[i], children.len, 0, children.at, NULL});
}

Instance *mso_ranked_instance(const Marking *marking, const Stepwise *automaton, SizeLimit *limit) {
    if (!size_allowed(limit, mso_ranked_size(marking, automaton)))
        return NULL;
    Instance *instance = instance_copy(marking->instance, NULL);
    /* A walk over the tuples of children; rows.at[i] is reached after the first i. */
    Ids rows = {0}, children = {0};
    VEC_PUSH(rows, START_ROW);
    for (uint32_t candidate = 0; rows.len && !budget_spent(limit->budget);) {
        uint32_t row = VEC_LAST(rows);
        Span symbols = groups_get(&automaton->alphabet->symbols, children.len);
        for (uint32_t s = 0; candidate == 0 && s < symbols.len; s++)
            add_rules(instance, symbols.at[s], ids_span(&children),
                      marking_targets(marking, automaton, row, symbols.at[s]));
        if (candidate == marking->inner.len || automaton->rows.at[row].next.len == 0) {
            rows.len--;
            candidate = children.len ? VEC_POP(children) + 1 : 0;
        } else if (row_after(marking, automaton, row, candidate) == VOID) {
            candidate++;
        } else {
            VEC_PUSH(rows, row_after(marking, automaton, row, candidate));
            VEC_PUSH(children, candidate);
            candidate = 0;
        }
    }
    VEC_FREE(rows);
    VEC_FREE(children);
    if (limit->budget->stop == STOP_NONE)
        return instance;
    instance_free(instance);
    return NULL;
}

typedef struct {
    const Marking *marking;
    const Stepwise *automaton;
    Instance *instance;
    Table kinds;        /* (level, what is left of each row's diagram there) */
    Ids example;        /* by kind: a symbol */
    Table unfinished;   /* (kind, row), numbered after the marking's states */
    Groups sources;     /* by row: the rows that lead to it */
    VEC(bool *) useful; /* by kind, then by row: whether a node of that kind can end from there */
} Currier;

static Groups sources_of_rows(const Marking *marking, const Stepwise *automaton) {
    Groups sources = {0};
    uint32_t *latest = NEW(uint32_t, automaton->rows.len);
    for (uint32_t r = START_ROW; r < automaton->rows.len; r++) {
        for (uint32_t q = 0; automaton->rows.at[r].next.len && q < marking->inner.len; q++) {
            uint32_t next = row_after(marking, automaton, r, q);
            if (next != VOID && latest[next] != r)
                groups_add(&sources, next, latest[next] = r);
        }
    }
    free(latest);
    groups_close(&sources, automaton->rows.len);
    return sources;
}

static bool *useful_rows(const Currier *currier, Span last_rows, uint32_t symbol) {
    bool *useful = NEW(bool, currier->automaton->rows.len);
    for (uint32_t i = 0; i < last_rows.len; i++)
        useful[last_rows.at[i]] =
            marking_targets(currier->marking, currier->automaton, last_rows.at[i], symbol).len > 0;
    groups_spread(&currier->sources, currier->automaton->rows.len, useful);
    return useful;
}

/* Symbols that no row tells apart share their unfinished states. */
static uint32_t kind_of(Currier *currier, const Groups *levels, uint32_t symbol) {
    const Stepwise *automaton = currier->automaton;
    uint32_t level = alphabet_level(automaton->alphabet, symbol);
    Span rows = groups_get(levels, level);
    Ids letters = {0};
    for (uint32_t i = 0; i < rows.len; i++)
        VEC_PUSH(letters, alphabet_after_symbol(automaton->alphabet, &automaton->diagrams,
                                                automaton->rows.at[rows.at[i]].close, symbol));
    uint32_t kind = table_add_joined(&currier->kinds, KEY(level), ids_span(&letters));
    if (kind == currier->example.len) {
        VEC_PUSH(currier->example, symbol);
        VEC_PUSH(currier->useful, useful_rows(currier, rows, symbol));
    }
    VEC_FREE(letters);
    return kind;
}

/* A node of this kind that has come to `row` may end there, or go on. */
static void add_rules_into(Currier *currier, uint32_t symbol, Span children, uint32_t kind,
                           uint32_t row) {
    const Stepwise *automaton = currier->automaton;
    if (!currier->useful.at[kind][row])
        return;
    uint32_t example = currier->example.at[kind];
    bool complete = automaton->rows.at[row].level == alphabet_level(automaton->alphabet, example);
    if (complete)
        add_rules(currier->instance, symbol, children,
                  marking_targets(currier->marking, automaton, row, example));
    if (complete && automaton->alphabet->ranked)
        return;
    uint32_t number = table_add(&currier->unfinished, KEY(kind, row));
    uint32_t state = currier->marking->inner.len + number;
    if (state == instance_states(currier->instance)) {
        char name[16];
        (void)snprintf(name, sizeof name, "u%u", number);
        instance_fresh_state(currier->instance, name);
    }
    add_rules(currier->instance, symbol, children, KEY(state));
}

/* Symbols of one name and several arities become constants of several names. */
static uint32_t curry_signature(Instance *instance) {
    Signature curried = {0};
    for (uint32_t symbol = 0; symbol < signature_size(&instance->signature); symbol++) {
        uint32_t name = names_add_fresh(&curried.names, symbol_name(&instance->signature, symbol));
        signature_add(&curried, names_get(&curried.names, name), 0);
    }
    signature_free(&instance->signature);
    instance->signature = curried;
    instance->unranked = false;
    return signature_add(&instance->signature, "@", 2);
}

Instance *mso_curried_instance(const Marking *marking, const Stepwise *automaton,
                               SizeLimit *limit) {
    Instance *instance = instance_copy(marking->instance, NULL);
    Currier currier = {.marking = marking,
                       .automaton = automaton,
                       .instance = instance,
                       .sources = sources_of_rows(marking, automaton)};
    Groups levels = stepwise_levels(automaton);
    uint32_t apply = curry_signature(instance), finished = marking->inner.len;
    for (uint32_t symbol = 0; symbol < apply && !budget_spent(limit->budget); symbol++)
        add_rules_into(&currier, symbol, (Span){0}, kind_of(&currier, &levels, symbol), START_ROW);
    for (uint32_t u = 0; u < table_size(&currier.unfinished); u++) {
        Span from = table_key(&currier.unfinished, u);
        for (uint32_t q = 0;
             q < finished && size_allowed(limit, 3 * (uint64_t)instance->automaton.rules.len); q++)
            add_rules_into(&currier, apply, KEY(finished + u, q), from.at[0],
                           row_after(marking, automaton, from.at[1], q));
    }
    groups_free(&levels);
    table_free(&currier.kinds);
    table_free(&currier.unfinished);
    VEC_FREE(currier.example);
    groups_free(&currier.sources);
    while (currier.useful.len)
        free(VEC_POP(currier.useful));
    VEC_FREE(currier.useful);
    if (size_allowed(limit, 0))
        return instance;
    instance_free(instance);
    return NULL;
}

uint32_t mso_add_stairs(const Marking *marking, Instance *instance) {
    if (marking->storeys.len == 1)
        return NONE;
    Names *names = &instance->signature.names;
    uint32_t up =
        signature_add(&instance->signature, names_get(names, names_add_fresh(names, "up")), 1);
    for (uint32_t i = 0; i < marking->stairs.len; i += 2)
        add_rules(instance, up, KEY(marking->stairs.at[i]),
                  groups_get(&marking->targets, marking->stairs.at[i + 1]));
    return up;
}
