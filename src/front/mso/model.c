#include "front/mso/model.h"

#include "check/check.h"
#include "front/mso/evaluate.h"
#include "syntax/write_instance.h"

enum { EVALUATION_STEPS = 1000000 };

Instance *mso_states_for_marks(const Table *marks) {
    Instance *instance = instance_new("Model");
    for (uint32_t mark = 0; mark < table_size(marks); mark++) {
        char name[16];
        (void)snprintf(name, sizeof name, "%u", mark);
        uint32_t state = instance_state(instance, name);
        instance->automaton.final.at[state] = true;
    }
    return instance;
}

/* An instance that allows the marked run, so that the checker can judge conditions on it. */
static Instance *instance_of_model(const Witness *model) {
    const Run *run = &model->marked;
    Instance *instance = mso_states_for_marks(&model->marks);
    Table added = {0};
    Ids states = {0};
    for (uint32_t node = 0; node < run_size(run); node++) {
        Span children = run_children(run, node);
        VEC_RESIZE(states, children.len);
        for (uint32_t i = 0; i < children.len; i++)
            states.at[i] = run_state(run, children.at[i]);
        Rule rule = {run_symbol(run, node), run_state(run, node), states.len, 0, states.at, NULL};
        if (table_add_joined(&added, KEY(rule.symbol, rule.target), ids_span(&states)) ==
            instance->automaton.rules.len)
            automaton_add_rule(&instance->automaton, rule);
    }
    VEC_FREE(states);
    table_free(&added);
    return instance;
}

/* The values of the conditions that are flags, and if `all` of those that are required too. The
 * caller frees the array. */
static bool *condition_values(const MsoLayers *layers, const Witness *model, bool all,
                              Budget *budget) {
    const Constraint *conditions = &layers->formula->constraint;
    Ids wanted = {0};
    for (uint32_t i = 0; all && i < layers->required.len; i++)
        VEC_PUSH(wanted, layers->required.at[i].cond);
    for (uint32_t l = 0; l < layers->layers.len; l++) {
        const Ids *tracks = &layers->layers.at[l].automaton->tracks;
        for (uint32_t i = 0; i < tracks->len; i++)
            if (tracks->at[i] >= layers->alphabet.flags)
                VEC_PUSH(wanted, tracks->at[i] - layers->alphabet.flags);
    }
    ids_make_set(&wanted);
    Groups images = {0};
    for (uint32_t mark = 0; mark < table_size(&model->marks); mark++)
        for (uint32_t i = 0; i < table_key(&model->marks, mark).len; i++)
            groups_add(&images, table_key(&model->marks, mark).at[i], mark);
    groups_close(&images, mso_leading(layers->formula));
    bool *values = NEW(bool, conditions->conds.len);
    Instance *instance = wanted.len ? instance_of_model(model) : NULL;
    for (uint32_t i = 0; i < wanted.len; i++) {
        Constraint one = {0};
        instance_constrain(instance, &one,
                           constraint_import(&one, conditions, wanted.at[i], &images));
        values[wanted.at[i]] = check_run(instance, &model->marked, budget, NULL);
    }
    instance_free(instance);
    groups_free(&images);
    VEC_FREE(wanted);
    return values;
}

/* One way for a node to reach a state, or for its first children to reach a row. */
typedef struct {
    uint32_t reached;
    uint32_t before; /* the way of all the children, or of those before the last; or NONE */
    uint32_t last;   /* of a node, the variables that it gains; of a row, the last child's way */
} Way;

/* A run of one layer on a model, in which the chosen tracks are guessed. */
typedef struct {
    const Stepwise *automaton;
    Span chosen;
    const bool *values;
    const Witness *model;
    Budget *budget;
    Fates fates;
    VEC(Way) state_ways, row_ways;
    Ids first; /* by node: where its ways begin */
    Table gains;
    Ids gained;
    uint64_t *state_seen, *row_seen, *decision_seen, now;
} Guess;

static bool is_news(const Guess *guess, uint64_t *seen, uint8_t fate) {
    bool news = *seen != guess->now && (fate & ACCEPTS);
    *seen = guess->now;
    return news;
}

static void close_ways(Guess *guess, Diagram diagram, Span mark, uint32_t row_way) {
    const Alphabet *alphabet = guess->automaton->alphabet;
    uint64_t *seen = diagram_is_leaf(diagram) ? guess->state_seen : guess->decision_seen;
    if (!is_news(guess, seen + diagram_index(diagram), fate_of_diagram(&guess->fates, diagram)))
        return;
    Decision top = diagram_top(&guess->automaton->diagrams, diagram);
    if (top.track == NONE) {
        uint32_t gain = table_add(&guess->gains, ids_span(&guess->gained));
        VEC_PUSH(guess->state_ways, (Way){diagram_index(diagram), row_way, gain});
    } else if (span_contains(guess->chosen, top.track)) {
        close_ways(guess, top.low, mark, row_way);
        VEC_PUSH(guess->gained, alphabet->variable.at[top.track]);
        close_ways(guess, top.high, mark, row_way);
        guess->gained.len--;
    } else {
        bool bit = top.track >= alphabet->flags
                       ? guess->values[top.track - alphabet->flags]
                       : span_contains(mark, alphabet->variable.at[top.track]);
        close_ways(guess, bit ? top.high : top.low, mark, row_way);
    }
}

/* Extends the row ways from `begin` on by one child. Returns where the new ones begin. */
static uint32_t read_child(Guess *guess, uint32_t begin, uint32_t child) {
    uint32_t end = guess->row_ways.len;
    guess->now++;
    for (uint32_t r = begin; r < end && !budget_spent(guess->budget); r++) {
        const Row *row = &guess->automaton->rows.at[guess->row_ways.at[r].reached];
        for (uint32_t way = guess->first.at[child]; way < guess->first.at[child + 1]; way++) {
            uint32_t next = row_next(row, guess->state_ways.at[way].reached);
            if (is_news(guess, &guess->row_seen[next], guess->fates.of_row[next]))
                VEC_PUSH(guess->row_ways, (Way){next, r, way});
        }
    }
    return end;
}

/* Returns a way of the root that is accepted, or NONE. */
static uint32_t find_ways(Guess *guess) {
    const Stepwise *automaton = guess->automaton;
    const Run *run = &guess->model->marked;
    VEC_PUSH(guess->first, 0);
    for (uint32_t node = 0; node < run_size(run); node++) {
        Span children = run_children(run, node);
        uint32_t begin = guess->row_ways.len;
        VEC_PUSH(guess->row_ways, (Way){START_ROW, NONE, NONE});
        for (uint32_t i = 0; i < children.len; i++)
            begin = read_child(guess, begin, children.at[i]);
        guess->now++;
        for (uint32_t r = begin; r < guess->row_ways.len && !budget_spent(guess->budget); r++) {
            Diagram close = automaton->rows.at[guess->row_ways.at[r].reached].close;
            close_ways(guess,
                       alphabet_after_symbol(automaton->alphabet, &automaton->diagrams, close,
                                             run_symbol(run, node)),
                       table_key(&guess->model->marks, run_state(run, node)), r);
        }
        VEC_PUSH(guess->first, guess->state_ways.len);
    }
    for (uint32_t way = guess->first.at[run_root(run)]; way < guess->state_ways.len; way++)
        if (automaton->outcome.at[guess->state_ways.at[way].reached] == ACCEPTS)
            return way;
    return NONE;
}

/* Sets `ways` to those of the children that a node's way rests on. */
static void ways_below(const Guess *guess, uint32_t way, uint32_t node, Ids *ways) {
    VEC_RESIZE(*ways, run_children(&guess->model->marked, node).len);
    const Way *step = &guess->row_ways.at[guess->state_ways.at[way].before];
    for (uint32_t i = ways->len; i-- > 0; step = &guess->row_ways.at[step->before])
        ways->at[i] = step->last;
}

static void remark(const Guess *guess, uint32_t root_way, Witness *model) {
    const Run *run = &model->marked;
    uint32_t *made = mem_nones(guess->state_ways.len);
    Ids below = {0}, mark = {0};
    made[root_way] = 0;
    for (uint32_t node = run_size(run); node-- > 0;) {
        for (uint32_t way = guess->first.at[node]; way < guess->first.at[node + 1]; way++) {
            if (made[way] == NONE)
                continue;
            ways_below(guess, way, node, &below);
            for (uint32_t i = 0; i < below.len; i++)
                made[below.at[i]] = 0;
        }
    }
    Run marked = {0};
    for (uint32_t node = 0; node < run_size(run); node++) {
        for (uint32_t way = guess->first.at[node]; way < guess->first.at[node + 1]; way++) {
            if (made[way] == NONE)
                continue;
            ways_below(guess, way, node, &below);
            for (uint32_t i = 0; i < below.len; i++)
                below.at[i] = made[below.at[i]];
            mark.len = 0;
            ids_append(&mark, table_key(&model->marks, run_state(run, node)));
            ids_append(&mark, table_key(&guess->gains, guess->state_ways.at[way].last));
            ids_sort(&mark);
            made[way] = run_add(&marked, run_symbol(run, node),
                                table_add(&model->marks, ids_span(&mark)), ids_span(&below));
        }
    }
    run_free(&model->marked);
    model->marked = marked;
    VEC_FREE(below);
    VEC_FREE(mark);
    free(made);
}

static Guess guess_start(const Stepwise *automaton, Span chosen, const bool *values,
                         const Witness *model, Budget *budget) {
    return (Guess){.automaton = automaton,
                   .chosen = chosen,
                   .values = values,
                   .model = model,
                   .budget = budget,
                   .fates = stepwise_fates(automaton, budget),
                   .state_seen = NEW(uint64_t, stepwise_states(automaton)),
                   .row_seen = NEW(uint64_t, automaton->rows.len),
                   .decision_seen = NEW(uint64_t, automaton->diagrams.nodes.len)};
}

static void guess_free(Guess *guess) {
    fates_free(&guess->fates);
    VEC_FREE(guess->state_ways);
    VEC_FREE(guess->row_ways);
    VEC_FREE(guess->first);
    VEC_FREE(guess->gained);
    table_free(&guess->gains);
    free(guess->state_seen);
    free(guess->row_seen);
    free(guess->decision_seen);
}

bool mso_complete_model(const MsoLayers *layers, Witness *model, Budget *budget) {
    bool *values = condition_values(layers, model, false, budget), fine = true;
    for (uint32_t l = layers->layers.len; fine && l-- > 0;) {
        const Layer *layer = &layers->layers.at[l];
        if (layer->chosen.len == 0)
            continue;
        Guess guess =
            guess_start(layer->automaton, ids_span(&layer->chosen), values, model, budget);
        uint32_t way = find_ways(&guess);
        fine = way != NONE && budget->stop == STOP_NONE;
        if (fine)
            remark(&guess, way, model);
        guess_free(&guess);
    }
    free(values);
    return fine;
}

static bool automata_accept(const MsoLayers *layers, const Witness *model, Budget *budget,
                            Text *why) {
    const MsoFormula *formula = layers->formula;
    bool *values = condition_values(layers, model, true, budget), fine = true;
    for (uint32_t l = 0; fine && l < layers->layers.len; l++) {
        Guess guess = guess_start(layers->layers.at[l].automaton, (Span){0}, values, model, budget);
        fine = find_ways(&guess) != NONE;
        guess_free(&guess);
    }
    if (budget->stop != STOP_NONE || !fine)
        text_add(why, budget->stop != STOP_NONE ? stop_reason(budget->stop)
                      : mso_leading(formula) ? "the formula is false of this term with these sets"
                                             : "the formula is false of this term");
    fine = fine && budget->stop == STOP_NONE;
    for (uint32_t i = 0; fine && i < layers->required.len; i++) {
        Literal literal = layers->required.at[i];
        fine = values[literal.cond] == literal.value;
        if (!fine) {
            text_add(why, literal.value ? "these sets break " : "these sets must not meet ");
            write_condition(why, &formula->constraint, literal.cond, &formula->leading);
        }
    }
    free(values);
    return fine;
}

bool mso_check_model(const MsoLayers *layers, const Witness *model, Budget *budget, Text *why) {
    if (!automata_accept(layers, model, budget, why))
        return false;
    if (mso_evaluate(layers->formula, &model->marked, &model->marks, EVALUATION_STEPS) != MSO_FAILS)
        return true;
    text_add(why, "the compiled automaton accepts the term, yet the formula is false of it");
    return false;
}
