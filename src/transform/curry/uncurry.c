#include "transform/curry/uncurry.h"

#include "automata/trim.h"
#include "automata/words/eliminate.h"
#include "model/conjuncts.h"

/* The subset construction is tried while it stays near the size of the graph. */
enum { SUBSETS_PER_STATE = 4, SPARE_SUBSETS = 16 };

/* A rule @(p,r) -> q is a move from p to q that reads r, and a rule a -> q is a start for a. */
typedef struct {
    const Automaton *automaton;
    SizeLimit *limit;
    uint32_t *state_image; /* in the hedge automaton, or NONE for a state that is never finished */
    Groups moves_from, starts;
    Groups moves_into; /* of those that the starts at hand reach */
    uint32_t *local;   /* by state: its number in the graph at hand; NONE between uses */
    RegexStore store;  /* its letters are ranked states */
    uint64_t letters;
} Uncurrying;

static const Rule *move_at(const Uncurrying *work, uint32_t rule) {
    return &work->automaton->rules.at[rule];
}

static void visit(Uncurrying *work, Ids *visited, uint32_t state) {
    if (work->local[state] == NONE) {
        VEC_PUSH(*visited, state);
        work->local[state] = visited->len;
    }
}

static void forget(Uncurrying *work, const Ids *visited) {
    for (uint32_t i = 0; i < visited->len; i++)
        work->local[visited->at[i]] = NONE;
}

/* The states that a node with these starts can be in. Files their moves in `moves_into`. */
static Ids reached_from(Uncurrying *work, Span starts) {
    Ids reached = {0};
    groups_free(&work->moves_into);
    work->moves_into = (Groups){0};
    for (uint32_t i = 0; i < starts.len; i++)
        visit(work, &reached, starts.at[i]);
    for (uint32_t i = 0; i < reached.len; i++) {
        Span moves = groups_get(&work->moves_from, reached.at[i]);
        for (uint32_t m = 0; m < moves.len; m++) {
            visit(work, &reached, move_at(work, moves.at[m])->target);
            groups_add(&work->moves_into, move_at(work, moves.at[m])->target, moves.at[m]);
        }
    }
    groups_close(&work->moves_into, automaton_states(work->automaton));
    forget(work, &reached);
    ids_sort(&reached);
    return reached;
}

/* The words that lead from the starts to a target. State 0 stands for all the starts. */
static WordAutomaton graph_into(Uncurrying *work, Span starts, uint32_t target) {
    WordAutomaton graph = {0};
    Ids visited = {0};
    visit(work, &visited, target);
    for (uint32_t i = 0; i < visited.len; i++) {
        Span moves = groups_get(&work->moves_into, visited.at[i]);
        for (uint32_t m = 0; m < moves.len; m++)
            if (groups_get(&work->moves_into, move_at(work, moves.at[m])->children[0]).len)
                visit(work, &visited, move_at(work, moves.at[m])->children[0]);
    }
    bool entered = groups_get(&work->moves_into, target).len > 0;
    VEC_RESIZE(graph, entered ? (size_t)visited.len + 1 : 1);
    graph.at[0].accepting = span_contains(starts, target);
    graph.at[entered].accepting = true;
    for (uint32_t i = 0; i < visited.len; i++) {
        Span moves = groups_get(&work->moves_into, visited.at[i]);
        for (uint32_t m = 0; m < moves.len; m++) {
            const uint32_t *sides = move_at(work, moves.at[m])->children;
            if (work->local[sides[0]] != NONE)
                VEC_PUSH(graph.at[work->local[sides[0]]].moves, (WordMove){sides[1], i + 1});
            if (span_contains(starts, sides[0]))
                VEC_PUSH(graph.at[0].moves, (WordMove){sides[1], i + 1});
        }
    }
    for (uint32_t state = 0; state < graph.len; state++)
        word_moves_tidy(&graph.at[state].moves);
    forget(work, &visited);
    VEC_FREE(visited);
    return graph;
}

/* The minimal deterministic graph mostly gives the shorter expression, but not always. */
static uint32_t shortest_regex(Uncurrying *work, WordAutomaton *graph) {
    Budget *budget = work->limit->budget;
    uint64_t room = work->limit->most - work->letters;
    word_automaton_minimise(graph, NULL, budget);
    WordAutomaton subsets =
        word_automaton_determinised(graph, graph->len * SUBSETS_PER_STATE + SPARE_SUBSETS, budget);
    uint32_t best = NONE;
    if (subsets.len) {
        word_automaton_minimise(&subsets, NULL, budget);
        best = word_automaton_regex(&subsets, &work->store, room, budget);
    }
    word_automaton_free(&subsets);
    return regex_shorter(&work->store, best,
                         word_automaton_regex(graph, &work->store, room, budget));
}

static bool add_rule(Uncurrying *work, HedgeRule rule) {
    /* An expression that nests deeper could not be read back. */
    if (rule.regex == NONE || work->store.measures.at[rule.regex].depth > NESTING_LIMIT) {
        work->limit->passed = work->limit->budget->stop == STOP_NONE;
        return false;
    }
    VEC_PUSH(work->store.hedge.rules, rule);
    work->letters += regex_letters(&work->store, rule.regex) + 1;
    return size_allowed(work->limit, work->letters);
}

/* Adds the rules of the symbols that have these starts. */
static bool add_rules(Uncurrying *work, Span starts, Span symbols) {
    Ids reached = reached_from(work, starts);
    bool fine = true;
    for (uint32_t i = 0; fine && i < reached.len; i++) {
        if (work->state_image[reached.at[i]] == NONE)
            continue;
        WordAutomaton graph = graph_into(work, starts, reached.at[i]);
        uint32_t regex = shortest_regex(work, &graph);
        for (uint32_t s = 0; fine && s < symbols.len; s++)
            fine = add_rule(work, (HedgeRule){symbols.at[s], regex, reached.at[i]});
        word_automaton_free(&graph);
    }
    VEC_FREE(reached);
    return fine;
}

static bool add_all_rules(Uncurrying *work, uint32_t symbol_count) {
    Table start_sets = {0};
    Groups symbols = {0};
    Ids starts = {0};
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        starts.len = 0;
        ids_append(&starts, groups_get(&work->starts, symbol));
        ids_make_set(&starts);
        groups_add(&symbols, table_add(&start_sets, ids_span(&starts)), symbol);
    }
    groups_close(&symbols, table_size(&start_sets));
    bool fine = true;
    for (uint32_t set = 0; fine && set < table_size(&start_sets); set++)
        fine = add_rules(work, table_key(&start_sets, set), groups_get(&symbols, set));
    VEC_FREE(starts);
    groups_free(&symbols);
    table_free(&start_sets);
    return fine;
}

/* Whether the instance has the form that the header asks for. */
static bool is_curried(const Instance *ranked, uint32_t apply) {
    bool *named = constraint_named_states(&ranked->constraint, instance_states(ranked));
    bool fine = !ranked->unranked && ranked->theory.equations.len == 0;
    for (uint32_t r = 0; fine && r < ranked->automaton.rules.len; r++) {
        const Rule *rule = &ranked->automaton.rules.at[r];
        fine = rule->symbol == apply
                   ? rule->arity == 2 && rule->test_count == 0 && !named[rule->children[0]]
                   : rule->arity == 0;
    }
    free(named);
    return fine;
}

/* Files the rules, and gives the hedge automaton its states and its constraint. */
static void start(Uncurrying *work, const Instance *ranked, Instance *hedge) {
    uint32_t states = instance_states(ranked);
    bool *finished = mem_copy(ranked->automaton.final.at, states, sizeof(bool));
    for (uint32_t r = 0; r < ranked->automaton.rules.len; r++) {
        const Rule *rule = move_at(work, r);
        if (rule->arity == 0) {
            groups_add(&work->starts, rule->symbol, rule->target);
        } else {
            groups_add(&work->moves_from, rule->children[0], r);
            finished[rule->children[1]] = true;
        }
    }
    groups_close(&work->starts, signature_size(&ranked->signature));
    groups_close(&work->moves_from, states);
    Groups images = {0};
    for (uint32_t q = 0; q < states; q++) {
        if (!finished[q])
            continue;
        work->state_image[q] = instance_state(hedge, state_name(ranked, q));
        VEC_LAST(hedge->automaton.final) = ranked->automaton.final.at[q];
        groups_add(&images, q, work->state_image[q]);
        /* Made now, the letters of every choice come in the order of the states. */
        regex_any_of(&work->store, KEY(q));
    }
    groups_close(&images, states);
    Constraint constraint = constraint_copy(&ranked->constraint, &images);
    instance_constrain(hedge, &constraint, constraint_root(&constraint));
    groups_free(&images);
    free(finished);
}

static Instance *uncurried(const Instance *ranked, uint32_t apply, SizeLimit *limit) {
    Instance *hedge = instance_new(ranked->name);
    hedge->unranked = true;
    uint32_t symbols = signature_size(&ranked->signature), *symbol_image = mem_nones(symbols);
    for (uint32_t symbol = 0; symbol < symbols; symbol++)
        if (symbol != apply)
            symbol_image[symbol] =
                signature_add(&hedge->signature, symbol_name(&ranked->signature, symbol), UNRANKED);
    Uncurrying work = {.automaton = &ranked->automaton,
                       .limit = limit,
                       .state_image = mem_nones(instance_states(ranked)),
                       .local = mem_nones(instance_states(ranked))};
    start(&work, ranked, hedge);
    if (add_all_rules(&work, symbols)) {
        hedge_import(&hedge->hedge, &work.store.hedge, symbol_image, work.state_image);
    } else {
        instance_free(hedge);
        hedge = NULL;
    }
    free(symbol_image);
    free(work.state_image);
    free(work.local);
    groups_free(&work.moves_from);
    groups_free(&work.moves_into);
    groups_free(&work.starts);
    regex_store_free(&work.store);
    return hedge;
}

Instance *instance_uncurried(const Instance *ranked, uint32_t apply, SizeLimit *limit,
                             Error *error) {
    Instance *useful = instance_trimmed(ranked), *hedge = NULL;
    if (!is_curried(useful, apply))
        error_set(error, ERROR_INTERNAL, "the automaton is not in curried form");
    else if ((hedge = uncurried(useful, apply, limit)) == NULL)
        size_error(limit, "writing the hedge automaton's regular expressions", error);
    instance_free(useful);
    return hedge;
}
