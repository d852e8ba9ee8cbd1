#include "solve/scarcity.h"

#include "automata/trim.h"
#include "encode/counting/cardinality.h"
#include "encode/counting/refine.h"
#include "syntax/write_instance.h"

enum { MOST_SUPPLIES = 24, MOST_RULES = 100000 };

/* A class has one type, so the states share the classes of each. */
static bool count_values(const Refinement *refinement, Span states, mpz_ptr count) {
    uint32_t types = table_size(&refinement->typing.types);
    mpz_ptr sums = numbers_new(types);
    Ids typed = groups_gather(&refinement->refined, states);
    bool finite = true;
    for (uint32_t i = 0; finite && i < typed.len; i++) {
        uint32_t type = refinement->type_of.at[typed.at[i]];
        finite = type != NONE && is_limited(refinement->state_limit + typed.at[i]);
        if (finite)
            mpz_add(sums + type, sums + type, refinement->state_limit + typed.at[i]);
    }
    for (uint32_t type = 0; type < types; type++) {
        mpz_srcptr limit = refinement->type_limit + type;
        mpz_add(count, count,
                is_limited(limit) && mpz_cmp(limit, sums + type) < 0 ? limit : sums + type);
    }
    VEC_FREE(typed);
    numbers_free(sums, types);
    return finite && mpz_sgn(count) > 0;
}

static bool counts_exactly(const Refinement *refinement) {
    const Instance *instance = refinement->instance;
    bool patterned = true;
    for (uint32_t shape = 0; shape < refinement->typing.shapes.len; shape++)
        patterned &= refinement->typing.shapes.at[shape].patterned;
    return !automaton_has_tests(&instance->automaton) &&
           (patterned || instance->theory.equations.len == 0);
}

static void write_supply(Text *out, const Instance *instance, Span states, mpz_srcptr count,
                         bool exact) {
    text_add(out, states.len > 1 ? "`{" : "`");
    for (uint32_t i = 0; i < states.len; i++) {
        text_add(out, i ? "," : "");
        write_name(out, state_name(instance, states.at[i]));
    }
    text_format(out, "%s` has %s ", states.len > 1 ? "}" : "", exact ? "only" : "at most");
    text_add_number(out, count);
    text_add(out, mpz_cmp_ui(count, 1) == 0 ? " value\n" : " values\n");
}

/* Appends nothing unless the supply is known to be finite. */
static void describe_supply(const Instance *instance, Span states, Budget *budget, Text *out) {
    const Constraint *whole = &instance->constraint;
    /* Only this set is looked at, and limits are kept up to the size of the largest number. */
    Instance keyed = *instance;
    keyed.constraint = (Constraint){0};
    mpz_t count;
    mpz_init_set_ui(count, 1);
    Sum sum = {0};
    sum_add(&sum, count, constraint_set(&keyed.constraint, states), true);
    for (uint32_t c = 0; c < whole->conds.len; c++)
        if (mpz_cmpabs(whole->conds.at[c].bound, count) > 0)
            mpz_abs(count, whole->conds.at[c].bound);
    constraint_finish(&keyed.constraint, cond_linear(&keyed.constraint, &sum, REL_NE, count));
    mpz_set_ui(count, 0);
    Instance *trimmed = instance_trimmed(&keyed);
    Refinement *refinement = instance_has_constraint(trimmed)
                                 ? refine(trimmed, (Precision){.by_states = true},
                                          trimmed->automaton.rules.len + MOST_RULES, budget)
                                 : NULL;
    if (refinement && count_values(refinement, states, count))
        write_supply(out, instance, states, count, counts_exactly(refinement));
    refinement_free(refinement);
    instance_free(trimmed);
    constraint_free(&keyed.constraint);
    mpz_clear(count);
}

static uint32_t fresh_symbol(Signature *signature, uint32_t arity) {
    return table_add(&signature->symbols, KEY(names_add_fresh(&signature->names, "more"), arity));
}

/* Whether there is a witness once each rule into these states may also carry any number. */
static bool plenty_helps(const Instance *instance, Span states, const SolveOptions *options,
                         Budget turn) {
    Instance *rich = instance_copy(instance, NULL);
    uint32_t number = instance_fresh_state(rich, "number");
    for (uint32_t arity = 0; arity < 2; arity++)
        automaton_add_rule(&rich->automaton, (Rule){fresh_symbol(&rich->signature, arity), number,
                                                    arity, 0, &number, NULL});
    uint32_t *numbered = mem_nones(signature_size(&instance->signature));
    Ids children = {0};
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++) {
        Rule rule = instance->automaton.rules.at[r];
        if (!span_contains(states, rule.target))
            continue;
        children.len = 0;
        ids_append(&children, rule_children(&rule));
        VEC_PUSH(children, number);
        if (numbered[rule.symbol] == NONE)
            numbered[rule.symbol] = fresh_symbol(&rich->signature, children.len);
        automaton_add_rule(&rich->automaton,
                           (Rule){numbered[rule.symbol], rule.target, children.len, rule.test_count,
                                  children.at, rule.tests});
    }
    Answer answer = {0};
    solve(rich, options, &turn, &answer);
    bool helps = answer.verdict == VERDICT_NONEMPTY;
    answer_free(&answer);
    VEC_FREE(children);
    free(numbered);
    instance_free(rich);
    return helps;
}

/* The sets in which the constraint may ask for different subterms. */
static Ids varied_sets(const Constraint *constraint) {
    uint8_t *polarities = constraint_polarities(constraint);
    Ids sets = {0};
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        if ((cond->kind == COND_DIFFERENT && polarities[c] & POLARITY_POSITIVE) ||
            (cond->kind == COND_EQUAL && polarities[c] & POLARITY_NEGATIVE))
            ids_append(&sets, KEY(cond->left, cond->right));
        for (uint32_t i = 0; i < cond->sum.len; i++)
            if (cond->sum.at[i].distinct)
                VEC_PUSH(sets, cond->sum.at[i].set);
    }
    ids_make_set(&sets);
    free(polarities);
    return sets;
}

void describe_scarcity(const Instance *instance, const SolveOptions *options, Budget *budget,
                       double seconds, Text *out) {
    Ids sets = varied_sets(&instance->constraint), scarce = {0};
    Text all = {0};
    size_t before = out->len;
    uint32_t finite = 0;
    for (uint32_t i = 0; i < MIN(sets.len, MOST_SUPPLIES) && !budget_check(budget); i++) {
        Span states = constraint_states(&instance->constraint, sets.at[i]);
        Budget turn = budget_turn(budget, seconds);
        size_t line = all.len;
        describe_supply(instance, states, &turn, &all);
        if (all.len == line)
            continue;
        finite++;
        ids_append(&scarce, states);
        if (plenty_helps(instance, states, options, budget_turn(budget, seconds)))
            text_add(out, all.at + line);
    }
    ids_make_set(&scarce);
    if (out->len == before && finite > 1 &&
        plenty_helps(instance, ids_span(&scarce), options, budget_turn(budget, seconds)))
        text_add(out, text_string(&all));
    text_free(&all);
    VEC_FREE(scarce);
    VEC_FREE(sets);
}
