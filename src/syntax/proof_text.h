/* Proofs as text. docs/proofs.md has the format. */
#ifndef TABG_SYNTAX_PROOF_TEXT_H
#define TABG_SYNTAX_PROOF_TEXT_H

#include "model/proof.h"
#include "syntax/source.h"

/* Whether the text starts as a proof of any version does. */
bool proof_recognised(const Source *source);

/* Fills a zeroed proof, which the caller frees whatever the result. */
bool read_proof(const Source *source, Proof *proof, Error *error);

void write_proof(Text *out, const Proof *proof);

#endif
