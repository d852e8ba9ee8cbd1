/* Grammars that read one term for several parts at once. */
#ifndef TABG_CHECK_PROOF_PRODUCTS_H
#define TABG_CHECK_PROOF_PRODUCTS_H

#include "check/proof/argument.h"

ProofRule rule_within, rule_product, rule_bound, rule_apart;

#endif
