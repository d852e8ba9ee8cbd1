/* Bounds on how much runs weigh, where each position weighs what its state does. */
#ifndef TABG_CHECK_PROOF_WEIGHTS_H
#define TABG_CHECK_PROOF_WEIGHTS_H

#include "check/proof/argument.h"

ProofRule rule_cheapest, rule_tallest, rule_sums;

#endif
