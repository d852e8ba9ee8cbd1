#include "front/mso/marking.h"

enum { MANY_MARKS = 128 };

typedef struct {
    Marking *marking;
    const MsoLayers *layers;
    const Stepwise *automaton;
    SizeLimit *limit;
    bool flagged;       /* the layer reads flags */
    bool *is_child;     /* by state of the layer: whether it can be below an accepted root */
    uint8_t *polarity;  /* by variable: whether more positions in it can help, or harm */
    Table states;       /* (state of the layer, function of the flags, mark, next letter) */
    Ids function;       /* by state */
    Diagrams functions; /* with the leaves 0 and 1 */
    DiagramCopy to_function;
    Memo visited; /* for the current letter */
    Ids chosen, found;
    uint32_t storey; /* of the current letter */
    uint32_t most_marks;
    uint64_t work;
} Marker;

static void note_set(const Marker *marker, uint32_t set, uint8_t polarity) {
    Span variables = constraint_states(&marker->layers->formula->constraint, set);
    for (uint32_t i = 0; i < variables.len; i++)
        marker->polarity[variables.at[i]] |= polarity;
}

/* A comparison can only become false as its sets grow, and both kinds of count only grow. */
static void note_polarities(const Marker *marker, uint32_t number, uint8_t polarity) {
    const Cond *cond = &marker->layers->formula->constraint.conds.at[number];
    uint8_t both = POLARITY_POSITIVE | POLARITY_NEGATIVE;
    for (uint32_t i = 0; i < cond->parts.len; i++)
        note_polarities(marker, cond->parts.at[i],
                        cond->kind == COND_IFF   ? both
                        : cond->kind == COND_NOT ? polarity_flipped(polarity)
                                                 : polarity);
    if (cond->kind == COND_EQUAL || cond->kind == COND_DIFFERENT) {
        note_set(marker, cond->left, polarity_flipped(polarity));
        note_set(marker, cond->right, polarity_flipped(polarity));
    }
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        bool helps = (mpz_sgn(cond->sum.at[i].coefficient) > 0) == (cond->relation == REL_GE);
        note_set(marker, cond->sum.at[i].set,
                 cond->relation == REL_EQ || cond->relation == REL_NE ? both
                 : helps                                              ? polarity
                                                                      : polarity_flipped(polarity));
    }
}

static void survey(Marker *marker) {
    const Stepwise *automaton = marker->automaton;
    const MsoLayers *layers = marker->layers;
    for (uint32_t i = 0; i < layers->required.len; i++)
        note_polarities(marker, layers->required.at[i].cond,
                        layers->required.at[i].value ? POLARITY_POSITIVE : POLARITY_NEGATIVE);
    for (uint32_t i = 0; i < automaton->tracks.len; i++) {
        if (automaton->tracks.at[i] < layers->alphabet.flags)
            continue;
        marker->flagged = true;
        note_polarities(marker, automaton->tracks.at[i] - layers->alphabet.flags,
                        POLARITY_POSITIVE | POLARITY_NEGATIVE);
    }
    for (uint32_t r = START_ROW; r < automaton->rows.len; r++) {
        const Ids *next = &automaton->rows.at[r].next;
        for (uint32_t q = 0; q < next->len; q++)
            marker->is_child[q] |= (marker->marking->fates.of_row[next->at[q]] & ACCEPTS) != 0;
    }
}

static void name_state(const Marker *marker, const char *stem, Span mark) {
    Instance *instance = marker->marking->instance;
    Text name = {0};
    text_format(&name, "%s%u", stem, instance_states(instance));
    for (uint32_t i = 0; i < mark.len; i++)
        text_format(&name, "_%s", names_get(&marker->layers->formula->leading, mark.at[i]));
    instance_fresh_state(instance, text_string(&name));
    text_free(&name);
}

/* `letter` is that of the next storey, or NONE on the top one. */
static void add_target(Marker *marker, uint32_t inner, Diagram function, uint32_t mark,
                       uint32_t letter) {
    Marking *marking = marker->marking;
    uint32_t state = table_add(&marker->states, KEY(inner, function, mark, letter));
    if (state == marking->mark.len) {
        VEC_PUSH(marking->mark, mark);
        VEC_PUSH(marking->inner, inner);
        VEC_PUSH(marker->function, function);
        if (letter != NONE)
            ids_append(&marking->stairs, KEY(state, letter));
        name_state(marker,
                   letter != NONE  ? "s"
                   : inner == VOID ? "top"
                                   : "q",
                   table_key(&marking->marks, mark));
        marking->instance->automaton.final.at[state] = function != diagram_leaf(0);
    }
    VEC_PUSH(marker->found, state);
}

static uint32_t truth_of_state(void *context, uint32_t state) {
    return ((const Marker *)context)->automaton->outcome.at[state] == ACCEPTS;
}

/* Only flags are left in the diagram. They matter at the root alone, so elsewhere they are 0. */
static void add_targets(Marker *marker, Diagram diagram, uint32_t mark) {
    Diagram function = diagram_copy(&marker->to_function, diagram), never = diagram_leaf(0);
    while (!diagram_is_leaf(diagram))
        diagram = diagram_top(&marker->automaton->diagrams, diagram).low;
    uint32_t inner = diagram_index(diagram);
    if (marker->flagged && function != never)
        add_target(marker, VOID, function, mark, NONE);
    if (marker->is_child[inner] || (!marker->flagged && function != never))
        add_target(marker, inner, marker->flagged ? never : function, mark, NONE);
}

static uint32_t mark_with(Marker *marker, uint32_t mark, uint32_t variable) {
    marker->chosen.len = 0;
    ids_append(&marker->chosen, table_key(&marker->marking->marks, mark));
    VEC_PUSH(marker->chosen, variable);
    ids_sort(&marker->chosen);
    marker->work += marker->chosen.len;
    return table_add(&marker->marking->marks, ids_span(&marker->chosen));
}

/* Follows a diagram once the first `done` named variables have given `mark`. Where the layer does
 * not care about a variable and the constraint can only gain from one value, the other is left
 * out: a run with it stays accepting when that one bit is changed. */
static void find_targets(Marker *marker, Diagram diagram, uint32_t done, uint32_t mark) {
    const MsoLayers *layers = marker->layers;
    uint32_t visits = (uint32_t)marker->visited.used;
    if (!(fate_of_diagram(&marker->marking->fates, diagram) & ACCEPTS) ||
        memo_add(&marker->visited, diagram, done, mark, visits) != visits ||
        table_size(&marker->marking->marks) > marker->most_marks ||
        !size_allowed(marker->limit, marker->work / 8))
        return;
    Decision top = diagram_top(&marker->automaton->diagrams, diagram);
    uint32_t track = done < layers->named.len ? layers->named.at[done] : layers->alphabet.flags;
    if (done == marker->marking->storeys.at[marker->storey] && done < layers->named.len) {
        add_target(marker, VOID, diagram_leaf(0), mark,
                   table_add(&marker->marking->letters, KEY(diagram, marker->storey + 1)));
    } else if (top.track < track) {
        find_targets(marker, top.low, done, mark);
        find_targets(marker, top.high, done, mark);
    } else if (done == layers->named.len) {
        add_targets(marker, diagram, mark);
    } else {
        uint32_t variable = layers->alphabet.variable.at[track];
        bool tested = top.track == track;
        if (tested || marker->polarity[variable] != POLARITY_POSITIVE)
            find_targets(marker, tested ? top.low : diagram, done + 1, mark);
        if (tested || (marker->polarity[variable] & POLARITY_POSITIVE))
            find_targets(marker, tested ? top.high : diagram, done + 1,
                         mark_with(marker, mark, variable));
    }
}

static Diagram letter_of(const Stepwise *automaton, uint32_t row, uint32_t symbol) {
    return alphabet_after_symbol(automaton->alphabet, &automaton->diagrams,
                                 automaton->rows.at[row].close, symbol);
}

static void read_letter(Marker *marker, uint32_t letter) {
    Marking *marking = marker->marking;
    Span key = table_key(&marking->letters, letter);
    marker->storey = key.at[1];
    marker->found.len = 0;
    find_targets(marker, key.at[0], marker->storey ? marking->storeys.at[marker->storey - 1] : 0,
                 table_add(&marking->marks, (Span){0}));
    memo_free(&marker->visited);
    ids_make_set(&marker->found);
    for (uint32_t i = 0; i < marker->found.len; i++)
        groups_add(&marking->targets, letter, marker->found.at[i]);
}

static void read_letters(Marker *marker) {
    const Stepwise *automaton = marker->automaton;
    Marking *marking = marker->marking;
    for (uint32_t r = START_ROW; r < automaton->rows.len; r++) {
        Span symbols = groups_get(&automaton->alphabet->symbols, automaton->rows.at[r].level);
        for (uint32_t i = 0; i < symbols.len && !budget_spent(marker->limit->budget); i++)
            table_add(&marking->letters, KEY(letter_of(automaton, r, symbols.at[i]), 0));
    }
    for (uint32_t letter = 0; letter < table_size(&marking->letters) &&
                              size_allowed(marker->limit, marking->targets.pairs.len);
         letter++)
        read_letter(marker, letter);
    groups_close(&marking->targets, table_size(&marking->letters));
}

/* Takes the storeys. Gives up past `most_marks`. */
static bool build(Marking *marking, const MsoLayers *layers, Ids storeys, uint32_t most_marks,
                  SizeLimit *limit) {
    const Stepwise *automaton = VEC_LAST(layers->layers).automaton;
    *marking = (Marking){.instance = instance_copy(layers->formula->terms, NULL),
                         .fates = stepwise_fates(automaton, limit->budget),
                         .storeys = storeys};
    Marker marker = {.marking = marking,
                     .layers = layers,
                     .automaton = automaton,
                     .limit = limit,
                     .is_child = NEW(bool, stepwise_states(automaton)),
                     .polarity = NEW(uint8_t, mso_leading(layers->formula)),
                     .most_marks = most_marks};
    marker.to_function =
        (DiagramCopy){&automaton->diagrams, &marker.functions, truth_of_state, &marker, {0}};
    survey(&marker);
    read_letters(&marker);
    bool fine = table_size(&marking->marks) <= most_marks && size_allowed(limit, 0);
    if (fine)
        marking_constrain(marking, layers, &marker.functions, ids_span(&marker.function));
    free(marker.is_child);
    free(marker.polarity);
    table_free(&marker.states);
    diagrams_free(&marker.functions);
    VEC_FREE(marker.to_function.done);
    VEC_FREE(marker.function);
    VEC_FREE(marker.chosen);
    VEC_FREE(marker.found);
    return fine;
}

/* A storey ends wherever no link leads from the variables so far to a later one. */
static Ids most_storeys(const MsoLayers *layers) {
    const Alphabet *alphabet = &layers->alphabet;
    uint32_t *farthest = NEW(uint32_t, alphabet->flags), reach = 0;
    Ids links = mso_links(layers->formula), storeys = {0};
    for (uint32_t i = 0; i < links.len; i++) {
        uint32_t *own = &farthest[alphabet->track[links.at[i]]];
        *own = MAX(*own, alphabet->track[links.at[i ^ 1]]);
    }
    for (uint32_t i = 0; i < layers->named.len; i++) {
        reach = MAX(reach, farthest[layers->named.at[i]]);
        if (reach <= layers->named.at[i])
            VEC_PUSH(storeys, i + 1);
    }
    free(farthest);
    VEC_FREE(links);
    return storeys;
}

bool marking_build(Marking *marking, const MsoLayers *layers, bool may_stack, SizeLimit *limit) {
    Ids one = {0}, many = most_storeys(layers);
    VEC_PUSH(one, layers->named.len);
    may_stack = may_stack && many.len > 1;
    bool fine = build(marking, layers, one, may_stack ? MANY_MARKS : NONE, limit);
    if (fine || !may_stack) {
        VEC_FREE(many);
        return fine;
    }
    marking_free(marking);
    limit->passed = false;
    return build(marking, layers, many, NONE, limit);
}

void marking_free(Marking *marking) {
    instance_free(marking->instance);
    table_free(&marking->marks);
    VEC_FREE(marking->mark);
    VEC_FREE(marking->inner);
    fates_free(&marking->fates);
    table_free(&marking->letters);
    groups_free(&marking->targets);
    VEC_FREE(marking->storeys);
    VEC_FREE(marking->stairs);
}

Span marking_targets(const Marking *marking, const Stepwise *automaton, uint32_t row,
                     uint32_t symbol) {
    return groups_get(&marking->targets,
                      table_find(&marking->letters, KEY(letter_of(automaton, row, symbol), 0)));
}
