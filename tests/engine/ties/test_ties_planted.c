/* Instances that are rich in ties. A run is drawn first, in which several states read one term, and
 * the automaton and the constraint are drawn around it. */
#include "base/rng.h"
#include "check/check.h"
#include "tests/support/test.h"

enum { A, B, G, H, F, PAIR, NIL, WIDTH = 3, MOST_READERS = 7 };

typedef struct {
    bool respelt; /* equal terms are spelt differently */
    bool unruly;  /* with what the engine does not decide: lists, shared states, other atoms */
} Style;

typedef struct {
    Rng rng;
    Style style;
    Instance *instance;
    Terms terms;
    Run run;
    Ids tied;
    bool words;
} Drawing;

static uint32_t draw_symbol(Drawing *drawing, uint32_t size) {
    if (size <= 1)
        return A + rng_below(&drawing->rng, 2);
    return G + rng_below(&drawing->rng, drawing->words ? 2 : 3);
}

static uint32_t arity_of(const Drawing *drawing, uint32_t symbol) {
    return symbol_arity(&drawing->instance->signature, symbol);
}

static uint32_t draw_term(Drawing *drawing, uint32_t size) {
    uint32_t children[2] = {0}, symbol = draw_symbol(drawing, size),
             arity = arity_of(drawing, symbol);
    for (uint32_t i = 0; i < arity; i++)
        children[i] = draw_term(drawing, (size - 1) / arity);
    return term_make(&drawing->terms, symbol, (Span){children, arity});
}

static void add_rule(Drawing *drawing, uint32_t symbol, uint32_t target, const uint32_t *children) {
    automaton_add_rule(&drawing->instance->automaton,
                       (Rule){symbol, target, arity_of(drawing, symbol), 0, children, NULL});
}

/* A node of the run, with the rule that it needs. */
static uint32_t add_node(Drawing *drawing, uint32_t symbol, uint32_t state, Span children) {
    uint32_t states[2] = {0};
    for (uint32_t i = 0; i < children.len; i++)
        states[i] = run_state(&drawing->run, children.at[i]);
    add_rule(drawing, symbol, state, states);
    return run_add(&drawing->run, symbol, state, children);
}

static uint32_t new_state(Drawing *drawing) {
    return instance_fresh_state(drawing->instance, "q");
}

/* The reader of the tied state q has the WIDTH states after q. */
static uint32_t inner_state(Drawing *drawing, uint32_t q) {
    if (drawing->style.unruly && rng_percent(&drawing->rng, 10))
        q = drawing->tied.at[rng_below(&drawing->rng, drawing->tied.len)];
    return q + 1 + rng_below(&drawing->rng, WIDTH);
}

static uint32_t read_term(Drawing *drawing, uint32_t term, uint32_t reader, uint32_t state) {
    Span below = term_children(&drawing->terms, term);
    uint32_t children[2] = {0}, symbol = term_symbol(&drawing->terms, term);
    bool respell = drawing->style.respelt && rng_percent(&drawing->rng, 40);
    for (uint32_t i = 0; i < below.len; i++)
        children[respell ? below.len - 1 - i : i] =
            read_term(drawing, below.at[i], reader, inner_state(drawing, reader));
    if (respell && symbol == A)
        symbol = B;
    if (respell && symbol == G && drawing->style.unruly)
        return add_node(drawing, F, state, KEY(children[0], children[0]));
    return add_node(drawing, symbol, state, (Span){children, below.len});
}

static void add_noise(Drawing *drawing, uint32_t q) {
    for (uint32_t count = rng_below(&drawing->rng, 5); count > 0; count--) {
        uint32_t children[] = {inner_state(drawing, q), inner_state(drawing, q)};
        uint32_t symbol = draw_symbol(drawing, rng_below(&drawing->rng, 8));
        add_rule(drawing, symbol, q + rng_below(&drawing->rng, WIDTH + 1), children);
    }
}

/* Adds to a list the positions of one tied state: one, two, or as many as a loop makes. The
 * automaton may also be able to do without them, though not without the first unless it is unruly.
 */
static uint32_t add_positions(Drawing *drawing, uint32_t list, uint32_t q, uint32_t term) {
    uint32_t before = run_state(&drawing->run, list), after = new_state(drawing);
    bool loop = drawing->style.unruly && rng_percent(&drawing->rng, 30);
    uint32_t count = 1 + (loop ? rng_below(&drawing->rng, 4) : rng_percent(&drawing->rng, 10));
    if (rng_percent(&drawing->rng, 20) && (drawing->style.unruly || q != drawing->tied.at[0])) {
        add_rule(drawing, PAIR, after, (uint32_t[]){q, before});
        if (rng_percent(&drawing->rng, 50))
            return add_node(drawing, H, after, KEY(list));
        add_rule(drawing, H, after, &before);
    }
    for (; count > 0; count--) {
        uint32_t state = loop || count == 1 ? after : new_state(drawing);
        uint32_t read =
            drawing->style.unruly && rng_percent(&drawing->rng, 5) ? draw_term(drawing, 3) : term;
        list = add_node(drawing, PAIR, state, KEY(read_term(drawing, read, q, q), list));
    }
    return list;
}

static Run draw_run(Drawing *drawing) {
    uint32_t term = draw_term(drawing, 1 + rng_below(&drawing->rng, 9));
    uint32_t list = add_node(drawing, NIL, new_state(drawing), (Span){0});
    for (uint32_t count = 2 + rng_below(&drawing->rng, MOST_READERS - 1); count > 0; count--) {
        VEC_PUSH(drawing->tied, new_state(drawing));
        for (uint32_t i = 0; i < WIDTH; i++)
            new_state(drawing);
    }
    for (uint32_t i = 0; i < drawing->tied.len; i++) {
        list = add_positions(drawing, list, drawing->tied.at[i], term);
        add_noise(drawing, drawing->tied.at[i]);
    }
    drawing->instance->automaton.final.at[run_state(&drawing->run, list)] = true;
    return run_extract(&drawing->run, list, NULL);
}

static uint32_t draw_set(Drawing *drawing, Constraint *constraint, bool tied) {
    uint32_t states[2];
    for (uint32_t i = 0; i < 2; i++) {
        states[i] = drawing->tied.at[rng_below(&drawing->rng, drawing->tied.len)];
        states[i] += tied ? 0 : rng_below(&drawing->rng, WIDTH + 1);
    }
    return constraint_set(constraint, (Span){states, 1U + rng_percent(&drawing->rng, 25)});
}

static uint32_t draw_condition(Drawing *drawing, Constraint *constraint) {
    uint32_t kind = rng_below(&drawing->rng, drawing->style.unruly ? 10 : 4);
    uint32_t left = draw_set(drawing, constraint, kind >= 6),
             right = draw_set(drawing, constraint, kind >= 6);
    if (kind >= 4)
        return kind == 4   ? cond_compare(constraint, COND_DIFFERENT, left, right)
               : kind == 9 ? cond_count(constraint, left, true, REL_LE, 1)
                           : cond_compare(constraint, COND_EQUAL, left, right);
    uint32_t count = cond_count(constraint, left, false, REL_EQ, rng_below(&drawing->rng, 6));
    if (kind > 0)
        return count;
    return cond_or(constraint, KEY(count, cond_count(constraint, right, false, REL_GE, 9)));
}

/* Conjoins a condition if the planted run, unless that is NULL, meets it. */
static void add_condition(Drawing *drawing, const Run *planted) {
    Instance *instance = drawing->instance;
    Constraint before = constraint_copy(&instance->constraint, NULL),
               after = constraint_copy(&instance->constraint, NULL);
    uint32_t earlier = constraint_root(&after), added = draw_condition(drawing, &after);
    instance_constrain(instance, &after, cond_and(&after, KEY(earlier, added)));
    if (planted && !check_run(instance, planted, &(Budget){0}, NULL))
        instance_constrain(instance, &before, constraint_root(&before));
    constraint_free(&before);
}

/* `strays` is the number of conditions that the planted run need not meet. */
static Instance *draw_instance(uint64_t seed, Style style, uint32_t strays) {
    Text text = {0};
    text_add(&text, "Ops a:0 b:0 g:1 h:1 f:2 pair:2 nil:0 Vars x y Automaton A Transitions");
    if (style.respelt)
        text_format(&text, " Equations a = b f(x,y) = f(y,x) %s",
                    style.unruly ? "f(x,x) = g(x)" : "");
    Drawing drawing = {.rng = {seed}, .style = style, .instance = must_read(text_string(&text))};
    text_free(&text);
    drawing.words = rng_percent(&drawing.rng, 50);
    Run planted = draw_run(&drawing);
    if (!style.unruly) {
        Constraint tie = {0};
        uint32_t all = constraint_set(&tie, ids_span(&drawing.tied));
        instance_constrain(drawing.instance, &tie, cond_compare(&tie, COND_EQUAL, all, all));
    }
    for (uint32_t tries = rng_below(&drawing.rng, 60); tries > 0; tries--)
        add_condition(&drawing, &planted);
    assert_true(check_run(drawing.instance, &planted, &(Budget){0}, NULL));
    for (; strays > 0; strays--)
        add_condition(&drawing, NULL);
    run_free(&planted);
    run_free(&drawing.run);
    terms_free(&drawing.terms);
    VEC_FREE(drawing.tied);
    return drawing.instance;
}

/* Fails, and prints the instance, on the verdict `wrong`, or on `unknown` unless it is unruly.
 * Returns how many were nonempty. */
static uint64_t solve_drawn(bool unruly, uint32_t strays, uint64_t cases, Verdict wrong) {
    uint64_t tally[3] = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + cases; seed++) {
        Instance *instance = draw_instance(seed, (Style){seed % 4 == 3, unruly}, strays);
        Answer answer = solve_with(instance, "ties", unruly ? 20000 : ALL_IT_TAKES);
        Verdict verdict = answer.verdict;
        if (verdict == wrong || (verdict == VERDICT_UNKNOWN && !unruly))
            fail_msg("seed %llu: %s (%s)\n%s", (unsigned long long)seed, verdict_name(verdict),
                     text_string(&answer.reason), instance_text(instance));
        tally[verdict]++;
        answer_free(&answer);
        instance_free(instance);
    }
    print_message(
        "%llu empty, %llu nonempty, %llu unknown\n", (unsigned long long)tally[VERDICT_EMPTY],
        (unsigned long long)tally[VERDICT_NONEMPTY], (unsigned long long)tally[VERDICT_UNKNOWN]);
    return tally[VERDICT_NONEMPTY];
}

TEST(finds_each_planted_run_of_a_bounded_tie) {
    assert_int_equal(solve_drawn(false, 0, test_cases(60), VERDICT_EMPTY), test_cases(60));
}

TEST(decides_each_bounded_tie) {
    uint64_t nonempty = solve_drawn(false, 1, test_cases(40), VERDICT_UNKNOWN);
    assert_true(nonempty > 0 && nonempty < test_cases(40));
}

TEST(never_refutes_a_planted_run) {
    assert_enough(solve_drawn(true, 0, test_cases(80), VERDICT_EMPTY), 80, 40);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_each_planted_run_of_a_bounded_tie),
        cmocka_unit_test(decides_each_bounded_tie),
        cmocka_unit_test(never_refutes_a_planted_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
