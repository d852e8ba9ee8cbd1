#include "runs/moves.h"

enum { MOST_FUEL = 40 };

Mover mover_start(const Instance *instance, uint64_t seed) {
    Mover mover = {.rng = {seed},
                   .using = automaton_rules_using(&instance->automaton),
                   .steps_to = NEW(uint32_t *, instance_states(instance))};
    for (uint32_t q = 0; q < instance_states(instance); q++)
        if (instance->automaton.final.at[q])
            VEC_PUSH(mover.finals, q);
    return mover;
}

void mover_free(Mover *mover, const Instance *instance) {
    for (uint32_t q = 0; q < instance_states(instance); q++)
        free(mover->steps_to[q]);
    free(mover->steps_to);
    groups_free(&mover->using);
    VEC_FREE(mover->finals);
    VEC_FREE(mover->candidates);
    VEC_FREE(mover->children);
}

static const Automaton *automaton_of(const Mover *mover) {
    return &mover->draft->forest.instance->automaton;
}

static uint32_t any_of(Mover *mover, Span choices) {
    return choices.len ? choices.at[rng_below(&mover->rng, choices.len)] : NONE;
}

static uint32_t state_at(const Mover *mover, uint32_t position) {
    return node_state(&mover->draft->forest, draft_node(mover->draft, position));
}

static uint32_t class_at(const Mover *mover, uint32_t position) {
    return node_class(&mover->draft->forest, draft_node(mover->draft, position));
}

static uint32_t size_at(const Mover *mover, uint32_t position) {
    return (uint32_t)node_size(&mover->draft->forest, draft_node(mover->draft, position));
}

static const uint32_t *steps_to(Mover *mover, uint32_t wanted) {
    if (mover->steps_to[wanted])
        return mover->steps_to[wanted];
    uint32_t *steps = mover->steps_to[wanted] = mem_nones(automaton_states(automaton_of(mover)));
    Ids queue = {0};
    steps[wanted] = 0;
    VEC_PUSH(queue, wanted);
    for (uint32_t at = 0; at < queue.len; at++) {
        Span rules = groups_get(&mover->using, queue.at[at]);
        for (uint32_t i = 0; i < rules.len; i++) {
            uint32_t parent = automaton_of(mover)->rules.at[rules.at[i]].target;
            if (steps[parent] == NONE) {
                steps[parent] = steps[queue.at[at]] + 1;
                VEC_PUSH(queue, parent);
            }
        }
    }
    VEC_FREE(queue);
    return steps;
}

/* How a new subrun is drawn for the position `place`. */
typedef struct {
    uint32_t place;
    uint32_t fuel; /* rules that may still be chosen freely, which also bounds the recursion */
    uint32_t keep_percent; /* the chance to take a subrun from below the place */
} Recipe;

/* A subrun of that state at or below the place, the larger the likelier; or NONE. */
static uint32_t subrun_below(Mover *mover, uint32_t place, uint32_t state) {
    const Ids *alike = &mover->draft->in_state[state];
    uint32_t chosen = NONE, total = 0, end = place + size_at(mover, place);
    for (uint32_t i = 0; i < alike->len && alike->at[i] < end; i++) {
        if (alike->at[i] < place)
            continue;
        total += size_at(mover, alike->at[i]);
        if (rng_below(&mover->rng, total) < size_at(mover, alike->at[i]))
            chosen = draft_node(mover->draft, alike->at[i]);
    }
    return chosen;
}

static uint32_t subrun_at_hand(Mover *mover, const Recipe *recipe, uint32_t state) {
    const Draft *draft = mover->draft;
    uint32_t node = rng_percent(&mover->rng, recipe->keep_percent)
                        ? subrun_below(mover, recipe->place, state)
                        : NONE;
    if (node == NONE && draft->in_state[state].len &&
        rng_percent(&mover->rng, recipe->fuel ? 20 : 50))
        node = draft_node(draft, any_of(mover, ids_span(&draft->in_state[state])));
    return node == NONE && recipe->fuel == 0 ? draft->smallest[state] : node;
}

/* A rule of the state, and in *slot a child that leads on to the wanted state, or NONE. */
static uint32_t choose_rule(Mover *mover, uint32_t state, uint32_t wanted, uint32_t *slot) {
    Span rules = groups_get(&mover->draft->forest.into, state);
    uint32_t chosen = any_of(mover, rules), seen = 0;
    *slot = NONE;
    if (wanted == NONE)
        return chosen;
    const uint32_t *steps = steps_to(mover, wanted);
    bool directly = state != wanted && rng_percent(&mover->rng, 75);
    for (uint32_t r = 0; r < rules.len; r++) {
        const Rule *rule = &automaton_of(mover)->rules.at[rules.at[r]];
        for (uint32_t i = 0; i < rule->arity; i++) {
            if (steps[rule->children[i]] < (directly ? steps[state] : NONE) &&
                rng_below(&mover->rng, ++seen) == 0) {
                chosen = rules.at[r];
                *slot = i;
            }
        }
    }
    return chosen;
}

static uint32_t draw(Mover *mover, Recipe *recipe, uint32_t state, uint32_t wanted) {
    Forest *forest = &mover->draft->forest;
    uint32_t slot, r = choose_rule(mover, state, wanted, &slot), first = mover->children.len;
    const Rule *rule = &automaton_of(mover)->rules.at[r];
    recipe->fuel -= recipe->fuel > 0;
    VEC_RESIZE(mover->children, (size_t)first + rule->arity);
    for (uint32_t n = 0, start = slot != NONE ? slot : rng_below(&mover->rng, rule->arity);
         n < rule->arity; n++) {
        uint32_t i = (start + n) % rule->arity, child = rule->children[i];
        bool leads_on = i == slot && child != wanted && recipe->fuel > 0;
        uint32_t node = leads_on ? NONE : subrun_at_hand(mover, recipe, child);
        node = node != NONE ? node : draw(mover, recipe, child, leads_on ? wanted : NONE);
        mover->children.at[first + i] = node;
    }
    uint32_t *children = mover->children.at + first;
    for (uint32_t t = 0; t < rule->test_count; t++) {
        bool swap = rng_percent(&mover->rng, 50);
        uint32_t from = swap ? rule->tests[t].left : rule->tests[t].right,
                 to = swap ? rule->tests[t].right : rule->tests[t].left;
        if (!rule->tests[t].equal ||
            node_class(forest, children[from]) == node_class(forest, children[to]))
            continue;
        uint32_t twin = forest_run_on_class(forest, rule->children[to],
                                            node_class(forest, children[from]), &mover->rng);
        children[to] = twin != NONE ? twin : children[to];
    }
    mover->children.len = first;
    return forest_node(forest, r, (Span){children, rule->arity});
}

static uint32_t redrawn(Mover *mover, uint32_t place, uint32_t wanted) {
    static const uint32_t KEEP_PERCENTS[] = {0, 60, 90, 100};
    Recipe recipe = {place, 1, KEEP_PERCENTS[rng_below(&mover->rng, COUNT_OF(KEEP_PERCENTS))]};
    uint32_t state = place == 0 && rng_percent(&mover->rng, 30)
                         ? any_of(mover, ids_span(&mover->finals))
                         : state_at(mover, place);
    while (recipe.fuel < MOST_FUEL && rng_percent(&mover->rng, 70))
        recipe.fuel++;
    if (wanted != NONE && steps_to(mover, wanted)[state] != NONE)
        recipe.fuel += MIN(steps_to(mover, wanted)[state], (uint32_t)MOST_FUEL);
    uint32_t node = wanted == NONE && rng_percent(&mover->rng, 20)
                        ? subrun_at_hand(mover, &recipe, state)
                        : NONE;
    return node != NONE ? node : draw(mover, &recipe, state, wanted);
}

static uint32_t put(Mover *mover, uint32_t place, uint32_t node) {
    if (node == NONE || node == draft_node(mover->draft, place))
        return mover->draft->root;
    if (rng_percent(&mover->rng, 20))
        return draft_with_everywhere(mover->draft, place, node, NONE, &mover->rng);
    return draft_with(mover->draft, place, node);
}

static uint32_t somewhere_above(Mover *mover, uint32_t place) {
    while (place > 0 && rng_percent(&mover->rng, 55))
        place = mover->draft->positions.at[place].parent;
    return place;
}

/* Changes the term at a position, or removes the position. */
static uint32_t disturb(Mover *mover, uint32_t place) {
    place = rng_percent(&mover->rng, 50) ? somewhere_above(mover, place)
                                         : place + rng_below(&mover->rng, size_at(mover, place));
    return put(mover, place, redrawn(mover, place, NONE));
}

uint32_t move_anywhere(Mover *mover) {
    uint32_t place = rng_below(&mover->rng, mover->draft->positions.len);
    if (rng_percent(&mover->rng, 90))
        return disturb(mover, place);
    place = somewhere_above(mover, place);
    return put(mover, place,
               forest_run_on_class(&mover->draft->forest, state_at(mover, place),
                                   class_at(mover, place), &mover->rng));
}

/* Gives two positions one class: that of the other, or a new one. */
static uint32_t equalise(Mover *mover, uint32_t place, uint32_t other) {
    if (rng_percent(&mover->rng, 70))
        return put(mover, place,
                   forest_run_on_class(&mover->draft->forest, state_at(mover, place),
                                       class_at(mover, other), &mover->rng));
    return draft_with_everywhere(mover->draft, place, redrawn(mover, place, NONE), other,
                                 &mover->rng);
}

/* Adds a position in one of these states. */
static uint32_t grow(Mover *mover, Span states) {
    uint32_t wanted = any_of(mover, states), place = 0;
    const uint32_t *steps = steps_to(mover, wanted);
    for (uint32_t tries = 1 + rng_below(&mover->rng, 6); tries > 0; tries--) {
        uint32_t other = rng_below(&mover->rng, mover->draft->positions.len);
        while (other > 0 && steps[state_at(mover, other)] == NONE)
            other = mover->draft->positions.at[other].parent;
        place = steps[state_at(mover, other)] <= steps[state_at(mover, place)] ? other : place;
    }
    place = rng_percent(&mover->rng, 40) ? somewhere_above(mover, place) : place;
    return put(mover, place, redrawn(mover, place, wanted));
}

/* A position in one of these states, and unless `difference` is NONE one that breaks that atom. */
static uint32_t position_in(Mover *mover, Span states, uint32_t difference) {
    mover->candidates.len = 0;
    for (uint32_t i = 0; i < states.len; i++) {
        const Ids *alike = &mover->draft->in_state[states.at[i]];
        for (uint32_t j = 0; j < alike->len; j++)
            if (difference == NONE || census_in_conflict(&mover->draft->census, difference,
                                                         class_at(mover, alike->at[j])))
                VEC_PUSH(mover->candidates, alike->at[j]);
    }
    return any_of(mover, ids_span(&mover->candidates));
}

uint32_t move_for_tests(Mover *mover) {
    const Draft *draft = mover->draft;
    mover->candidates.len = 0;
    for (uint32_t p = 0; p < draft->positions.len; p++)
        if (draft->forest.facts.at[draft_node(draft, p)].broken)
            VEC_PUSH(mover->candidates, p);
    uint32_t place = any_of(mover, ids_span(&mover->candidates));
    if (place == NONE)
        return move_anywhere(mover);
    const Rule *rule = node_rule(&draft->forest, draft_node(draft, place));
    BrotherTest test = rule->tests[rng_below(&mover->rng, rule->test_count)];
    if (!test.equal || rng_percent(&mover->rng, 50))
        return disturb(mover, place);
    uint32_t brothers[2] = {0, 0}, first = rng_below(&mover->rng, 2);
    for (uint32_t i = 0, next = place + 1; i < rule->arity; i++, next += size_at(mover, next)) {
        brothers[0] = i == test.left ? next : brothers[0];
        brothers[1] = i == test.right ? next : brothers[1];
    }
    return equalise(mover, brothers[first], brothers[1 - first]);
}

static uint32_t move_for_inequality(Mover *mover, uint32_t cond, bool value) {
    const Census *census = &mover->draft->census;
    const Cond *atom = &census->constraint->conds.at[cond];
    const Summand *summand = &atom->sum.at[rng_below(&mover->rng, atom->sum.len)];
    Span states = constraint_states(census->constraint, summand->set);
    double excess = census_excess(census, cond);
    bool raise = excess != 0                         ? excess < 0
                 : value || atom->relation == REL_EQ ? rng_percent(&mover->rng, 50)
                                                     : atom->relation == REL_LE;
    if (!value && atom->relation != REL_NE && atom->relation != REL_EQ)
        raise = atom->relation == REL_LE;
    uint32_t place = position_in(mover, states, NONE);
    bool by_terms = summand->distinct && rng_percent(&mover->rng, 50);
    if (place == NONE || (raise == (mpz_sgn(summand->coefficient) > 0) && !by_terms))
        return grow(mover, states);
    if (by_terms && raise != (mpz_sgn(summand->coefficient) > 0))
        return equalise(mover, place, position_in(mover, states, NONE));
    return disturb(mover, place);
}

uint32_t move_for_atom(Mover *mover, uint32_t cond, bool value) {
    const Constraint *constraint = mover->draft->census.constraint;
    const Cond *atom = &constraint->conds.at[cond];
    if (atom->kind == COND_LINEAR)
        return move_for_inequality(mover, cond, value);
    bool swap = rng_percent(&mover->rng, 50);
    Span own = constraint_states(constraint, swap ? atom->left : atom->right);
    Span others = constraint_states(constraint, swap ? atom->right : atom->left);
    uint32_t place = position_in(mover, own, value && atom->kind == COND_DIFFERENT ? cond : NONE);
    uint32_t other = position_in(mover, others, NONE);
    if (place == NONE || other == NONE ||
        (!value && (place == other || rng_percent(&mover->rng, 20))))
        return grow(mover, place == NONE ? own : others);
    if (value == (atom->kind == COND_EQUAL) && rng_percent(&mover->rng, 65))
        return equalise(mover, place, other);
    return disturb(mover, place);
}
