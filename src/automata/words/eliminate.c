/* State elimination, in two orders. In one, the state that goes next is that whose removal adds
 * the fewest letters (the heuristic of Delgado and Morais). The other works back from the ends of
 * the words, which lets common endings be shared: it finds a? b? c? in its automaton. */
#include "automata/words/eliminate.h"
#include "automata/size_limit.h"
#include "base/heap.h"

/* The second order is for small graphs, and may go this far beyond the first on its way. */
enum { LARGEST_WORKED_BACK = 300, DETOUR = 16 };

typedef struct {
    Ids in, out;   /* edges, loops apart; some may be gone */
    uint32_t loop; /* an expression, or NONE */
    uint64_t in_count, out_count, in_letters, out_letters;
    bool gone;
} Vertex;

/* The graph's states, then a source and a sink. */
typedef struct {
    RegexStore *store;
    SizeLimit limit;
    Vertex *vertices;
    Table edges; /* (from, to) */
    Ids labels;  /* by edge; NONE once it is gone */
    uint64_t letters;
} Elimination;

static uint64_t letters_of(const Elimination *work, uint32_t regex) {
    return regex == NONE ? 0 : regex_letters(work->store, regex);
}

static void relabel(Elimination *work, uint32_t edge, uint32_t label) {
    Span ends = table_key(&work->edges, edge);
    uint32_t old = work->labels.at[edge];
    /* Both differences may wrap round, and the sums that they go to then wrap back. */
    uint64_t more = letters_of(work, label) - letters_of(work, old);
    uint64_t more_edges = (uint64_t)(label != NONE) - (uint64_t)(old != NONE);
    work->vertices[ends.at[0]].out_count += more_edges;
    work->vertices[ends.at[0]].out_letters += more;
    work->vertices[ends.at[1]].in_count += more_edges;
    work->vertices[ends.at[1]].in_letters += more;
    work->letters += more;
    work->labels.at[edge] = label;
}

static uint32_t widened(Elimination *work, uint32_t old, uint32_t regex) {
    uint32_t wider = old == NONE ? regex : regex_either(work->store, old, regex);
    size_allowed(&work->limit, letters_of(work, wider));
    return wider;
}

static void connect(Elimination *work, uint32_t from, uint32_t to, uint32_t regex) {
    if (from == to) {
        work->vertices[from].loop = widened(work, work->vertices[from].loop, regex);
        return;
    }
    uint32_t edge = table_add(&work->edges, KEY(from, to));
    if (edge == work->labels.len) {
        VEC_PUSH(work->labels, NONE);
        VEC_PUSH(work->vertices[from].out, edge);
        VEC_PUSH(work->vertices[to].in, edge);
    }
    relabel(work, edge, widened(work, work->labels.at[edge], regex));
}

static void connect_moves(Elimination *work, uint32_t from, const WordMoves *moves) {
    WordMoves by_end = {0}; /* with the two fields swapped */
    for (uint32_t a = 0; a < moves->len; a++)
        VEC_PUSH(by_end, (WordMove){moves->at[a].to, moves->at[a].letter});
    word_moves_tidy(&by_end);
    Ids letters = {0};
    for (uint32_t a = 0; a < by_end.len; a++) {
        uint32_t to = by_end.at[a].letter;
        VEC_PUSH(letters, by_end.at[a].to);
        if (a + 1 == by_end.len || by_end.at[a + 1].letter != to) {
            connect(work, from, to, regex_any_of(work->store, ids_span(&letters)));
            letters.len = 0;
        }
    }
    VEC_FREE(letters);
    VEC_FREE(by_end);
}

/* Among equals the one with shorter labels goes first, so a chain is joined in balanced halves. */
static uint64_t weight_of(const Elimination *work, uint32_t state) {
    const Vertex *at = &work->vertices[state];
    uint64_t added = saturated_sum(
        saturated_sum(saturated_product(at->in_letters, at->out_count - 1),
                      saturated_product(at->out_letters, at->in_count - 1)),
        saturated_product(letters_of(work, at->loop), at->in_count * at->out_count - 1));
    return saturated_sum(saturated_product(added, UINT16_MAX + 1),
                         MIN(at->in_letters + at->out_letters, (uint64_t)UINT16_MAX));
}

static void drop_gone(const Elimination *work, Ids *edges) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < edges->len; i++)
        if (work->labels.at[edges->at[i]] != NONE)
            edges->at[kept++] = edges->at[i];
    edges->len = kept;
}

static uint32_t end_of(const Elimination *work, uint32_t edge, uint32_t which) {
    return table_key(&work->edges, edge).at[which];
}

/* Appends the state's neighbours to `touched`. */
static void eliminate(Elimination *work, uint32_t state, Ids *touched) {
    Vertex *at = &work->vertices[state];
    drop_gone(work, &at->in);
    drop_gone(work, &at->out);
    uint32_t middle = at->loop == NONE ? regex_sequence(work->store, (Span){0})
                                       : regex_repeated(work->store, at->loop);
    for (uint32_t i = 0; i < at->in.len; i++) {
        uint32_t in = at->in.at[i], before = work->labels.at[in];
        relabel(work, in, NONE);
        /* The labels may hold twice the letters of the result while the old ones are still there.
         */
        for (uint32_t o = 0; o < at->out.len && size_allowed(&work->limit, work->letters / 2);
             o++) {
            uint32_t out = at->out.at[o];
            connect(work, end_of(work, in, 0), end_of(work, out, 1),
                    regex_sequence(work->store, KEY(before, middle, work->labels.at[out])));
        }
        VEC_PUSH(*touched, end_of(work, in, 0));
    }
    for (uint32_t o = 0; o < at->out.len; o++) {
        relabel(work, at->out.at[o], NONE);
        VEC_PUSH(*touched, end_of(work, at->out.at[o], 1));
    }
    at->gone = true;
}

static void eliminate_lightest_first(Elimination *work, uint32_t states) {
    Heap heap = {0};
    Ids touched = {0};
    for (uint32_t state = 0; state < states; state++)
        heap_push(&heap, weight_of(work, state), state);
    while (heap.len && size_allowed(&work->limit, 0)) {
        HeapEntry next = heap_pop(&heap);
        if (work->vertices[next.id].gone || next.weight != weight_of(work, next.id))
            continue;
        touched.len = 0;
        eliminate(work, next.id, &touched);
        for (uint32_t i = 0; i < touched.len; i++)
            if (touched.at[i] < states)
                heap_push(&heap, weight_of(work, touched.at[i]), touched.at[i]);
    }
    VEC_FREE(touched);
    VEC_FREE(heap);
}

/* Each state goes after those that a depth-first search reaches from it. */
static void eliminate_backwards(Elimination *work, const WordAutomaton *graph) {
    uint32_t *next_move = mem_nones(graph->len);
    Ids stack = {0}, touched = {0};
    VEC_PUSH(stack, 0);
    next_move[0] = 0;
    while (stack.len && size_allowed(&work->limit, 0)) {
        uint32_t state = VEC_LAST(stack);
        if (next_move[state] == graph->at[state].moves.len) {
            eliminate(work, VEC_POP(stack), &touched);
            continue;
        }
        uint32_t to = graph->at[state].moves.at[next_move[state]++].to;
        if (next_move[to] == NONE) {
            next_move[to] = 0;
            VEC_PUSH(stack, to);
        }
    }
    VEC_FREE(stack);
    VEC_FREE(touched);
    free(next_move);
}

static uint32_t eliminated(const WordAutomaton *graph, RegexStore *store, bool backwards,
                           uint64_t most, Budget *budget) {
    uint32_t source = graph->len, sink = source + 1, empty = regex_sequence(store, (Span){0});
    Elimination work = {.store = store,
                        .limit = {.most = most, .budget = budget},
                        .vertices = NEW(Vertex, (size_t)sink + 1)};
    connect(&work, source, 0, empty);
    for (uint32_t state = 0; state < graph->len; state++) {
        work.vertices[state].loop = NONE;
        connect_moves(&work, state, &graph->at[state].moves);
        if (graph->at[state].accepting)
            connect(&work, state, sink, empty);
    }
    if (backwards)
        eliminate_backwards(&work, graph);
    else
        eliminate_lightest_first(&work, graph->len);
    uint32_t regex = size_allowed(&work.limit, 0)
                         ? work.labels.at[table_find(&work.edges, KEY(source, sink))]
                         : NONE;
    for (uint32_t state = 0; state <= sink; state++) {
        VEC_FREE(work.vertices[state].in);
        VEC_FREE(work.vertices[state].out);
    }
    free(work.vertices);
    table_free(&work.edges);
    VEC_FREE(work.labels);
    return regex;
}

uint32_t word_automaton_regex(const WordAutomaton *graph, RegexStore *store, uint64_t most,
                              Budget *budget) {
    uint32_t first = eliminated(graph, store, false, most, budget);
    uint64_t letters = first == NONE ? most : regex_letters(store, first);
    if (graph->len > LARGEST_WORKED_BACK || (first != NONE && letters < graph->len))
        return first;
    uint64_t room = MIN(most, saturated_product(letters, DETOUR));
    return regex_shorter(store, first, eliminated(graph, store, true, room, budget));
}
