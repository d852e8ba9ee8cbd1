/* The two seeded tests that every engine must pass, alone. A failure prints its seed and its
 * instance, shrunk. Each case gets `work`, and the engine must decide `percent` of them. */
#ifndef TABG_TESTS_SUPPORT_SOUNDNESS_H
#define TABG_TESTS_SUPPORT_SOUNDNESS_H

#include "tests/support/generate.h"

/* What the engine itself said, without the instances that trimming decided. */
typedef struct {
    uint64_t empty, nonempty, unknown;
    uint64_t gave_up; /* of the unknown: those where it applied and the work did not run out */
} Tally;

/* On random tiny instances the engine never contradicts naive enumeration. */
Tally agrees_with_oracle(const char *engine, unsigned features, uint64_t cases, uint64_t work,
                         uint32_t percent);

/* On planted instances, which are nonempty, the engine never says `empty`. */
Tally spares_planted(const char *engine, unsigned features, uint64_t cases, uint64_t work,
                     uint32_t percent);

/* Writes the proof that a sketch leads to, for a nonempty instance, and fails if it is one. Returns
 * whether Z3 was asked, and found the formula satisfiable. */
bool proof_spares(const Instance *instance, const Sketch *sketch, uint64_t seed);

#endif
