#include "solve/enumerate.h"

#include "automata/smallest.h"
#include "solve/tally.h"

/* The search recurses twice for each position. */
enum { MOST_POSITIONS = 3000, MOST_MEMBERS = 2000000 };

typedef struct {
    const Rule *rule;
    uint32_t parent, slot; /* the root's parent is NONE */
    uint32_t below;        /* where the classes of its children start */
} Position;

typedef struct {
    const Automaton *automaton;
    RunVisitor visitor;
    Budget *budget;
    Groups into;
    Smallest smallest;
    Classes classes;
    Tally tally;
    VEC(Position) positions; /* parents first, and from the left */
    Ids below;
    VEC(bool) taken;    /* by class */
    uint64_t size;      /* that the runs are to have */
    uint64_t next_size; /* the least above it that some run may have */
    bool larger, ended;
} Enumerator;

static void offer(Enumerator *it, uint32_t class_id) {
    if (class_id >= it->taken.len)
        VEC_RESIZE(it->taken, classes_size(&it->classes));
    if (it->taken.at[class_id])
        return;
    Run run = {0};
    uint32_t *nodes = NEW(uint32_t, it->below.len);
    for (uint32_t p = it->positions.len; p-- > 0;) {
        Position at = it->positions.at[p];
        uint32_t node = run_add(&run, at.rule->symbol, at.rule->target,
                                (Span){nodes + at.below, at.rule->arity});
        if (at.parent != NONE)
            nodes[it->positions.at[at.parent].below + at.slot] = node;
    }
    it->taken.at[class_id] = it->visitor.offer(it->visitor.context, &run);
    free(nodes);
    run_free(&run);
}

static void fill(Enumerator *it, uint32_t state, uint32_t parent, uint32_t slot, uint64_t least);

/* Goes on from a position whose first `done` children are whole. No run that this can become has
 * fewer than `least` positions. */
static void advance(Enumerator *it, uint32_t position, uint32_t done, uint64_t least) {
    Position at = it->positions.at[position];
    if (done < at.rule->arity) {
        fill(it, at.rule->children[done], position, done, least);
        return;
    }
    const uint32_t *below = it->below.at + at.below;
    bool offered_before = least == it->positions.len && least < it->size;
    if (offered_before || !rule_tests_pass(at.rule, below))
        return;
    uint32_t class_id = classes_of(&it->classes, at.rule->symbol, (Span){below, at.rule->arity});
    if (it->budget->stop != STOP_NONE)
        return;
    bool fine = tally_add(&it->tally, at.rule->target, class_id);
    if (fine && at.parent == NONE) {
        offer(it, class_id);
    } else if (fine) {
        it->below.at[it->positions.at[at.parent].below + at.slot] = class_id;
        advance(it, at.parent, at.slot + 1, least);
    }
    tally_remove(&it->tally, at.rule->target, class_id);
}

static void fill(Enumerator *it, uint32_t state, uint32_t parent, uint32_t slot, uint64_t least) {
    Span rules = groups_get(&it->into, state);
    for (uint32_t r = 0; r < rules.len && !it->ended; r++) {
        it->ended = budget_spent(it->budget) || it->classes.class_of.len > MOST_MEMBERS ||
                    !it->visitor.go_on(it->visitor.context);
        const Rule *rule = &it->automaton->rules.at[rules.at[r]];
        uint64_t size = least - it->smallest.size[state] + 1;
        for (uint32_t i = 0; i < rule->arity; i++)
            size = saturated_sum(size, it->smallest.size[rule->children[i]]);
        if (size > it->size) {
            it->next_size = MIN(it->next_size, size);
            it->larger = true;
        } else if (!it->ended) {
            uint32_t below = it->below.len;
            VEC_PUSH(it->positions, (Position){rule, parent, slot, below});
            VEC_RESIZE(it->below, (size_t)below + rule->arity);
            advance(it, it->positions.len - 1, 0, size);
            it->below.len = below;
            it->positions.len--;
        }
    }
}

bool enumerate_runs(const Instance *instance, RunVisitor visitor, Budget *budget) {
    const Automaton *automaton = &instance->automaton;
    Enumerator it = {automaton,
                     visitor,
                     budget,
                     automaton_rules_into(automaton),
                     smallest_runs(automaton, NULL),
                     classes_start(&instance->theory, budget),
                     tally_start(instance),
                     .larger = true};
    for (; it.larger && !it.ended && it.size <= MOST_POSITIONS; it.size = it.next_size) {
        it.larger = false;
        it.next_size = UINT64_MAX;
        for (uint32_t q = 0; q < automaton_states(automaton); q++)
            if (automaton->final.at[q] && it.smallest.rule[q] != NONE)
                fill(&it, q, NONE, 0, it.smallest.size[q]);
    }
    groups_free(&it.into);
    smallest_free(&it.smallest);
    classes_free(&it.classes);
    tally_free(&it.tally);
    VEC_FREE(it.positions);
    VEC_FREE(it.below);
    VEC_FREE(it.taken);
    return !it.larger && !it.ended && budget->stop == STOP_NONE;
}
