#include "model/proof.h"

void proof_number(Proof *proof, uint64_t number) {
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%llu", (unsigned long long)number);
    proof_word(proof, digits);
}

void proof_integer(Proof *proof, mpz_srcptr number) {
    Text digits = {0};
    text_add_number(&digits, number);
    proof_word(proof, text_string(&digits));
    text_free(&digits);
}

void proof_append(Proof *proof, const Proof *more) {
    for (uint32_t i = 0; i < more->text.len; i++) {
        if (more->text.at[i] >= PROOF_COMMA)
            VEC_PUSH(proof->text, more->text.at[i]);
        else
            proof_word(proof, names_get(&more->words, more->text.at[i]));
    }
}

void proof_free(Proof *proof) {
    names_free(&proof->words);
    VEC_FREE(proof->text);
    VEC_FREE(proof->lines);
}
