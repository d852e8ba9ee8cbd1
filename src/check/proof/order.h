/* Number the classes by height, so that each is above its children. Each visible state that occurs
 * has a least and a greatest number at its positions. For one that does not, both are 0. */
#ifndef TABG_CHECK_PROOF_ORDER_H
#define TABG_CHECK_PROOF_ORDER_H

#include "check/proof/argument.h"

ProofRule rule_order;

#endif
