/* The products that the ties engine found to be enough, made again from the checker's own parts. */
#include "automata/graph.h"
#include "model/profile.h"
#include "solve/prove/provers.h"

typedef struct {
    uint32_t part;   /* its grammar */
    uint32_t reader; /* what stands for it in the next product */
    Table twins;     /* by state of the part: the first twin of those that it merges */
} Factor;

typedef struct {
    Writer *writer;
    uint32_t *twin;
    VEC(Factor) factors;
    bool counted;
    Table products; /* (left, right) */
    Ids made;       /* the grammar of each */
    uint32_t last;
} Tying;

static uint32_t write_context(Writer *writer, const Sketch *sketch) {
    const Automaton *automaton = &writer->live->automaton;
    uint32_t states = automaton_states(automaton);
    bool *cut = NEW(bool, states), *keep = NEW(bool, automaton->rules.len);
    bool *above = mem_copy(automaton->final.at, states, sizeof(bool));
    for (uint32_t n = 0; n < sketch_size(sketch) && note_kind(sketch, n) == NOTE_FACTOR; n++)
        cut[note_numbers(sketch, n).at[0]] = true;
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        keep[r] = !cut[automaton->rules.at[r].target];
    mark_below(automaton, keep, above);
    for (uint32_t q = 0; q < states; q++)
        above[q] &= !cut[q];
    uint32_t context = write_rule_on(writer, "context", NONE);
    write_marked(writer, 0, cut);
    write_marked(writer, 0, above);
    write_end(writer);
    free(cut);
    free(keep);
    free(above);
    return context;
}

/* A part or a rest, with its twins merged. Fills a zeroed table as Factor has it. */
static uint32_t write_piece(const Tying *tying, const char *rule, uint32_t state, Table *twins) {
    Writer *writer = tying->writer;
    uint32_t states = instance_states(writer->live);
    bool *below = NEW(bool, states);
    below[state] = true;
    mark_below(&writer->live->automaton, NULL, below);
    Groups merged = {0};
    groups_add(&merged, table_add(twins, KEY(tying->twin[state])), state);
    for (uint32_t q = 0; q < states; q++)
        if (below[q] && q != state)
            groups_add(&merged, table_add(twins, KEY(tying->twin[q])), q);
    groups_close(&merged, table_size(twins));
    uint32_t grammar = write_rule_on(writer, rule, NONE);
    for (uint32_t s = 0; s < table_size(twins); s++)
        write_states(writer, 0, groups_get(&merged, s));
    if (write_end(writer) && tying->counted)
        write_flow(writer, grammar);
    groups_free(&merged);
    free(below);
    return grammar;
}

static void write_factor(Tying *tying, uint32_t state, bool repeated) {
    Factor factor = {0};
    factor.part = factor.reader = write_piece(tying, "part", state, &factor.twins);
    VEC_PUSH(tying->factors, factor);
    Table same = {0};
    if (repeated && tying->counted)
        write_piece(tying, "rest", state, &same);
    table_free(&same);
}

static void write_within(Tying *tying, Span note) {
    Writer *writer = tying->writer;
    Factor *factor = &tying->factors.at[note.at[0]];
    bool *kept = NEW(bool, table_size(&factor->twins));
    for (uint32_t i = 1; i < note.len; i++) {
        uint32_t state = table_find(&factor->twins, KEY(tying->twin[note.at[i]]));
        if (state != NONE)
            kept[state] = true;
    }
    if (memchr(kept, 0, table_size(&factor->twins))) {
        factor->reader = write_rule_on(writer, "within", NONE);
        write_grammar(writer, factor->part);
        write_marked(writer, factor->part, kept);
        if (write_end(writer))
            write_trimming(writer, factor->reader);
    }
    free(kept);
}

/* The live rules by child, each once for a state. The constants come after the last state. */
static Groups rules_above(const Grammar *grammar) {
    uint32_t states = automaton_states(&grammar->automaton), *last = mem_nones(states);
    Groups rules = {0};
    for (uint32_t r = 0; r < grammar->automaton.rules.len; r++) {
        const Rule *rule = &grammar->automaton.rules.at[r];
        if (grammar->live[r] && rule->arity == 0)
            groups_add(&rules, states, r);
        for (uint32_t i = 0; grammar->live[r] && i < rule->arity; i++) {
            if (last[rule->children[i]] != r)
                groups_add(&rules, rule->children[i], r);
            last[rule->children[i]] = r;
        }
    }
    groups_close(&rules, states + 1);
    free(last);
    return rules;
}

/* Adds the targets of two rules that have `pair` at some child, if they read one term. */
static void fire(Table *pairs, Letters *letters, const Rule *a, const Rule *b, Span pair) {
    if (a->arity != b->arity || !(letters->masks.at[a->symbol] & letters->masks.at[b->symbol]))
        return;
    bool fires = a->arity == 0;
    for (uint32_t i = 0; i < a->arity; i++)
        fires |= a->children[i] == pair.at[0] && b->children[i] == pair.at[1];
    for (uint32_t i = 0; fires && i < a->arity; i++)
        fires = (a->children[i] == pair.at[0] && b->children[i] == pair.at[1]) ||
                table_find(pairs, KEY(a->children[i], b->children[i])) != NONE;
    if (fires && letters_common(letters, a->symbol, b->symbol) != NONE)
        table_add(pairs, KEY(a->target, b->target));
}

/* The pairs of states that one term reaches. */
static Table pairs_reached(Writer *writer, const Grammar *left, const Grammar *right) {
    Groups lefts = rules_above(left), rights = rules_above(right);
    Span leaves = KEY(automaton_states(&left->automaton), automaton_states(&right->automaton));
    Table pairs = {0};
    for (uint32_t p = 0; p <= table_size(&pairs) && writer_fine(writer); p++) {
        Span pair = p > 0 ? table_key(&pairs, p - 1) : leaves;
        Span ls = groups_get(&lefts, pair.at[0]), rs = groups_get(&rights, pair.at[1]);
        for (uint32_t i = 0; i < ls.len; i++)
            for (uint32_t j = 0; j < rs.len; j++)
                fire(&pairs, &writer->argument->split.letters, &left->automaton.rules.at[ls.at[i]],
                     &right->automaton.rules.at[rs.at[j]], pair);
    }
    groups_free(&lefts);
    groups_free(&rights);
    return pairs;
}

static uint32_t product_of(Tying *tying, uint32_t left, uint32_t right) {
    Writer *writer = tying->writer;
    uint32_t known = table_add(&tying->products, KEY(left, right));
    if (known < tying->made.len)
        return tying->made.at[known];
    Table pairs =
        pairs_reached(writer, writer_grammar(writer, left), writer_grammar(writer, right));
    uint32_t product = write_rule_on(writer, "product", NONE);
    write_grammar(writer, left);
    write_grammar(writer, right);
    for (uint32_t side = 0; side < 2; side++) {
        proof_comma(&writer->proof);
        for (uint32_t p = 0; p < table_size(&pairs); p++)
            proof_number(&writer->proof, table_key(&pairs, p).at[side]);
    }
    table_free(&pairs);
    if (write_end(writer))
        write_trimming(writer, product);
    VEC_PUSH(tying->made, product);
    return product;
}

static void write_product(Tying *tying, Span factors, bool counted) {
    Writer *writer = tying->writer;
    for (uint32_t i = 0; i < factors.len && writer_fine(writer); i++) {
        Factor *factor = &tying->factors.at[factors.at[i]];
        tying->last = i == 0 ? factor->reader : product_of(tying, tying->last, factor->reader);
        factor->reader = factor->part;
    }
    /* The engine's products leave out what a !~ forbids, which the checker only counts as unused.
     */
    bool apart = profile_of(writer->live).different;
    if ((counted || apart) && writer_fine(writer) && write_flow(writer, tying->last) && apart)
        write_step(writer, "apart", tying->last);
}

/* The potentials are the weights of the heaviest runs. */
static void write_bound(const Tying *tying, uint32_t member, Span states) {
    Writer *writer = tying->writer;
    const Grammar *product = writer_grammar(writer, tying->last);
    const Automaton *automaton = &product->automaton;
    uint32_t m = 0, *weights = NEW(uint32_t, automaton->rules.len);
    while (product->members.at[m] != member)
        m++;
    Groups into = {0};
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        Span children = table_tail(&writer_grammar(writer, member)->edges,
                                   product->origins.at[(size_t)r * product->members.len + m], 1);
        for (uint32_t i = 0; i < children.len; i++)
            weights[r] += span_contains(states, children.at[i]);
        if (product->live[r])
            groups_add(&into, automaton->rules.at[r].target, r);
    }
    groups_close(&into, automaton_states(automaton));
    Components components = components_of(automaton, product->live);
    uint64_t *most = heaviest_runs(automaton, &into, &components, weights), highest = 0;
    for (uint32_t c = 0; c < components.count; c++)
        highest = MAX(highest, most[c]);
    if (highest < NONE) {
        write_rule_on(writer, "bound", tying->last);
        write_grammar(writer, member);
        write_states(writer, 0, states);
        proof_comma(&writer->proof);
        for (uint32_t q = 0; q < automaton_states(automaton); q++)
            proof_number(&writer->proof, most[components.of[q]]);
        write_end(writer);
    }
    free(most);
    free(weights);
    components_free(&components);
    groups_free(&into);
}

static void write_note(Tying *tying, NoteKind kind, Span note) {
    if (kind == NOTE_FACTOR)
        write_factor(tying, note.at[0], note.at[1]);
    else if (kind == NOTE_WITHIN)
        write_within(tying, note);
    else if (kind == NOTE_PRODUCT || kind == NOTE_BOUNDING)
        write_product(tying, note, kind == NOTE_PRODUCT);
    else if (kind == NOTE_BOUND)
        write_bound(tying, tying->factors.at[note.at[0]].part, (Span){note.at + 1, note.len - 1});
}

void prove_by_ties(Writer *writer, const Sketch *sketch, Answer *answer) {
    Tying tying = {writer, .twin = automaton_twins(&writer->live->automaton)};
    for (uint32_t n = 0; n < sketch_size(sketch); n++)
        tying.counted |= note_kind(sketch, n) == NOTE_SIZES;
    write_flow(writer, write_context(writer, sketch));
    for (uint32_t n = 0; n < sketch_size(sketch) && writer_fine(writer); n++)
        write_note(&tying, note_kind(sketch, n), note_numbers(sketch, n));
    write_step(writer, "total", NONE);
    write_step(writer, "ties", NONE);
    for (uint32_t f = 0; f < tying.factors.len; f++)
        table_free(&tying.factors.at[f].twins);
    VEC_FREE(tying.factors);
    free(tying.twin);
    table_free(&tying.products);
    VEC_FREE(tying.made);
    writer_finish(writer, NULL, answer);
}
