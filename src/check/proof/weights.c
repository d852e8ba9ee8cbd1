#include "check/proof/weights.h"

#include "check/proof/classes.h"
#include "model/conjuncts.h"

enum { LARGEST_SUM = 1 << 28 };

/* By state of the instance: its place in a list of the step, or NONE. */
static uint32_t *places_of(Argument *argument, Span states) {
    uint32_t count = instance_states(argument->instance);
    uint32_t *place =
        memset(BRIEF(&argument->step, uint32_t, count), 0xff, count * sizeof(uint32_t));
    for (uint32_t i = 0; i < states.len; i++) {
        (void)require(&argument->step, place[states.at[i]] == NONE, "a state is listed twice");
        place[states.at[i]] = i;
    }
    return place;
}

/* Takes from `left` the runs of each weight that have a rule at their root. */
static void spend_runs(Step *step, const Rule *rule, const Span *rows, uint32_t weight,
                       uint32_t *left) {
    uint32_t width = step_list(step, 3).len;
    uint64_t *ways = NEW(uint64_t, (size_t)width + 1);
    ways[MIN(weight, width)] = 1;
    for (uint32_t i = 0; i < rule->arity; i++) {
        for (uint32_t w = width; w-- > 0 && step_fine(step);) {
            uint64_t before = ways[w];
            ways[w] = 0;
            for (uint32_t more = 0; before > 0 && w + more < width; more++)
                ways[w + more] =
                    saturated_sum(ways[w + more], saturated_product(before, rows[i].at[more]));
        }
    }
    for (uint32_t w = 0; w < width; w++)
        if (require(step, ways[w] <= left[w], "a state can have more runs of weight %u", w))
            left[w] -= (uint32_t)ways[w];
    free(ways);
}

/* If the rows bound the runs below some height, the rules make no more up to that height. */
static void check_rows(Argument *argument, Span states, Span weights, Span sets, const Span *rows) {
    Step *step = &argument->step;
    const Grammar *own = own_grammar(argument);
    const uint32_t *place = places_of(argument, states);
    uint32_t **left = BRIEF(step, uint32_t *, states.len);
    for (uint32_t i = 0; i < states.len; i++)
        left[i] = arena_copy(&step->arena, rows[i].at, rows[i].len * sizeof(uint32_t));
    for (uint32_t r = 0; r < own->automaton.rules.len && step_fine(step); r++) {
        const Rule *rule = &own->automaton.rules.at[r];
        if (!own->live[r] || place[rule->target] == NONE)
            continue;
        Span *below = BRIEF(step, Span, rule->arity);
        for (uint32_t i = 0; i < rule->arity; i++) {
            uint32_t child = place[rule->children[i]];
            if (!require(step, child != NONE && sets.at[child] == 0,
                         "`%s` can be below a listed state, so it must be listed and in no set",
                         state_name(argument->instance, rule->children[i])))
                return;
            below[i] = rows[child];
        }
        spend_runs(step, rule, below, weights.at[place[rule->target]], left[place[rule->target]]);
    }
}

/* Take one position for each class of a set. For any w, each of their subruns weighs at least w,
 * but for what the runs below that weight fall short of it. */
static Expr weight_of_set(Argument *argument, Span states, Span sets, uint32_t set,
                          const Span *rows) {
    Formula *formula = &argument->formula;
    Ids members = {0};
    for (uint32_t i = 0; i < states.len; i++)
        if (sets.at[i] == set)
            VEC_PUSH(members, states.at[i]);
    Expr classes = state_classes(argument, ids_span(&members)),
         weight = expr_natural(formula, "weight");
    uint64_t lighter = 0, shortfall = 0;
    for (uint32_t w = 0; classes != NONE && w <= rows[0].len && shortfall < INT64_MAX; w++) {
        uint64_t runs = w == rows[0].len;
        for (uint32_t i = 0; w < rows[0].len && i < states.len; i++)
            runs += sets.at[i] == set ? rows[i].at[w] : 0;
        if (runs > 0)
            assert_le(formula, expr_product(formula, expr_small(formula, w), classes),
                      expr_sum(formula, KEY(weight, expr_small(formula, (long)shortfall))));
        lighter = saturated_sum(lighter, runs);
        shortfall = saturated_sum(shortfall, lighter);
    }
    VEC_FREE(members);
    return weight;
}

/* `cheapest STATES, WEIGHTS, SETS, ROW, ROW...`. Each state has a weight, a set from 1 or else 0,
 * and a row with the most runs that it has of weight 0, 1, 2 and so on. No state of a set is below
 * a listed one, so the subruns of the sets share no position, and all weigh no more than the whole.
 */
void rule_cheapest(Argument *argument) {
    Step *step = &argument->step;
    Formula *formula = &argument->formula;
    Span states = grammar_states(argument, own_grammar(argument), 0);
    Span weights = step_numbers(step, 1, NONE), sets = step_numbers(step, 2, states.len + 1);
    Span *rows = BRIEF(step, Span, states.len);
    bool even = weights.len == states.len && sets.len == states.len;
    uint32_t last_set = 0;
    for (uint32_t i = 0; even && i < states.len; i++) {
        rows[i] = step_numbers(step, 3 + i, NONE);
        even = rows[i].len == rows[0].len;
        last_set = MAX(last_set, sets.at[i]);
    }
    if (classes_declared(argument) == NULL || !require(step, even, "its lists differ in length"))
        return;
    check_rows(argument, states, weights, sets, rows);
    Expr *needed = BRIEF(step, Expr, last_set), *present = BRIEF(step, Expr, states.len);
    for (uint32_t set = 1; set <= last_set && step_fine(step); set++)
        needed[set - 1] = weight_of_set(argument, states, sets, set, rows);
    for (uint32_t i = 0; i < states.len; i++)
        present[i] = expr_product(formula, expr_small(formula, weights.at[i]),
                                  state_positions(argument, KEY(states.at[i])));
    assert_le(formula, expr_sum(formula, (Span){needed, last_set}),
              expr_sum(formula, (Span){present, states.len}));
}

/* Whether a rule keeps its target within its entry of `row`, if the children keep to `below`. */
static bool keeps_within(const Rule *rule, bool counted, mpz_srcptr row, mpz_srcptr below,
                         mpz_ptr sum) {
    mpz_set_ui(sum, 1U + counted);
    for (uint32_t i = 0; i < rule->arity; i++) {
        if (mpz_sgn(below + rule->children[i]) <= 0)
            return true;
        mpz_add(sum, sum, below + rule->children[i]);
        mpz_sub_ui(sum, sum, 1);
    }
    return mpz_cmp(sum, row + rule->target) <= 0;
}

/* `tallest SET, COUNTED, STATES, ROW, ROW...`. Row j has a number for each of the states; for any
 * other it is 0. From the leaves up, a run with at most j positions of the set on each path has
 * fewer counted positions than that. The positions of a path have different heights, and so
 * different classes. */
void rule_tallest(Argument *argument) {
    Step *step = &argument->step;
    Formula *formula = &argument->formula;
    const Grammar *own = own_grammar(argument);
    if (classes_declared(argument) == NULL)
        return;
    const bool *in_set = grammar_marks(argument, own, 0),
               *counted = grammar_marks(argument, own, 1);
    Span states = grammar_states(argument, own, 2);
    Ids set = {0};
    ids_append(&set, grammar_states(argument, own, 1));
    ids_make_set(&set);
    Expr positions = state_positions(argument, ids_span(&set));
    Expr classes = state_classes(argument, grammar_states(argument, own, 0));
    size_t count = automaton_states(&own->automaton);
    mpz_ptr rows = numbers_new(2 * count + 2), sum = rows + 2 * count, most = sum + 1;
    for (uint32_t j = 0; j + 3 < step->lists.len && classes != NONE && step_fine(step); j++) {
        mpz_ptr row = rows + j % 2 * count, before = rows + (j + 1) % 2 * count;
        mpz_set_ui(most, 0);
        for (uint32_t i = 0; i < states.len; i++) {
            step_integer(step, j + 3, i, row + states.at[i]);
            if (own->automaton.final.at[states.at[i]] && mpz_cmp(row + states.at[i], most) > 0)
                mpz_set(most, row + states.at[i]);
        }
        for (uint32_t r = 0; r < own->automaton.rules.len && step_affords(step, sum); r++) {
            const Rule *rule = &own->automaton.rules.at[r];
            if (own->live[r] && (j > 0 || !in_set[rule->target]) &&
                !keeps_within(rule, counted[rule->target], row, in_set[rule->target] ? before : row,
                              sum))
                step_fault(step, "`%s` can have more than row %u says",
                           state_name(argument->instance, rule->target), j);
        }
        formula_imply(formula, expr_le(formula, classes, expr_small(formula, j)),
                      expr_lt(formula, positions, expr_number(formula, most)));
    }
    numbers_free(rows, 2 * count + 2);
    VEC_FREE(set);
}

/* Makes `sums` the sums of one of its own and one of `more`, up to `bound`. Both are sets of bits.
 */
static void add_sums(Step *step, mpz_ptr sums, mpz_srcptr more, uint32_t bound) {
    mpz_t all, shifted;
    mpz_inits(all, shifted, NULL);
    mpz_srcptr few = mpz_popcount(sums) < mpz_popcount(more) ? sums : more,
               many = few == sums ? more : sums;
    for (mp_bitcnt_t bit = mpz_scan1(few, 0); bit <= bound && step_affords(step, many);
         bit = mpz_scan1(few, bit + 1)) {
        mpz_mul_2exp(shifted, many, bit);
        mpz_ior(all, all, shifted);
    }
    mpz_fdiv_r_2exp(sums, all, bound + 1);
    mpz_clears(all, shifted, NULL);
}

/* Whether each state with weight at or below it is listed, after its listed children. */
static bool is_ordered(Argument *argument, const uint32_t *weights, const uint32_t *place) {
    const Grammar *own = own_grammar(argument);
    for (uint32_t r = 0; r < own->automaton.rules.len && step_fine(&argument->step); r++) {
        const Rule *rule = &own->automaton.rules.at[r];
        bool ordered = place[rule->target] != NONE || weights[rule->target] == 0;
        for (uint32_t i = 0; i < rule->arity; i++)
            ordered &=
                place[rule->children[i]] == NONE ||
                (place[rule->target] != NONE && place[rule->children[i]] < place[rule->target]);
        if (own->live[r] && !ordered)
            return false;
    }
    return true;
}

/* Whether an accepting run can weigh just `bound`, given states that are so ordered. */
static bool sum_is_reached(Argument *argument, const uint32_t *weights, Span states,
                           const uint32_t *place, uint32_t bound) {
    Step *step = &argument->step;
    const Grammar *own = own_grammar(argument);
    uint32_t count = automaton_states(&own->automaton);
    Groups into = automaton_rules_into(&own->automaton);
    mpz_ptr sums = numbers_new(count + 1), made = sums + count;
    for (uint32_t q = 0; q < count; q++)
        mpz_set_ui(sums + q, place[q] == NONE);
    bool reached = bound == 0;
    for (uint32_t i = 0; i < states.len && step_fine(step); i++) {
        Span rules = groups_get(&into, states.at[i]);
        for (uint32_t r = 0; r < rules.len && step_affords(step, sums + states.at[i]); r++) {
            const Rule *rule = &own->automaton.rules.at[rules.at[r]];
            mpz_set_ui(made, 0);
            if (own->live[rules.at[r]])
                mpz_setbit(made, weights[rule->target]);
            for (uint32_t c = 0; c < rule->arity && step_affords(step, sums + rule->children[c]);
                 c++)
                add_sums(step, made, sums + rule->children[c], bound);
            mpz_ior(sums + rule->target, sums + rule->target, made);
        }
        reached |= own->automaton.final.at[states.at[i]] && mpz_tstbit(sums + states.at[i], bound);
    }
    numbers_free(sums, count + 1);
    groups_free(&into);
    return reached;
}

/* `sums BOUND, STATES`. Looks at each natural sum of |S| that the constraint sets equal or unequal
 * to the bound. If the states that have its weight at or below them are listed, each after its
 * children, the values of the runs into each are found in one pass. Of other sums it says nothing.
 */
void rule_sums(Argument *argument) {
    const Constraint *constraint = &argument->instance->constraint;
    uint32_t bound = step_number(&argument->step, 0, 0, LARGEST_SUM);
    Span states = grammar_states(argument, own_grammar(argument), 1);
    const uint32_t *place = places_of(argument, states);
    for (uint32_t c = 0; c < constraint->conds.len && step_fine(&argument->step); c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (!cond_is_natural(cond) || cond_compares_terms(cond) ||
            (cond->relation != REL_EQ && cond->relation != REL_NE) ||
            mpz_cmp_ui(cond->bound, bound) != 0)
            continue;
        uint32_t *weights = NEW(uint32_t, instance_states(argument->instance));
        cond_weigh(constraint, cond, bound + 1, weights);
        if (is_ordered(argument, weights, place) &&
            !sum_is_reached(argument, weights, states, place, bound))
            formula_assert(&argument->formula,
                           cond->relation == REL_NE
                               ? argument->conds[c]
                               : expr_not(&argument->formula, argument->conds[c]));
        free(weights);
    }
}
