/* Comparing languages term by term, for the tests of the constructions. */
#ifndef TABG_TESTS_SUPPORT_LANGUAGES_H
#define TABG_TESTS_SUPPORT_LANGUAGES_H

#include "tests/support/generate.h"

/* A hedge automaton over the symbols a and b, with a constraint that draws on the features. */
Instance *random_hedge_instance(Rng *rng, unsigned features);

/* An instance with every given feature that accepts some term: ranked, or for one seed in five a
 * hedge automaton, which may accept none. Fills an empty store with small terms, and with terms of
 * the instance's runs. */
Instance *sample_instance(uint64_t seed, unsigned features, Terms *terms);

/* Another instance with the signature and the theory of a sample. */
Instance *sample_partner(uint64_t seed, const Instance *sample, unsigned features);

/* What `member` says; the test fails if it does not know. */
bool is_member(const Instance *instance, const Terms *terms, uint32_t term);

/* The instance as it reads back from its text, which must be the same again. Frees the instance. */
Instance *read_back(Instance *instance);

/* The unranked term that a curried one spells. */
uint32_t uncurry_term(const Terms *ranked, uint32_t term, Terms *unranked);

#endif
