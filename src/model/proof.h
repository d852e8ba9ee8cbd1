/* A proof as it is written: steps, each a rule's name and lists of words. Nothing here says what
 * they mean; check/proof does. A zeroed proof has no steps. */
#ifndef TABG_MODEL_PROOF_H
#define TABG_MODEL_PROOF_H

#include "base/names.h"
#include "base/text.h"

#define PROOF_COMMA (NONE - 1)
#define PROOF_END NONE

typedef struct {
    Names words;
    Ids text;  /* words, with PROOF_COMMA between lists and PROOF_END after each step */
    Ids lines; /* by step, if the proof was read from a file */
} Proof;

static inline bool proof_exists(const Proof *proof) {
    return proof->text.len > 0;
}

static inline void proof_word(Proof *proof, const char *word) {
    VEC_PUSH(proof->text, names_add(&proof->words, word));
}

static inline void proof_comma(Proof *proof) {
    VEC_PUSH(proof->text, PROOF_COMMA);
}

void proof_number(Proof *proof, uint64_t number);
void proof_integer(Proof *proof, mpz_srcptr number);

/* Adds the steps of `more`. */
void proof_append(Proof *proof, const Proof *more);

/* Leaves the proof zeroed. */
void proof_free(Proof *proof);

#endif
