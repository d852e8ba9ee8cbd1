/* Reading the arguments of one step. A reader that meets a fault records it and gives a harmless
 * value: an empty list, an empty word, or 0. */
#ifndef TABG_CHECK_PROOF_STEP_H
#define TABG_CHECK_PROOF_STEP_H

#include "base/budget.h"
#include "base/numbers.h"
#include "model/proof.h"

enum { MOST_DIGITS = 100000 }; /* of a number in a proof */

typedef struct {
    const Proof *proof;
    uint32_t number; /* from 1 */
    const char *rule;
    VEC(Span) lists; /* of words; the first starts after the rule's name */
    Text fault;      /* the first, or empty */
    Budget *budget;
    Arena arena;
} Step;

/* Zeroed values that last until the next step. */
#define BRIEF(step, type, count)                                                                   \
    ((type *)arena_alloc(&(step)->arena, ((size_t)(count) + 1) * sizeof(type)))

/* Goes to the step at *at in the proof's text, and moves *at past it. */
void step_enter(Step *step, const Proof *proof, uint32_t *at);
void step_free(Step *step);

/* Whether there is no fault so far. A spent budget is one. */
bool step_fine(Step *step);

/* The same before arithmetic on a number, which may be too long to wait for the next look. */
bool step_affords(Step *step, mpz_srcptr number);

/* Records a fault unless the condition holds. Returns as step_fine. */
#define require(step, condition, ...)                                                              \
    ((condition) ? step_fine(step) : (step_fault(step, __VA_ARGS__), false))
void step_fault(Step *step, const char *format, ...) PRINTF_LIKE(2);

/* A list that the step lacks is empty. */
Span step_list(const Step *step, uint32_t list);
const char *step_word(Step *step, uint32_t list, uint32_t word);

/* Numbers that must be less than `below`. After a fault the 0 need not be. */
uint32_t step_number(Step *step, uint32_t list, uint32_t word, uint32_t below);
Span step_numbers(Step *step, uint32_t list, uint32_t below);

/* The numbers of names among `states`. */
Span step_states(Step *step, uint32_t list, const Names *states);

/* An integer of any size. */
void step_integer(Step *step, uint32_t list, uint32_t word, mpz_ptr value);

/* A natural number of any size, or -1 for the word `any`. */
void step_limit(Step *step, uint32_t list, uint32_t word, mpz_ptr limit);

/* Goes to the next way to take one from each of some lists, with `places` zeroed at the first.
 * Returns false when there is none. */
bool next_choice(const Span *lists, uint32_t count, uint32_t *places);

#endif
