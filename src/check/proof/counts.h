/* What is known before any step, and the rules that take a new view of the counts alone. */
#ifndef TABG_CHECK_PROOF_COUNTS_H
#define TABG_CHECK_PROOF_COUNTS_H

#include "check/proof/argument.h"

/* Declares |S| and ||S||, and asserts the constraint over them. */
void assert_constraint(Argument *argument);

ProofRule rule_basis, rule_contradiction;

#endif
