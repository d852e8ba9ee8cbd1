#include "front/strings/translate.h"

#include "base/bounds.h"

enum { WEIGHT_FACTOR = 1000 };

typedef struct {
    const Par *par;
    Legend *legend;
    Instance *instance;
    Constraint constraint;
    Ids conjuncts;
    Ids children; /* of the root */
    uint32_t end; /* the symbol */
    size_t size;  /* against EXPANSION_LIMIT */
    Text name;
} Translation;

static uint32_t add_symbol(Translation *t, const char *name, uint32_t arity, uint32_t letter) {
    uint32_t symbol = signature_add(&t->instance->signature, name, arity);
    if (symbol == t->legend->letters.len)
        VEC_PUSH(t->legend->letters, letter);
    return symbol;
}

static void add_rule(Translation *t, uint32_t symbol, Span children, uint32_t target) {
    automaton_add_rule(
        &t->instance->automaton,
        (Rule){.symbol = symbol, .target = target, .arity = children.len, .children = children.at});
}

/* The letter of a range that is easiest to read in a model, under its rank. */
static uint32_t plainest(uint32_t low, uint32_t high) {
    static const uint32_t LIKED[][2] = {{'a', 'z'}, {'A', 'Z'}, {'0', '9'}, {'!', '~'}, {' ', ' '}};
    uint32_t rank = 0;
    for (; rank < COUNT_OF(LIKED); rank++)
        if (low <= LIKED[rank][1] && high >= LIKED[rank][0])
            return rank << 16 | MAX(low, LIKED[rank][0]);
    return rank << 16 | low;
}

/* How many of the sorted letters are below `letter`. */
static uint32_t rank_of(const Ids *letters, uint32_t letter) {
    uint32_t low = 0;
    for (uint32_t high = letters->len; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (letters->at[middle] < letter)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* One letter for each class of those that no automaton of the block tells apart, sorted. */
static Ids choose_letters(Translation *t, ParBlock block) {
    const ParAutomaton *automata = t->par->automata.at;
    Ids cuts = {0}, letters = {0};
    for (uint32_t a = block.first; a < block.end; a++)
        for (uint32_t m = 0; m < automata[a].moves.len; m++)
            ids_append(&cuts, KEY(automata[a].moves.at[m].low, automata[a].moves.at[m].high + 1));
    ids_make_set(&cuts);
    Ids *allowed = NEW(Ids, cuts.len); /* the edges that the range from each cut allows */
    Table edges = {0}, classes = {0};
    uint32_t known = t->legend->alike.len;
    for (uint32_t a = block.first; a < block.end; a++)
        for (uint32_t m = 0; m < automata[a].moves.len; m++) {
            const ParMove *move = &automata[a].moves.at[m];
            uint32_t edge = table_add(&edges, KEY(a, move->from, move->to, move->effect));
            for (uint32_t i = rank_of(&cuts, move->low);
                 cuts.at[i] <= move->high && ++t->size <= EXPANSION_LIMIT; i++)
                VEC_PUSH(allowed[i], edge);
        }
    for (uint32_t i = 0; i < cuts.len; i++) {
        if (allowed[i].len == 0)
            continue;
        ids_make_set(&allowed[i]);
        uint32_t class = table_add(&classes, ids_span(&allowed[i]));
        if (class == letters.len)
            VEC_PUSH(letters, NONE);
        letters.at[class] = MIN(letters.at[class], plainest(cuts.at[i], cuts.at[i + 1] - 1));
        VEC_PUSH(t->legend->alike, (Alike){block.first, class, cuts.at[i], cuts.at[i + 1] - 1});
    }
    for (uint32_t i = 0; i < letters.len; i++)
        letters.at[i] &= PAR_LAST_LETTER;
    for (uint32_t i = known; i < t->legend->alike.len; i++)
        t->legend->alike.at[i].letter = letters.at[t->legend->alike.at[i].letter];
    ids_sort(&letters);
    lists_free(allowed, cuts.len);
    table_free(&edges);
    table_free(&classes);
    VEC_FREE(cuts);
    return letters;
}

/* A state is an arrival, so that to count states is to count effects. The effect NONE is that of
 * the start, which then occurs once in a run. */
static uint32_t state_of(Translation *t, uint32_t automaton, Table *seen, Arrival arrival) {
    uint32_t known = table_size(seen), first = instance_states(t->instance) - known;
    uint32_t state = first + table_add(seen, KEY(arrival.state, arrival.effect));
    if (table_size(seen) == known)
        return state;
    text_clear(&t->name);
    text_format(&t->name, "a%u", automaton);
    if (arrival.effect != NONE)
        text_format(&t->name, "_%u_%u", arrival.state, arrival.effect);
    instance_state(t->instance, text_string(&t->name));
    VEC_PUSH(t->legend->arrivals, arrival);
    Span steps = table_key(&t->par->effects, arrival.effect == NONE ? 0 : arrival.effect);
    for (uint32_t i = 0; i < steps.len && ++t->size <= EXPANSION_LIMIT; i += 2)
        VEC_PUSH(t->legend->shares.at[steps.at[i]], (Share){state, (int32_t)steps.at[i + 1]});
    return state;
}

/* Returns the state of the whole word. */
static uint32_t add_automaton(Translation *t, uint32_t id, const Ids *letters, Span symbols) {
    const ParAutomaton *automaton = &t->par->automata.at[id];
    Groups leaving = {0};
    for (uint32_t m = 0; m < automaton->moves.len; m++)
        groups_add(&leaving, automaton->moves.at[m].from, m);
    groups_close(&leaving, names_size(&automaton->states));
    Table seen = {0};
    uint32_t start = state_of(t, id, &seen, (Arrival){automaton->initial, NONE});
    for (uint32_t state = start; state < instance_states(t->instance); state++) {
        uint32_t from = t->legend->arrivals.at[state].state;
        if (span_contains(ids_span(&automaton->accepting), from))
            add_rule(t, t->end, (Span){0}, state);
        Span moves = groups_get(&leaving, from);
        for (uint32_t m = 0; m < moves.len && ++t->size <= EXPANSION_LIMIT; m++) {
            const ParMove *move = &automaton->moves.at[moves.at[m]];
            uint32_t rest = state_of(t, id, &seen, (Arrival){move->to, move->effect});
            for (uint32_t i = rank_of(letters, move->low);
                 i < letters->len && letters->at[i] <= move->high; i++, t->size++)
                add_rule(t, symbols.at[i], KEY(rest), state);
        }
    }
    table_free(&seen);
    groups_free(&leaving);
    return start;
}

static void add_block(Translation *t, ParBlock block) {
    Ids letters = choose_letters(t, block), symbols = {0};
    for (uint32_t i = 0; i < letters.len; i++) {
        text_clear(&t->name);
        text_format(&t->name, "c%u", letters.at[i]);
        VEC_PUSH(symbols, add_symbol(t, text_string(&t->name), 1, letters.at[i]));
    }
    for (uint32_t a = block.first; a < block.end; a++) {
        VEC_PUSH(t->children, add_automaton(t, a, &letters, ids_span(&symbols)));
        if (a == block.first)
            continue;
        uint32_t left = constraint_set(&t->constraint, KEY(t->children.at[block.first]));
        uint32_t right = constraint_set(&t->constraint, KEY(t->children.at[a]));
        VEC_PUSH(t->conjuncts, cond_compare(&t->constraint, COND_EQUAL, left, right));
    }
    VEC_FREE(letters);
    VEC_FREE(symbols);
}

/* A further child of the root. Unless it is the heaviest, it is one digit of the counter, and so is
 * short. */
static void add_tally(Translation *t, uint32_t counter, long weight, bool heaviest) {
    text_clear(&t->name);
    text_format(&t->name, "%s%u_%ld", weight < 0 ? "down" : "up", counter, labs(weight));
    uint32_t state = instance_state(t->instance, text_string(&t->name));
    add_rule(t, t->end, (Span){0}, state);
    add_rule(t, add_symbol(t, "more", 1, NONE), KEY(state), state);
    VEC_PUSH(t->children, state);
    if (!heaviest)
        VEC_PUSH(t->conjuncts,
                 cond_count(&t->constraint, constraint_set(&t->constraint, KEY(state)), false,
                            REL_LE, WEIGHT_FACTOR));
    VEC_PUSH(t->legend->shares.at[counter], (Share){state, weight});
}

/* A counter of no automaton is a difference of tallies. Where the constraints have large numbers it
 * gets heavy tallies too, so that a large value needs no long run. Adds none, and returns false,
 * if the root would have too many children. */
static bool add_free_counters(Translation *t) {
    const Par *par = t->par;
    bool *used = NEW(bool, par->counters.len);
    long largest = 1;
    for (uint32_t f = 0; f < par->formulas.len; f++)
        for (uint32_t i = 0; i < par->formulas.at[f].terms.len; i++) {
            ParTerm term = par->formulas.at[f].terms.at[i];
            largest = MAX(largest, labs(term.coefficient) / (WEIGHT_FACTOR / 10));
            if (term.counter != NONE)
                used[term.counter] = true;
        }
    size_t children = t->children.len;
    for (uint32_t c = 0; c < par->counters.len; c++) {
        used[c] &= par->counters.at[c].owner == NONE;
        for (long weight = 1; used[c] && weight <= largest; weight *= WEIGHT_FACTOR)
            children += 2;
    }
    bool fits = children <= ARITY_LIMIT;
    for (uint32_t c = 0; fits && c < par->counters.len; c++)
        for (long weight = 1; used[c] && weight <= largest; weight *= WEIGHT_FACTOR) {
            add_tally(t, c, weight, weight > largest / WEIGHT_FACTOR);
            add_tally(t, c, -weight, weight > largest / WEIGHT_FACTOR);
        }
    free(used);
    return fits;
}

void legend_add_multiple(const Legend *legend, ParTerm term, Constraint *constraint, Sum *sum) {
    const Shares *shares = &legend->shares.at[term.counter];
    Ids states = {0};
    mpz_t coefficient;
    mpz_init(coefficient);
    for (uint32_t i = 0; i < shares->len; i++) {
        VEC_PUSH(states, shares->at[i].state);
        if (i + 1 < shares->len && shares->at[i + 1].weight == shares->at[i].weight)
            continue;
        mpz_set_si(coefficient, term.coefficient);
        mpz_mul_si(coefficient, coefficient, shares->at[i].weight);
        sum_add(sum, coefficient, constraint_set(constraint, ids_span(&states)), false);
        states.len = 0;
    }
    mpz_clear(coefficient);
    VEC_FREE(states);
}

static void add_multiple(Translation *t, Sum *sum, ParTerm term) {
    t->size += t->legend->shares.at[term.counter].len;
    if (t->size <= EXPANSION_LIMIT)
        legend_add_multiple(t->legend, term, &t->constraint, sum);
}

static uint32_t add_comparison(Translation *t, const ParFormula *formula) {
    Sum sum = {0};
    mpz_t bound;
    mpz_init_set_si(bound, (formula->signs == PAR_ABOVE) - (formula->signs == PAR_BELOW));
    for (uint32_t i = 0; i < formula->terms.len; i++) {
        ParTerm term = formula->terms.at[i];
        if (term.counter != NONE)
            add_multiple(t, &sum, term);
        else
            (term.coefficient < 0 ? mpz_add_ui : mpz_sub_ui)(bound, bound,
                                                             (unsigned long)labs(term.coefficient));
    }
    Relation relation = formula->signs & PAR_BELOW ? (formula->signs & PAR_ABOVE ? REL_NE : REL_LE)
                                                   : (formula->signs & PAR_ABOVE ? REL_GE : REL_EQ);
    uint32_t cond = cond_linear(&t->constraint, &sum, relation, bound);
    mpz_clear(bound);
    return cond;
}

static void add_constraints(Translation *t) {
    uint32_t *conds = NEW(uint32_t, t->par->formulas.len);
    Ids room = {0};
    for (uint32_t f = 0; f < t->par->formulas.len; f++) {
        const ParFormula *formula = &t->par->formulas.at[f];
        Span parts = ids_mapped(&room, ids_span(&formula->parts), conds);
        conds[f] = formula->kind == PAR_AND   ? cond_and(&t->constraint, parts)
                   : formula->kind == PAR_OR  ? cond_or(&t->constraint, parts)
                   : formula->kind == PAR_NOT ? cond_not(&t->constraint, parts.at[0])
                                              : add_comparison(t, formula);
    }
    ids_append(&t->conjuncts, ids_mapped(&room, ids_span(&t->par->constraints), conds));
    instance_constrain(t->instance, &t->constraint,
                       cond_and(&t->constraint, ids_span(&t->conjuncts)));
    VEC_FREE(room);
    free(conds);
}

Instance *par_translate(const Par *par, Legend *legend) {
    Translation t = {.par = par, .legend = legend, .instance = instance_new("strings")};
    VEC_RESIZE(legend->shares, par->counters.len);
    t.end = add_symbol(&t, "end", 0, NONE);
    for (uint32_t b = 0; b < par->blocks.len; b++)
        add_block(&t, par->blocks.at[b]);
    bool fits = add_free_counters(&t);
    uint32_t top = instance_state(t.instance, "top");
    t.instance->automaton.final.at[top] = true;
    add_rule(&t, add_symbol(&t, "words", t.children.len, NONE), ids_span(&t.children), top);
    add_constraints(&t);
    fits &= t.size <= EXPANSION_LIMIT;
    VEC_FREE(t.conjuncts);
    VEC_FREE(t.children);
    text_free(&t.name);
    if (!fits)
        instance_free(t.instance);
    return fits ? t.instance : NULL;
}

ParModel legend_model(const Legend *legend, const Par *par, const Run *run) {
    ParModel model = par_model_new(par);
    Span children = run_children(run, run_root(run));
    /* The children of the root are chains that share no state, so a node is one position. */
    Ids positions = {0};
    VEC_RESIZE(positions, run_state(run, run_root(run)) + 1);
    for (uint32_t node = 0; node < run_size(run); node++)
        positions.at[run_state(run, node)]++;
    mpz_t weight;
    mpz_init(weight);
    for (uint32_t c = 0; c < par->counters.len; c++)
        for (uint32_t i = 0; i < legend->shares.at[c].len; i++) {
            Share share = legend->shares.at[c].at[i];
            mpz_set_si(weight, share.weight);
            mpz_addmul_ui(model.counters + c, weight, positions.at[share.state]);
        }
    for (uint32_t b = 0; b < par->blocks.len; b++)
        for (uint32_t a = par->blocks.at[b].first; a < par->blocks.at[b].end; a++)
            for (uint32_t node = children.at[a]; run_children(run, node).len > 0;) {
                if (a == par->blocks.at[b].first)
                    VEC_PUSH(model.words[b], legend->letters.at[run_symbol(run, node)]);
                node = run_children(run, node).at[0];
                VEC_PUSH(model.routes[a], legend->arrivals.at[run_state(run, node)]);
            }
    mpz_clear(weight);
    VEC_FREE(positions);
    return model;
}

uint32_t legend_next_letter(const Legend *legend, ParBlock block, uint32_t letter, uint32_t now) {
    uint32_t least = NONE;
    for (uint32_t i = 0; i < legend->alike.len; i++) {
        Alike range = legend->alike.at[i];
        if (range.automaton != block.first || range.letter != letter)
            continue;
        if (range.high > now)
            return MAX(range.low, now + 1);
        least = MIN(least, range.low);
    }
    return least;
}

void legend_free(Legend *legend) {
    for (uint32_t c = 0; c < legend->shares.len; c++)
        VEC_FREE(legend->shares.at[c]);
    VEC_FREE(legend->shares);
    VEC_FREE(legend->letters);
    VEC_FREE(legend->alike);
    VEC_FREE(legend->arrivals);
}
