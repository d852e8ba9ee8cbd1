/* The paper's step: all bundles of the greatest height at once.
 *
 * They get pairwise different shapes, so they hold different terms if their children do. Each gets
 * a child among the next top bundles, so it is higher than every bundle that is expanded later.
 * Equations keep heights, so no more has to be remembered to keep all bundles different. */
#include "engine/pumping/step.h"

static bool is_open(const Unpacked *unpacked, uint32_t bundle, uint32_t level) {
    return !unpacked->bundles.at[bundle].closed && unpacked->bundles.at[bundle].level == level;
}

/* The greatest height, narrowed by one more bundle that has it or stays below it. */
static Heights narrowed(Heights top, Heights own, bool at_top) {
    return heights_meet(top, at_top ? own : (Heights){own.low + 1, NONE});
}

/* Whether some expanded bundle has this one as its last hope of a child at the top. */
static bool is_last_hope(const Stepper *stepper, uint32_t bundle) {
    const Ids *broods = &stepper->broods;
    for (uint32_t at = 0; at < broods->len; at += 1 + broods->at[at]) {
        bool parent = false, other_hope = false;
        for (uint32_t i = 1; i <= broods->at[at]; i++) {
            uint32_t child = broods->at[at + i];
            parent |= child == bundle;
            other_hope |= child > bundle || stepper->unpacked.bundles.at[child].level == LEVEL_TOP;
        }
        if (parent && !other_hope)
            return true;
    }
    return false;
}

/* Chooses which lower bundles have the greatest height, which lies in `*top`. */
static bool raise_bundles(Stepper *stepper, Heights *top) {
    Unpacked *unpacked = &stepper->unpacked;
    bool any_lower = false, any_raised = false;
    for (uint32_t c = stepper->goal->constants.len; c < unpacked->bundles.len; c++) {
        if (!is_open(unpacked, c, LEVEL_LOWER))
            continue;
        Heights own = unpacked->bundles.at[c].heights;
        bool twin_stayed = has_spare_twin(unpacked, c) && is_open(unpacked, c - 1, LEVEL_LOWER);
        uint32_t raised = choose_whether(
            stepper->choices, !twin_stayed && heights_exist(narrowed(*top, own, true)),
            heights_exist(narrowed(*top, own, false)) && !is_last_hope(stepper, c));
        if (raised == NONE)
            return false;
        *top = narrowed(*top, own, raised);
        unpacked->bundles.at[c].level = raised ? LEVEL_TOP : LEVEL_LOWER;
        *(raised ? &any_raised : &any_lower) = true;
    }
    return any_raised || !any_lower;
}

/* Narrows the greatest height by the children of the bundle that was just expanded. */
static Heights above_slots(const Stepper *stepper, Heights top) {
    Heights highest = {0, 0};
    for (uint32_t i = 0; i < stepper->slots.len; i++) {
        Heights child = stepper->unpacked.bundles.at[stepper->slots.at[i]].heights;
        highest = (Heights){MAX(highest.low, child.low), MAX(highest.high, child.high)};
    }
    return heights_meet(top,
                        (Heights){highest.low + 1, highest.high == NONE ? NONE : highest.high + 1});
}

static bool note_shape(Stepper *stepper, uint32_t symbol) {
    uint32_t shape = expanded_shape(stepper, symbol);
    for (uint32_t i = 0; i < stepper->shapes.len; i++)
        if (stepper->shapes.at[i] == shape)
            return false;
    VEC_PUSH(stepper->shapes, shape);
    VEC_PUSH(stepper->broods, stepper->slots.len);
    ids_append(&stepper->broods, ids_span(&stepper->slots));
    return true;
}

static uint32_t first_token(const UnpackedBundle *bundle) {
    return bundle->last + 1 - bundle->count;
}

static bool expand_top_bundle(Stepper *stepper, uint32_t c) {
    const UnpackedBundle *bundle = &stepper->unpacked.bundles.at[c];
    bool after_twin = bundle->twin && bundle[-1].level == LEVEL_TOP;
    uint32_t rule =
        choose_rule(stepper, first_token(bundle), after_twin ? first_token(bundle - 1) : NONE);
    return rule != NONE && expand_bundle(stepper, c, rule, CHILDREN_PLACED) &&
           note_shape(stepper, goal_rule(stepper->goal, rule)->symbol);
}

bool expand_top_bundles(Stepper *stepper) {
    Unpacked *unpacked = &stepper->unpacked;
    uint32_t begin = stepper->goal->constants.len, end = unpacked->bundles.len;
    Heights top = {1, NONE};
    stepper->shapes.len = stepper->broods.len = 0;
    if (unpacked->bundles.at[end - 1].level != LEVEL_TOP && !raise_bundles(stepper, &top))
        return false;
    for (uint32_t c = begin; c < end; c++) {
        UnpackedBundle *bundle = &unpacked->bundles.at[c];
        top = narrowed(top, bundle->heights, bundle->level == LEVEL_TOP);
        bundle->twin = bundle->twin && bundle[-1].level == bundle->level;
    }
    for (uint32_t c = begin; heights_exist(top) && c < end; c++) {
        if (!is_open(unpacked, c, LEVEL_TOP))
            continue;
        if (!expand_top_bundle(stepper, c))
            return false;
        top = above_slots(stepper, top);
    }
    Heights next = {top.low - 1, top.high == NONE ? NONE : top.high - 1};
    return heights_exist(top) && raise_bundles(stepper, &next);
}
