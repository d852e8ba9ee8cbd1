/* Expanding one bundle. Its first token's rule gives the symbol and the child bundles. Each other
 * token then takes a rule on some spelling of that, modulo the theory. */
#include "engine/pumping/step.h"

static bool has_equations(const Stepper *stepper) {
    return stepper->goal->instance->theory.equations.len > 0;
}

/* To the theory, a bundle that is yet to be built is a constant that no equation names. */
static uint32_t stand_in(Stepper *stepper, uint32_t bundle) {
    Goal *goal = stepper->goal;
    while (stepper->stand_in.len <= bundle) {
        uint32_t next = stepper->stand_in.len;
        uint32_t id =
            next < goal->constants.len
                ? goal->constants.at[next].id
                : classes_of(&goal->classes, signature_size(&goal->instance->signature) + next,
                             (Span){0});
        VEC_PUSH(stepper->stand_in, id);
        VEC_RESIZE(stepper->stood_for, MAX(stepper->stood_for.len, id + 1));
        stepper->stood_for.at[id] = next;
    }
    return stepper->stand_in.at[bundle];
}

uint32_t expanded_shape(Stepper *stepper, uint32_t symbol) {
    if (stepper->goal->constants.len)
        stand_in(stepper, stepper->goal->constants.len - 1);
    stepper->ids.len = 0;
    for (uint32_t i = 0; i < stepper->slots.len; i++)
        VEC_PUSH(stepper->ids, stand_in(stepper, stepper->slots.at[i]));
    return classes_of(&stepper->goal->classes, symbol, ids_span(&stepper->ids));
}

static bool is_usable(const Stepper *stepper, uint32_t kind, const Rule *rule) {
    for (uint32_t i = 0; i < rule->arity; i++)
        if (stepper->goal->dead[rule->children[i]])
            return false;
    return rule_can_pay(stepper->goal, kind, rule);
}

/* Tokens that are alike take their rules in order, since any order gives the same frontier. */
static uint32_t first_rule_after(const Stepper *stepper, Span rules, uint32_t after) {
    uint32_t first = 0;
    while (after != NONE && rules.at[first] != stepper->unpacked.tokens.at[after].rule)
        first++;
    uint32_t resumed = choice_first(stepper->choices, rules.len);
    return MAX(first, resumed);
}

static Span rules_of(const Stepper *stepper, uint32_t token) {
    return groups_get(&stepper->goal->rules, unpacked_kind(&stepper->unpacked, token)->state);
}

uint32_t choose_rule(Stepper *stepper, uint32_t token, uint32_t after) {
    Span rules = rules_of(stepper, token);
    for (uint32_t i = first_rule_after(stepper, rules, after); i < rules.len; i++) {
        if (is_usable(stepper, stepper->unpacked.tokens.at[token].kind,
                      goal_rule(stepper->goal, rules.at[i]))) {
            choice_take(stepper->choices, i, rules.len);
            return rules.at[i];
        }
    }
    return NONE;
}

/* Whether the tests among the children so far pass if the next one is in `bundle`. */
static bool passes_so_far(const Stepper *stepper, const Rule *rule, uint32_t bundle) {
    uint32_t next = stepper->slots.len;
    for (uint32_t t = 0; rule && t < rule->test_count; t++) {
        BrotherTest test = rule->tests[t];
        if (MAX(test.left, test.right) != next)
            continue;
        uint32_t other = MIN(test.left, test.right);
        if ((other == next || stepper->slots.at[other] == bundle) != test.equal)
            return false;
    }
    return true;
}

static bool is_on_offer(const Stepper *stepper, uint32_t bundle, Children children) {
    const Unpacked *unpacked = &stepper->unpacked;
    if (children == CHILDREN_PATTERN)
        return unpacked_is_constant(unpacked, bundle)
                   ? stepper->goal->constants.at[bundle].in_equation
                   : bundle >= stepper->loaded.bundles.len;
    const UnpackedBundle *offered = &unpacked->bundles.at[bundle];
    return !offered->closed && offered->level != LEVEL_LOOSE && offered->level != LEVEL_TOP &&
           !has_spare_twin(unpacked, bundle);
}

/* The bundle of the next child of `rule`, or of a loose bundle if that is NULL. */
static uint32_t choose_bundle(Stepper *stepper, const Rule *rule, uint32_t kind,
                              Children children) {
    Unpacked *unpacked = &stepper->unpacked;
    if (children == CHILDREN_FRESH)
        return unpacked_new_bundle(unpacked, LEVEL_LOOSE);
    uint32_t constants = stepper->goal->constants.len, fresh = unpacked->bundles.len;
    for (uint32_t option = choice_first(stepper->choices, fresh + 1); option <= fresh; option++) {
        /* A new bundle comes before the old ones: to share a term is the harder promise. */
        uint32_t bundle = option < constants ? option : option == constants ? fresh : option - 1;
        bool possible = bundle == fresh || (is_on_offer(stepper, bundle, children) &&
                                            unpacked_fits(unpacked, bundle, kind));
        if (!possible || !passes_so_far(stepper, rule, bundle))
            continue;
        choice_take(stepper->choices, option, fresh + 1);
        if (bundle == fresh)
            unpacked_new_bundle(unpacked, children == CHILDREN_PLACED ? LEVEL_LOWER : LEVEL_LOOSE);
        return bundle;
    }
    return NONE;
}

uint32_t choose_place(Stepper *stepper, uint32_t kind) {
    return choose_bundle(stepper, NULL, kind, CHILDREN_PLACED);
}

/* Gives a token its rule and its children, in the bundles `given`, or in ones that are chosen now
 * if that is NULL. */
static bool apply_rule(Stepper *stepper, uint32_t token, uint32_t id, const uint32_t *given,
                       Children children) {
    Unpacked *unpacked = &stepper->unpacked;
    const Rule *rule = goal_rule(stepper->goal, id);
    unpacked->tokens.at[token].rule = id;
    unpacked->tokens.at[token].first_child = unpacked->tokens.len;
    pass_debts_on(stepper, unpacked->tokens.at[token].kind, rule);
    for (uint32_t i = 0; i < rule->arity; i++) {
        uint32_t kind = choose_child_kind(stepper, rule, i);
        if (kind == NONE)
            return false;
        uint32_t bundle = given ? given[i] : choose_bundle(stepper, rule, kind, children);
        if (bundle == NONE || !unpacked_add_token(unpacked, bundle, kind))
            return false;
        if (!given)
            VEC_PUSH(stepper->slots, bundle);
    }
    return true;
}

/* The spellings of the expanded bundle: the theory's members in [begin, end), or, if there are
 * none, just the symbol over the slots. */
typedef struct {
    uint32_t symbol, begin, end;
} Spellings;

/* The child bundles of a spelling on which the rule applies, or NULL. */
static const uint32_t *spelt_for(Stepper *stepper, Spellings spellings, uint32_t index,
                                 const Rule *rule) {
    const Terms *members = &stepper->goal->classes.members;
    const uint32_t *bundles = stepper->slots.at;
    bool plain = spellings.begin == spellings.end;
    if (rule->symbol != (plain ? spellings.symbol : term_symbol(members, spellings.begin + index)))
        return NULL;
    if (!plain) {
        Span ids = term_children(members, spellings.begin + index);
        stepper->member.len = 0;
        for (uint32_t i = 0; i < ids.len; i++)
            VEC_PUSH(stepper->member, stepper->stood_for.at[ids.at[i]]);
        bundles = stepper->member.at;
    }
    return rule_tests_pass(rule, bundles) ? bundles : NULL;
}

/* The first spelling from `index` on that suits the rule, or `count`. */
static uint32_t next_spelling(Stepper *stepper, Spellings spellings, uint32_t index, uint32_t count,
                              const Rule *rule) {
    while (index < count && !spelt_for(stepper, spellings, index, rule))
        index++;
    return index;
}

static bool follow(Stepper *stepper, uint32_t token, Spellings spellings) {
    const UnpackedToken *tokens = stepper->unpacked.tokens.at;
    Span rules = rules_of(stepper, token);
    uint32_t count = MAX(1, spellings.end - spellings.begin);
    uint32_t after = tokens[token - 1].kind == tokens[token].kind ? token - 1 : NONE;
    for (uint32_t i = first_rule_after(stepper, rules, after); i < rules.len; i++) {
        const Rule *rule = goal_rule(stepper->goal, rules.at[i]);
        if (next_spelling(stepper, spellings, 0, count, rule) == count ||
            !is_usable(stepper, tokens[token].kind, rule))
            continue;
        choice_take(stepper->choices, i, rules.len);
        uint32_t index =
            next_spelling(stepper, spellings, choice_first(stepper->choices, count), count, rule);
        if (index == count)
            return false;
        choice_take(stepper->choices, index, count);
        return apply_rule(stepper, token, rules.at[i], spelt_for(stepper, spellings, index, rule),
                          CHILDREN_FRESH);
    }
    return false;
}

bool expand_bundle(Stepper *stepper, uint32_t bundle, uint32_t rule, Children children) {
    uint32_t last = stepper->unpacked.bundles.at[bundle].last;
    uint32_t first = last + 1 - stepper->unpacked.bundles.at[bundle].count;
    unpacked_close(&stepper->unpacked, bundle);
    stepper->slots.len = 0;
    if (!apply_rule(stepper, first, rule, NULL, children))
        return false;
    Spellings spellings = {.symbol = goal_rule(stepper->goal, rule)->symbol};
    if (first < last && has_equations(stepper)) {
        uint32_t shape = expanded_shape(stepper, spellings.symbol);
        spellings.begin = class_begin(&stepper->goal->classes, shape);
        spellings.end = class_end(&stepper->goal->classes, shape);
    }
    for (uint32_t token = first + 1; token <= last; token++)
        if (!follow(stepper, token, spellings))
            return false;
    return true;
}
