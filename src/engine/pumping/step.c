/* Which bundles a step expands. Loose ones go first, one at a time and as a plain tree. Any other
 * bundle must wait until it is the highest, since until then more tokens may come to hold its term.
 */
#include "engine/pumping/step.h"

Stepper stepper_new(Goal *goal, Rigour rigour) {
    Stepper stepper = {.goal = goal, .rigour = rigour, .packer = {.goal = goal, .rigour = rigour}};
    VEC_RESIZE(stepper.owed, goal->debts.len);
    VEC_RESIZE(stepper.owes, goal->debts.len);
    return stepper;
}

void stepper_free(Stepper *stepper) {
    unpacked_free(&stepper->loaded);
    unpacked_free(&stepper->unpacked);
    packer_free(&stepper->packer);
    Ids *all[] = {&stepper->slots,     &stepper->member, &stepper->owed,
                  &stepper->owes,      &stepper->ids,    &stepper->stand_in,
                  &stepper->stood_for, &stepper->shapes, &stepper->broods};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        VEC_FREE(*all[i]);
}

void stepper_load(Stepper *stepper, Span frontier) {
    stepper->finished = frontier_is_finished(stepper->goal, frontier);
    stepper->start = frontier_is_start(frontier);
    stepper->hopeless = !unpacked_load(&stepper->loaded, stepper->goal, frontier);
}

/* Whether a loose bundle has a token for which it matters what other terms it equals. */
static bool needs_place(const Stepper *stepper, uint32_t bundle) {
    const Unpacked *unpacked = &stepper->unpacked;
    if (unpacked->bundles.at[bundle].closed || unpacked->bundles.at[bundle].level != LEVEL_LOOSE)
        return false;
    for (uint32_t t = unpacked->bundles.at[bundle].last; t != NONE;
         t = unpacked->tokens.at[t].previous)
        if (stepper->rigour == RIGOUR_EXACT ? unpacked_kind(unpacked, t)->compared
                                            : unpacked_kind(unpacked, t)->counted)
            return true;
    return false;
}

static bool place_bundles(Stepper *stepper) {
    Unpacked *unpacked = &stepper->unpacked;
    for (uint32_t c = stepper->goal->constants.len; c < unpacked->bundles.len; c++) {
        if (!needs_place(stepper, c))
            continue;
        uint32_t place =
            choose_place(stepper, unpacked->tokens.at[unpacked->bundles.at[c].last].kind);
        if (place == NONE || !unpacked_merge(unpacked, c, place))
            return false;
    }
    return true;
}

static bool make_root(Stepper *stepper) {
    const Ids *finals = &stepper->goal->finals;
    if (finals->len == 0)
        return false;
    uint32_t kind = choose_root_kind(stepper, finals->at[choose(stepper->choices, finals->len)]);
    return kind != NONE &&
           unpacked_add_token(&stepper->unpacked,
                              unpacked_new_bundle(&stepper->unpacked, LEVEL_LOOSE), kind);
}

/* Children are told apart only as far as a test or an equation can ask. */
static Children children_for(const Stepper *stepper, uint32_t bundle, const Rule *rule) {
    const Goal *goal = stepper->goal;
    bool alone = stepper->unpacked.bundles.at[bundle].count == 1;
    bool equal =
        !alone && (goal->equal_tests || theory_rewrites(&goal->instance->theory, rule->symbol));
    bool different = !alone && goal->different_tests;
    for (uint32_t t = 0; t < rule->test_count; t++)
        *(rule->tests[t].equal ? &equal : &different) = true;
    if (different && stepper->rigour == RIGOUR_EXACT)
        return CHILDREN_PLACED;
    return equal ? CHILDREN_PATTERN : CHILDREN_FRESH;
}

static bool expand_alone(Stepper *stepper, uint32_t bundle) {
    const UnpackedBundle *expanded = &stepper->unpacked.bundles.at[bundle];
    uint32_t rule = choose_rule(stepper, expanded->last + 1 - expanded->count, NONE);
    return rule != NONE &&
           expand_bundle(stepper, bundle, rule,
                         children_for(stepper, bundle, goal_rule(stepper->goal, rule)));
}

/* A loose bundle is a constant or has a rule with children. */
static bool expand_loose(Stepper *stepper, uint32_t bundle) {
    Unpacked *unpacked = &stepper->unpacked;
    uint32_t constants = stepper->goal->constants.len,
             option = choice_first(stepper->choices, constants + 1);
    uint32_t kind = unpacked->tokens.at[unpacked->bundles.at[bundle].last].kind;
    while (option < constants &&
           (has_spare_twin(unpacked, option) || !unpacked_fits(unpacked, option, kind)))
        option++;
    choice_take(stepper->choices, option, constants + 1);
    return option < constants ? unpacked_merge(unpacked, bundle, option)
                              : expand_alone(stepper, bundle);
}

/* Relaxed, any one of the highest bundles can go first: its term is nowhere below the others. */
static bool expand_a_highest(Stepper *stepper) {
    const Unpacked *unpacked = &stepper->unpacked;
    uint32_t begin = stepper->goal->constants.len, count = unpacked->bundles.len - begin, low = 0;
    for (uint32_t i = 0; i < count; i++)
        low = MAX(low, unpacked->bundles.at[begin + i].heights.low);
    for (uint32_t i = choice_first(stepper->choices, count); i < count; i++) {
        const UnpackedBundle *bundle = &unpacked->bundles.at[begin + i];
        if (!bundle->twin && bundle->heights.high >= low) {
            choice_take(stepper->choices, i, count);
            return expand_alone(stepper, begin + i);
        }
    }
    return false;
}

static bool expand_some(Stepper *stepper) {
    const Unpacked *unpacked = &stepper->unpacked;
    uint32_t begin = stepper->goal->constants.len, loose = NONE;
    for (uint32_t c = begin; c < unpacked->bundles.len; c++) {
        const UnpackedBundle *bundle = &unpacked->bundles.at[c];
        if (needs_place(stepper, c))
            return true;
        if (bundle->level == LEVEL_LOOSE &&
            (loose == NONE || bundle->heights.low > unpacked->bundles.at[loose].heights.low))
            loose = c;
    }
    if (loose != NONE)
        return expand_loose(stepper, loose);
    /* A lone bundle differs from all that is still to come, which lies below it. */
    if (stepper->rigour == RIGOUR_RELAXED || unpacked->bundles.len == begin + 1)
        return expand_a_highest(stepper);
    return expand_top_bundles(stepper);
}

bool stepper_try(Stepper *stepper, Choices *choices, Span *successor) {
    INVARIANT(!stepper->finished);
    if (stepper->hopeless)
        return false;
    stepper->choices = choices;
    unpacked_copy(&stepper->unpacked, &stepper->loaded);
    bool found =
        (stepper->start ? make_root(stepper) : expand_some(stepper)) && place_bundles(stepper);
    stepper->goal->work += 1 + (stepper->unpacked.tokens.len + stepper->unpacked.bundles.len) / 8;
    if (found)
        *successor = unpacked_pack(&stepper->unpacked, &stepper->packer);
    return found;
}
