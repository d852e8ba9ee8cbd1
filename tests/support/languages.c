#include "tests/support/languages.h"

#include "solve/member/member.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"
#include "transform/curry/curry.h"

uint32_t uncurry_term(const Terms *ranked, uint32_t term, Terms *unranked) {
    Span parts = term_children(ranked, term);
    if (parts.len == 0)
        return term_make(unranked, term_symbol(ranked, term), parts);
    uint32_t head = uncurry_term(ranked, parts.at[0], unranked);
    Ids children = {0};
    ids_append(&children, term_children(unranked, head));
    VEC_PUSH(children, uncurry_term(ranked, parts.at[1], unranked));
    uint32_t whole = term_make(unranked, term_symbol(unranked, head), ids_span(&children));
    VEC_FREE(children);
    return whole;
}

enum { MOST_STATES = 4, DRAWN_TERMS = 25, SMALL_RANKED = 3, SMALL_CURRIED = 7 };

static uint32_t random_regex(Rng *rng, Hedge *hedge, uint32_t states, int depth) {
    RegexKind kind = depth == 0 ? REGEX_STATE : (RegexKind)rng_below(rng, REGEX_OPTION + 1);
    if (kind == REGEX_STATE)
        return regex_make(hedge, kind, KEY(rng_below(rng, states)));
    uint32_t parts[2] = {0}, count = kind == REGEX_SEQUENCE || kind == REGEX_CHOICE ? 2 : 1;
    for (uint32_t i = 0; i < count; i++)
        parts[i] = random_regex(rng, hedge, states, depth - 1);
    return regex_make(hedge, kind, (Span){parts, count});
}

Instance *random_hedge_instance(Rng *rng, unsigned features) {
    Instance *ranked = random_instance(rng, 3, features);
    Instance *instance = must_read("Ops a b Hedge H Transitions");
    uint32_t states = instance_states(ranked);
    for (uint32_t q = 0; q < states; q++)
        instance_state(instance, state_name(ranked, q));
    instance->automaton.final.at[states - 1] = true;
    Hedge *hedge = &instance->hedge;
    for (uint32_t r = 0; r < 2 * states; r++) {
        uint32_t regex = r < 2 ? regex_make(hedge, REGEX_SEQUENCE, (Span){0})
                               : random_regex(rng, hedge, states, 3);
        VEC_PUSH(hedge->rules, (HedgeRule){rng_below(rng, 2), regex, r < states ? r : r - states});
    }
    if (rng_percent(rng, 70))
        instance_constrain(instance, &ranked->constraint, constraint_root(&ranked->constraint));
    instance_free(ranked);
    return instance;
}

static void add_unranked_terms(const Instance *hedge, Terms *terms) {
    Curried curried;
    Terms ranked = {0};
    assert_true(curry(&curried, hedge, &(Budget){0}));
    oracle_all_terms(&curried.ranked->signature, SMALL_CURRIED, &ranked);
    for (uint32_t term = 0; term < terms_size(&ranked); term++)
        uncurry_term(&ranked, term, terms);
    terms_free(&ranked);
    curried_free(&curried);
}

/* Applies random rules to the terms that were made last for their children. */
static void add_drawn_terms(Rng *rng, const Automaton *automaton, uint32_t most_positions,
                            Terms *terms) {
    uint32_t *last = mem_nones(automaton_states(automaton));
    uint32_t *size = NEW(uint32_t, automaton_states(automaton));
    Ids children = {0};
    for (uint32_t tries = 0; tries < 2 * DRAWN_TERMS; tries++) {
        const Rule *rule = &automaton->rules.at[rng_below(rng, automaton->rules.len)];
        uint32_t positions = 1;
        children.len = 0;
        for (uint32_t i = 0; i < rule->arity && last[rule->children[i]] != NONE; i++) {
            VEC_PUSH(children, last[rule->children[i]]);
            positions += size[rule->children[i]];
        }
        if (children.len == rule->arity && positions <= most_positions) {
            last[rule->target] = term_make(terms, rule->symbol, ids_span(&children));
            size[rule->target] = positions;
        }
    }
    VEC_FREE(children);
    free(size);
    free(last);
}

Instance *sample_instance(uint64_t seed, unsigned features, Terms *terms) {
    enum { MOST_POSITIONS = 9 };
    Rng rng = {seed};
    if (seed % 5 == 4) {
        Instance *hedge = random_hedge_instance(&rng, features);
        add_unranked_terms(hedge, terms);
        return hedge;
    }
    Run planted;
    Instance *instance =
        planted_instance(&rng, MOST_STATES, MOST_POSITIONS / 2, features, &planted);
    if (seed % 2) {
        /* A constraint that was not made to fit has more negations that matter. */
        Instance *other = random_instance(&rng, 2, features);
        instance_constrain(instance, &other->constraint, constraint_root(&other->constraint));
        instance_free(other);
    }
    oracle_all_terms(&instance->signature, SMALL_RANKED, terms);
    free(run_terms(&planted, terms));
    add_drawn_terms(&rng, &instance->automaton, MOST_POSITIONS, terms);
    run_free(&planted);
    return instance;
}

Instance *sample_partner(uint64_t seed, const Instance *sample, unsigned features) {
    Rng rng = {~seed};
    if (sample->unranked)
        return random_hedge_instance(&rng, features);
    Instance *partner = random_instance(&rng, MOST_STATES, features);
    theory_free(&partner->theory);
    partner->theory = theory_copy(&sample->theory);
    /* Rules like the sample's make the two languages meet. */
    for (uint32_t r = 0; r < sample->automaton.rules.len; r++) {
        Rule rule = sample->automaton.rules.at[r];
        uint32_t children[3], last = instance_states(partner) - 1;
        for (uint32_t i = 0; i < rule.arity; i++)
            children[i] = MIN(rule.children[i], last);
        rule.children = children;
        rule.target = sample->automaton.final.at[rule.target] ? last : MIN(rule.target, last);
        rule.test_count = rng_percent(&rng, 50) ? rule.test_count : 0;
        automaton_add_rule(&partner->automaton, rule);
    }
    return partner;
}

bool is_member(const Instance *instance, const Terms *terms, uint32_t term) {
    Answer answer = {0};
    member(instance, terms, term, &(Budget){0}, &answer);
    if (answer.verdict == VERDICT_UNKNOWN)
        fail_msg("%s, on term %u of\n%s", text_string(&answer.reason), term,
                 instance_text(instance));
    bool accepted = answer.verdict == VERDICT_NONEMPTY;
    answer_free(&answer);
    return accepted;
}

Instance *read_back(Instance *instance) {
    assert_non_null(instance);
    char *text = instance_text(instance);
    Instance *again = must_read(text);
    char *text_again = instance_text(again);
    assert_string_equal(text_again, text);
    free(text);
    free(text_again);
    instance_free(instance);
    return again;
}
