/* A state is free if no atom compares its subterms and no rule into it has tests. The top of the
 * witness is what its root reaches through free states; the subruns below the top stay whole.
 *
 * A pump is a list of trees made of rules into free states, of copies of the witness's subruns, and
 * of holes. Its roots and holes have states of the top, each as many roots as holes. So the top and
 * k pumps make each state as often as they need it, and hang together: by Parikh's theorem they are
 * a run. That run has the witness's compared subterms and no others, so ~ and ||S|| keep their
 * values, and so does !~ if no copy holds its states. Each |S| is linear in k.
 *
 * The pumps that raise the objective, and meet the constraint for every large k, are the witnesses
 * of an instance that only counts. */
#include "solve/unbounded.h"

#include "check/check.h"
#include "model/conjuncts.h"

enum { MOST_COPIED_NODES = 2000 };

typedef struct {
    const Instance *instance;
    const Witness *witness;
    bool *bound, *keyed, *top; /* by state; a bound one is not free */
    bool *values;              /* of the atoms, in the witness */
    Instance *pumps;
    Groups copies;   /* by state: itself, and the states of the copied nodes in it */
    uint32_t *roots; /* by state of the top: the state above a root in it */
    Constraint constraint;
    Ids conjuncts;
} Pumping;

static void judge_atoms(Pumping *it, Budget *budget) {
    const Constraint *whole = &it->instance->constraint;
    for (uint32_t c = 0; c < whole->conds.len && !budget_check(budget); c++) {
        const Cond *cond = &whole->conds.at[c];
        if (!cond_is_atom(cond))
            continue;
        Instance one = *it->instance;
        one.constraint = (Constraint){0};
        constraint_finish(&one.constraint, constraint_import(&one.constraint, whole, c, NULL));
        it->values[c] = check_witness(&one, it->witness, budget, NULL);
        constraint_free(&one.constraint);
        if (cond->kind == COND_DIFFERENT && it->values[c]) {
            constraint_mark_set(whole, cond->left, it->keyed);
            constraint_mark_set(whole, cond->right, it->keyed);
        }
    }
}

static void find_top(Pumping *it, const Objective *objective) {
    const Automaton *automaton = &it->instance->automaton;
    constraint_mark_compared(&it->instance->constraint, it->bound);
    for (uint32_t i = 0; i < objective->sum.len; i++)
        if (objective->sum.at[i].distinct)
            constraint_mark_set(&objective->sets, objective->sum.at[i].set, it->bound);
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        it->bound[automaton->rules.at[r].target] |= automaton->rules.at[r].test_count > 0;
    for (uint32_t r = 0; r < it->witness->times.len; r++)
        it->top[table_key(&it->witness->rules, r).at[1]] = true;
    const Run *run = &it->witness->run;
    bool *reached = NEW(bool, run_size(run));
    for (uint32_t node = run_size(run); node-- > 0;) {
        if (node != run_root(run) && !reached[node])
            continue;
        Span children = run_children(run, node);
        it->top[run_state(run, node)] = true;
        for (uint32_t i = 0; !it->bound[run_state(run, node)] && i < children.len; i++)
            reached[children.at[i]] = true;
    }
    free(reached);
}

/* Symbols do not matter where nothing is compared. */
static uint32_t add_rule(Pumping *it, Span children, uint32_t target) {
    if (target == NONE)
        target = instance_numbered_state(it->pumps);
    automaton_add_rule(&it->pumps->automaton,
                       (Rule){signature_add(&it->pumps->signature, "f", children.len), target,
                              children.len, 0, children.at, NULL});
    return target;
}

/* The top node of a copy is in the witness's state, and those below it in states of their own. */
static void add_copies(Pumping *it) {
    const Run *run = &it->witness->run;
    uint32_t *copy = mem_nones(run_size(run));
    Ids below = {0};
    for (uint32_t node = 0; node < MIN(run_size(run), MOST_COPIED_NODES); node++) {
        uint32_t state = run_state(run, node);
        Span children = ids_mapped(&below, run_children(run, node), copy);
        bool allowed = !it->keyed[state];
        for (uint32_t i = 0; i < children.len; i++)
            allowed &= children.at[i] != NONE;
        if (!allowed)
            continue;
        copy[node] = add_rule(it, children, NONE);
        groups_add(&it->copies, state, copy[node]);
        if (it->bound[state])
            add_rule(it, children, state);
    }
    VEC_FREE(below);
    free(copy);
}

static void add_count(Pumping *it, Sum *sum, mpz_srcptr coefficient, int sign, Span states) {
    sum_add(sum, coefficient, constraint_set(&it->constraint, states), false);
    mpz_mul_si(VEC_LAST(*sum).coefficient, coefficient, sign);
}

static void build_pumps(Pumping *it, mpz_srcptr zero, mpz_srcptr one) {
    const Automaton *automaton = &it->instance->automaton;
    uint32_t states = instance_states(it->instance);
    for (uint32_t q = 0; q < states; q++)
        groups_add(&it->copies, q, instance_numbered_state(it->pumps));
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        if (!it->bound[automaton->rules.at[r].target])
            add_rule(it, rule_children(&automaton->rules.at[r]), automaton->rules.at[r].target);
    add_copies(it);
    groups_close(&it->copies, states);
    uint32_t list = add_rule(it, (Span){0}, NONE);
    it->pumps->automaton.final.at[list] = true;
    for (uint32_t q = 0; q < states; q++) {
        if (!it->top[q] || it->bound[q])
            continue;
        uint32_t hole = add_rule(it, (Span){0}, NONE);
        add_rule(it, KEY(hole), q);
        it->roots[q] = add_rule(it, KEY(q), NONE);
        add_rule(it, KEY(it->roots[q], list), list);
        Sum balance = {0};
        add_count(it, &balance, one, 1, KEY(hole));
        add_count(it, &balance, one, -1, KEY(it->roots[q]));
        VEC_PUSH(it->conjuncts, cond_linear(&it->constraint, &balance, REL_EQ, zero));
    }
}

/* What one pump adds to a sum, compared with a number. A hole is no new position. */
static uint32_t growth_is(Pumping *it, const Constraint *sets, const Sum *sum, Relation relation,
                          long number) {
    Sum growth = {0};
    for (uint32_t i = 0; i < sum->len; i++) {
        if (sum->at[i].distinct)
            continue;
        Span states = constraint_states(sets, sum->at[i].set);
        Ids made = groups_gather(&it->copies, states), holes = {0};
        for (uint32_t j = 0; j < states.len; j++)
            if (it->roots[states.at[j]] != NONE)
                VEC_PUSH(holes, it->roots[states.at[j]]);
        add_count(it, &growth, sum->at[i].coefficient, 1, ids_span(&made));
        add_count(it, &growth, sum->at[i].coefficient, -1, ids_span(&holes));
        VEC_FREE(made);
        VEC_FREE(holes);
    }
    mpz_t bound;
    mpz_init_set_si(bound, number);
    uint32_t cond = cond_linear(&it->constraint, &growth, relation, bound);
    mpz_clear(bound);
    return cond;
}

/* When a condition holds after many pumps, given that for its parts. */
static uint32_t in_the_end(Pumping *it, uint32_t c, Span parts) {
    const Constraint *whole = &it->instance->constraint;
    const Cond *cond = &whole->conds.at[c];
    bool now = it->values[c];
    if (!cond_is_atom(cond))
        return cond_connective(&it->constraint, cond->kind, parts);
    if (cond->kind != COND_LINEAR)
        return cond_constant(&it->constraint, now);
    if (cond->relation == REL_LE || cond->relation == REL_GE)
        return growth_is(it, whole, &cond->sum, cond->relation,
                         now                        ? 0
                         : cond->relation == REL_GE ? 1
                                                    : -1);
    return now == (cond->relation == REL_EQ) ? growth_is(it, whole, &cond->sum, cond->relation, 0)
                                             : cond_constant(&it->constraint, now);
}

static void constrain_pumps(Pumping *it, const Objective *objective) {
    const Constraint *whole = &it->instance->constraint;
    Ids image = {0}, parts = {0};
    for (uint32_t c = 0; c < whole->conds.len; c++)
        VEC_PUSH(image, in_the_end(it, c, ids_mapped(&parts, whole->conds.at[c].parts, image.at)));
    VEC_PUSH(it->conjuncts, VEC_LAST(image));
    VEC_PUSH(it->conjuncts, growth_is(it, &objective->sets, &objective->sum, REL_GE, 1));
    instance_constrain(it->pumps, &it->constraint,
                       cond_and(&it->constraint, ids_span(&it->conjuncts)));
    VEC_FREE(image);
    VEC_FREE(parts);
}

bool proved_unbounded(const Instance *instance, const Objective *objective, const Witness *witness,
                      const SolveOptions *options, Budget *budget) {
    uint32_t states = instance_states(instance);
    Pumping it = {instance,
                  witness,
                  NEW(bool, states),
                  NEW(bool, states),
                  NEW(bool, states),
                  NEW(bool, instance->constraint.conds.len),
                  instance_new("pumps"),
                  .roots = mem_nones(states)};
    mpz_ptr numbers = numbers_new(2);
    mpz_set_ui(numbers + 1, 1);
    judge_atoms(&it, budget);
    find_top(&it, objective);
    build_pumps(&it, numbers, numbers + 1);
    constrain_pumps(&it, objective);
    SolveOptions any = options_for_any_engine(options);
    any.named_states = 0;
    Answer answer = {0};
    if (!budget_check(budget))
        solve(it.pumps, &any, budget, &answer);
    bool proved = answer.verdict == VERDICT_NONEMPTY;
    answer_free(&answer);
    numbers_free(numbers, 2);
    free(it.bound);
    free(it.keyed);
    free(it.top);
    free(it.values);
    free(it.roots);
    instance_free(it.pumps);
    groups_free(&it.copies);
    VEC_FREE(it.conjuncts);
    return proved;
}
