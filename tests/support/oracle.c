#include "tests/support/oracle.h"

#include "check/check.h"

enum { LARGEST_SIZE = 40 };

/* The runs of the bare automaton, filed by state and size. */
typedef struct {
    const Automaton *automaton;
    Run run;
    Ids *by_size; /* at [state * (LARGEST_SIZE + 1) + size] */
    Ids children;
    uint32_t most_runs;
} Enumeration;

static Ids *runs_of(const Enumeration *all, uint32_t state, uint32_t size) {
    return &all->by_size[state * (LARGEST_SIZE + 1) + size];
}

static void extend(Enumeration *all, const Rule *rule, uint32_t size, uint32_t left) {
    uint32_t at = all->children.len, fresh = run_size(&all->run);
    if (at == rule->arity && left == 0 &&
        run_add(&all->run, rule->symbol, rule->target, ids_span(&all->children)) == fresh)
        VEC_PUSH(*runs_of(all, rule->target, size), fresh);
    for (uint32_t part = at + 1 == rule->arity ? left : 1; at < rule->arity && part <= left;
         part++) {
        const Ids *choices = runs_of(all, rule->children[at], part);
        for (uint32_t i = 0; i < choices->len && run_size(&all->run) < all->most_runs; i++) {
            VEC_PUSH(all->children, choices->at[i]);
            extend(all, rule, size, left - part);
            all->children.len--;
        }
    }
}

static Enumeration enumeration_of(const Automaton *automaton, uint32_t most_runs) {
    return (Enumeration){.automaton = automaton,
                         .most_runs = most_runs,
                         .by_size =
                             NEW(Ids, (size_t)automaton_states(automaton) * (LARGEST_SIZE + 1))};
}

static void add_size(Enumeration *all, uint32_t size) {
    for (uint32_t r = 0; r < all->automaton->rules.len; r++)
        extend(all, &all->automaton->rules.at[r], size, size - 1);
}

static void enumeration_free(Enumeration *all) {
    for (uint32_t i = 0; i < automaton_states(all->automaton) * (LARGEST_SIZE + 1); i++)
        VEC_FREE(all->by_size[i]);
    free(all->by_size);
    run_free(&all->run);
    VEC_FREE(all->children);
}

Run oracle_runs(const Automaton *automaton, uint32_t most_runs) {
    Enumeration all = enumeration_of(automaton, most_runs);
    for (uint32_t size = 1; size <= LARGEST_SIZE && run_size(&all.run) < most_runs; size++)
        add_size(&all, size);
    Run runs = all.run;
    all.run = (Run){0};
    enumeration_free(&all);
    return runs;
}

/* Returns the node's class, and adds that of each position in the states to `found`. */
static uint32_t gather_classes(Classes *classes, const Run *runs, uint32_t node, Span states,
                               Ids *found) {
    Span below = run_children(runs, node);
    Ids children = {0};
    for (uint32_t i = 0; i < below.len; i++)
        VEC_PUSH(children, gather_classes(classes, runs, below.at[i], states, found));
    uint32_t own = classes_of(classes, run_symbol(runs, node), ids_span(&children));
    if (span_contains(states, run_state(runs, node)))
        VEC_PUSH(*found, own);
    VEC_FREE(children);
    return own;
}

uint32_t oracle_count(const Instance *instance, const Run *runs, uint32_t node, Span states,
                      bool distinct) {
    Budget budget = {0};
    Classes classes = classes_start(&instance->theory, &budget);
    Ids found = {0};
    gather_classes(&classes, runs, node, states, &found);
    if (distinct)
        ids_make_set(&found);
    uint32_t count = found.len;
    VEC_FREE(found);
    classes_free(&classes);
    return count;
}

uint32_t oracle_weight(const Run *runs, uint32_t node, const uint32_t *weights) {
    Span below = run_children(runs, node);
    uint32_t weight = weights[run_state(runs, node)];
    for (uint32_t i = 0; i < below.len; i++)
        weight += oracle_weight(runs, below.at[i], weights);
    return weight;
}

static uint32_t copy_below(const Run *from, uint32_t node, Run *to) {
    Span below = run_children(from, node);
    Ids children = {0};
    for (uint32_t i = 0; i < below.len; i++)
        VEC_PUSH(children, copy_below(from, below.at[i], to));
    uint32_t copy = run_add(to, run_symbol(from, node), run_state(from, node), ids_span(&children));
    VEC_FREE(children);
    return copy;
}

static bool is_witness(const Instance *instance, const Run *runs, uint32_t node) {
    if (!instance->automaton.final.at[run_state(runs, node)])
        return false;
    Run run = {0};
    copy_below(runs, node, &run);
    bool accepted = check_run(instance, &run, &(Budget){0}, NULL);
    run_free(&run);
    return accepted;
}

Verdict oracle_verdict(const Instance *instance, uint32_t most_runs, uint32_t *size) {
    Enumeration all = enumeration_of(&instance->automaton, most_runs);
    uint32_t largest = 0, arity = 1;
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        arity = MAX(arity, instance->automaton.rules.at[r].arity);
    Verdict verdict = VERDICT_UNKNOWN;
    for (uint32_t at = 1;
         verdict == VERDICT_UNKNOWN && at <= LARGEST_SIZE && run_size(&all.run) < most_runs; at++) {
        uint32_t first = run_size(&all.run);
        add_size(&all, at);
        largest = run_size(&all.run) > first ? at : largest;
        /* The smallest run not yet seen would have children among those seen. */
        if (at > arity * largest && run_size(&all.run) < most_runs)
            verdict = VERDICT_EMPTY;
        for (uint32_t node = first; verdict != VERDICT_NONEMPTY && node < run_size(&all.run);
             node++)
            if (is_witness(instance, &all.run, node))
                verdict = VERDICT_NONEMPTY;
        if (size)
            *size = at;
    }
    enumeration_free(&all);
    return verdict;
}

static void combine(Run *runs, const Rule *rule, const Ids *choices, Ids *children, Ids *found) {
    uint32_t at = children->len;
    if (at == rule->arity)
        VEC_PUSH(*found, run_add(runs, rule->symbol, rule->target, ids_span(children)));
    for (uint32_t i = 0; at < rule->arity && i < choices[at].len; i++) {
        if (run_state(runs, choices[at].at[i]) != rule->children[at])
            continue;
        VEC_PUSH(*children, choices[at].at[i]);
        combine(runs, rule, choices, children, found);
        children->len--;
    }
}

static Ids runs_on(const Instance *instance, const Terms *terms, uint32_t term, Run *runs) {
    Span below = term_children(terms, term);
    Ids *choices = NEW(Ids, below.len), children = {0}, found = {0};
    for (uint32_t i = 0; i < below.len; i++)
        choices[i] = runs_on(instance, terms, below.at[i], runs);
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        if (instance->automaton.rules.at[r].symbol == term_symbol(terms, term))
            combine(runs, &instance->automaton.rules.at[r], choices, &children, &found);
    ids_make_set(&found);
    for (uint32_t i = 0; i < below.len; i++)
        VEC_FREE(choices[i]);
    free(choices);
    VEC_FREE(children);
    return found;
}

bool oracle_accepts(const Instance *instance, const Terms *terms, uint32_t term) {
    Run runs = {0};
    Ids roots = runs_on(instance, terms, term, &runs);
    bool accepted = false;
    for (uint32_t i = 0; !accepted && i < roots.len; i++)
        accepted = is_witness(instance, &runs, roots.at[i]);
    VEC_FREE(roots);
    run_free(&runs);
    return accepted;
}

void oracle_all_terms(const Signature *signature, uint32_t most_positions, Terms *terms) {
    Automaton any = {0};
    automaton_add_state(&any);
    for (uint32_t symbol = 0; symbol < signature_size(signature); symbol++) {
        uint32_t arity = symbol_arity(signature, symbol), *children = NEW(uint32_t, arity);
        automaton_add_rule(&any, (Rule){.symbol = symbol, .arity = arity, .children = children});
        free(children);
    }
    Enumeration all = enumeration_of(&any, NONE);
    for (uint32_t size = 1; size <= MIN(most_positions, (uint32_t)LARGEST_SIZE); size++)
        add_size(&all, size);
    free(run_terms(&all.run, terms));
    enumeration_free(&all);
    automaton_free(&any);
}
