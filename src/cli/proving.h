/* The option --proof. */
#ifndef TABG_CLI_PROVING_H
#define TABG_CLI_PROVING_H

#include "cli/command.h"
#include "front/proofs.h"

extern const Option PROOF_OPTIONS[];

/* Refuses a proof that would be written over an operand. */
bool cli_proof_option(const Args *args, Error *error);

/* If a proof is asked for and the answer is `empty`, looks for one and saves it. */
bool cli_prove(const Args *args, Problem *a, Problem *b, const SolveOptions *options,
               Budget *budget, Answer *answer, Error *error);

#endif
